//! `@try`: reads a piece of text to see whether it parses, and goes back.

use super::input::{Input, Spot};
use super::parser::{Parsed, Parser, Stop};
use crate::runtime::alloc::{collections::BTreeMap, vec::Vec};
use crate::runtime::language::TokenKind;
use crate::runtime::trees::builder::Output;

/// The tries of any text may read this many bytes, and this many more for each of its own.
pub const ALLOWANCE: (usize, usize) = (8 << 20, 32);

/// A try, by its number, at a token.
type Attempt = (Spot, TokenKind, u32);

pub struct Tries<I: Input, O: Output> {
    /// Those that have begun, the innermost last.
    open: Vec<(Attempt, I::Mark, O::Mark)>,
    /// Without these, nested tries would take exponential time.
    outcomes: BTreeMap<Attempt, bool>,
    bytes_left: usize,
    /// The furthest token that one has come to.
    pub furthest: Spot,
}

impl<I: Input, O: Output> Tries<I, O> {
    pub fn new(text_len: usize) -> Self {
        let bytes_left = ALLOWANCE.0.saturating_add(ALLOWANCE.1.saturating_mul(text_len));
        Tries { open: Vec::new(), outcomes: BTreeMap::new(), bytes_left, furthest: Spot::FIRST }
    }

    pub fn forget(&mut self) {
        debug_assert!(self.open.is_empty());
        self.outcomes.clear();
        self.furthest = Spot::FIRST;
    }
}

impl<I: Input, O: Output> Parser<I, O> {
    /// Begins the try with this number, unless it is known already whether its text parses here.
    pub fn mark(&mut self, number: u32) -> Option<bool> {
        let (attempt, tries) = ((self.input.spot(), self.kind(), number), &mut self.tries);
        match tries.outcomes.last_key_value() {
            Some((last, _)) if last.0 >= attempt.0 => {
                if let Some(&parses) = tries.outcomes.get(&attempt) {
                    return Some(parses);
                }
            }
            Some(_) if tries.open.is_empty() => tries.outcomes.clear(),
            _ => {}
        }
        tries.open.push((attempt, self.input.mark(), self.tree.mark()));
        None
    }

    /// Ends the innermost try: goes back to its mark, and says whether its text has parsed.
    pub fn rewind(&mut self, outcome: Parsed) -> Parsed<bool> {
        let (attempt, input, tree) = self.tries.open.pop().expect("each rewind has its mark");
        if matches!(outcome, Err(stop) if stop != Stop::Syntax) || self.input.spent_at().is_some() {
            return outcome.and(Err(Stop::Syntax));
        }
        let (tries, token) = (&mut self.tries, self.input.current());
        tries.furthest = tries.furthest.max(self.input.spot());
        tries.bytes_left =
            tries.bytes_left.checked_sub(token.end.saturating_sub(attempt.0.offset)).ok_or(Stop::TooCostly)?;
        tries.outcomes.insert(attempt, outcome.is_ok());
        if let Some(probe) = self.tree.probe().filter(|_| outcome.is_ok()) {
            probe.settle_try();
        }
        self.input.rewind(input);
        self.tree.rewind(tree);
        self.take_contexts();
        Ok(outcome.is_ok())
    }
}
