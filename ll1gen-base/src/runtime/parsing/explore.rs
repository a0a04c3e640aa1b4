//! Lets a probe take each alternative where lookahead fits none.
//!
//! They are taken on the spot, so their number does not multiply the cost of the text before.
//! Most fail within a few tokens. Those that finish are sorted by the token at which they do,
//! since the callers go on alike from there, and only that needs a run each.

use super::parser::{Parsed, Parser, Stop};
use super::probe::{Kinds, Output};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::lexing::input::{Input, Spot};

/// A state of the parser to go on from.
struct Waypoint<I: Input, O: Output> {
    spot: Spot,
    input: I::Mark,
    trail: O::Mark,
    admitted: Kinds,
}

impl<I: Input, O: Output> Parser<I, O> {
    /// Stands where the lookahead fits none of `alternatives`, so that the parse fails.
    ///
    /// To find out just where, a probe takes each in turn: it calls `rule`, which asks what was `guessed`.
    #[inline]
    pub fn guess(
        &mut self,
        alternatives: impl IntoIterator<Item = usize>,
        mut rule: impl FnMut(&mut Self) -> Parsed,
    ) -> Parsed {
        if O::PROBES { self.explore(&mut alternatives.into_iter(), &mut rule) } else { Err(Stop::Syntax) }
    }

    /// The alternative that `guess` wants this decision to take.
    #[inline]
    pub fn guessed(&mut self) -> Option<usize> {
        self.tree.probe()?.guessed.take()
    }

    fn explore(
        &mut self,
        alternatives: &mut dyn Iterator<Item = usize>,
        rule: &mut dyn FnMut(&mut Self) -> Parsed,
    ) -> Parsed {
        let start = self.waypoint();
        let mut outer_forks = core::mem::take(&mut self.tree.probe().ok_or(Stop::Syntax)?.forks);
        let mut ends: Vec<Waypoint<I, O>> = Vec::new();
        for alternative in alternatives {
            loop {
                self.go_to(&start, Some(alternative));
                if rule(self).is_ok() {
                    merge(&mut ends, self.waypoint());
                }
                if !self.tree.probe().is_some_and(|probe| probe.forks.turn_to_next()) {
                    break;
                }
            }
        }
        let end = ends.get(outer_forks.choose(ends.len()));
        self.go_to(end.unwrap_or(&start), None);
        self.tree.probe().ok_or(Stop::Syntax)?.forks = outer_forks;
        end.map(|_| ()).ok_or(Stop::Syntax)
    }

    fn waypoint(&mut self) -> Waypoint<I, O> {
        let admitted = self.tree.probe().map_or_else(Vec::new, |probe| probe.admitted.clone());
        Waypoint { spot: self.input.spot(), input: self.input.mark(), trail: self.tree.mark(), admitted }
    }

    fn go_to(&mut self, waypoint: &Waypoint<I, O>, guessed: Option<usize>) {
        self.input.rewind(waypoint.input);
        self.tree.rewind(waypoint.trail);
        if let Some(probe) = self.tree.probe() {
            probe.admitted.clone_from(&waypoint.admitted);
            probe.guessed = guessed;
        }
    }
}

fn merge<I: Input, O: Output>(ends: &mut Vec<Waypoint<I, O>>, end: Waypoint<I, O>) {
    match ends.iter_mut().find(|known| known.spot == end.spot) {
        Some(known) => known.admitted.iter_mut().zip(end.admitted).for_each(|(ours, theirs)| *ours |= theirs),
        None => ends.push(end),
    }
}
