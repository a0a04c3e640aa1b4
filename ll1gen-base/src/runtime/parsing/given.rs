//! Tokens that the caller has cut.

use super::driver::{Job, Options, Setback};
use super::parser::Backend;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::error::Error;
use crate::runtime::errors::message::Reporter;
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::gap::{Contexts, Gaps};
use crate::runtime::lexing::input::{Input, Mode, ModeHistory, Spot};
use crate::runtime::lexing::lexeme::{Fault, Raw, text_start};
use crate::runtime::trees::builder::Builder;
use crate::runtime::trees::tree::Tree;
use core::ops::Range;

// Only with: gaps
use crate::runtime::lexing::gap::GapCache;

// Only with: table
use crate::runtime::lexing::input::Editable;

pub fn parse_tokens<'s, B: Backend>(
    language: &Language,
    text: &'s str,
    tokens: impl IntoIterator<Item = (TokenKind, Range<usize>)>,
    options: Options,
) -> Result<Tree<'s>, Error> {
    let job = Job::new(language, text, options)?;
    let tokens = check(language, text, tokens)?;
    let mut p = job.parser(Given::new(text, &tokens), Builder::new(language, text.len()));
    match job.run::<B, _, _>(&mut p) {
        Ok(()) => job.finish(p.tree, text.len(), None),
        Err(stop) => Err(job.explain::<B, _>(&|| Given::new(text, &tokens), Setback::of(stop, &mut p))),
    }
}

/// The tokens that are not skipped, each with its rank, and then the end of input.
pub fn check(
    language: &Language,
    text: &str,
    tokens: impl IntoIterator<Item = (TokenKind, Range<usize>)>,
) -> Result<Vec<(Raw, u32)>, Error> {
    let (mut checked, mut end, mut rank, mut has_ended) = (Vec::new(), 0, 0, false);
    for (index, (kind, span)) in tokens.into_iter().enumerate() {
        let fault = match () {
            () if span.start > span.end => "goes backwards",
            () if span.end > text.len() => "leaves the text",
            () if span.start < end => "starts before the one before it ends",
            () if text.get(span.clone()).is_none() => "splits a character",
            () if has_ended => "comes after the end of input",
            () => "",
        };
        if !fault.is_empty() {
            return Err(Reporter::new(language, text).invalid_range(index, &span, fault, end));
        }
        (end, has_ended) = (span.end, kind == TokenKind::EndOfInput);
        if !has_ended && !language.lexicon().is_skipped(kind) {
            let fault = if kind == TokenKind::Invalid { Fault::Stray } else { Fault::None };
            checked.push((Raw { kind, fault, start: span.start, end }, rank));
            rank = if span.is_empty() { rank + 1 } else { 0 };
        }
    }
    checked.push((Raw::new(TokenKind::EndOfInput, text.len(), text.len()), rank));
    Ok(checked)
}

#[derive(Clone, Copy)]
pub struct Cursor {
    token: Raw,
    /// That of the current token, or of the next real one.
    index: usize,
}

pub struct Given<'a> {
    text: &'a str,
    tokens: &'a [(Raw, u32)],
    cursor: Cursor,
    // Only with: gaps
    gap: GapCache,
    /// Always `None`, since no lexer has been in any mode.
    history: Option<ModeHistory>,
}

impl<'a> Given<'a> {
    pub fn new(text: &'a str, tokens: &'a [(Raw, u32)]) -> Self {
        Given {
            text,
            tokens,
            cursor: Cursor { token: Raw::new(TokenKind::EndOfInput, 0, 0), index: 0 },
            // Only with: gaps
            gap: GapCache::default(),
            history: None,
        }
    }

    fn step(&mut self) {
        self.cursor.index = (self.cursor.index + 1).min(self.tokens.len() - 1);
    }
}

impl Input for Given<'_> {
    type Mark = Cursor;

    #[inline]
    fn current(&self) -> Raw {
        self.cursor.token
    }

    fn spot(&self) -> Spot {
        Spot { offset: self.cursor.token.start, rank: self.tokens[self.cursor.index].1 }
    }

    // Only with: gaps
    fn gap(&mut self) -> Gaps {
        let start = self.cursor.token.start;
        let before = self.cursor.index.checked_sub(1).map_or(text_start(self.text), |index| self.tokens[index].0.end);
        self.gap.between(self.text, before.min(start), start)
    }

    #[inline]
    fn scan(&mut self, _: Contexts) {
        self.cursor.token = self.tokens[self.cursor.index].0;
    }

    #[inline]
    fn advance(&mut self, contexts: Contexts) {
        self.step();
        self.scan(contexts);
    }

    fn count_as(&mut self, kind: TokenKind) {
        self.cursor.token.kind = kind;
    }

    fn mark(&mut self) -> Cursor {
        self.cursor
    }

    fn rewind(&mut self, mark: Cursor) {
        self.cursor = mark;
    }
}

// Only with: table
impl Editable for Given<'_> {
    const IS_GIVEN: bool = true;

    fn leave(&mut self) {
        let taken = self.cursor.token;
        if taken.fault != Fault::Missing {
            self.step();
        }
        self.cursor.token = Raw::new(TokenKind::EndOfInput, taken.end, taken.end);
    }

    fn pass_over(&mut self, last: Raw, _: bool) {
        let rest = &self.tokens[self.cursor.index..];
        let passed = rest.iter().position(|(token, _)| token.start >= last.start && token.end == last.end);
        self.cursor.index += passed.unwrap_or(0);
        self.step();
        self.cursor.token = Raw::new(TokenKind::EndOfInput, last.end, last.end);
    }

    fn supply(&mut self, kind: TokenKind, _: bool) {
        self.cursor.token = Raw::supplied(kind, self.cursor.token.start);
    }

    fn are_alike(&self, one: &Cursor, other: &Cursor, _: &mut usize) -> bool {
        (one.index, one.token.kind) == (other.index, other.token.kind)
    }

    fn mode(&self) -> Mode {
        0
    }

    fn history(&mut self) -> &mut Option<ModeHistory> {
        &mut self.history
    }
}
