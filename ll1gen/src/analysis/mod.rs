//! Stage 4: productions become an [`Analysis`]: FIRST, FOLLOW and the table.
//!
//! The table is the textbook's. A cell lists every production that claims it,
//! and says how the parser chooses among them, if it can.

mod conflicts;
mod dead_ends;
mod examples;
mod fixes;

pub use conflicts::{Conflict, conflicts};
pub use dead_ends::warn_of_dead_ends;

use crate::bnf::lookahead::{Choice, Lookahead};
use crate::bnf::sets::{First, Sets, TokensOf};
use crate::bnf::shortest::Shortest;
use crate::bnf::{Bnf, NonterminalId, Power};
use crate::grammar::{Grammar, RuleId, TokenId, TokenSet};
use crate::support::ids::IdVec;
use std::collections::BTreeMap;

#[derive(Debug)]
pub struct Analysis {
    pub sets: Sets,
    pub follow: TokensOf,
    pub shortest: Shortest,
    pub table: IdVec<NonterminalId, Row>,
}

#[derive(Debug, Default)]
pub struct Row {
    pub cells: BTreeMap<TokenId, Cell>,
    /// How each production can begin.
    pub firsts: Vec<First>,
}

#[derive(Clone, Debug)]
pub struct Cell {
    /// The productions that claim the cell, by index.
    pub productions: Vec<usize>,
    /// Those that are left once precedence and `greedy` have had their say.
    pub rivals: Vec<usize>,
    /// `None` in a conflict. An operator that is chosen still has to pass its guard.
    pub choice: Option<Choice>,
    /// What decides between several productions.
    pub resolved_by: Option<Resolution>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Precedence,
    Greedy,
    Lookahead,
}

impl Resolution {
    pub fn name(self) -> &'static str {
        match self {
            Resolution::Precedence => "precedence",
            Resolution::Greedy => "greedy",
            Resolution::Lookahead => "lookahead",
        }
    }
}

impl Row {
    /// The production that matches nothing.
    pub fn nullable(&self) -> Option<usize> {
        self.firsts.iter().position(|first| first.nullable)
    }
}

impl Analysis {
    /// Whether no cell has several productions.
    pub fn is_ll1(&self) -> bool {
        self.cells().all(|cell| cell.productions.len() == 1)
    }

    pub fn has_conflicts(&self) -> bool {
        self.cells().any(|cell| cell.choice.is_none())
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.table.iter().flat_map(|row| row.cells.values())
    }

    /// The tokens that begin an operator of this power in this rule.
    pub fn operators(&self, bnf: &Bnf, rule: RuleId, power: Power) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (id, nonterminal) in bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.rule == rule) {
            for (production, first) in nonterminal.productions.iter().zip(&self.table[id].firsts) {
                if production.guard == Some(power) {
                    tokens.add_all(&first.tokens);
                }
            }
        }
        tokens
    }
}

pub fn analyze(bnf: &Bnf) -> Analysis {
    let sets = Sets::of(bnf);
    let (follow, unranked_follow) = (sets.follow(bnf), sets.unranked_follow(bnf));
    let lookahead = Lookahead::new(bnf, &sets);
    let table = bnf.nonterminals.entries().map(|(id, nonterminal)| {
        let firsts: Vec<First> =
            nonterminal.productions.iter().map(|production| sets.first_of(&production.symbols)).collect();
        let mut claims: BTreeMap<TokenId, Vec<usize>> = BTreeMap::new();
        for (index, first) in firsts.iter().enumerate() {
            let mut tokens = first.tokens.clone();
            if first.nullable {
                tokens.add_all(&follow[id]);
            }
            tokens.iter().for_each(|token| claims.entry(token).or_default().push(index));
        }
        let cells = claims.into_iter().map(|(token, productions)| {
            let going_on: Vec<usize> =
                productions.iter().copied().filter(|&index| firsts[index].tokens.contains(token)).collect();
            let (rivals, mut resolved_by) = match going_on.len() {
                count if count == 0 || count == productions.len() => (productions.clone(), None),
                _ if !unranked_follow[id].contains(token) => (going_on, Some(Resolution::Precedence)),
                _ if nonterminal.greedy.contains(token) => (going_on, Some(Resolution::Greedy)),
                _ => (productions.clone(), None),
            };
            let choice = match rivals[..] {
                [only] => Some(Choice::Take(only)),
                _ if nonterminal.lookahead == 1 => None,
                _ => {
                    resolved_by = Some(Resolution::Lookahead);
                    lookahead.decide_productions(id, &rivals, token, nonterminal.lookahead)
                }
            };
            (token, Cell { productions, rivals, resolved_by: resolved_by.filter(|_| choice.is_some()), choice })
        });
        Row { cells: cells.collect(), firsts }
    });
    Analysis { table: table.collect(), shortest: Shortest::of(bnf), follow, sets }
}

/// Lets each soft keyword that has no branch of its own take that of its token.
pub fn with_soft_keywords(
    grammar: &Grammar,
    branches: impl IntoIterator<Item = (TokenId, Choice)>,
) -> Vec<(TokenId, Choice)> {
    let mut all: BTreeMap<TokenId, Choice> = BTreeMap::new();
    for (token, mut choice) in branches {
        if let Choice::Peek { branches, .. } = &mut choice {
            *branches = with_soft_keywords(grammar, std::mem::take(branches));
        }
        all.insert(token, choice);
    }
    for (keyword, name) in grammar.soft_keywords() {
        if let Some(choice) = all.get(&name).cloned() {
            all.entry(keyword).or_insert(choice);
        }
    }
    all.into_iter().collect()
}
