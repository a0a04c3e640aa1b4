//! Cuts text into tokens as a parser asks for them, following modes and indentation.

use super::gap::{Contexts, Gaps};
use super::input::{Input, Mode, ModeHistory, Spot};
use super::lexeme::{Fault, Raw, text_start};
use super::meter::Meter;
use super::runs::skip_blanks;
use super::stacks::{Stacks, Top};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Lexicon, TokenKind};

// Only with: gaps
use super::gap::GapCache;

// Only with: indentation
use super::layout::{Block, Layout};

/// Which of the lexer's automata to run in a context.
#[derive(Clone, Copy)]
pub struct Among {
    pub context: u16,
    pub mode: Mode,
    /// Whether it also has the tokens that can beat the contextual ones.
    pub has_rivals: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum ModeChange {
    Push(Mode),
    Switch(Mode),
    Pop,
}

/// All that a rewind restores. The current token has had no effect on the rest yet.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub(super) token: Raw,
    previous: TokenKind,
    // Only with: gaps
    previous_end: usize,
    pub(super) mode: Mode,
    // Only with: modes
    pub(super) outer_modes: Top,
    // Only with: indentation
    pub(super) layout: Layout,
}

pub struct Scanner<'t> {
    pub(super) lexicon: Lexicon,
    pub(super) text: &'t str,
    pub(super) meter: Meter,
    pub(super) cursor: Cursor,
    // Only with: gaps
    gap: GapCache,
    // Only with: modes
    pub(super) modes: Stacks<Mode>,
    // Only with: indentation
    pub(super) blocks: Stacks<Block>,
    /// Kept only for a tree, which finds skipped text by scanning it again.
    pub history: Option<ModeHistory>,
}

impl<'t> Scanner<'t> {
    /// It has no current token until it is told to [`scan`](Input::scan).
    pub fn new(lexicon: &Lexicon, text: &'t str) -> Self {
        let start = text_start(text);
        let cursor = Cursor {
            token: Raw::new(TokenKind::EndOfInput, start, start),
            previous: TokenKind::EndOfInput,
            // Only with: gaps
            previous_end: start,
            mode: lexicon.start_mode(),
            // Only with: modes
            outer_modes: Top::default(),
            // Only with: indentation
            layout: Layout::new(start),
        };
        Scanner {
            lexicon: lexicon.clone(),
            text,
            meter: Meter::for_text(text),
            cursor,
            // Only with: gaps
            gap: GapCache::default(),
            // Only with: modes
            modes: Stacks::new(),
            // Only with: indentation
            blocks: Stacks::new(),
            history: None,
        }
    }

    /// Stands after `previous`, in `mode`.
    // Only with: tools
    pub fn resumed(mut self, mode: Mode, previous: Raw) -> Self {
        (self.cursor.mode, self.cursor.previous, self.cursor.previous_end) = (mode, previous.kind, previous.end);
        self
    }

    pub fn with_history(self) -> Self {
        Scanner { history: Some(Vec::new()), ..self }
    }

    /// Lets a token that is not skipped have its effects.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, token: Raw) {
        self.remember(token);
        // Only with: modes
        self.change_mode(token);
        // Only with: indentation
        if let Some(rules) = self.lexicon.indentation() {
            self.cursor.layout.take(rules, &mut self.blocks, self.text, token);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn remember(&mut self, token: Raw) {
        // Only with: after
        self.cursor.previous = token.kind;
        // Only with: gaps
        self.cursor.previous_end = token.end;
    }

    /// The lexeme at `start`. If it is skipped, it has had its effects.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lexeme(&mut self, start: usize, contexts: Contexts) -> Raw {
        let raw = self.best_match(start, contexts);
        self.in_place_of(raw)
    }

