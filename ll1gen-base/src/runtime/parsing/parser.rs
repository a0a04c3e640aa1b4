//! The steps that both back ends are made of.

use super::probe::Output;
use crate::runtime::language::{Field, Language, NodeKind, Start, TokenKind};
use crate::runtime::lexing::gap::{Contexts, Gaps};
use crate::runtime::lexing::input::{Input, Spot};
use crate::runtime::trees::entry::{FieldBits, TokenTag};
use crate::runtime::trees::sink::Position;

// Only with: lookahead
use super::lookahead::{MOST_AHEAD, Peeked};

// Only with: tries
use super::tries::Tries;

/// Why a parse stopped. The details are worked out afterwards, off the fast path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Syntax,
    TooDeep,
    /// Tries have read too much.
    TooCostly,
}

pub type Parsed<T = ()> = Result<T, Stop>;

/// Fails, and tells the optimiser that this is rare.
#[inline]
pub fn stop<T>(why: Stop) -> Parsed<T> {
    core::hint::cold_path();
    Err(why)
}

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
    pub fn less(self, calls: u8) -> Depth {
        Depth(self.0 - i32::from(calls))
    }

    #[inline]
    pub fn check(self) -> Parsed {
        if self.0 < 0 { stop(Stop::TooDeep) } else { Ok(()) }
    }
}

/// The least power that an operator needs to be taken in. The loosest have 1.
pub type Level = u8;

pub const ANY_OPERATOR: Level = 1;

/// Some of a grammar's `N` kinds of token.
pub struct TokenSet<const N: usize>([bool; N]);

impl<const N: usize> TokenSet<N> {
    pub const fn of(mut kinds: &[TokenKind]) -> Self {
        let mut has = [false; N];
        while let [kind, rest @ ..] = kinds {
            (has[kind.index()], kinds) = (true, rest);
        }
        TokenSet(has)
    }

    #[inline]
    pub fn has(&self, kind: TokenKind) -> bool {
        self.0[kind.index()]
    }
}

/// One of the two parsers.
pub trait Backend {
    /// Parses a `start` from the beginning of the input, which need not end there.
    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed;
}

pub struct Parser<I: Input, O: Output> {
    pub language: Language,
    pub input: I,
    pub tree: O,
    // Only with: lookahead
    pub(in crate::runtime) ahead: [Option<Peeked<I::Mark>>; MOST_AHEAD],
    /// The furthest token that lookahead has seen.
    // Only with: lookahead
    pub(in crate::runtime) sighted: Spot,
    // Only with: tries
    pub(in crate::runtime) tries: Tries<I, O>,
}

impl<I: Input, O: Output> Parser<I, O> {
    #[inline]
    pub fn new(language: &Language, input: I, tree: O, text_len: usize) -> Self {
        Parser {
            language: language.clone(),
            input,
            tree,
            // Only with: lookahead
            ahead: [None; MOST_AHEAD],
            // Only with: lookahead
            sighted: Spot::FIRST,
            // Only with: tries
            tries: Tries::new(text_len),
        }
    }

    /// Drops what it remembers of tokens ahead, which an edit has changed.
    // Only with: table
    pub fn forget(&mut self) {
        // Only with: lookahead
        (self.ahead, self.sighted) = ([None; MOST_AHEAD], Spot::FIRST);
        // Only with: tries
        self.tries.forget();
    }

    /// The furthest token that any reading has come to.
    pub fn furthest(&self) -> Spot {
        let furthest = self.input.spot();
        // Only with: tries
        let furthest = furthest.max(self.tries.furthest);
        furthest
    }

    /// The furthest token that it has looked at.
    // Only with: table
    pub fn reach(&self) -> Spot {
        let reach = self.furthest();
        // Only with: lookahead
        let reach = reach.max(self.sighted);
        reach
    }

    /// The current token.
    #[inline]
    pub fn kind(&self) -> TokenKind {
        self.input.current().kind
    }

    /// Reads the first token, or the current one again, and gives its kind.
    pub fn scan(&mut self, contexts: Contexts) -> TokenKind {
        self.input.scan(contexts);
        self.arrive();
        self.kind()
    }

