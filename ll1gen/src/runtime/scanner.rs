//! Cuts text into lexemes, following modes and indentation.

use super::alloc::vec::Vec;
use super::language::{Language, TokenKind};
use super::layout::Layout;
use super::runs::char_length;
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

    /// The lexeme where the automaton has read from `start` to `at` and accepted nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unmatched(text: &str, start: usize, at: usize) -> Self {
        match text.as_bytes().get(start) {
            None => Raw::new(TokenKind::EndOfInput, start, start),
            Some(_) if at > start => Raw::invalid(Fault::Unfinished, start, at),
            Some(&lead) => Raw::invalid(Fault::Stray, start, start + char_length(lead)),
        }
    }
}

/// A mode of the lexer, by number.
pub type Mode = u8;

pub const MAIN_MODE: Mode = 0;

#[derive(Clone, Copy, Debug)]
pub enum ModeChange {
    Push(Mode),
    Switch(Mode),
    Pop,
}

/// Each offset at which the mode changed, with the new mode.
pub type ModeHistory = Vec<(u32, Mode)>;

#[derive(Clone)]
pub struct Scanner<'t> {
    pub language: Language,
    pub text: &'t str,
    at: usize,
    mode: Mode,
    outer_modes: Vec<Mode>,
    /// Kept only for a tree, which finds skipped text by scanning it again.
    pub history: Option<ModeHistory>,
    pub layout: Layout,
}

impl<'t> Scanner<'t> {
    pub fn new(language: &Language, text: &'t str) -> Self {
        let at = text_start(text);
        let (language, outer_modes) = (language.clone(), Vec::new());
        Scanner { language, text, at, mode: MAIN_MODE, outer_modes, history: None, layout: Layout::new(at) }
    }

    pub fn with_history(self) -> Self {
        Scanner { history: Some(Vec::new()), ..self }
    }

    /// The next lexeme that is not skipped.
    #[inline(never)]
    pub fn next_token(&mut self) -> Raw {
        loop {
            let raw = self.next_after_blanks();
            if !self.language.is_skipped(raw.kind) {
                return raw;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_after_blanks(&mut self) -> Raw {
        self.at = self.language.skip_blanks(self.text, self.at);
        self.next_lexeme()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_lexeme(&mut self) -> Raw {
        let owed = if self.language.indentation().is_some() { self.layout.next_owed() } else { None };
        if let Some(owed) = owed {
            return owed;
        }
        let raw = self.language.scan(self.mode, self.text, self.at);
        self.at = raw.end;
        if let Some(change) = self.language.mode_change(raw.kind) {
            self.change_mode(change);
        }
        match self.language.indentation() {
            Some(rules) if !self.language.is_skipped(raw.kind) => self.layout.admit(rules, self.text, raw),
            _ => raw,
        }
    }

    /// Passes over the text up to `offset`.
    pub fn skip_to(&mut self, offset: usize) {
        self.at = offset;
    }

    fn change_mode(&mut self, change: ModeChange) {
        self.mode = match change {
            ModeChange::Push(mode) => {
                self.outer_modes.push(self.mode);
                mode
            }
            ModeChange::Switch(mode) => mode,
            // The parser will object to a closer that closes nothing.
            ModeChange::Pop => self.outer_modes.pop().unwrap_or(self.mode),
        };
        if let Some(history) = &mut self.history {
            history.push((self.at as u32, self.mode));
        }
    }
}

/// A piece of the input: a token, skipped text or invalid text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<'t> {
    pub(super) kind: TokenKind,
    pub(super) start: usize,
    pub(super) text: &'t str,
}

impl<'t> Lexeme<'t> {
    pub(super) fn new(raw: Raw, source: &'t str) -> Self {
        Lexeme { kind: raw.kind, start: raw.start, text: &source[raw.start..raw.end] }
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

/// Every lexeme of `text`, without the end of input.
pub fn tokenize(language: Language, text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let mut scanner = Scanner::new(&language, text);
    let mark = Some(Raw::new(TokenKind::Whitespace, 0, scanner.at)).filter(|mark| mark.end > 0);
    let rest = core::iter::from_fn(move || Some(scanner.next_lexeme()).filter(|raw| raw.kind != TokenKind::EndOfInput));
    mark.into_iter().chain(rest).map(move |raw| Lexeme::new(raw, text))
}
