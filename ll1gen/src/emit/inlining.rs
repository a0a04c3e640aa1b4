//! Decides what the compiler is told to inline.
//!
//! A small lexer is copied to each place that takes a token, where the compiler
//! joins its branches with the parser's. A call then costs as much as a token, so
//! rules without a loop are copied into their callers too.

use crate::bnf::NonterminalId;
use crate::pipeline::Compiled;
use crate::plan::{Routine, STACK_BYTES, Step, step_bytes};
use crate::support::graph::{Graph, cycles, post_order, reachable, reversed};
use crate::support::ids::IdVec;

/// The copies of a lexer may have this many states in all.
const MOST_STATES: usize = 1000;

/// What a copy of a rule adds to a frame, beside its steps.
const COPY_BYTES: usize = 32;

pub struct Inlining {
    pub lexer: bool,
    pub rules: IdVec<NonterminalId, bool>,
}

impl Inlining {
    pub fn of(compiled: &Compiled) -> Self {
        let routines = &compiled.plan.routines;
        let states: usize = compiled.lexer.matchers.iter().map(|matcher| matcher.reduced.states.len()).sum();
        let is_plain = compiled.grammar.indentation.is_none()
            && compiled.lexer.contexts.is_empty()
            && compiled.lexer.trailers.is_empty();
        let fits = |copies: usize| is_plain && copies.saturating_mul(states) <= MOST_STATES;
        let calls_where = |is_kept: &dyn Fn(NonterminalId) -> bool| -> Graph<NonterminalId> {
            routines.map(|routine| routine.calls().map(|call| call.target).filter(|&target| is_kept(target)).collect())
        };

        let into_helpers = reversed(&calls_where(&|id| routines[id].is_helper));
        let has_loop = reachable(
            &into_helpers,
            routines.ids().filter(|&id| {
                routines[id].in_loop.is_some() || routines[id].guesses() || !routines[id].tries.is_empty()
            }),
        );
        let mut rules = has_loop.map(|has_loop| !has_loop);
        cycles(&calls_where(&|id| rules[id])).into_iter().flatten().for_each(|id| rules[id] = false);

        let inlined = calls_where(&|id| rules[id]);
        let with_copies = |own: fn(&Routine) -> usize| {
            let mut sums = routines.map(|_| 0_usize);
            for id in post_order(&inlined, routines.ids()) {
                sums[id] = inlined[id].iter().fold(own(&routines[id]), |sum, &callee| sum.saturating_add(sums[callee]));
            }
            sums
        };
        let (copies, frames) = (with_copies(tokens_taken), with_copies(|routine| step_bytes(routine) + COPY_BYTES));
        let kept = routines.ids().filter(|&id| !rules[id] || compiled.plan.starts.contains(&id));
        // Rules are inlined at `opt-level=0` too, where each copy adds to the frame.
        let is_shallow = frames.iter().all(|&bytes| bytes <= STACK_BYTES / compiled.plan.default_depth);
        if !is_shallow || !fits(kept.fold(0, |sum, id| copies[id].saturating_add(sum))) {
            rules.fill(false);
        }
        Inlining { lexer: fits(routines.iter().map(tokens_taken).sum()), rules }
    }
}

/// Alternatives that are one token each share their code.
fn tokens_taken(routine: &Routine) -> usize {
    let (single, longer): (Vec<_>, Vec<_>) =
        routine.alternatives.iter().partition(|alternative| matches!(alternative.steps[..], [Step::Token(..)]));
    let steps = longer.iter().flat_map(|alternative| &alternative.steps);
    single.len().min(1) + steps.filter(|step| matches!(step, Step::Token(..))).count()
}
