//! Lays a plan out as instructions and rows for the table parser.

use crate::bnf::choice::Choice;
use crate::bnf::{Mark, NonterminalId, Slot};
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::plan::{self, Alternative, CallKind, Plan, Routine, Step};
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::parsing::parser::ANY_OPERATOR;
use crate::runtime::parsing::program::{Address, INHERITED, Instruction, Manner, Row, RowId, Table};
use crate::support::ids::IdVec;
use std::collections::{BTreeMap, HashMap};

pub struct Program {
    pub table: Table,
    /// Where each production begins, for comments in generated code.
    pub productions: IdVec<NonterminalId, Vec<Address>>,
}

impl Program {
    pub fn has(&self, is_wanted: impl Fn(&Instruction) -> bool) -> bool {
        self.table.instructions.iter().any(is_wanted)
    }

    pub(super) fn lookahead(&self) -> usize {
        let ahead = |instruction: &Instruction| if let Instruction::Peek(_, ahead) = instruction { *ahead } else { 0 };
        1 + usize::from(self.table.instructions.iter().map(ahead).max().unwrap_or(0))
    }
}

pub fn assemble(plan: &Plan, token_count: usize) -> Program {
    let rows = plan.routines.iter().map(|_| Row { cells: Vec::new(), default: 0, shortest: 0 }).collect();
    let table = Table { instructions: vec![Instruction::Accept], rows, starts: Vec::new() };
    let mut assembler = Assembler { plan, table, token_count, conditions: HashMap::new() };
    for (start, &contexts) in plan.starts.iter().zip(&plan.start_contexts) {
        let address = assembler.push_after(contexts, Instruction::Scan);
        assembler.table.starts.push(address);
        assembler
            .table
            .instructions
            .extend([Instruction::Call(start.0, Manner::at(ANY_OPERATOR)), Instruction::Accept]);
    }
    let productions = plan.routines.entries().map(|(id, routine)| assembler.routine(id.0, routine)).collect();
    Program { table: assembler.table, productions }
}

struct Assembler<'a> {
    plan: &'a Plan,
    table: Table,
    token_count: usize,
    conditions: HashMap<&'a TokenSet, RowId>,
}

impl<'a> Assembler<'a> {
    fn here(&self) -> Address {
        self.table.instructions.len() as Address
    }

    fn push(&mut self, instruction: Instruction) -> Address {
        self.table.instructions.push(instruction);
        self.here() - 1
    }

    /// Pushes an instruction that reads a token, after what the lexer is to try for that.
    fn push_after(&mut self, contexts: Contexts, instruction: Instruction) -> Address {
        let start = self.here();
        self.table.instructions.extend((contexts != Contexts::NONE).then_some(Instruction::Then(contexts)));
        self.push(instruction);
        start
    }

    fn add_row(&mut self, row: Row) -> RowId {
        self.table.rows.push(row);
        self.table.rows.len() as RowId - 1
    }

    /// Returns the address of each alternative.
    fn routine(&mut self, row: RowId, routine: &'a Routine) -> Vec<Address> {
        let mut addresses = vec![0; routine.alternatives.len()];
        // Guards fall back on the default, so that comes first.
        let default = match routine.default {
            Some(index) => self.alternative(routine, &routine.alternatives[index], 0),
            None => self.push(Instruction::Fail(row)),
        };
        for (index, alternative) in routine.alternatives.iter().enumerate() {
            addresses[index] =
                if Some(index) == routine.default { default } else { self.alternative(routine, alternative, default) };
        }
        let mut decision = Decision { row, addresses: &addresses, default, known: HashMap::new() };
        let mut cells: BTreeMap<TokenId, (Address, u8)> = BTreeMap::new();
        for (token, choice) in &routine.branches {
            cells.insert(*token, (self.choice(&mut decision, choice, 0), 0));
        }
        routine.offers.iter().for_each(|&(token, power)| cells.entry(token).or_insert((default, 0)).1 = power);
        if !routine.offers_after.is_empty() || !routine.endings.is_empty() {
            cells.insert(TokenId::INVALID, (self.at_horizon(&decision, routine), 0));
        }
        let cells = cells.into_iter().map(|(token, (address, power))| (token.into(), address, power)).collect();
        self.table.rows[row as usize] = Row { cells, default, shortest: addresses[routine.shortest] };
        addresses
    }