    /// What a match comes to: under indentation, it may be a marker or a blank.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn in_place_of(&mut self, raw: Raw) -> Raw {
        let mut lexeme = raw;
        // Only with: indentation
        if let Some(rules) = self.lexicon.indentation().filter(|_| !self.lexicon.is_skipped(raw.kind)) {
            lexeme = self.cursor.layout.admit(rules, &self.blocks, self.text, raw);
        }
        // Only with: modes
        if self.lexicon.is_skipped(lexeme.kind) {
            self.change_mode(raw);
        }
        lexeme
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn best_match(&mut self, start: usize, contexts: Contexts) -> Raw {
        let (mode, previous) = (self.cursor.mode, self.cursor.previous);
        // Only with: contexts
        if contexts != Contexts::NONE {
            if let Some(raw) = self.contextual_match(start, contexts) {
                return raw;
            }
        }
        self.lexicon.scan(mode, previous, self.text, start, &mut self.meter)
    }

    /// The best of the tokens that the parser can take, if a contextual one of them matches.
    // Only with: contexts
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn contextual_match(&mut self, start: usize, contexts: Contexts) -> Option<Raw> {
        let context = contexts.only();
        // Only with: gaps
        let context = context.or_else(|| Some(contexts.after(self.gap_before(start))));
        let among = Among { context: context?, mode: self.cursor.mode, has_rivals: true };
        let (raw, kind) = self.match_among(among, start)?;
        if self.lexicon.is_contextual(kind) || raw.fault == Fault::TooCostly {
            return Some(raw);
        }
        // A rival has won. It does so by this rule only if there is a contextual token to beat.
        let (beaten, _) = self.match_among(Among { has_rivals: false, ..among }, start)?;
        Some(self.meter.fall_back(raw, beaten.end.max(raw.end), self.text))
    }

    /// A token that a parser has taken, or else the soft keyword that has counted as it.
    // Only with: contexts
    pub fn as_lexed(&self, token: Raw) -> Raw {
        let text = &self.text[..token.end];
        let plain =
            self.lexicon.scan(self.cursor.mode, self.cursor.previous, text, token.start, &mut Meter::for_text(text));
        if plain.end == token.end && self.lexicon.softened(plain.kind) == Some(token.kind) { plain } else { token }
    }

    /// A match, and the token that it is or fails to close.
    // Only with: contexts
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn match_among(&mut self, among: Among, start: usize) -> Option<(Raw, TokenKind)> {
        let raw = self.lexicon.scan_among(among, self.cursor.previous, self.text, start, &mut self.meter)?;
        match raw.fault {
            Fault::Unclosed { token, .. } => Some((raw, token)),
            Fault::Stray => None,
            Fault::Unfinished if self.meter.pay(start, raw.end - start) => None,
            Fault::Unfinished => Some((Raw::too_costly(self.text, start), raw.kind)),
            _ => Some((raw, raw.kind)).filter(|_| raw.is_solid()),
        }
    }

    /// The next of several dedents, which needs no scan of the token behind them.
    // Only with: indentation
    #[inline]
    pub fn marker_after(&self, taken: Raw) -> Option<Raw> {
        let is_due = taken.end < self.text.len() && !self.cursor.layout.line_has_tokens;
        let rules = self.lexicon.indentation().filter(|rules| taken.kind == rules.dedent && is_due);
        self.cursor.layout.marker(rules?, &self.blocks, self.text, taken.end)
    }

    // Only with: gaps
    #[inline]
    fn gap_before(&mut self, start: usize) -> Gaps {
        self.gap.between(self.text, self.cursor.previous_end, start)
    }

    // Only with: modes
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change_mode(&mut self, lexeme: Raw) {
        if let Some(change) = self.lexicon.mode_change(lexeme.kind) {
            self.make_change(change, lexeme.end);
        }
    }

    // Only with: modes
    #[inline]
    fn make_change(&mut self, change: ModeChange, at: usize) {
        let (before, cursor) = (self.cursor.mode, &mut self.cursor);
        cursor.mode = match change {
            ModeChange::Push(mode) => {
                self.modes.push(&mut cursor.outer_modes, before);
                mode
            }
            ModeChange::Switch(mode) => mode,
            // The parser will object to a closer that closes nothing.
            ModeChange::Pop => self.modes.pop(&mut cursor.outer_modes).unwrap_or(before),
        };
        if let Some(history) = self.history.as_mut().filter(|_| cursor.mode != before) {
            history.push((at as u32, cursor.mode));
        }
    }

