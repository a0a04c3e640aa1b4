//! Lays a plan out as instructions and rows for the table parser.

use super::production;
use super::splice::{self, Nested};
use crate::bnf::NonterminalId;
use crate::bnf::choice::Choice;
use crate::grammar::{Gaps, Grammar, TokenId, TokenSet};
use crate::plan::{Alternative, Plan, Routine};
use crate::runtime::parsing::parser::Level;
use crate::runtime::parsing::program::{Address, CALL, Instruction, Row, RowId, Table};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedMap;
use std::collections::HashMap;

/// Most operands are names, numbers and strings. So calls are spliced for this many tokens whose text varies.
const SPLICED_TOKENS: usize = 3;
/// In a table of up to this many cells, they are spliced for every token.
const SMALL_TABLE: usize = 5000;

type Cells = SortedMap<TokenId, (Address, Level)>;

pub struct Program {
    pub table: Table,
    /// Where each production begins, for comments in generated code.
    pub productions: IdVec<NonterminalId, Vec<Address>>,
    /// Where each begins that has calls spliced in, with the first row and token that lead there.
    pub spliced: SortedMap<Address, (NonterminalId, TokenId)>,
}

impl Program {
    pub fn has(&self, is_wanted: impl Fn(&Instruction) -> bool) -> bool {
        self.table.instructions.iter().any(is_wanted)
    }

    pub(super) fn lookahead(&self) -> usize {
        let ahead =
            |instruction: &Instruction| if let Instruction::Peek(_, ahead, _) = instruction { *ahead } else { 0 };
        1 + usize::from(self.table.instructions.iter().map(ahead).max().unwrap_or(0))
    }
}

pub fn assemble(grammar: &Grammar, plan: &Plan) -> Program {
    let rows = plan.routines.iter().map(|_| Row { cells: Vec::new(), default: 0, shortest: 0 }).collect();
    let table = Table { instructions: vec![Instruction::Accept], rows, starts: Vec::new() };
    let (conditions, spliced) = Default::default();
    let mut assembler = Assembler { grammar, plan, table, conditions, spliced };
    for (start, &contexts) in plan.starts.iter().zip(&plan.start_contexts) {
        let address = assembler.push(Instruction::Scan(contexts));
        assembler.table.starts.push(address);
        assembler.table.instructions.extend([Instruction::Call(start.0, CALL), Instruction::Accept]);
    }
    let productions = plan.routines.entries().map(|(id, routine)| assembler.routine(id, routine)).collect();
    Program { table: assembler.table, productions, spliced: assembler.spliced.into_values().collect() }
}

struct Assembler<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    table: Table,
    conditions: HashMap<TokenSet, RowId>,
    spliced: HashMap<Vec<Instruction>, (Address, (NonterminalId, TokenId))>,
}

impl<'a> Assembler<'a> {
    fn here(&self) -> Address {
        self.table.instructions.len() as Address
    }

    fn push(&mut self, instruction: Instruction) -> Address {
        self.table.instructions.push(instruction);
        self.here() - 1
    }

    fn add_row(&mut self, row: Row) -> RowId {
        self.table.rows.push(row);
        self.table.rows.len() as RowId - 1
    }

    /// Returns the address of each alternative.
    fn routine(&mut self, id: NonterminalId, routine: &'a Routine) -> Vec<Address> {
        let (row, mut addresses) = (id.0, vec![0; routine.alternatives.len()]);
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
        let mut cells = Cells::new();
        for (token, choice) in &routine.branches {
            cells.insert(*token, (self.choice(&mut decision, choice, 0), 0));
        }
        routine.offers.iter().for_each(|&(token, power)| cells.or_insert_with(token, || (default, 0)).1 = power);
        if !routine.offers_after.is_empty() || !routine.endings.is_empty() {
            cells.insert(TokenId::INVALID, (self.at_horizon(&decision, routine), 0));
        }
        self.splice(id, &mut cells);
        let default = self.vanish(id, &mut cells, default).unwrap_or(default);
        let cells = cells.into_iter().map(|(token, (address, power))| (token.into(), address, power)).collect();
        self.table.rows[row as usize] = Row { cells, default, shortest: addresses[routine.shortest] };
        addresses
    }

    /// Leads the commonest tokens past the calls that they would go through.
    fn splice(&mut self, id: NonterminalId, cells: &mut Cells) {
        let (grammar, plan) = (self.grammar, self.plan);
        let is_small = plan.routines.len() * grammar.tokens.len() <= SMALL_TABLE;
        let varying = grammar.tokens.ids().filter(|&token| is_small || grammar.tokens[token].literal().is_none());
        let spliced = varying.filter_map(|token| Some((token, splice::spliced(plan, &plan.routines[id], token)?)));
        for (token, steps) in spliced.take(if is_small { usize::MAX } else { SPLICED_TOKENS }) {
            let (code, here) = (self.code(&steps, 0), self.here());
            let known = self.spliced.entry(code).or_insert_with_key(|code| {
                self.table.instructions.extend(code);
                (here, (id, token))
            });
            cells.or_default(token).0 = known.0;
        }
    }

    /// The default in the place of the `plain` one, if that does nothing for the tokens that have no cell.
    fn vanish(&mut self, id: NonterminalId, cells: &mut Cells, plain: Address) -> Option<Address> {
        // With more parameters it has slots to drop.
        let vanishing = self.plan.vanishing[id].as_ref().filter(|_| self.plan.routines[id].parameters <= 1)?;
        vanishing.unless.iter().for_each(|&token| _ = cells.or_insert_with(token, || (plain, 0)));
        Some(self.push(Instruction::Empty(vanishing.depth)))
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
                self.push(Instruction::Peek(row, ahead + 1, self.plan.contexts.get(&context.tokens)))
            }
            Choice::Rescan { context, branches } => {
                let row = self.branches(decision, branches, 0, decision.default);
                self.push(Instruction::Rescan(row, self.plan.contexts.get(&context.tokens)))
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
    fn condition(&mut self, barred: &TokenSet) -> RowId {
        if let Some(&row) = self.conditions.get(barred) {
            return row;
        }
        let (listed, usual) = barred.admitted(self.grammar.tokens.len());
        let cell = |(token, gaps): (TokenId, Gaps)| (token.into(), gaps.0.into(), 0);
        let row =
            self.add_row(Row { cells: listed.into_iter().map(cell).collect(), default: usual.0.into(), shortest: 0 });
        *self.conditions.entry(barred.clone()).or_insert(row)
    }

    fn alternative(&mut self, routine: &Routine, alternative: &Alternative, default: Address) -> Address {
        let start = self.here();
        self.table.instructions.extend(alternative.guard.map(|power| Instruction::Guard(power, default)));
        let code = self.code(&splice::plain(alternative), routine.parameters);
        self.table.instructions.extend(code);
        start
    }

    fn code(&mut self, steps: &[Nested], parameters: u32) -> Vec<Instruction> {
        production::instructions(self.plan, steps, parameters, |barred| self.condition(barred))
    }
}

struct Decision<'d, 'a> {
    row: RowId,
    addresses: &'d [Address],
    default: Address,
    /// The choices that have their instructions already.
    known: HashMap<(&'a Choice, u8), Address>,
}
