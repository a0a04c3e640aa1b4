//! Keeps track of what the tokens so far have opened and not closed.

use super::vocabulary::{Pairing, Vocabulary};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::stacks::{Stacks, Top};

/// A construct that began more tokens ago than this is not named.
pub const MEMORY: usize = 64;

#[derive(Clone, Copy)]
pub struct Open {
    token: Raw,
    /// For a keyword that begins a construct, the token that it waits for, and how many came before it.
    waits: Option<(TokenKind, usize)>,
    then: Option<TokenKind>,
}

#[derive(Clone, Copy)]
pub struct Nesting {
    top: Top,
    taken: usize,
    /// The last two tokens. The end of input stands for the start.
    pub previous: Raw,
    pub before_previous: TokenKind,
    /// How many closers have had their openers before the first of these tokens.
    pub closed_outside: usize,
}

impl Nesting {
    pub fn new() -> Self {
        let (previous, before_previous) = (Raw::new(TokenKind::EndOfInput, 0, 0), TokenKind::EndOfInput);
        Nesting { top: Top::default(), taken: 0, previous, before_previous, closed_outside: 0 }
    }

    pub fn take(&mut self, vocabulary: &Vocabulary, stacks: &mut Stacks<Open>, token: Raw) {
        let taken = self.taken;
        if let Some(open) = self.innermost(stacks).filter(|open| open.waits.is_some_and(|it| it.0 == token.kind)) {
            stacks.pop(&mut self.top);
            if let Some((next, (_, since))) = open.then.zip(open.waits) {
                stacks.push(&mut self.top, Open { waits: Some((next, since)), then: None, ..open });
            }
        }
        match vocabulary.token(token.kind).pairing {
            Pairing::None => {}
            Pairing::Opens(_) => stacks.push(&mut self.top, Open { token, waits: None, then: None }),
            Pairing::Closes(_) => {
                let mut closed = core::iter::from_fn(|| stacks.pop(&mut self.top));
                let is_outside = closed.all(|open| open.waits.is_some());
                self.closed_outside += usize::from(is_outside);
            }
        }
        if let Some(construct) = vocabulary.construct(token.kind, self.previous.kind) {
            stacks.push(&mut self.top, Open { token, waits: Some((construct.awaits, taken)), then: construct.then });
        }
        (self.before_previous, self.previous, self.taken) = (self.previous.kind, token, self.taken + 1);
    }

    fn innermost(&self, stacks: &Stacks<Open>) -> Option<Open> {
        stacks.split(self.top).map(|(open, _)| open)
    }

    pub fn opener(&self, stacks: &Stacks<Open>) -> Option<Raw> {
        let mut all = core::iter::successors(stacks.split(self.top), |&(_, below)| stacks.split(below));
        all.find(|(open, _)| open.waits.is_none()).map(|(open, _)| open.token)
    }

    /// The keyword of the construct that the parser is in, and the token that it waits for.
    pub fn construct(&self, stacks: &Stacks<Open>) -> Option<(Raw, TokenKind)> {
        let Open { token, waits, .. } = self.innermost(stacks)?;
        waits.filter(|(_, since)| self.taken - since < MEMORY).map(|(wanted, _)| (token, wanted))
    }
}

impl Default for Nesting {
    fn default() -> Self {
        Nesting::new()
    }
}
