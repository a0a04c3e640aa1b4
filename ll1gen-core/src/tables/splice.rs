//! Writes out the calls that lead to a token, so that the table parser makes none of them.
//!
//! With `sum -> product sum'` and `product -> NAME product'`, the cell of `sum` for `NAME` leads
//! to `NAME product' sum'`. That takes one frame in the place of one for each rule on the way.

use crate::bnf::choice::{Choice, branch};
use crate::bnf::{Level, Mark, Slot};
use crate::grammar::TokenId;
use crate::plan::{Alternative, CallKind, Plan, Routine, Step};

/// A production that would have more steps than this is not worth its room.
const MOST_STEPS: usize = 20;

/// A step, and how many counted calls would have led to it.
#[derive(Clone)]
pub struct Nested {
    pub step: Step,
    pub depth: u8,
}

pub fn plain(alternative: &Alternative) -> Vec<Nested> {
    alternative.steps.iter().map(|step| Nested { step: step.clone(), depth: 0 }).collect()
}

/// The steps of `routine` for `token`, if they begin with calls and need no more than that token to choose.
pub fn spliced(plan: &Plan, routine: &Routine, token: TokenId) -> Option<Vec<Nested>> {
    let mut steps = plain(chosen(routine, token).filter(|_| routine.parameters == 0)?);
    for spliced_calls in 0..MOST_STEPS {
        let first = steps.iter().position(|it| !matches!(it.step, Step::Mark(Mark::Save(_))))?;
        let call = match &steps[first].step {
            Step::Token(own, _) if *own == token && spliced_calls > 0 => return Some(steps),
            Step::Call(call) => call,
            _ => return None,
        };
        let depth = steps[first].depth + u8::from(call.kind == CallKind::Counted);
        let first_free = steps.iter().filter_map(saved).map(|slot| slot.0 + 1).max().unwrap_or(0);
        let renamed = |slot: Slot| call.arguments.get(slot.0 as usize).copied().unwrap_or(Slot(first_free + slot.0));
        let inner = chosen(&plan.routines[call.target], token)?.steps.iter();
        let inner: Vec<Nested> = inner.map(|step| Nested { step: moved(step, call.level, &renamed), depth }).collect();
        steps.splice(first..=first, inner);
        if steps.iter().filter(|it| saved(it).is_none()).count() > MOST_STEPS {
            return None;
        }
    }
    None
}

/// An alternative without steps would lose the depth that its call needs.
fn chosen(routine: &Routine, token: TokenId) -> Option<&Alternative> {
    let index = match branch(&routine.branches, token) {
        Some(Choice::Take(index)) => *index,
        Some(_) => return None,
        None => routine.default?,
    };
    Some(&routine.alternatives[index]).filter(|it| it.guard.is_none() && !it.steps.is_empty())
}

fn saved(nested: &Nested) -> Option<Slot> {
    if let Step::Mark(Mark::Save(slot)) = nested.step { Some(slot) } else { None }
}

/// `step` as it stands in a caller, which has asked for `level`.
fn moved(step: &Step, level: Level, renamed: &impl Fn(Slot) -> Slot) -> Step {
    let mut step = step.clone();
    match &mut step {
        Step::Call(call) => {
            call.arguments.iter_mut().for_each(|slot| *slot = renamed(*slot));
            call.level = if call.level == Level::Inherited { level } else { call.level };
        }
        Step::Mark(mark) => mark.for_each_slot(|slot| *slot = renamed(*slot)),
        _ => {}
    }
    step
}
