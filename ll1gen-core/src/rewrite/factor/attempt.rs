//! One attempt to factor a group of overlapping productions.

use super::super::Pass;
use super::conditions;
use super::overlap::{Overlaps, Verdict, group_by, without_arguments};
use super::reading::{Reading, Shared};
use crate::bnf::{Bnf, Call, Level, NonterminalId, Production, Slot, Symbol};
use crate::grammar::{Grammar, RuleId};
use crate::support::ids::Id;
use crate::support::sort::Sort;
use crate::support::sorted::{SortedMap, SortedSet};
use std::collections::{HashMap, HashSet};

/// The symbols that one attempt may copy.
const WORK: usize = 1_500_000;
/// A reading that holds one place of the spec twice has unrolled a recursion. The
/// readings of a state share this limit, since their number grows with each unrolling.
const MOST_UNROLLINGS: usize = 8;
/// Marks pile up in a reading that is going round a loop. It may repeat this many more
/// of them than the longest production has symbols.
const SPARE_MARKS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Only until a reading is alone, so that a conflict further on does not spoil it.
    SharedPart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GaveUp {
    Conflict,
    OverBudget,
}

/// The grammar being written, and what is left of the pass's budget.
pub struct Factored {
    pub bnf: Bnf,
    states: HashMap<(RuleId, Vec<Reading>), NonterminalId>,
    pub work_left: usize,
    most_nonterminals: usize,
    most_repeated_marks: usize,
}

impl Factored {
    pub fn new(bnf: Bnf, work: usize, states: usize) -> Self {
        let productions = bnf.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let most_repeated_marks =
            SPARE_MARKS + productions.map(|production| production.symbols.len()).max().unwrap_or(0);
        Factored {
            states: HashMap::new(),
            work_left: work,
            most_nonterminals: bnf.nonterminals.len() + states,
            most_repeated_marks,
            bnf,
        }
    }
}

pub struct Attempt<'a> {
    overlaps: &'a Overlaps<'a>,
    grammar: &'a Grammar,
    factored: &'a mut Factored,
    root: NonterminalId,
    extent: Extent,
    /// By the length of their longest reading.
    unsolved: SortedMap<(usize, NonterminalId), Vec<Reading>>,
    /// The root's own readings, if meeting them again means calling the root.
    root_readings: Option<Vec<Reading>>,
    work: usize,
}

impl<'a> Attempt<'a> {
    pub fn new(
        overlaps: &'a Overlaps<'a>,
        grammar: &'a Grammar,
        factored: &'a mut Factored,
        root: NonterminalId,
        extent: Extent,
    ) -> Self {
        Attempt { overlaps, grammar, factored, root, extent, unsolved: SortedMap::new(), root_readings: None, work: 0 }
    }

    /// The productions to put in the place of `group`.
    pub fn run(mut self, group: &[Production]) -> Result<Vec<Production>, GaveUp> {
        let known = self.factored.bnf.nonterminals.len();
        let result = self.solve_all(group);
        if result.is_err() {
            self.factored.bnf.nonterminals.truncate(known);
            self.factored.states.retain(|_, id| id.index() < known);
        }
        result
    }

    fn solve_all(&mut self, group: &[Production]) -> Result<Vec<Production>, GaveUp> {
        let readings_of = |productions: &[Production]| -> Vec<Reading> {
            productions.iter().map(|production| Reading::new(production.symbols.clone(), production.origin)).collect()
        };
        let root = &self.overlaps.bnf.nonterminals[self.root];
        if root.is_helper && root.attempt.is_none() && !root.has_guards() && self.extent == Extent::Whole {
            self.root_readings = Some(sorted(readings_of(&root.productions)));
        }
        let mut productions = self.solve(self.root, readings_of(group))?;
        productions.iter_mut().for_each(|production| production.guard = group[0].guard);
        // Short readings show an ambiguity soonest, and long ones that there is no end, so they take turns.
        for turn in 0.. {
            let next = if turn % 2 == 0 { self.unsolved.pop_first() } else { self.unsolved.pop_last() };
            let Some(((_, state), readings)) = next else { break };
            self.factored.bnf.nonterminals[state].productions = self.solve(state, readings)?;
        }
        Ok(productions)
    }

    fn spend(&mut self, readings: &[Reading]) -> Result<(), GaveUp> {
        let work: usize = readings.iter().map(|reading| reading.symbols.len() + 1).sum();
        self.work += work;
        self.factored.work_left = self.factored.work_left.saturating_sub(work);
        let is_spent = self.work > WORK
            || self.factored.work_left == 0
            || self.factored.bnf.nonterminals.len() > self.factored.most_nonterminals;
        if is_spent { Err(GaveUp::OverBudget) } else { Ok(()) }
    }

