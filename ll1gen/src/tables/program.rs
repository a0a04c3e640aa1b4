//! Lays a plan out as steps and rows for the table parser.

use crate::bnf::lookahead::Choice;
use crate::bnf::{Mark, NonterminalId, Slot};
use crate::grammar::TokenId;
use crate::plan::{self, Alternative, CallKind, Plan, Routine};
use crate::runtime::parsing::parser::ANY_OPERATOR;
use crate::runtime::parsing::program::{Address, INHERITED, Manner, Row, RowId, Step, Table};
use crate::support::ids::IdVec;
use std::collections::BTreeMap;

pub struct Program {
    pub table: Table,
    /// Where each production begins, for comments in generated code.
    pub productions: IdVec<NonterminalId, Vec<Address>>,
}

impl Program {
    pub(super) fn has_holes(&self) -> bool {
        self.table.steps.contains(&Step::Hole)
    }

    pub(super) fn lookahead(&self) -> usize {
        let peeks = self
            .table
            .steps
            .iter()
            .filter_map(|step| if let Step::Peek(_, ahead) = step { Some(*ahead) } else { None });
        1 + usize::from(peeks.max().unwrap_or(0))
    }
}

pub fn assemble(plan: &Plan) -> Program {
    let rows = plan.routines.iter().map(|_| Row { cells: Vec::new(), default: 0, shortest: 0 }).collect();
    let mut assembler = Assembler { table: Table { steps: Vec::new(), rows, starts: Vec::new() } };
    for start in &plan.starts {
        assembler.table.starts.push(assembler.here());
        assembler.table.steps.extend([Step::Call(start.0, Manner::at(ANY_OPERATOR)), Step::Accept]);
    }
    let productions = plan.routines.entries().map(|(id, routine)| assembler.routine(id.0, routine)).collect();
    Program { table: assembler.table, productions }
}

struct Assembler {
    table: Table,
}

impl Assembler {
    fn here(&self) -> Address {
        self.table.steps.len() as Address
    }

    fn push(&mut self, step: Step) -> Address {
        self.table.steps.push(step);
        self.here() - 1
    }

    fn add_row(&mut self, row: Row) -> RowId {
        self.table.rows.push(row);
        self.table.rows.len() as RowId - 1
    }

    /// Returns the address of each alternative.
    fn routine(&mut self, row: RowId, routine: &Routine) -> Vec<Address> {
        let mut addresses = vec![0; routine.alternatives.len()];
        // Guards fall back on the default, so that comes first.
        let default = match routine.default {
            Some(index) => self.alternative(routine, &routine.alternatives[index], 0),
            None => self.push(Step::Fail(row)),
        };
        for (index, alternative) in routine.alternatives.iter().enumerate() {
            addresses[index] =
                if Some(index) == routine.default { default } else { self.alternative(routine, alternative, default) };
        }
        let offers: BTreeMap<TokenId, u8> = routine.offers.iter().copied().collect();
        let decision = Decision { row, addresses: &addresses, shortest: addresses[routine.shortest] };
        let cells = routine.branches.iter().map(|(token, choice)| {
            ((*token).into(), self.choice(&decision, choice, 1), offers.get(token).copied().unwrap_or(0))
        });
        self.table.rows[row as usize] = Row { cells: cells.collect(), default, shortest: decision.shortest };
        addresses
    }

    fn choice(&mut self, decision: &Decision, choice: &Choice, ahead: u8) -> Address {
        let (branches, candidates) = match choice {
            Choice::Take(index) => return decision.addresses[*index],
            Choice::Peek { branches, candidates } => (branches, candidates),
        };
        let cells = branches
            .iter()
            .map(|(token, choice)| ((*token).into(), self.choice(decision, choice, ahead + 1), 0))
            .collect();
        let default = self.push(Step::Guess(decision.row, candidates.len() as u32));
        self.table.steps.extend(candidates.iter().map(|&index| Step::Goto(decision.addresses[index])));
        let row = self.add_row(Row { cells, default, shortest: decision.shortest });
        self.push(Step::Peek(row, ahead))
    }