    /// What only a probe has to do. It comes here since the token that it asks about counts as invalid.
    fn at_horizon(&mut self, decision: &Decision, routine: &Routine) -> Address {
        let start = self.here();
        for (gaps, offers) in &routine.offers_after {
            let cells = offers.iter().map(|&(token, power)| (token.into(), 0, power)).collect();
            let row = self.add_row(Row { cells, default: 0, shortest: 0 });
            self.table.instructions.extend([Instruction::After(*gaps, 0, self.here() + 2), Instruction::Offer(row)]);
        }
        match routine.endings.is_empty() {
            true => self.push(Instruction::Goto(decision.default)),
            false => self.guess(decision, &routine.endings),
        };
        start
    }

    fn guess(&mut self, decision: &Decision, candidates: &[usize]) -> Address {
        let start = self.push(Instruction::Guess(decision.row, candidates.len() as u32));
        self.table.instructions.extend(candidates.iter().map(|&index| Instruction::Goto(decision.addresses[index])));
        start
    }

    /// `ahead` counts from the current token to the one that was last looked at.
    fn choice(&mut self, decision: &mut Decision<'_, 'a>, choice: &'a Choice, ahead: u8) -> Address {
        if let Some(&address) = decision.known.get(&(choice, ahead)) {
            return address;
        }
        let address = match choice {
            Choice::Take(index) => return decision.addresses[*index],
            Choice::Other => return decision.default,
            Choice::Guess(candidates) => self.guess(decision, candidates),
            Choice::Gap { gaps, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|choice| self.choice(decision, choice, ahead));
                self.table.instructions.extend([Instruction::After(*gaps, ahead, otherwise), Instruction::Goto(then)]);
                self.here() - 2
            }
            Choice::Try { text, then, otherwise } => {
                let [then, otherwise] = [then, otherwise].map(|choice| self.choice(decision, choice, ahead));
                self.table.instructions.extend([
                    Instruction::Try(text.0, otherwise),
                    Instruction::Tried,
                    Instruction::Goto(then),
                ]);
                self.here() - 3
            }
            Choice::Peek { context, branches, candidates } => {
                let default = self.guess(decision, candidates);
                let row = self.branches(decision, branches, ahead + 1, default);
                self.push_after(self.plan.contexts.get(&context.tokens), Instruction::Peek(row, ahead + 1))
            }
            Choice::Rescan { context, branches } => {
                let row = self.branches(decision, branches, 0, decision.default);
                self.push_after(self.plan.contexts.get(&context.tokens), Instruction::Rescan(row))
            }
        };
        decision.known.insert((choice, ahead), address);
        address
    }

    fn branches(
        &mut self,
        decision: &mut Decision<'_, 'a>,
        branches: &'a [(TokenId, Choice)],
        ahead: u8,
        default: Address,
    ) -> RowId {
        let cells = branches.iter().map(|(token, choice)| ((*token).into(), self.choice(decision, choice, ahead), 0));
        let row = Row { cells: cells.collect(), default, shortest: 0 };
        self.add_row(row)
    }

    /// A row that has the gaps after which a token is admitted in the place of its address.
    fn condition(&mut self, barred: &'a TokenSet) -> RowId {
        if let Some(&row) = self.conditions.get(barred) {
            return row;
        }
        let (listed, usual) = barred.admitted(self.token_count);
        let cell = |(token, gaps): (TokenId, Gaps)| (token.into(), gaps.0.into(), 0);
        let row =
            self.add_row(Row { cells: listed.into_iter().map(cell).collect(), default: usual.0.into(), shortest: 0 });
        *self.conditions.entry(barred).or_insert(row)
    }

    fn alternative(&mut self, routine: &Routine, alternative: &'a Alternative, default: Address) -> Address {
        let start = self.here();
        self.table.instructions.extend(alternative.guard.map(|power| Instruction::Guard(power, default)));
        let mut slots = Slots((0..routine.parameters).map(Slot).collect());
        for (index, step) in alternative.steps.iter().enumerate() {
            let is_last = index + 1 == alternative.steps.len();
            let instruction = match step {
                Step::Token(token, Contexts::NONE) if is_last && index == 0 && slots.0.is_empty() => {
                    Instruction::Only((*token).into())
                }
                Step::Token(token, contexts) => {
                    self.push_after(*contexts, Instruction::Expect((*token).into()));
                    continue;
                }
                Step::Call(call) if call.kind == CallKind::Jump && is_last => {
                    self.replace_slots(&slots, &call.arguments);
                    self.push(Instruction::Jump(call.target.0));
                    return start;
                }
                Step::Call(call) => {
                    self.pass(&slots, &call.arguments);
                    call_instruction(call, slots.0.is_empty() && is_last)
                }
                Step::Mark(mark) => slots.mark(*mark),
                Step::TagLast(field) => Instruction::TagLast((*field).into()),
                Step::Require(barred) => Instruction::Require(self.condition(barred)),
                Step::Forbid(barred) => Instruction::Forbid(self.condition(barred)),
            };
            self.push(instruction);
        }
        self.push(Instruction::Return(slots.0.len() as u32));
        start
    }

    /// Pushes `arguments`. The production that is called drops them.
    fn pass(&mut self, slots: &Slots, arguments: &[Slot]) {
        self.table
            .instructions
            .extend(arguments.iter().zip(0..).map(|(&slot, pushed)| Instruction::Pass(slots.distance(slot) + pushed)));
    }

    /// Leaves `arguments` in the place of all `slots`.
    fn replace_slots(&mut self, slots: &Slots, arguments: &[Slot]) {
        let in_place = slots.0.iter().zip(arguments).take_while(|(slot, argument)| slot == argument).count();
        self.pass(slots, &arguments[in_place..]);
        if slots.0.len() > in_place {
            self.push(Instruction::Slide((arguments.len() - in_place) as u32, (slots.0.len() - in_place) as u32));
        }
    }
}

