//! Cuts text into lexemes, following modes and indentation.

use super::layout::Layout;
use super::lexeme::{Lexeme, Raw, text_start};
use super::meter::Meter;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Lexicon, TokenKind};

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
    pub lexicon: Lexicon,
    pub text: &'t str,
    pub meter: Meter,
    at: usize,
    mode: Mode,
    outer_modes: Vec<Mode>,
    /// Kept only for a tree, which finds skipped text by scanning it again.
    pub history: Option<ModeHistory>,
    pub layout: Layout,
}

impl<'t> Scanner<'t> {
    pub fn new(lexicon: &Lexicon, text: &'t str) -> Self {
        let at = text_start(text);
        let (lexicon, outer_modes) = (lexicon.clone(), Vec::new());
        Scanner {
            meter: Meter::for_text(text),
            lexicon,
            text,
            at,
            mode: MAIN_MODE,
            outer_modes,
            history: None,
            layout: Layout::new(at),
        }
    }

    pub fn with_history(self) -> Self {
        Scanner { history: Some(Vec::new()), ..self }
    }

    /// The next lexeme that is not skipped.
    #[inline(never)]
    pub fn next_token(&mut self) -> Raw {
        loop {
            let raw = self.next_after_blanks();
            if !self.lexicon.is_skipped(raw.kind) {
                return raw;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_after_blanks(&mut self) -> Raw {
        self.at = self.lexicon.skip_blanks(self.text, self.at);
        self.next_lexeme()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_lexeme(&mut self) -> Raw {
        let owed = if self.lexicon.indentation().is_some() { self.layout.next_owed() } else { None };
        if let Some(owed) = owed {
            return owed;
        }
        let raw = self.lexicon.scan(self.mode, TokenKind::EndOfInput, self.text, self.at, &mut self.meter);
        self.at = raw.end;
        if let Some(change) = self.lexicon.mode_change(raw.kind) {
            self.change_mode(change);
        }
        match self.lexicon.indentation() {
            Some(rules) if !self.lexicon.is_skipped(raw.kind) => self.layout.admit(rules, self.text, raw),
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

/// Every lexeme of `text`, without the end of input.
pub fn tokenize(lexicon: Lexicon, text: &str) -> impl Iterator<Item = Lexeme<'_>> {
    let mut scanner = Scanner::new(&lexicon, text);
    let mark = Some(Raw::new(TokenKind::Whitespace, 0, scanner.at)).filter(|mark| mark.end > 0);
    let rest = core::iter::from_fn(move || Some(scanner.next_lexeme()).filter(|raw| raw.kind != TokenKind::EndOfInput));
    mark.into_iter().chain(rest).map(move |raw| Lexeme::new(raw, text))
}
