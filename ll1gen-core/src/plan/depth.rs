//! Chooses a default depth limit that the recursive-descent parser can reach on a 2 MiB stack.
//!
//! A debug build gives every temporary of a function its own place in the frame,
//! so a frame grows with its rule. The sizes here are a little above those that
//! rustc 1.95 gives on x86-64.

use super::calls::Calls;
use super::{CallKind, MOST_NESTED_MEMBERS, Routine, Step};
use crate::bnf::{Mark, NonterminalId};
use crate::runtime::lexing::gap::Contexts;
use crate::support::graph::{Graph, post_order};
use crate::support::ids::IdVec;

const USUAL_LIMIT: usize = 2500;
/// What the parser may take of the stack, leaving the rest to its caller.
pub const STACK_BYTES: usize = 1_750_000;
/// The frame of a function that does nothing. A group that is written inside its rule has none.
const BARE_FRAME: usize = 56;
/// That of the function which makes a try.
const TRY_FRAME: usize = 112;
/// The costliest chain of this many counted calls stands for all longer ones.
const CHAIN: usize = 64;

type Routines = IdVec<NonterminalId, Routine>;

pub fn default_limit(routines: &Routines, calls: &Calls) -> usize {
    // A loop is one unit, known by its first member.
    let unit = |id: NonterminalId| calls.members(&id)[0];
    let calls_of = |id: NonterminalId| {
        let members = if unit(id) == id { calls.members(&id).to_vec() } else { Vec::new() };
        members.into_iter().flat_map(|member| routines[member].calls()).filter(|call| call.kind != CallKind::Jump)
    };
    let plain: Graph<NonterminalId> = routines
        .ids()
        .map(|id| calls_of(id).filter(|call| call.kind == CallKind::Plain).map(|call| unit(call.target)).collect())
        .collect();
    let callees_first = post_order(&plain, routines.ids().filter(|&id| unit(id) == id));

    let mut frames = routines.map(|_| 0);
    for &id in &callees_first {
        let members = calls.members(&id);
        let own = members.iter().map(|&member| {
            let parts = routines[member]
                .calls()
                .filter(|call| call.kind == CallKind::Plain && calls.is_part_of_its_caller(call.target));
            step_bytes(&routines[member]) + parts.map(|call| frames[unit(call.target)] - BARE_FRAME).sum::<usize>()
        });
        let bodies = if members.len() > MOST_NESTED_MEMBERS { own.max().unwrap_or(0) } else { own.sum() };
        frames[id] = bodies
            + members.iter().map(|&member| 8 + 8 * routines[member].parameters as usize).sum::<usize>()
            + BARE_FRAME;
    }

    // After `n` rounds, the most stack that a chain of `n` counted calls takes below each unit.
    let mut below = routines.map(|_| 0);
    for _ in 0..CHAIN {
        let shorter = below.clone();
        for &id in &callees_first {
            let chains = calls_of(id).map(|call| match unit(call.target) {
                callee if call.kind == CallKind::Counted => frames[callee] + shorter[callee],
                callee => below[callee],
            });
            let members = if unit(id) == id { calls.members(&id) } else { &[] };
            let tries = members.iter().flat_map(|&member| &routines[member].tries);
            let tries = tries.map(|&text| TRY_FRAME + frames[unit(text)] + shorter[unit(text)]);
            below[id] = chains.chain(tries).max().unwrap_or(0);
        }
    }
    let costliest = below.iter().copied().max().unwrap_or(0);
    (STACK_BYTES * CHAIN / costliest.max(1)).clamp(1, USUAL_LIMIT)
}

pub fn step_bytes(routine: &Routine) -> usize {
    let steps = routine.alternatives.iter().flat_map(|alternative| &alternative.steps);
    let sizes = steps.map(|step| match step {
        Step::Call(call) => 10 + 16 * call.arguments.len(),
        Step::Mark(Mark::Save(_)) => 18,
        Step::Token(_, Contexts::NONE) | Step::Forbid(_) | Step::Require(_) => 3,
        Step::Token(..) => 11,
        Step::Mark(_) | Step::TagLast(_) => 0,
    });
    sizes.sum::<usize>() + 24 * routine.tries.len()
}
