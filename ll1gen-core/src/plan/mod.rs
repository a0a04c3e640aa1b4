//! Stage 5: productions and their table become a [`Plan`], which both back ends follow.
//!
//! Afterwards each decision has a default, each call is known to be plain,
//! counted or a jump, and marks have their cheapest form. Whatever the two
//! parsers must agree on is settled here.

mod calls;
mod contexts;
mod depth;
mod steps;
mod vanishing;

pub use contexts::ContextTable;
pub use depth::{STACK_BYTES, step_bytes};
pub use vanishing::Vanishing;

use crate::analysis::{Analysis, Row};
use crate::bnf::choice::{Branches, Choice, Evidence, Outcome, branch};
use crate::bnf::{Bnf, Level, Mark, Nonterminal, NonterminalId, Power, Slot};
use crate::grammar::shape::Shapes;
use crate::grammar::{FieldId, Gaps, Grammar, RuleId, TokenId, TokenSet};
use crate::runtime::lexing::gap::Contexts;
use crate::support::ids::IdVec;
use crate::support::sorted::SortedMap;

/// In a loop with more members than this, each is a function of its own.
pub const MOST_NESTED_MEMBERS: usize = 12;

#[derive(Debug)]
pub struct Plan {
    pub routines: IdVec<NonterminalId, Routine>,
    /// Each set of nonterminals that go round by jumps, in ascending order.
    pub loops: Vec<Vec<NonterminalId>>,
    pub starts: Vec<NonterminalId>,
    /// For each of those, what the lexer tries for the first token.
    pub start_contexts: Vec<Contexts>,
    pub contexts: ContextTable,
    pub vanishing: IdVec<NonterminalId, Option<Vanishing>>,
    pub default_depth: usize,
}

/// How one nonterminal is parsed.
#[derive(Debug)]
pub struct Routine {
    pub name: String,
    pub rule: RuleId,
    pub is_helper: bool,
    pub parameters: u32,
    /// Whether it needs to know which operators it may take in.
    pub takes_level: bool,
    /// An index into [`Plan::loops`].
    pub in_loop: Option<usize>,
    pub alternatives: Vec<Alternative>,
    /// The tokens that do not lead straight to the default, in ascending order.
    pub branches: Branches,
    /// The tries that they make.
    pub tries: Vec<NonterminalId>,
    /// The alternative that can match nothing, the only one, or one that begins with very
    /// many tokens. Taking it for every other token delays no error past that token.
    pub default: Option<usize>,
    /// What the other alternatives begin with, each with the highest level that admits it.
    pub offers: Offers,
    /// The same for the tokens that need one of some gaps before them.
    pub offers_after: Vec<(Gaps, Offers)>,
    /// The alternatives that can match nothing, if there are several. The search for the exact error takes each.
    pub endings: Vec<usize>,
    /// The alternative that finishes soonest.
    pub shortest: usize,
}

pub type Offers = Vec<(TokenId, Power)>;

#[derive(Debug)]
pub struct Alternative {
    pub guard: Option<Power>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// With what the lexer tries for the token after it.
    Token(TokenId, Contexts),
    Call(Call),
    Mark(Mark),
    /// Gives a field to the one child that the step before has made.
    TagLast(FieldId),
    /// Fails before one of these tokens.
    Require(TokenSet),
    /// Like `Require`, but a soft keyword among them then counts as its name.
    Forbid(TokenSet),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub target: NonterminalId,
    pub arguments: Vec<Slot>,
    pub level: Level,
    pub kind: CallKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CallKind {
    Plain,
    /// It can recurse, so it counts towards the depth limit.
    Counted,
    /// It stays within a loop. Only marks that close or tag come after it.
    Jump,
}

impl Alternative {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.steps.iter().filter_map(|step| if let Step::Call(call) = step { Some(call) } else { None })
    }

    /// Its jump, with the steps before and after it.
    pub fn jump(&self) -> Option<(&[Step], &Call, &[Step])> {
        self.steps.iter().enumerate().find_map(|(index, step)| match step {
            Step::Call(call) if call.kind == CallKind::Jump => {
                Some((&self.steps[..index], call, &self.steps[index + 1..]))
            }
            _ => None,
        })
    }
}

impl Routine {
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.alternatives.iter().flat_map(Alternative::calls)
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.alternatives.iter().flat_map(|alternative| &alternative.steps)
    }

    pub fn has_choice(&self, is_wanted: impl Fn(&Choice) -> bool) -> bool {
        self.branches.iter().any(|(_, choice)| choice.has(&is_wanted))
    }

    /// Whether the search for the exact error may have to take several alternatives in turn.
    pub fn guesses(&self) -> bool {
        !self.endings.is_empty() || self.has_choice(|choice| matches!(choice, Choice::Peek { .. }))
    }

    /// The alternative that a parser at `level` takes, if any. The outer `None` means that the evidence does not tell yet.
    pub fn predict(&self, level: Power, evidence: &mut impl Evidence) -> Option<Option<usize>> {
        let admits = |index: usize| self.alternatives[index].guard.is_none_or(|power| level <= power);
        Some(match branch(&self.branches, evidence.token(0)?).unwrap_or(&Choice::Other).follow(evidence)? {
            Outcome::Take(index) if admits(index) => Some(index),
            Outcome::Take(_) | Outcome::Other => self.default,
            Outcome::Mismatch => None,
        })
    }
}