struct Decision<'d, 'a> {
    row: RowId,
    addresses: &'d [Address],
    default: Address,
    /// The choices that have their instructions already.
    known: HashMap<(&'a Choice, u8), Address>,
}

fn call_instruction(call: &plan::Call, is_last: bool) -> Instruction {
    let (level, is_counted) = (call.level.least_power(INHERITED), call.kind == CallKind::Counted);
    match call.kind {
        CallKind::Jump => Instruction::Tail(call.target.0),
        CallKind::Plain | CallKind::Counted => Instruction::Call(call.target.0, Manner { level, is_counted, is_last }),
    }
}

/// The slots that a production has on the stack, in order.
struct Slots(Vec<Slot>);

impl Slots {
    fn distance(&self, slot: Slot) -> u32 {
        self.0.iter().rev().position(|&saved| saved == slot).expect("a slot is saved before it is read") as u32
    }

    fn mark(&mut self, mark: Mark) -> Instruction {
        match mark {
            Mark::Save(slot) => {
                self.0.push(slot);
                Instruction::Save
            }
            Mark::Hole => Instruction::Hole,
            Mark::Close { node, from, at: None } => Instruction::Close(node.into(), self.distance(from)),
            Mark::Close { node, from, at: Some(at) } => {
                Instruction::CloseLate(node.into(), self.distance(from), self.distance(at))
            }
            Mark::Field { field, from, to: None } => Instruction::Tag(field.into(), self.distance(from)),
            Mark::Field { field, from, to: Some(to) } => {
                Instruction::TagLate(field.into(), self.distance(from), self.distance(to))
            }
        }
    }
}
