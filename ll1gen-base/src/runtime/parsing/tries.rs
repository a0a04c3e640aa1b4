//! `@try`: reads a piece of text to see whether it parses, and goes back.

use super::parser::{Parsed, Parser, Stop};
use super::probe::Output;
use crate::runtime::alloc::{collections::BTreeMap, vec::Vec};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::input::{Input, Spot};

/// The tries of any text may read this many bytes, and this many more for each of its own.
pub const ALLOWANCE: (usize, usize) = (8 << 20, 32);

/// A try, by its number, at a token.
type Attempt = (Spot, TokenKind, u32);

pub struct Tries<I: Input, O: Output> {
    /// Those that have begun, the innermost last.
    open: Vec<(Attempt, I::Mark, O::Mark)>,
    /// Without these, nested tries would take exponential time.
    outcomes: BTreeMap<Attempt, bool>,
    /// The latest is kept apart, since it is seldom needed for long.
    latest: Option<(Attempt, bool)>,
    bytes_left: usize,
    /// The furthest token that one has come to.
    pub furthest: Spot,
}

impl<I: Input, O: Output> Tries<I, O> {
    pub fn new(text_len: usize) -> Self {
        let bytes_left = ALLOWANCE.0.saturating_add(ALLOWANCE.1.saturating_mul(text_len));
        Tries { open: Vec::new(), outcomes: BTreeMap::new(), latest: None, bytes_left, furthest: Spot::FIRST }
    }

    pub fn forget(&mut self) {
        debug_assert!(self.open.is_empty());
        (self.outcomes, self.latest, self.furthest) = (BTreeMap::new(), None, Spot::FIRST);
    }

    /// Whether the text of `attempt` parses, if that is known.
    fn recall(&mut self, attempt: Attempt) -> Option<bool> {
        let (latest, parses) = self.latest?;
        if latest == attempt {
            return Some(parses);
        }
        if latest.0 >= attempt.0 || self.outcomes.last_key_value().is_some_and(|(last, _)| last.0 >= attempt.0) {
            return self.outcomes.get(&attempt).copied();
        }
        // Outside all tries the parser never goes back.
        if self.open.is_empty() {
            self.latest = None;
            if !self.outcomes.is_empty() {
                self.outcomes.clear();
            }
        }
        None
    }
}

impl<I: Input, O: Output> Parser<I, O> {
    /// Begins the try with this number, unless it is known already whether its text parses here.
    pub fn mark(&mut self, number: u32) -> Option<bool> {
        let attempt = (self.input.spot(), self.kind(), number);
        let known = self.tries.recall(attempt);
        if known.is_none() {
            self.tries.open.push((attempt, self.input.mark(), self.tree.mark()));
        }
        known
    }

    /// Ends the innermost try: goes back to its mark, and says whether its text has parsed.
    pub fn rewind(&mut self, outcome: Parsed) -> Parsed<bool> {
        // Only with: inlined
        self.input.settle();
        let (attempt, input, tree) = self.tries.open.pop().expect("each rewind has its mark");
        if matches!(outcome, Err(stop) if stop != Stop::Syntax) || self.input.spent_at().is_some() {
            return outcome.and(Err(Stop::Syntax));
        }
        let (tries, token) = (&mut self.tries, self.input.current());
        tries.furthest = tries.furthest.max(self.input.spot());
        tries.bytes_left =
            tries.bytes_left.checked_sub(token.end.saturating_sub(attempt.0.offset)).ok_or(Stop::TooCostly)?;
        if let Some((earlier, parses)) = tries.latest.replace((attempt, outcome.is_ok())) {
            tries.outcomes.insert(earlier, parses);
        }
        if let Some(probe) = self.tree.probe().filter(|_| outcome.is_ok()) {
            probe.settle_try();
        }
        self.input.rewind(input);
        self.tree.rewind(tree);
        Ok(outcome.is_ok())
    }
}