    fn alternative(&mut self, routine: &Routine, alternative: &Alternative, default: Address) -> Address {
        let start = self.here();
        self.table.steps.extend(alternative.guard.map(|power| Step::Guard(power, default)));
        let mut slots = Slots((0..routine.parameters).map(Slot).collect());
        for (index, step) in alternative.steps.iter().enumerate() {
            let step = match step {
                plan::Step::Token(token) if alternative.steps.len() == 1 && slots.0.is_empty() => {
                    Step::Only((*token).into())
                }
                plan::Step::Token(token) => Step::Expect((*token).into()),
                plan::Step::Call(call) if call.kind == CallKind::Jump && index + 1 == alternative.steps.len() => {
                    self.replace_slots(&slots, &call.arguments);
                    self.push(Step::Jump(call.target.0));
                    return start;
                }
                plan::Step::Call(call) => {
                    self.pass(&slots, &call.arguments);
                    call_step(call, slots.0.is_empty() && index + 1 == alternative.steps.len())
                }
                plan::Step::Mark(mark) => slots.mark(*mark),
                plan::Step::TagLast(field) => Step::TagLast((*field).into()),
                plan::Step::Forbid(tokens) => {
                    let cells = tokens.iter().map(|&token| (token.into(), 0, 0)).collect();
                    Step::Forbid(self.add_row(Row { cells, default: 0, shortest: 0 }))
                }
            };
            self.push(step);
        }
        self.push(Step::Return(slots.0.len() as u32));
        start
    }

    /// Pushes `arguments`. The production that is called drops them.
    fn pass(&mut self, slots: &Slots, arguments: &[Slot]) {
        self.table
            .steps
            .extend(arguments.iter().zip(0..).map(|(&slot, pushed)| Step::Pass(slots.distance(slot) + pushed)));
    }

    /// Leaves `arguments` in the place of all `slots`.
    fn replace_slots(&mut self, slots: &Slots, arguments: &[Slot]) {
        let in_place = slots.0.iter().zip(arguments).take_while(|(slot, argument)| slot == argument).count();
        self.pass(slots, &arguments[in_place..]);
        if slots.0.len() > in_place {
            self.push(Step::Slide((arguments.len() - in_place) as u32, (slots.0.len() - in_place) as u32));
        }
    }
}

struct Decision<'a> {
    row: RowId,
    addresses: &'a [Address],
    shortest: Address,
}

fn call_step(call: &plan::Call, is_last: bool) -> Step {
    let (level, is_counted) = (call.level.least_power(INHERITED), call.kind == CallKind::Counted);
    match call.kind {
        CallKind::Jump => Step::Tail(call.target.0),
        CallKind::Plain | CallKind::Counted => Step::Call(call.target.0, Manner { level, is_counted, is_last }),
    }
}

/// The slots that a production has on the stack, in order.
struct Slots(Vec<Slot>);

impl Slots {
    fn distance(&self, slot: Slot) -> u32 {
        self.0.iter().rev().position(|&saved| saved == slot).expect("a slot is saved before it is read") as u32
    }

    fn mark(&mut self, mark: Mark) -> Step {
        match mark {
            Mark::Save(slot) => {
                self.0.push(slot);
                Step::Save
            }
            Mark::Hole => Step::Hole,
            Mark::Close { node, from, at: None } => Step::Close(node.into(), self.distance(from)),
            Mark::Close { node, from, at: Some(at) } => {
                Step::CloseLate(node.into(), self.distance(from), self.distance(at))
            }
            Mark::Field { field, from, to: None } => Step::Tag(field.into(), self.distance(from)),
            Mark::Field { field, from, to: Some(to) } => {
                Step::TagLate(field.into(), self.distance(from), self.distance(to))
            }
        }
    }
}