    /// One production for each symbol that `readings` can begin with.
    fn solve(&mut self, state: NonterminalId, mut readings: Vec<Reading>) -> Result<Vec<Production>, GaveUp> {
        'opening: loop {
            self.align_operands(&mut readings);
            readings = distinct(readings);
            self.spend(&readings)?;
            self.inherit_settings(state, &readings);
            match self.overlaps.judge(self.root, &readings, self.factored.bnf.nonterminals[state].lookahead) {
                Verdict::Stuck => return Err(GaveUp::Conflict),
                Verdict::Open(heads) => {
                    readings = self.open(readings, &heads)?;
                    continue;
                }
                Verdict::Split(condition, heads) => {
                    let Overlaps { bnf, sets, .. } = self.overlaps;
                    let split = |reading: Reading| match heads.contains(&reading.head().map(without_arguments)) {
                        true => conditions::split(bnf, sets, &reading, &condition),
                        false => vec![reading],
                    };
                    readings = readings.into_iter().flat_map(split).collect();
                    continue;
                }
                Verdict::Distinct => {}
            }
            let parameters = self.factored.bnf.nonterminals[state].parameters;
            let mut branches = Vec::new();
            for mut group in group_by(readings.clone(), |reading| reading.head().map(without_arguments)) {
                let mut shared = Shared::new(parameters);
                if !self.is_settled(&group) && !self.take_first_symbol(&mut shared, &mut group) {
                    let head =
                        group[0].head().and_then(Symbol::call).filter(|call| self.overlaps.can_open(call.target));
                    readings = self.open(readings, &[head.ok_or(GaveUp::Conflict)?.target])?;
                    continue 'opening;
                }
                branches.push((shared, distinct(group)));
            }
            return branches.into_iter().map(|(shared, group)| self.branch(shared, group, parameters)).collect();
        }
    }

    /// Where alternatives of one level have read the same, an operand that may be last is a right operand in all.
    fn align_operands(&self, readings: &mut [Reading]) {
        let level_of = |call: &Call| {
            let mut alternatives = self.grammar.rules[call.origin.rule].alternatives.iter();
            Some((call.origin.rule, alternatives.find(|it| it.body.span.contains(call.origin.span))?.level?))
        };
        let heads = readings.iter().filter_map(|reading| reading.head()?.call());
        let operands: Vec<Call> = heads.filter(|call| matches!(call.level, Level::Operand(_))).cloned().collect();
        for call in readings.iter_mut().filter_map(Reading::head_call_mut).filter(|call| call.level == Level::Any) {
            let is_twin = |operand: &&Call| {
                operand.target == call.target && level_of(operand).is_some() && level_of(operand) == level_of(call)
            };
            call.level = operands.iter().find(is_twin).map_or(Level::Any, |operand| operand.level);
        }
    }

    /// Whether `readings` is a single one that needs no more work.
    fn is_settled(&self, readings: &[Reading]) -> bool {
        matches!(readings, [only] if self.extent == Extent::SharedPart || self.overlaps.first_run_on(&only.symbols).is_none())
    }

    /// Readings that are finished can be merged only if they build the same tree.
    fn take_first_symbol(&self, shared: &mut Shared, readings: &mut [Reading]) -> bool {
        let is_finished = readings[0].head().is_none();
        shared.take_head(readings) || (is_finished && readings.iter().all(|reading| reading.symbols.is_empty()))
    }

    /// Finishes a production whose first symbol is in `shared`.
    fn branch(
        &mut self,
        mut shared: Shared,
        mut readings: Vec<Reading>,
        parameters: u32,
    ) -> Result<Production, GaveUp> {
        let origin = readings[0].origin;
        if readings.len() > 1 {
            let run_on = readings.iter().filter_map(|reading| self.overlaps.first_run_on(&reading.symbols)).min();
            shared.take_equal_start(&mut readings, run_on.unwrap_or(usize::MAX));
        }
        // Tokens in common need no state between them: a loop always passes a call.
        while !self.is_settled(&readings)
            && matches!(readings[0].head(), Some(Symbol::Token(..)))
            && shared.take_head(&mut readings)
        {
            self.spend(&readings[..1])?;
            readings = distinct(readings);
        }
        if self.is_settled(&readings) {
            return Ok(shared.into_production(readings.remove(0).symbols, parameters, origin));
        }
        let call = self.state(distinct(shared.hand_over(readings)))?;
        Ok(shared.into_production(vec![Symbol::Call(call)], parameters, origin))
    }

    /// A call of the nonterminal that stands for `readings`.
    fn state(&mut self, mut readings: Vec<Reading>) -> Result<Call, GaveUp> {
        self.spend(&readings)?;
        if is_ambiguous(&readings) || self.is_running_away(&readings) {
            return Err(GaveUp::Conflict);
        }
        let mut saved = SortedSet::new();
        readings.iter_mut().for_each(|reading| reading.for_each_saved_slot(|slot| _ = saved.insert(*slot)));
        let arguments: Vec<Slot> = saved.into_iter().collect();
        for reading in &mut readings {
            reading.for_each_saved_slot(|slot| slot.0 = arguments.partition_point(|argument| argument < slot) as u32);
        }
        let inherits = readings
            .iter()
            .flat_map(|reading| &reading.symbols)
            .filter_map(Symbol::call)
            .any(|call| call.level == Level::Inherited);
        let (level, origin) = (if inherits { Level::Inherited } else { Level::Any }, readings[0].origin);

        let root = &self.overlaps.bnf.nonterminals[self.root];
        let key = (root.rule, sorted(readings.clone()));
        let is_root = self.root_readings.as_ref() == Some(&key.1) && root.parameters as usize == arguments.len();
        // The classroom recipe makes a new nonterminal for each prefix.
        let known = self.factored.states.get(&key).filter(|_| self.overlaps.pass != Pass::CommonPrefixes);
        let target = match known {
            _ if is_root => self.root,
            Some(&state) => state,
            None => {
                let state = self.factored.bnf.nonterminals.push(root.helper(arguments.len() as u32));
                self.factored.states.insert(key, state);
                let longest = readings.iter().map(|reading| reading.symbols.len()).max().unwrap_or(0);
                self.unsolved.insert((longest, state), readings);
                state
            }
        };
        Ok(Call { target, arguments, level, origin })
    }

    fn is_running_away(&self, readings: &[Reading]) -> bool {
        let unrollings = readings.iter().map(|reading| {
            let written = (reading.symbols.iter())
                .filter_map(|symbol| Some((symbol.origin()?.span, symbol.call().map(|call| call.target))));
            group_by(written, |&place| place).iter().map(|uses| uses.len() - 1).max().unwrap_or(0)
        });
        unrollings.sum::<usize>() > MOST_UNROLLINGS
            || readings.iter().any(|reading| reading.repeated_marks() > self.factored.most_repeated_marks)
    }

    /// A state makes the decisions of the rules whose symbols it reads, so it takes on their settings.
    fn inherit_settings(&mut self, state: NonterminalId, readings: &[Reading]) {
        let nonterminal = &mut self.factored.bnf.nonterminals[state];
        for origin in readings.iter().filter_map(|reading| reading.head()?.origin()) {
            let rule = &self.grammar.rules[origin.rule];
            nonterminal.greedy.add_all(&rule.greedy);
            nonterminal.lookahead = nonterminal.lookahead.max(rule.lookahead);
        }
    }

    /// Replaces each of `heads` by its productions.
    fn open(&mut self, readings: Vec<Reading>, heads: &[NonterminalId]) -> Result<Vec<Reading>, GaveUp> {
        let mut opened = Vec::new();
        for reading in readings {
            let Some(call) = reading.head().and_then(Symbol::call).filter(|call| heads.contains(&call.target)) else {
                opened.push(reading);
                continue;
            };
            let (head, first) = (&self.overlaps.bnf.nonterminals[call.target], &self.overlaps.sets.first[call.target]);
            // Opening it would bring back the reading that `greedy` rules out.
            let taken = first.tokens.intersection(&self.overlaps.sets.columns.spread(&head.greedy));
            if self.overlaps.heeds_greedy(call.target)
                && first.nullable
                && taken.intersects(&self.overlaps.sets.first_of(reading.after_head()).tokens)
            {
                return Err(GaveUp::Conflict);
            }
            let known = opened.len();
            opened.extend(head.productions.iter().map(|production| reading.expanded(call, production)));
            self.spend(&opened[known..])?;
        }
        Ok(opened)
    }
}

/// Whether two of these distinct readings differ only in their marks, so that no input can part them.
fn is_ambiguous(readings: &[Reading]) -> bool {
    let mut seen = HashSet::new();
    !readings.iter().all(|reading| {
        seen.insert(
            reading.symbols.iter().filter(|symbol| !symbol.is_mark()).map(without_arguments).collect::<Vec<_>>(),
        )
    })
}

fn sorted(mut readings: Vec<Reading>) -> Vec<Reading> {
    readings.order();
    readings
}

/// Readings that build the same tree from the same input are one.
fn distinct(readings: Vec<Reading>) -> Vec<Reading> {
    let mut seen = HashSet::new();
    let is_new: Vec<bool> = readings.iter().map(|reading| seen.insert(reading)).collect();
    readings.into_iter().zip(is_new).filter_map(|(reading, is_new)| is_new.then_some(reading)).collect()
}