    /// Takes the current token as a `kind`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::runtime) fn take(&mut self, kind: TokenKind, field: FieldBits, contexts: Contexts) {
        let tag = TokenTag::new(kind, field);
        if O::PROBES {
            self.take_slowly(tag, contexts);
        } else if self.language.lexicon().is_inlined() {
            self.take_in_line(tag, contexts);
        } else {
            self.take_quickly(tag, contexts);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_in_line(&mut self, tag: TokenTag, contexts: Contexts) {
        self.tree.token(self.input.current(), tag);
        self.input.advance_in_line(contexts);
    }

    /// It calls nothing but as its last step, so it need not save registers.
    #[inline(never)]
    fn take_quickly(&mut self, tag: TokenTag, contexts: Contexts) {
        if self.tree.is_full() {
            core::hint::cold_path();
            return self.take_slowly(tag, contexts);
        }
        self.take_in_line(tag, contexts);
    }

    #[inline(never)]
    fn take_slowly(&mut self, tag: TokenTag, contexts: Contexts) {
        self.tree.token(self.input.current(), tag);
        self.input.advance(contexts);
        self.arrive();
    }

    /// Whether the current token is a `kind`, or a soft keyword that counts as it.
    #[inline]
    pub(in crate::runtime) fn counts_as(&mut self, kind: TokenKind) -> bool {
        let counts = self.at(kind);
        // Only with: soft
        let counts = counts || self.is_softened_to(kind);
        counts
    }

    // Only with: soft
    #[cold]
    #[inline(never)]
    fn is_softened_to(&self, kind: TokenKind) -> bool {
        self.language.lexicon().softened(self.kind()) == Some(kind)
    }

    #[inline]
    fn arrive(&mut self) {
        let Some(probe) = self.tree.probe() else { return };
        if probe.hides_on_arrival(self.input.spot(), self.input.current()) {
            self.input.count_as(TokenKind::Invalid);
        }
    }

    #[inline]
    pub fn at(&mut self, kind: TokenKind) -> bool {
        self.pass(&[kind]);
        self.kind() == kind
    }

    #[inline]
    pub fn at_any(&mut self, kinds: &[TokenKind]) -> bool {
        I::in_line(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                self.pass(kinds);
                let current = self.kind();
                kinds.iter().any(|&kind| kind == current)
            },
        )
    }

    /// Takes the current token.
    #[inline]
    pub fn bump(&mut self) {
        self.bump_as(FieldBits::NONE);
    }

    /// Like `bump`, and gives the token a field. Writing to an entry again costs a seventh on dense input.
    #[inline]
    pub fn bump_as(&mut self, field: impl Into<FieldBits>) {
        self.bump_as_then(field, Contexts::NONE);
    }

    /// Like `bump`, and says which contextual tokens can be the next.
    // Only with: contexts
    #[inline]
    pub fn bump_then(&mut self, contexts: Contexts) {
        self.bump_as_then(FieldBits::NONE, contexts);
    }

    #[inline]
    pub fn bump_as_then(&mut self, field: impl Into<FieldBits>, contexts: Contexts) {
        I::in_line(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.take(self.kind(), field.into(), contexts),
        );
    }

    /// Takes the current token, which must be `kind` or a soft keyword that counts as it.
    #[inline]
    pub fn expect(&mut self, kind: TokenKind) -> Parsed {
        self.expect_as(kind, FieldBits::NONE)
    }

    #[inline]
    pub fn expect_as(&mut self, kind: TokenKind, field: impl Into<FieldBits>) -> Parsed {
        self.expect_as_then(kind, field, Contexts::NONE)
    }

    // Only with: contexts
    #[inline]
    pub fn expect_then(&mut self, kind: TokenKind, contexts: Contexts) -> Parsed {
        self.expect_as_then(kind, FieldBits::NONE, contexts)
    }

