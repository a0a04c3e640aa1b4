//! What is skipped before a token, as far as a condition can ask.

/// A set of the three kinds of gap. The gap before a token is a set of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gaps(pub u8);

impl Gaps {
    pub const NONE: Gaps = Gaps(0b000);
    /// Nothing is skipped.
    pub const TOUCHING: Gaps = Gaps(0b001);
    /// Something is skipped, but no line break.
    pub const SPACED: Gaps = Gaps(0b010);
    pub const NEWLINE: Gaps = Gaps(0b100);
    pub const NOT_TOUCHING: Gaps = Gaps(0b110);
    pub const NOT_SPACED: Gaps = Gaps(0b101);
    pub const NOT_NEWLINE: Gaps = Gaps(0b011);
    pub const ANY: Gaps = Gaps(0b111);

    pub const EACH: [Gaps; 3] = [Gaps::TOUCHING, Gaps::SPACED, Gaps::NEWLINE];

    /// The gap that `skipped` makes. Unicode's separators of lines and of paragraphs are line breaks too.
    // Only with: gaps
    #[inline]
    pub fn of(skipped: &[u8]) -> Gaps {
        let ends_line = |(at, byte): (usize, &u8)| {
            matches!(byte, b'\n' | b'\r') || *byte == 0xe2 && matches!(skipped[at..], [_, 0x80, 0xa8 | 0xa9, ..])
        };
        if skipped.iter().enumerate().any(ends_line) {
            Gaps::NEWLINE
        } else if skipped.is_empty() {
            Gaps::TOUCHING
        } else {
            Gaps::SPACED
        }
    }

    #[inline]
    pub fn meets(self, other: Gaps) -> bool {
        self.0 & other.0 != 0
    }

    #[must_use]
    pub fn others(self) -> Gaps {
        Gaps(!self.0 & Gaps::ANY.0)
    }
}

/// Remembers the last gap, so that a long comment is read once however many conditions ask.
// Only with: gaps
#[derive(Clone, Copy, Default)]
pub struct GapCache {
    start: usize,
    end: usize,
    has_newline: bool,
}

// Only with: gaps
impl GapCache {
    #[inline]
    pub fn between(&mut self, text: &str, start: usize, end: usize) -> Gaps {
        if start == end {
            return Gaps::TOUCHING;
        }
        if start != self.start || end < self.end {
            *self = GapCache { start, end: start, has_newline: false };
        }
        self.has_newline = self.has_newline || Gaps::of(&text.as_bytes()[self.end..end]) == Gaps::NEWLINE;
        self.end = end;
        if self.has_newline { Gaps::NEWLINE } else { Gaps::SPACED }
    }
}

/// Which contextual tokens the lexer tries for the next token: one of its contexts for each kind of gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Contexts {
    /// Without it, a grammar that has no contextual tokens passes nothing around.
    // Only with: contexts
    bits: u32,
}

impl Contexts {
    /// No contextual token is tried.
    pub const NONE: Contexts = Contexts {
        // Only with: contexts
        bits: 0,
    };
}

// Only with: contexts
impl Contexts {
    /// How many contexts a lexer can have.
    pub const MOST: usize = 1 << Contexts::BITS;
    const BITS: u32 = 10;

    pub const fn all(context: u16) -> Self {
        Contexts::by_gap(context, context, context)
    }

    pub const fn by_gap(touching: u16, spaced: u16, newline: u16) -> Self {
        // The last two are stored by how they differ, so that a context for all gaps is just its number.
        let (spaced, newline) = ((spaced ^ touching) as u32, (newline ^ touching) as u32);
        Contexts { bits: touching as u32 | spaced << Contexts::BITS | newline << (2 * Contexts::BITS) }
    }

    #[inline]
    pub fn after(self, gap: Gaps) -> u16 {
        let difference = if gap == Gaps::TOUCHING { 0 } else { self.bits >> (Contexts::BITS * gap.0.trailing_zeros()) };
        (self.bits ^ difference) as u16 % Contexts::MOST as u16
    }

    /// The context, if the gap makes no difference to it.
    #[inline]
    pub fn only(self) -> Option<u16> {
        Some(self.bits as u16).filter(|_| (self.bits as usize) < Contexts::MOST)
    }
}
