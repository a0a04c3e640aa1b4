//! Stage 5: productions and their table become a [`Plan`], which both back ends follow.
//!
//! Afterwards each decision has a default, each call is known to be plain,
//! counted or a jump, and marks have their cheapest form. Whatever the two
//! parsers must agree on is settled here.

mod calls;
mod depth;
mod steps;

use crate::analysis::{Analysis, Row, with_soft_keywords};
use crate::bnf::lookahead::Choice;
use crate::bnf::{Bnf, Level, Mark, NonterminalId, Power, Slot};
use crate::grammar::shape::Shapes;
use crate::grammar::{FieldId, Grammar, RuleId, TokenId};
use crate::support::ids::IdVec;

/// In a loop with more members than this, each is a function of its own.
pub const MOST_NESTED_MEMBERS: usize = 12;

#[derive(Debug)]
pub struct Plan {
    pub routines: IdVec<NonterminalId, Routine>,
    /// Each set of nonterminals that go round by jumps, in ascending order.
    pub loops: Vec<Vec<NonterminalId>>,
    pub starts: Vec<NonterminalId>,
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
    pub branches: Vec<(TokenId, Choice)>,
    /// The alternative that can match nothing, the only one, or one that begins with very
    /// many tokens. Taking it for every other token delays no error past that token.
    pub default: Option<usize>,
    /// What the other alternatives begin with, each with the highest level that admits it.
    pub offers: Vec<(TokenId, Power)>,
    /// The alternative that finishes soonest.
    pub shortest: usize,
}

#[derive(Debug)]
pub struct Alternative {
    pub guard: Option<Power>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Token(TokenId),
    Call(Call),
    Mark(Mark),
    /// Gives a field to the one child that the step before has made.
    TagLast(FieldId),
    Forbid(Vec<TokenId>),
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
}

/// In a chain of rules that each add a keyword to the next, listing every token would take quadratic space.
fn solid_default(row: &Row) -> Option<usize> {
    const MOST_LISTED: usize = 100;
    row.firsts.iter().position(|first| row.firsts.len() == 1 || first.tokens.iter().nth(MOST_LISTED).is_some())
}

/// `analysis` has no conflict.
pub fn plan(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis) -> Plan {
    let calls = calls::Calls::of(bnf);
    let lowering = steps::Lowering { bnf, analysis, calls: &calls, shapes: Shapes::of(grammar) };
    let routines = bnf.nonterminals.entries().map(|(id, nonterminal)| {
        let row = &analysis.table[id];
        let default = row.nullable().or_else(|| solid_default(row));
        let cells = row.cells.iter().filter_map(|(&token, cell)| Some((token, cell.choice.clone()?)));
        let mut branches = with_soft_keywords(grammar, cells);
        branches.retain(|(_, choice)| Some(choice) != default.map(Choice::Take).as_ref());
        let offers = branches.iter().filter_map(|&(token, _)| {
            let starters =
                nonterminal.productions.iter().zip(&row.firsts).filter(|(_, first)| first.tokens.contains(token));
            Some((token, starters.map(|(production, _)| production.guard.unwrap_or(Power::MAX)).max()?))
        });
        let alternatives = (nonterminal.productions.iter())
            .map(|production| Alternative { guard: production.guard, steps: lowering.steps(id, production) });
        Routine {
            name: nonterminal.name.clone(),
            rule: nonterminal.rule,
            is_helper: nonterminal.is_helper,
            parameters: nonterminal.parameters,
            takes_level: calls.takes_level[id],
            in_loop: calls.loop_of[id],
            alternatives: alternatives.collect(),
            offers: offers.collect(),
            shortest: analysis.shortest.production(id),
            branches,
            default,
        }
    });
    let routines = routines.collect();
    Plan {
        default_depth: depth::default_limit(&routines, &calls),
        routines,
        loops: calls.loops,
        starts: bnf.starts.clone(),
    }
}
