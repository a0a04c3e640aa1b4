//! The steps that both back ends are made of.

use super::input::Input;
use crate::runtime::language::{Field, Start, TokenKind};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::trees::builder::Output;

/// Why a parse stopped. The details are worked out afterwards, off the fast path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Syntax,
    TooDeep,
}

pub type Parsed<T = ()> = Result<T, Stop>;

/// How many more calls may nest. It is negative in a call that has gone too deep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(pub i32);

impl Depth {
    /// The callee checks it, which keeps the caller's frame small in a debug build.
    #[inline]
    pub fn deeper(self) -> Depth {
        Depth(self.0 - 1)
    }

    #[inline]
    pub fn check(self) -> Parsed {
        if self.0 < 0 { Err(Stop::TooDeep) } else { Ok(()) }
    }
}

/// The least power that an operator needs to be taken in. The loosest have 1.
pub type Level = u8;

pub const ANY_OPERATOR: Level = 1;

/// One of the two parsers.
pub trait Backend {
    /// Parses all of the input as `start`.
    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed;
}

pub struct Parser<I, O> {
    pub input: I,
    pub tree: O,
}

impl<I: Input, O: Output> Parser<I, O> {
    /// The current token.
    #[inline]
    pub fn kind(&self) -> TokenKind {
        self.input.current().kind
    }

    #[inline]
    pub fn peek(&mut self, ahead: usize) -> TokenKind {
        self.input.peek(ahead)
    }

    #[inline]
    pub fn at(&mut self, kind: TokenKind) -> bool {
        self.input.offer(kind);
        self.kind() == kind
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at_any(&mut self, kinds: &[TokenKind]) -> bool {
        kinds.iter().any(|&kind| self.at(kind))
    }

    /// Takes the current token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump(&mut self) {
        self.bump_as(None);
    }

    /// Like `bump`, and gives the token a field. Writing to an entry again costs a seventh on dense input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump_as(&mut self, field: impl Into<Option<Field>>) {
        self.tree.token(self.input.current(), field.into());
        self.input.advance();
    }

    /// Takes the current token, which must be `kind` or a soft keyword that counts as it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect(&mut self, kind: TokenKind) -> Parsed {
        self.expect_as(kind, None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect_as(&mut self, kind: TokenKind, field: impl Into<Option<Field>>) -> Parsed {
        if !self.at(kind) && self.input.language().lexicon().softened(self.kind()) != Some(kind) {
            return Err(Stop::Syntax);
        }
        self.tree.token(Raw { kind, ..self.input.current() }, field.into());
        self.input.advance();
        Ok(())
    }

    /// Gives the last child a field, if there is one to give.
    #[inline]
    pub fn tag_last_as(&mut self, field: Option<Field>) {
        if let Some(field) = field {
            self.tree.tag_last(field);
        }
    }

    #[inline]
    pub fn expect_end(&mut self) -> Parsed {
        if self.at(TokenKind::EndOfInput) { Ok(()) } else { Err(Stop::Syntax) }
    }

    /// Notes that the parser goes on without any of these tokens.
    #[inline]
    pub fn pass(&mut self, kinds: &[TokenKind]) {
        if I::TAKES_OFFERS {
            kinds.iter().for_each(|&kind| self.input.offer(kind));
        }
    }

    /// Like `pass`, for operators with their powers.
    #[inline]
    pub fn pass_operators(&mut self, level: Level, operators: &[(TokenKind, Level)]) {
        if I::TAKES_OFFERS {
            operators.iter().filter(|(_, power)| level <= *power).for_each(|&(kind, _)| self.input.offer(kind));
        }
    }

    /// Fails for want of one of these tokens.
    #[inline]
    pub fn fail<T>(&mut self, kinds: &[TokenKind]) -> Parsed<T> {
        self.pass(kinds);
        Err(Stop::Syntax)
    }

    /// Fails on these operators, which do not chain.
    #[inline]
    pub fn forbid(&mut self, kinds: &[TokenKind]) -> Parsed {
        self.input.exclude(kinds);
        if kinds.contains(&self.kind()) { Err(Stop::Syntax) } else { Ok(()) }
    }

    /// Stands where the lookahead fits none of these alternatives.
    #[inline]
    pub fn guess(&mut self, alternatives: &[usize]) -> Parsed<usize> {
        self.input.guess(alternatives.len()).map(|index| alternatives[index]).ok_or(Stop::Syntax)
    }
}
