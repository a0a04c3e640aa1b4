//! Finds the commonest tokens by two table lookups, which spares a large lexer most of its runs.
//!
//! A first byte says what the token is, unless the byte after the token could continue it. So with
//! `==` in the grammar, `=x` is a `=` at once, and `==` is left to the automaton.

use super::gap::Contexts;
use super::input::Input;
use super::lexeme::Raw;
use super::runs::{HIGH, Word};
use super::scanner::Scanner;
use crate::runtime::language::TokenKind;

/// Longer words are left to the automaton.
const LONGEST_WORD: usize = 32;
/// The bytes that quoted text can hold, but for the quote and [`ESCAPE`].
pub const PRINTABLE: (u8, u8) = (b' ', b'~');
pub const ESCAPE: u8 = b'\\';

/// In a list of bytes, this one stands for all that are not ASCII.
pub const WIDE: u8 = 0x80;
/// How many lines of a table can have bytes that continue their token.
pub const MOST_LINES: usize = u32::BITS as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Extent {
    /// Only the automaton can tell.
    Unknown,
    /// Blanks come before the token.
    Blanks,
    /// Printable text without a backslash, up to the first byte's twin.
    Quoted,
    OneByte,
    /// A run of the bytes that words are made of.
    Word,
    /// The same, where it may also be a keyword.
    WordOrKeyword,
}

/// The first bytes, the token that they begin, and the bytes that could continue it. For words, the lexicon knows those.
pub type Line<'a> = (&'a [u8], TokenKind, Extent, &'a [u8]);

#[derive(Clone, Copy)]
struct Shortcut {
    kind: TokenKind,
    extent: Extent,
    /// A bit for its line, if any byte could continue it.
    line: u32,
}

pub struct Shortcuts {
    by_first: [Shortcut; 256],
    /// For each byte, the lines whose token it could continue.
    continues: [u32; 256],
}

