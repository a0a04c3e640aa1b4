//! Stage 4: productions become an [`Analysis`]: FIRST, FOLLOW and the table.
//!
//! The table is the textbook's. A cell lists every production that claims it, and says how the
//! parser chooses among them, if it can. All that a decision means is worked out here.

mod checks;
mod dead_ends;
mod modes;
mod row;

pub use checks::{check, check_conditions};

use crate::bnf::choice::{Branches, Choice};
use crate::bnf::sets::{First, Sets, TokensOf};
use crate::bnf::shortest::Shortest;
use crate::bnf::{Bnf, NonterminalId, Power, Symbol};
use crate::diagnostic::Span;
use crate::grammar::{RuleId, TokenId, TokenSet};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedMap;

#[derive(Debug)]
pub struct Analysis {
    pub sets: Sets,
    pub follow: TokensOf,
    pub shortest: Shortest,
    pub table: IdVec<NonterminalId, Row>,
}

#[derive(Debug, Default)]
pub struct Row {
    pub cells: SortedMap<TokenId, Cell>,
    /// How each production can begin.
    pub firsts: Vec<First>,
    /// The choice for each token that has one, also for a soft keyword that has no cell. In ascending order.
    pub branches: Branches,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// The productions that claim the cell, by index.
    pub productions: Vec<usize>,
    /// Those that are left once conditions, tries, precedence and `greedy` have had their say.
    pub rivals: Vec<usize>,
    /// The rivals that take the token themselves. The others match nothing.
    pub going_on: Vec<usize>,
    /// `None` in a conflict. An operator that is chosen still has to pass its guard.
    pub choice: Option<Choice>,
    /// What decides between several productions.
    pub resolved_by: Option<Resolution>,
}

/// Where several play a part, the cell names the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Resolution {
    Condition,
    Precedence,
    Greedy,
    Lookahead,
    Try,
}

impl Resolution {
    pub fn name(self) -> &'static str {
        match self {
            Resolution::Condition => "condition",
            Resolution::Precedence => "precedence",
            Resolution::Greedy => "greedy",
            Resolution::Lookahead => "lookahead",
            Resolution::Try => "try",
        }
    }
}

impl Row {
    /// The productions that can match nothing. Only conditions let there be several.
    pub fn nullables(&self) -> impl Iterator<Item = usize> {
        (0..self.firsts.len()).filter(|&index| self.firsts[index].nullable)
    }

    pub fn nullable(&self) -> Option<usize> {
        self.nullables().next()
    }
}

impl Analysis {
    /// Whether no cell has several productions.
    pub fn is_ll1(&self) -> bool {
        self.cells().all(|cell| cell.productions.len() == 1)
    }

    pub fn has_conflicts(&self) -> bool {
        self.conflicts().next().is_some()
    }

    /// The cells that nothing decides.
    pub fn conflicts(&self) -> impl Iterator<Item = (NonterminalId, TokenId, &Cell)> {
        let cells =
            self.table.entries().flat_map(|(id, row)| row.cells.iter().map(move |(&token, cell)| (id, token, cell)));
        cells.filter(|(_, _, cell)| cell.choice.is_none())
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.table.iter().flat_map(|row| row.cells.values())
    }

    /// The tokens that begin an operator of this power in this rule, for a `Forbid` that `rest` comes after.
    pub fn forbidden(&self, bnf: &Bnf, rule: RuleId, power: Power, rest: &[Symbol]) -> TokenSet {
        let next =
            rest.iter().find_map(Symbol::call).map(|call| call.target).filter(|&id| bnf.nonterminals[id].has_guards());
        let loops =
            bnf.nonterminals.entries().filter(|(id, it)| it.rule == rule && next.is_none_or(|next| next == *id));
        let mut tokens = TokenSet::default();
        for (id, nonterminal) in loops {
            let row = &self.table[id];
            for (_, first) in nonterminal.productions.iter().zip(&row.firsts).filter(|(it, _)| it.guard == Some(power))
            {
                let as_names = bnf.soft_keywords.iter().filter(|(keyword, _)| !row.cells.contains_key(keyword));
                tokens
                    .add_all(&first.tokens.union(&as_names.map(|&(it, name)| (it, first.tokens.gaps(name))).collect()));
            }
        }
        tokens
    }
}

pub fn analyze(bnf: &Bnf) -> Analysis {
    analyze_preferring(bnf, None)
}

/// With `preferred`, every conflict is decided: for the production that is written there, or else the first.
pub fn analyze_preferring(bnf: &Bnf, preferred: Option<Span>) -> Analysis {
    let rows = row::Rows::new(bnf, preferred);
    let sets = Sets::of(bnf);
    let table = bnf.nonterminals.ids().map(|id| rows.row(id)).collect();
    Analysis { table, shortest: Shortest::of(bnf), follow: sets.follow(bnf), sets }
}