/// In a chain of rules that each add a keyword to the next, listing every token would take quadratic space.
fn solid_default(row: &Row) -> Option<usize> {
    const MOST_LISTED: usize = 100;
    row.firsts.iter().position(|first| row.firsts.len() == 1 || first.tokens.iter().nth(MOST_LISTED).is_some())
}

/// `choice`, where taking the default is no longer told from having no choice.
fn with_default(choice: &Choice, default: Option<usize>) -> Choice {
    let inner = |choice: &Choice| Box::new(with_default(choice, default));
    let simplest = |then: Box<Choice>, otherwise: Box<Choice>, test: &dyn Fn(_, _) -> Choice| match then == otherwise {
        true => *then,
        false => test(then, otherwise),
    };
    match choice {
        Choice::Take(index) if Some(*index) == default => Choice::Other,
        Choice::Gap { gaps, then, otherwise } => {
            simplest(inner(then), inner(otherwise), &|then, otherwise| match *then {
                Choice::Other => Choice::Gap { gaps: gaps.others(), then: otherwise, otherwise: then },
                _ => Choice::Gap { gaps: *gaps, then, otherwise },
            })
        }
        Choice::Try { text, then, otherwise } => {
            simplest(inner(then), inner(otherwise), &|then, otherwise| Choice::Try { text: *text, then, otherwise })
        }
        _ => choice.clone(),
    }
}

/// What the alternatives other than `default` begin with, by the gaps that they need.
fn offers(nonterminal: &Nonterminal, row: &Row, default: Option<usize>) -> SortedMap<Gaps, Offers> {
    let mut powers: SortedMap<TokenId, [Power; 3]> = SortedMap::new();
    for (index, production) in nonterminal.productions.iter().enumerate().filter(|(index, _)| Some(*index) != default) {
        for (token, gaps) in row.firsts[index].tokens.entries() {
            let each = powers.or_default(token).iter_mut().zip(Gaps::EACH).filter(|(_, gap)| gaps.meets(*gap));
            each.for_each(|(power, _)| *power = production.guard.unwrap_or(Power::MAX).max(*power));
        }
    }
    let mut offers: SortedMap<Gaps, Offers> = SortedMap::new();
    for (token, each) in powers {
        for (index, &power) in
            each.iter().enumerate().filter(|&(index, power)| *power > 0 && !each[..index].contains(power))
        {
            let gaps = (index..3).filter(|&other| each[other] == power).map(|other| Gaps::EACH[other].0).sum();
            offers.or_default(Gaps(gaps)).push((token, power));
        }
    }
    offers
}

fn routine(lowering: &mut steps::Lowering, id: NonterminalId) -> Routine {
    let (nonterminal, row) = (&lowering.bnf.nonterminals[id], &lowering.analysis.table[id]);
    let default = row.nullable().or_else(|| solid_default(row));
    let branches = row.branches.iter().map(|(token, choice)| (*token, with_default(choice, default)));
    let branches: Branches = branches.filter(|(_, choice)| *choice != Choice::Other).collect();
    let mut tries = Vec::new();
    for (_, choice) in &branches {
        choice.walk(&mut |choice| match choice {
            Choice::Try { text, .. } if !tries.contains(text) => tries.push(*text),
            Choice::Peek { context, .. } | Choice::Rescan { context, .. } => _ = lowering.contexts.add(&context.tokens),
            _ => {}
        });
    }
    let alternatives = nonterminal.productions.iter().enumerate().map(|(index, production)| {
        let is_chosen = Some(index) != default && !row.firsts[index].nullable;
        Alternative { guard: production.guard, steps: lowering.steps(id, production, is_chosen) }
    });
    let mut offers = offers(nonterminal, row, default);
    Routine {
        alternatives: alternatives.collect(),
        name: nonterminal.name.clone(),
        rule: nonterminal.rule,
        is_helper: nonterminal.is_helper,
        parameters: nonterminal.parameters,
        takes_level: lowering.calls.takes_level[id],
        in_loop: lowering.calls.loop_of[id],
        offers: offers.remove(&Gaps::ANY).unwrap_or_default(),
        offers_after: offers.into_iter().collect(),
        endings: row.nullables().filter(|_| row.nullables().nth(1).is_some()).collect(),
        shortest: lowering.analysis.shortest.production(id),
        branches,
        tries,
        default,
    }
}

/// `analysis` has no conflict.
pub fn plan(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis) -> Plan {
    debug_assert!(!analysis.has_conflicts());
    let calls = calls::Calls::of(bnf);
    let mut lowering = steps::Lowering {
        bnf,
        analysis,
        calls: &calls,
        shapes: Shapes::of(grammar),
        contexts: ContextTable::default(),
    };
    let routines = bnf.nonterminals.ids().map(|id| routine(&mut lowering, id)).collect();
    let mut contexts = lowering.contexts;
    let first = |&start: &NonterminalId| bnf.contextual.context(&analysis.sets.first[start].tokens);
    Plan {
        default_depth: depth::default_limit(&routines, &calls),
        start_contexts: bnf.starts.iter().map(|start| contexts.add(&first(start))).collect(),
        contexts,
        vanishing: vanishing::of(&routines),
        routines,
        loops: calls.loops,
        starts: bnf.starts.clone(),
    }
}