impl Shortcuts {
    pub const fn new(mut lines: &[Line<'_>]) -> Self {
        let unknown = Shortcut { kind: TokenKind::Invalid, extent: Extent::Unknown, line: 0 };
        let (mut by_first, mut continues, mut numbered) = ([unknown; 256], [0; 256], 0);
        while let &[(mut firsts, kind, extent, mut followers), ref rest @ ..] = lines {
            let line = if followers.is_empty() { 0 } else { 1 << numbered };
            numbered += !followers.is_empty() as u32;
            while let [first, others @ ..] = firsts {
                by_first[*first as usize] = Shortcut { kind, extent, line };
                firsts = others;
            }
            while let [follower, others @ ..] = followers {
                continues[*follower as usize] |= line;
                followers = others;
            }
            lines = rest;
        }
        let mut wide = WIDE as usize;
        while wide < continues.len() {
            continues[wide] = continues[WIDE as usize];
            wide += 1;
        }
        Shortcuts { by_first, continues }
    }

    #[inline]
    fn ends_before(&self, shortcut: &Shortcut, next: u8) -> bool {
        self.continues[usize::from(next)] & shortcut.line == 0
    }
}

/// The `N` bytes from `at` on, if there are so many. A parser's offsets have 32 bits, which spares a check for overflow.
#[inline]
fn window<const N: usize>(text: &str, at: usize) -> Option<&[u8; N]> {
    let at = at as u32 as usize;
    text.as_bytes().get(at..at + N)?.first_chunk()
}

/// The eight bytes from `at` on, and those from the next offset on.
#[inline]
fn words_at(text: &str, at: usize) -> Option<(Word, Word)> {
    let bytes = window::<9>(text, at)?;
    Some((Word(u64::from_le_bytes(*bytes.first_chunk()?)), Word(u64::from_le_bytes(*bytes.last_chunk()?))))
}

/// Each of these calls another only as its last step, so that it need not save registers.
impl Scanner<'_> {
    /// Takes the current token, unless it does more than stand in its line.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance_by_shortcut(&mut self, contexts: Contexts) {
        let taken = self.cursor.token;
        // Only with: modes
        if self.lexicon.mode_change(taken.kind).is_some() {
            return self.advance(contexts);
        }
        // Only with: indentation
        if let Some(rules) = self.lexicon.indentation() {
            if !taken.is_solid() || taken.kind == rules.newline {
                return self.advance(contexts);
            }
            self.cursor.layout.take_in_line(rules, taken.kind);
        }
        self.remember(taken);
        self.shortcut_from(taken.end, contexts);
    }

    /// Makes the first token from `at` on the current one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shortcut_from(&mut self, at: usize, contexts: Contexts) {
        let (Some(shortcuts), Some((here, next))) = (self.shortcuts(contexts), words_at(self.text, at)) else {
            return self.scan_from(at, contexts);
        };
        // One space is as likely as none, so a branch on it would mispredict.
        let is_spaced = here.byte(0) == b' ' && self.lexicon.is_blank(b' ');
        let head = core::hint::select_unpredictable(is_spaced, next.0, here.0);
        self.take_shortcut(at + usize::from(is_spaced), Word(head), contexts, shortcuts, Self::scan_after_indent);
    }

    /// `head` stands at `start`. Each step here delays the parser's next branch, so it is read only once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_shortcut(
        &mut self,
        start: usize,
        head: Word,
        contexts: Contexts,
        shortcuts: &Shortcuts,
        if_blank: fn(&mut Self, usize, Contexts, &Shortcuts),
    ) {
        let shortcut = &shortcuts.by_first[usize::from(head.byte(0))];
        if shortcut.extent >= Extent::Word {
            self.scan_word(start, contexts, shortcut, head);
        } else if shortcut.extent == Extent::OneByte && shortcuts.ends_before(shortcut, head.byte(1)) {
            self.arrive_at(Raw::new(shortcut.kind, start, start + 1), contexts);
        } else if shortcut.extent == Extent::Blanks {
            if_blank(self, start, contexts, shortcuts);
        } else if shortcut.extent == Extent::Quoted {
            self.scan_quoted(start, contexts, shortcuts, shortcut, head.byte(0));
        } else {
            self.scan_from(start, contexts);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shortcuts(&self, contexts: Contexts) -> Option<&'static Shortcuts> {
        // Only with: modes
        if self.cursor.mode != 0 {
            return None;
        }
        // Only with: trailers
        if self.meter.is_spent() {
            return None;
        }
        let context = 0;
        // Only with: contexts
        let context = context + contexts.only()?;
        self.lexicon.shortcuts(context)
    }

    /// Most runs of blanks are a line break, and then one blank repeated.
    #[inline(never)]
    fn scan_after_indent(&mut self, at: usize, contexts: Contexts, shortcuts: &Shortcuts) {
        let Some(bytes) = window::<16>(self.text, at + 1) else { return self.scan_from(at, contexts) };
        let bytes = u128::from_le_bytes(*bytes);
        let repeats = 1 + (bytes ^ (bytes >> 8)).trailing_zeros() as usize / 8;
        let is_indented = shortcuts.by_first[usize::from(bytes as u8)].extent == Extent::Blanks;
        let start = at + 1 + core::hint::select_unpredictable(is_indented, repeats, 0);
        let Some((head, _)) = words_at(self.text, start) else { return self.scan_from(start, contexts) };
        self.take_shortcut(start, head, contexts, shortcuts, Self::scan_after_blanks);
    }

    #[inline(never)]
    fn scan_after_blanks(&mut self, at: usize, contexts: Contexts, _: &Shortcuts) {
        self.shortcut_from(self.after_blanks(at), contexts);
    }

    #[inline(never)]
    fn scan_word(&mut self, start: usize, contexts: Contexts, shortcut: &Shortcut, head: Word) {
        let others = !self.lexicon.word_bytes(head) & HIGH;
        if others == 0 {
            return self.scan_long_word(start, contexts, shortcut);
        }
        let length = others.trailing_zeros() as usize / 8;
        if self.lexicon.continues_word(head.byte(length)) {
            self.scan_from(start, contexts);
        } else {
            self.arrive_at(self.word(&head.0.to_le_bytes(), start, length, shortcut), contexts);
        }
    }

    #[inline(never)]
    fn scan_long_word(&mut self, start: usize, contexts: Contexts, shortcut: &Shortcut) {
        let Some(bytes) = window::<LONGEST_WORD>(self.text, start) else { return self.scan_from(start, contexts) };
        for (index, eight) in bytes.as_chunks().0.iter().enumerate().skip(1) {
            let others = !self.lexicon.word_bytes(Word(u64::from_le_bytes(*eight))) & HIGH;
            if others == 0 {
                continue;
            }
            let length = 8 * index + others.trailing_zeros() as usize / 8;
            if self.lexicon.continues_word(bytes[length % LONGEST_WORD]) {
                break;
            }
            return self.arrive_at(self.word(bytes, start, length, shortcut), contexts);
        }
        self.scan_from(start, contexts);
    }

    #[inline(never)]
    fn scan_quoted(&mut self, start: usize, contexts: Contexts, shortcuts: &Shortcuts, shortcut: &Shortcut, quote: u8) {
        let mut at = start + 1;
        while let Some((word, next)) = words_at(self.text, at) {
            let stops =
                word.first_equal(quote) | word.first_equal(ESCAPE) | word.first_outside(PRINTABLE.0, PRINTABLE.1);
            if stops & HIGH != 0 {
                let stop = (stops & HIGH).trailing_zeros() as usize / 8;
                if word.byte(stop) != quote || !shortcuts.ends_before(shortcut, next.byte(stop)) {
                    break;
                }
                return self.arrive_at(Raw::new(shortcut.kind, start, at + stop + 1), contexts);
            }
            at += 8;
        }
        self.scan_from(start, contexts);
    }

    /// `bytes` begin with the word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word(&self, bytes: &[u8], start: usize, length: usize, shortcut: &Shortcut) -> Raw {
        let kind = if shortcut.extent == Extent::Word { shortcut.kind } else { self.lexicon.keyword(bytes, length) };
        Raw::new(kind, start, start + length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn arrive_at(&mut self, token: Raw, contexts: Contexts) {
        let current = &mut self.cursor.token;
        (current.kind, current.start, current.end) = (token.kind, token.start, token.end);
        // Only with: indentation
        if let Some(rules) = self.lexicon.indentation() {
            if !self.cursor.layout.line_has_tokens
                || token.kind == rules.newline && self.cursor.layout.open_brackets > 0
            {
                self.admit_current(contexts);
            }
        }
    }

    /// Lets the layout have its say on the current token.
    // Only with: indentation
    #[inline(never)]
    fn admit_current(&mut self, contexts: Contexts) {
        let lexeme = self.in_place_of(self.cursor.token);
        if self.lexicon.is_skipped(lexeme.kind) {
            self.scan_from(self.after_blanks(lexeme.end), contexts)
        } else {
            self.set_current(lexeme)
        }
    }
}