    #[inline]
    pub fn expect_as_then(&mut self, kind: TokenKind, field: impl Into<FieldBits>, contexts: Contexts) -> Parsed {
        I::in_line(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                if !self.counts_as(kind) {
                    return stop(Stop::Syntax);
                }
                self.take(kind, field.into(), contexts);
                Ok(())
            },
        )
    }

    /// Wraps all since `from` in a node.
    #[inline]
    pub fn close(&mut self, kind: NodeKind, from: Position) {
        self.close_as(kind, from, None);
    }

    #[inline]
    pub fn close_as(&mut self, kind: NodeKind, from: Position, field: Option<Field>) {
        I::in_line(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.tree.close_as(kind, from, field.into()),
        );
    }

    #[inline]
    pub fn expect_end(&mut self) -> Parsed {
        if self.at(TokenKind::EndOfInput) { Ok(()) } else { Err(Stop::Syntax) }
    }

    /// Whether a probe wants to know what could stand in the place of the current token.
    #[inline]
    pub fn is_asked(&mut self) -> bool {
        self.tree.probe().is_some_and(|probe| probe.is_at_horizon())
    }

    /// Notes that the parser goes on without any of these tokens.
    #[inline]
    pub fn pass(&mut self, kinds: &[TokenKind]) {
        if let Some(probe) = self.tree.probe().filter(|probe| probe.is_at_horizon()) {
            probe.offer(kinds);
        }
    }

    /// Like `pass`, for operators with their powers.
    // Only with: levels
    #[inline]
    pub fn pass_operators(&mut self, level: Level, operators: &[(TokenKind, Level)]) {
        if self.is_asked() {
            operators.iter().filter(|(_, power)| level <= *power).for_each(|&(kind, _)| self.pass(&[kind]));
        }
    }

    /// Like `is_asked`, for tokens that need one of `gaps` before them.
    // Only with: gaps
    #[inline]
    pub fn is_asked_after(&mut self, gaps: Gaps) -> bool {
        self.is_asked() && self.is_after(gaps)
    }

    /// Fails for want of one of these tokens.
    #[inline]
    pub fn fail<T>(&mut self, kinds: &[TokenKind]) -> Parsed<T> {
        self.pass(kinds);
        stop(Stop::Syntax)
    }

    /// Whether the current token comes after one of `gaps`.
    // Only with: conditions, levels
    #[inline]
    pub fn is_after(&mut self, gaps: Gaps) -> bool {
        // Only with: gaps
        if gaps != Gaps::ANY && gaps != Gaps::NONE {
            return gaps.meets(self.input.gap());
        }
        gaps == Gaps::ANY
    }

    /// Fails unless a condition holds. `admits` gives the gaps after which it admits a token.
    // Only with: conditions
    #[inline]
    pub fn require(&mut self, admits: impl Fn(TokenKind) -> Gaps) -> Parsed {
        let holds = if self.is_asked() { self.narrow(&admits) } else { self.is_after(admits(self.kind())) };
        if holds { Ok(()) } else { Err(Stop::Syntax) }
    }

    /// Lets the probe offer only what a condition admits. Returns whether that is anything.
    // Only with: conditions, levels
    fn narrow(&mut self, admits: &dyn Fn(TokenKind) -> Gaps) -> bool {
        let gap = Gaps::ANY;
        // Only with: gaps
        let gap = Gaps(gap.0 & self.input.gap().0);
        self.tree.probe().is_some_and(|probe| probe.narrow(&|kind| admits(kind).meets(gap)))
    }

    /// Fails on an operator that does not chain with the one before. `admits` is as for `require`.
    // Only with: levels
    #[inline]
    pub fn forbid(&mut self, admits: impl Fn(TokenKind) -> Gaps) -> Parsed {
        if self.is_asked() {
            self.narrow(&admits);
            let found = self.tree.probe().map_or(TokenKind::Invalid, |probe| probe.hidden());
            let is_forbidden = !self.is_after(admits(found));
            if let Some(probe) = self.tree.probe() {
                probe.note_forbidden(is_forbidden);
            }
        } else if !self.is_after(admits(self.kind())) {
            // What cannot be the operator may still be a name.
            let name = self.language.lexicon().softened(self.kind()).filter(|&name| self.is_after(admits(name)));
            self.input.count_as(name.ok_or(Stop::Syntax)?);
        }
        Ok(())
    }
}
