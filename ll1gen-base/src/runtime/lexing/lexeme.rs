//! The pieces that text is cut into.

use super::runs::char_length;
use crate::runtime::language::TokenKind;
use core::ops::Range;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Where the text proper begins, after any byte-order mark.
pub fn text_start(text: &str) -> usize {
    if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
}

/// A lexeme without its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raw {
    pub kind: TokenKind,
    pub fault: Fault,
    pub start: usize,
    pub end: usize,
}

/// A token that `[indentation]` makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    Newline,
    Indent,
    Dedent,
}

/// What is wrong with a lexeme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    None,
    /// No token begins with this character.
    Stray,
    /// A token begins like this, but does not go on as it must.
    Unfinished,
    /// The input ends inside `token`, whose opener has this many bytes.
    Unclosed {
        token: TokenKind,
        opener: u8,
    },
    UnknownIndentation,
    MixedIndentation,
    /// The lexer has read too much in vain, and takes the rest of the text as this.
    TooCostly,
    /// A copy of the lexer has found no valid token, and has looked no further.
    // Only with: inlined
    Unsettled,
    /// It is not in the text: recovery has supplied it.
    Missing,
}

impl Raw {
    #[inline]
    pub fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Raw { kind, fault: Fault::None, start, end }
    }

    #[inline]
    pub fn invalid(fault: Fault, start: usize, end: usize) -> Self {
        Raw { kind: TokenKind::Invalid, fault, start, end }
    }

    /// A token that recovery makes up.
    pub fn supplied(kind: TokenKind, at: usize) -> Self {
        Raw { kind, fault: Fault::Missing, start: at, end: at }
    }

    pub fn text(self, source: &str) -> &str {
        &source[self.start..self.end]
    }

    /// Whether it has any text.
    #[inline]
    pub fn is_solid(self) -> bool {
        self.start < self.end
    }

    #[cold]
    pub fn too_costly(text: &str, start: usize) -> Self {
        Raw::invalid(Fault::TooCostly, start, text.len())
    }

    // Only with: inlined
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unsettled(text: &str, start: usize) -> Self {
        if start < text.len() {
            Raw::invalid(Fault::Unsettled, start, start)
        } else {
            Raw::new(TokenKind::EndOfInput, start, start)
        }
    }

    /// The lexeme where the automaton has read from `start` to `at` and accepted nothing.
    #[inline]
    pub fn unmatched(text: &str, start: usize, at: usize) -> Self {
        match text.as_bytes().get(start) {
            None => Raw::new(TokenKind::EndOfInput, start, start),
            Some(_) if at > start => Raw::invalid(Fault::Unfinished, start, at),
            Some(&lead) => Raw::invalid(Fault::Stray, start, start + char_length(lead)),
        }
    }
}

/// A piece of the input: a token, skipped text or invalid text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'t> {
    pub(in crate::runtime) kind: TokenKind,
    pub(in crate::runtime) start: usize,
    pub(in crate::runtime) text: &'t str,
}

impl<'t> Lexeme<'t> {
    pub(in crate::runtime) fn new(raw: Raw, source: &'t str) -> Self {
        Lexeme { kind: raw.kind, start: raw.start, text: raw.text(source) }
    }

    /// Which token it is.
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its bytes in the input.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Its text.
    pub fn text(&self) -> &'t str {
        self.text
    }
}
