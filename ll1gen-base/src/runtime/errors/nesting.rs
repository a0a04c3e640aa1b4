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
        // Only with: constructs
        if let Some((open @ Open { waits: Some((awaited, since)), .. }, _)) = stacks.split(self.top) {
            if awaited == token.kind {
                stacks.pop(&mut self.top);
                if let Some(next) = open.then {
                    stacks.push(&mut self.top, Open { waits: Some((next, since)), then: None, ..open });
                }
            }
        }
        match vocabulary.token(token.kind).pairing {
            Pairing::None => {}
            Pairing::Opens(_) => stacks.push(&mut self.top, Open { token, waits: None, then: None }),
            Pairing::Closes(_) => loop {
                match stacks.pop(&mut self.top) {
                    None => break self.closed_outside += 1,
                    Some(Open { waits: None, .. }) => break,
                    Some(_) => {}
                }
            },
        }
        // Only with: constructs
        if let Some(construct) = vocabulary.construct(token.kind, self.previous.kind) {
            stacks.push(&mut self.top, Open { token, waits: Some((construct.awaits, taken)), then: construct.then });
        }
        (self.before_previous, self.previous, self.taken) = (self.previous.kind, token, self.taken + 1);
    }

    pub fn opener(&self, stacks: &Stacks<Open>) -> Option<Raw> {
        let mut top = self.top;
        loop {
            match stacks.split(top)? {
                (Open { token, waits: None, .. }, _) => return Some(token),
                (_, below) => top = below,
            }
        }
    }

    /// The keyword of the construct that the parser is in, and the token that it waits for.
    pub fn construct(&self, stacks: &Stacks<Open>) -> Option<(Raw, TokenKind)> {
        match stacks.split(self.top)?.0 {
            Open { token, waits: Some((awaited, since)), .. } if self.taken - since < MEMORY => Some((token, awaited)),
            _ => None,
        }
    }
}

impl Default for Nesting {
    fn default() -> Self {
        Nesting::new()
    }
}
