//! Turns the steps of one production into instructions.

use super::splice::Nested;
use crate::bnf::{Mark, Slot};
use crate::grammar::TokenSet;
use crate::plan::{Call, CallKind, Plan, Routine, Step};
use crate::runtime::parsing::program::{
    self, INHERITED, Instruction, Manner, Origin, RowId, START, Sequel, TAKE, Take,
};
use crate::runtime::trees::entry::FieldBits;

/// `condition` gives the row for the tokens that a condition bars.
pub fn instructions(
    plan: &Plan,
    steps: &[Nested],
    parameters: u32,
    mut condition: impl FnMut(&TokenSet) -> RowId,
) -> Vec<Instruction> {
    let mut slots = (0..parameters).map(Slot);
    let mut code =
        Code { plan, at_start: slots.next().into_iter().collect(), stacked: slots.collect(), done: Vec::new() };
    let mut rest = steps;
    while let [Nested { step, depth }, after @ ..] = rest {
        rest = after;
        // A field goes with the instruction that makes the child, or that calls for it.
        let mut field = || match rest {
            [Nested { step: Step::TagLast(field), .. }, after @ ..] => {
                rest = after;
                FieldBits::of((*field).into())
            }
            _ => FieldBits::NONE,
        };
        match step {
            Step::Token(token, contexts) => {
                // Any later token comes after the depth has been checked.
                let depth = if code.done.is_empty() { *depth } else { 0 };
                code.done.push(Instruction::Expect(Take {
                    kind: (*token).into(),
                    field: field(),
                    contexts: *contexts,
                    depth,
                    ..TAKE
                }));
            }
            Step::Call(call) => {
                let field = field();
                code.call(call, *depth, field, rest);
            }
            Step::Mark(Mark::Save(slot)) if code.done.is_empty() && parameters == 0 => code.at_start.push(*slot),
            Step::Mark(mark) => code.mark(*mark, field),
            Step::TagLast(field) => code.done.push(Instruction::TagLast((*field).into())),
            Step::Require(barred) => code.done.push(Instruction::Require(condition(barred))),
            Step::Forbid(barred) => code.done.push(Instruction::Forbid(condition(barred))),
        }
    }
    code.replace_slots(&[]);
    match code.done.last_mut() {
        None => return vec![Instruction::Empty(0)],
        Some(Instruction::Expect(Take { sequel, .. }) | Instruction::Close(.., sequel)) => *sequel = Sequel::Nothing,
        Some(_) => {}
    }
    code.done.push(Instruction::Return);
    code.done
}

/// Whether some alternative may save the position at which it is entered. One that calls first may, once it is spliced.
fn reads_start(routine: &Routine) -> bool {
    routine.alternatives.iter().any(|it| matches!(it.steps.first(), Some(Step::Mark(Mark::Save(_)) | Step::Call(_))))
}

struct Code<'a> {
    plan: &'a Plan,
    /// The slots that are the frame's own.
    at_start: Vec<Slot>,
    /// Those that the production has on the stack, in order.
    stacked: Vec<Slot>,
    done: Vec<Instruction>,
}

impl Code<'_> {
    /// Where `slot` is, once so many more have been `pushed`.
    fn find(&self, slot: Slot, pushed: u32) -> program::Slot {
        let from_top = self.stacked.iter().rev().position(|&saved| saved == slot);
        debug_assert!(from_top.is_some() || self.at_start.contains(&slot), "a slot is saved before it is read");
        from_top.map_or(START, |from_top| from_top as u32 + 1 + pushed)
    }

    fn call(&mut self, call: &Call, depth: u8, field: FieldBits, rest: &[Nested]) {
        let mut passed = call.arguments.get(1..).unwrap_or_default().to_vec();
        let start = match call.arguments.first() {
            None => Origin::Here,
            Some(&first) if self.find(first, 0) == START => Origin::Caller,
            Some(&first) => {
                passed.push(first);
                Origin::Passed
            }
        };
        let builds_only = |it: &Nested| matches!(it.step, Step::Mark(_) | Step::TagLast(_));
        let sequel = match rest {
            [] => Sequel::Nothing,
            _ if call.kind == CallKind::Jump && rest.iter().all(builds_only) => Sequel::Marks,
            _ => Sequel::More,
        };
        if sequel == Sequel::Nothing {
            self.replace_slots(&passed)
        } else {
            self.pass(&passed)
        }
        let (level, depth) = (call.level.least_power(INHERITED), depth + u8::from(call.kind == CallKind::Counted));
        let (callee, manner) = (&self.plan.routines[call.target], Manner { level, depth, start, field, sequel });
        let keeps_level = level == INHERITED || !callee.takes_level;
        let keeps_start = start == Origin::Caller || start == Origin::Here && !reads_start(callee);
        let keeps_frame =
            keeps_level && keeps_start && depth == 0 && field == FieldBits::NONE && sequel == Sequel::Nothing;
        self.done.push(if keeps_frame {
            Instruction::Jump(call.target.0)
        } else {
            Instruction::Call(call.target.0, manner)
        });
    }

    /// Pushes `arguments`. The production that is called drops them.
    fn pass(&mut self, arguments: &[Slot]) {
        for (&slot, pushed) in arguments.iter().zip(0..) {
            self.done.push(Instruction::Pass(self.find(slot, pushed)));
        }
    }

    /// Leaves `arguments` in the place of all slots on the stack.
    fn replace_slots(&mut self, arguments: &[Slot]) {
        let in_place = self.stacked.iter().zip(arguments).take_while(|(slot, argument)| slot == argument).count();
        self.pass(&arguments[in_place..]);
        let dropped = std::mem::take(&mut self.stacked).len() - in_place;
        if dropped > 0 {
            self.done.push(Instruction::Slide((arguments.len() - in_place) as u32, dropped as u32));
        }
    }

    fn mark(&mut self, mark: Mark, field: impl FnOnce() -> FieldBits) {
        let find = |slot| self.find(slot, 0);
        let instruction = match mark {
            Mark::Save(slot) => {
                self.stacked.push(slot);
                Instruction::Save
            }
            Mark::Hole => Instruction::Hole,
            Mark::Close { node, from, at: None } => Instruction::Close(node.into(), find(from), field(), Sequel::More),
            Mark::Close { node, from, at: Some(at) } => Instruction::CloseLate(node.into(), find(from), find(at)),
            Mark::Field { field, from, to: None } => Instruction::Tag(field.into(), find(from)),
            Mark::Field { field, from, to: Some(to) } => Instruction::TagLate(field.into(), find(from), find(to)),
        };
        self.done.push(instruction);
    }
}