    // Only with: inlined
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_in_copy(&mut self) {
        let mut raw = self.cursor.token;
        self.take(raw);
        loop {
            raw =
                self.lexicon.scan_in_line(self.cursor.mode, self.cursor.previous, self.text, raw.end, &mut self.meter);
            if !self.lexicon.is_skipped(raw.kind) {
                return self.set_current(raw);
            }
            // Only with: modes
            self.change_mode(raw);
        }
    }

    /// Passes over the blanks that need no scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn after_blanks(&self, at: usize) -> usize {
        // Only with: shortcuts
        if self.cursor.mode == 0 {
            return skip_blanks(self.text.as_bytes(), at, |byte| self.lexicon.is_blank(byte));
        }
        at
    }

    /// Makes the first token from `at` on the current one.
    #[inline(never)]
    pub(super) fn scan_from(&mut self, mut at: usize, contexts: Contexts) {
        loop {
            let raw = self.lexeme(at, contexts);
            if !self.lexicon.is_skipped(raw.kind) {
                // A parser's offsets have 32 bits. Copied as one, these two would stall on the stores that made them.
                return self.set_current(Raw { start: raw.start as u32 as usize, ..raw });
            }
            at = self.after_blanks(raw.end);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set_current(&mut self, raw: Raw) {
        let token = &mut self.cursor.token;
        (token.kind, token.start, token.end) = (raw.kind, raw.start, raw.end);
        // No parser gets past an invalid token, so a fault need not be cleared here.
        if raw.kind == TokenKind::Invalid {
            token.fault = raw.fault;
        }
    }
}

impl Input for Scanner<'_> {
    type Mark = Cursor;

    #[inline]
    fn current(&self) -> Raw {
        self.cursor.token
    }

    #[inline]
    fn spot(&self) -> Spot {
        let spot = Spot { offset: self.cursor.token.start, rank: 0 };
        // Only with: indentation
        let spot = Spot { rank: self.cursor.layout.markers, ..spot };
        spot
    }

    // Only with: gaps
    #[inline]
    fn gap(&mut self) -> Gaps {
        self.gap_before(self.cursor.token.start)
    }

    fn scan(&mut self, contexts: Contexts) {
        let start = self.cursor.token.start;
        self.cursor.token = Raw::new(TokenKind::EndOfInput, start, start);
        self.scan_from(start, contexts);
    }

    #[inline(never)]
    fn advance(&mut self, contexts: Contexts) {
        let taken = self.cursor.token;
        self.take(taken);
        // Only with: indentation
        if let Some(marker) = self.marker_after(taken) {
            return self.set_current(marker);
        }
        // Only with: shortcuts
        if !self.lexicon.is_inlined() {
            return self.shortcut_from(taken.end, contexts);
        }
        self.scan_from(taken.end, contexts);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_in_line(&mut self, contexts: Contexts) {
        // Only with: shortcuts
        if !self.lexicon.is_inlined() {
            return self.advance_by_shortcut(contexts);
        }
        // Only with: inlined
        self.advance_in_copy();
    }

    // Only with: inlined
    #[inline]
    fn settle(&mut self) {
        if self.cursor.token.kind == TokenKind::Invalid && self.cursor.token.fault == Fault::Unsettled {
            core::hint::cold_path();
            self.scan(Contexts::NONE);
        }
    }

    #[inline]
    fn count_as(&mut self, kind: TokenKind) {
        self.cursor.token.kind = kind;
    }

    #[inline]
    fn mark(&mut self) -> Cursor {
        // Only with: modes
        self.modes.keep();
        // Only with: indentation
        self.blocks.keep();
        self.cursor
    }

    #[inline]
    fn rewind(&mut self, mark: Cursor) {
        self.cursor = mark;
        // Only with: modes
        if let Some(history) = &mut self.history {
            while history.pop_if(|(offset, _)| *offset as usize > mark.token.start).is_some() {}
        }
    }

    fn spent_at(&self) -> Option<usize> {
        self.meter.spent_at
    }
}
