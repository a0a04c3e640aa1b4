//! Decides what the compiler is told to inline.
//!
//! A small lexer is copied to each place that takes a token, where the compiler
//! joins its branches with the parser's. A call then costs as much as a token, so
//! rules without a loop are copied into their callers too.

use crate::bnf::NonterminalId;
use crate::pipeline::Compiled;
use crate::plan::{Routine, Step};
use crate::support::graph::{Graph, cycles, post_order, reachable, reversed};
use crate::support::ids::IdVec;

/// The copies of a lexer may have this many states in all.
const MOST_STATES: usize = 1000;

pub struct Inlining {
    pub lexer: bool,
    pub rules: IdVec<NonterminalId, bool>,
}

impl Inlining {
    pub fn of(compiled: &Compiled) -> Self {
        let routines = &compiled.plan.routines;
        let states: usize = compiled.lexer.modes.iter().map(|mode| mode.reduced.states.len()).sum();
        let fits =
            |copies: usize| compiled.grammar.indentation.is_none() && copies.saturating_mul(states) <= MOST_STATES;
        let calls_where = |is_kept: &dyn Fn(NonterminalId) -> bool| -> Graph<NonterminalId> {
            routines.map(|routine| routine.calls().map(|call| call.target).filter(|&target| is_kept(target)).collect())
        };

        let into_helpers = reversed(&calls_where(&|id| routines[id].is_helper));
        let has_loop = reachable(&into_helpers, routines.ids().filter(|&id| routines[id].in_loop.is_some()));
        let mut rules = has_loop.map(|has_loop| !has_loop);
        cycles(&calls_where(&|id| rules[id])).into_iter().flatten().for_each(|id| rules[id] = false);

        let (inlined, mut copies) = (calls_where(&|id| rules[id]), routines.map(|_| 0_usize));
        for id in post_order(&inlined, routines.ids()) {
            copies[id] =
                inlined[id].iter().fold(tokens_taken(&routines[id]), |sum, &callee| sum.saturating_add(copies[callee]));
        }
        let kept = routines.ids().filter(|&id| !rules[id] || compiled.plan.starts.contains(&id));
        if !fits(kept.fold(0, |sum, id| copies[id].saturating_add(sum))) {
            rules.fill(false);
        }
        Inlining { lexer: fits(routines.iter().map(tokens_taken).sum()), rules }
    }
}

/// Alternatives that are one token each share their code.
fn tokens_taken(routine: &Routine) -> usize {
    let (single, longer): (Vec<_>, Vec<_>) =
        routine.alternatives.iter().partition(|alternative| matches!(alternative.steps[..], [Step::Token(_)]));
    let steps = longer.iter().flat_map(|alternative| &alternative.steps);
    single.len().min(1) + steps.filter(|step| matches!(step, Step::Token(_))).count()
}
