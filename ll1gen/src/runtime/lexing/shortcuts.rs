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
    OneByte,
    /// A run of the bytes that words are made of.
    Word,
    /// The same, where it may also be a keyword.
    WordOrKeyword,
}

/// The first bytes, the token that they begin, and the bytes that could continue it.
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
        let (Some(shortcuts), Some(bytes)) = (self.shortcuts(contexts), window::<3>(self.text, at)) else {
            return self.scan_from(at, contexts);
        };
        // One space is as likely as none, so a branch on it would mispredict.
        let spaces = usize::from(bytes[0] == b' ' && self.lexicon.is_blank(b' '));
        let (start, shortcut) = (at + spaces, &shortcuts.by_first[usize::from(bytes[spaces])]);
        if shortcut.extent >= Extent::Word {
            self.scan_word(start, contexts, shortcuts, shortcut);
        } else if shortcut.extent == Extent::OneByte && shortcuts.ends_before(shortcut, bytes[spaces + 1]) {
            self.arrive_at(Raw::new(shortcut.kind, start, start + 1), contexts);
        } else if shortcut.extent == Extent::Blanks {
            self.scan_after_blanks(start, contexts);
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

    #[inline(never)]
    fn scan_after_blanks(&mut self, at: usize, contexts: Contexts) {
        // Most often it is a line break and some spaces.
        let spaces = window(self.text, at + 1).filter(|_| self.lexicon.is_blank(b' '));
        let spaces = spaces
            .map_or(0, |bytes| (u128::from_le_bytes(*bytes) ^ u128::from_le_bytes([b' '; 16])).trailing_zeros() / 8);
        self.shortcut_from(self.after_blanks(at + 1 + spaces as usize), contexts);
    }

    #[inline(never)]
    fn scan_word(&mut self, start: usize, contexts: Contexts, shortcuts: &Shortcuts, shortcut: &Shortcut) {
        let Some(bytes) = window::<LONGEST_WORD>(self.text, start) else { return self.scan_from(start, contexts) };
        for (index, eight) in bytes.as_chunks().0.iter().enumerate() {
            let others = !self.lexicon.word_bytes(Word(u64::from_le_bytes(*eight))) & HIGH;
            if others == 0 {
                continue;
            }
            let length = 8 * index + others.trailing_zeros() as usize / 8;
            if !shortcuts.ends_before(shortcut, bytes[length % LONGEST_WORD]) {
                break;
            }
            let kind =
                if shortcut.extent == Extent::Word { shortcut.kind } else { self.lexicon.keyword(bytes, length) };
            return self.arrive_at(Raw::new(kind, start, start + length), contexts);
        }
        self.scan_from(start, contexts);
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
