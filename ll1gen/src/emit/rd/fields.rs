//! Finds the rules that are told their child's field, so that the child's entry is written only once.

use crate::bnf::{Mark, NonterminalId};
use crate::plan::{Plan, Step};
use crate::support::graph::{Graph, reachable};
use crate::support::ids::IdVec;

pub fn takers(plan: &Plan) -> IdVec<NonterminalId, bool> {
    let routines = &plan.routines;
    let can_take = |id: &NonterminalId| {
        let routine = &routines[*id];
        let makes_child = routine.alternatives.iter().any(|alternative| makes_child_last(&alternative.steps));
        makes_child && !routine.is_helper && routine.in_loop.is_none() && !plan.starts.contains(id)
    };
    let all_steps = routines.iter().flat_map(|routine| &routine.alternatives).map(|alternative| &alternative.steps);
    let tagged = all_steps.flat_map(|steps| steps.windows(2)).filter_map(|pair| match pair {
        [Step::Call(call), Step::TagLast(_)] => Some(call.target),
        _ => None,
    });
    let passes_on: Graph<NonterminalId> = routines.map(|routine| {
        let alone = routine.alternatives.iter().filter(|alternative| alternative.steps.len() == 1);
        alone.flat_map(|alternative| alternative.calls()).map(|call| call.target).filter(can_take).collect()
    });
    reachable(&passes_on, tagged.filter(can_take))
}

/// For the steps of a rule that yields one child, whether the last of them makes or yields it.
pub fn makes_child_last(steps: &[Step]) -> bool {
    match steps {
        [Step::Token(..) | Step::Call(_)] => true,
        [Step::Mark(Mark::Save(first)), .., Step::Mark(Mark::Close { from, at: None, .. })] => first == from,
        _ => false,
    }
}
