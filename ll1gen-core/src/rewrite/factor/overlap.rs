//! Finds where productions overlap, and which head to open up to get at it.

use super::super::{Leeway, Pass};
use super::reading::Reading;
use crate::bnf::lookahead::Lookahead;
use crate::bnf::sets::{First, Sets, TokensOf};
use crate::bnf::{Bnf, Call, Condition, NonterminalId, Production, Symbol};
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::support::graph::post_order;
use crate::support::ids::IdVec;
use std::collections::HashMap;

pub struct Overlaps<'a> {
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    pub pass: Pass,
    leeway: &'a Leeway,
    lookahead: Lookahead<'a>,
    /// The tokens with which a nonterminal can go on at a point where it could also end.
    continues: TokensOf,
    /// The longest chain of left corners below each nonterminal.
    heights: IdVec<NonterminalId, usize>,
}

/// What to do with a set of readings.
pub enum Verdict {
    Distinct,
    /// Replace these heads by their productions.
    Open(Vec<NonterminalId>),
    /// Split the readings that have these heads by the condition, which is one of them.
    Split(Condition, Vec<Option<Symbol>>),
    /// They overlap, and no head can be opened.
    Stuck,
}

fn head_of(symbols: &[Symbol]) -> Option<&Symbol> {
    symbols.iter().find(|symbol| !symbol.is_mark())
}

/// The tokens that several of `firsts` have.
fn contested_tokens(firsts: &[First]) -> TokenSet {
    let (mut claimed, mut contested) = (TokenSet::default(), TokenSet::default());
    for first in firsts {
        contested.add_all(&claimed.intersection(&first.tokens));
        claimed.add_all(&first.tokens);
    }
    contested
}

/// Sorts `items` into groups with equal keys, keeping the order of first appearance.
pub fn group_by<T, K: std::hash::Hash + Eq>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut index_of = HashMap::new();
    for item in items {
        let index = *index_of.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(item);
    }
    groups
}

impl<'a> Overlaps<'a> {
    pub fn new(bnf: &'a Bnf, sets: &'a Sets, pass: Pass, leeway: &'a Leeway) -> Self {
        let corners = sets.left_corners(bnf);
        let mut heights = corners.map(|_| 0);
        for id in post_order(&corners, corners.ids()) {
            heights[id] = 1 + corners[id].iter().map(|&corner| heights[corner]).max().unwrap_or(0);
        }
        let mut overlaps = Overlaps {
            bnf,
            sets,
            pass,
            leeway,
            lookahead: Lookahead::new(bnf),
            continues: TokensOf::default(),
            heights,
        };
        let follow = sets.unranked_follow(bnf);
        let mut continues = bnf.nonterminals.ids().map(|id| overlaps.own_continuations(id, &follow[id])).collect();
        sets.gather_from_ends(bnf, &mut continues, |call, tokens| overlaps.seen_by_caller(call, tokens));
        overlaps.continues = continues;
        overlaps
    }

    /// The tokens on which `id` itself chooses between going on and ending, with nothing to decide that.
    fn own_continuations(&self, id: NonterminalId, follow: &TokenSet) -> TokenSet {
        let nonterminal = &self.bnf.nonterminals[id];
        let firsts: Vec<First> =
            nonterminal.productions.iter().map(|production| self.sets.first_of(&production.symbols)).collect();
        let (mut tokens, follow) = (TokenSet::default(), self.sets.without(follow, &self.sets.first[id].barred));
        for first in firsts.iter().filter(|first| self.sets.first[id].nullable && !first.nullable) {
            tokens.add_all(&first.tokens.intersection(&follow));
        }
        if self.heeds_greedy(id) {
            tokens = self.sets.without(&tokens, &nonterminal.greedy);
        }
        if self.pass != Pass::AcrossRules || nonterminal.lookahead == 1 {
            return tokens;
        }
        let is_decided = |(column, gaps): (TokenId, Gaps)| {
            let claimants: Vec<usize> = (0..firsts.len())
                .filter(|&index| firsts[index].nullable || firsts[index].tokens.has(column, gaps))
                .collect();
            let first = (self.sets.columns.written(column), gaps);
            self.lookahead.decide_productions(id, &claimants, first, nonterminal.lookahead).is_some()
        };
        tokens.entries().filter(|&entry| !is_decided(entry)).collect()
    }

    /// Within a rule, what can be factored is, and `greedy` only settles the rest.
    pub fn heeds_greedy(&self, id: NonterminalId) -> bool {
        self.pass == Pass::AcrossRules || self.leeway.greedy_first.contains(&self.bnf.nonterminals[id].rule)
    }

    fn seen_by_caller(&self, call: &Call, continues: &TokenSet) -> TokenSet {
        match self.sets.ranked_after(self.bnf, call) {
            _ if !self.is_in_scope(call.target) => TokenSet::default(),
            Some(operators) => continues.without(operators),
            None => continues.clone(),
        }
    }

    fn is_in_scope(&self, id: NonterminalId) -> bool {
        self.pass == Pass::AcrossRules || (self.pass == Pass::WithinRules && self.bnf.nonterminals[id].is_helper)
    }

    /// An operator loop depends on its level, which a reading cannot carry. A try has to stay whole.
    pub fn can_open(&self, id: NonterminalId) -> bool {
        self.is_in_scope(id) && !self.bnf.nonterminals[id].has_guards() && self.bnf.nonterminals[id].attempt.is_none()
    }

    fn runs_into(&self, call: &Call, rest: &First) -> bool {
        self.continues[call.target].intersects(&rest.tokens)
            && self.seen_by_caller(call, &self.continues[call.target]).intersects(&rest.tokens)
    }

    /// The index of the first call in `symbols` that could go on with a token that what follows it begins with.
    pub fn first_run_on(&self, symbols: &[Symbol]) -> Option<usize> {
        let mut found = None;
        self.sets
            .for_each_call(symbols, |index, call, rest| found = self.runs_into(call, rest).then_some(index).or(found));
        found
    }

    /// Sorts productions into groups that can be factored independently.
    pub fn groups(&self, productions: &[Production]) -> Vec<Vec<Production>> {
        if self.pass == Pass::CommonPrefixes {
            return group_by(productions.iter().cloned(), |production| {
                (production.guard, head_of(&production.symbols).cloned())
            });
        }
        // Productions are linked through the first one to claim each token, or ε.
        let mut leader: Vec<usize> = (0..productions.len()).collect();
        let find = |leader: &[usize], mut index: usize| {
            while leader[index] != index {
                index = leader[index];
            }
            index
        };
        let firsts: Vec<First> = productions.iter().map(|production| self.sets.first_of(&production.symbols)).collect();
        let contested = contested_tokens(&firsts);
        let mut claimed = HashMap::new();
        for (index, (production, first)) in productions.iter().zip(&firsts).enumerate() {
            for claim in first.tokens.intersection(&contested).iter().map(Some).chain(first.nullable.then_some(None)) {
                let (ours, theirs) =
                    (find(&leader, index), find(&leader, *claimed.entry((production.guard, claim)).or_insert(index)));
                leader[ours.max(theirs)] = ours.min(theirs);
            }
        }
        let groups = group_by(0..productions.len(), |&index| find(&leader, index));
        groups.into_iter().map(|group| group.into_iter().map(|index| productions[index].clone()).collect()).collect()
    }

    pub fn needs_work(&self, root: NonterminalId, group: &[Production]) -> bool {
        if group.iter().any(|production| self.first_run_on(&production.symbols).is_some()) {
            return true;
        }
        let readings: Vec<Reading> =
            group.iter().map(|production| Reading::new(production.symbols.clone(), production.origin)).collect();
        let shares_a_head = group_by(&readings, |reading| reading.head()).len() < readings.len();
        shares_a_head
            || matches!(
                self.judge(root, &readings, self.bnf.nonterminals[root].lookahead),
                Verdict::Open(_) | Verdict::Split(..)
            )
    }

    /// Judges readings that end `root`, and may look at `lookahead` tokens.
    pub fn judge(&self, root: NonterminalId, readings: &[Reading], lookahead: usize) -> Verdict {
        let groups = group_by(readings, |reading| reading.head().map(without_arguments));
        let firsts: Vec<First> = groups.iter().map(|group| self.first_of_any(group)).collect();
        let mut contested = contested_tokens(&firsts);
        if self.pass == Pass::AcrossRules && lookahead > 1 {
            let numbered = || {
                groups
                    .iter()
                    .enumerate()
                    .flat_map(|(index, group)| group.iter().map(move |reading| (index, &reading.symbols[..])))
            };
            let is_open = |&(column, gaps): &(TokenId, Gaps)| {
                self.lookahead.decide(root, numbered(), (self.sets.columns.written(column), gaps), lookahead).is_none()
            };
            contested = contested.entries().filter(is_open).collect();
        }
        let nullable: Vec<&First> = firsts.iter().filter(|first| first.nullable).collect();
        let ends_twice = |first: &First| {
            let can_both_end = |other: &&&First| {
                other.barred.is_empty() || other.barred.union(&first.barred) != TokenSet::all(self.bnf.token_count)
            };
            first.nullable && nullable.iter().filter(can_both_end).nth(1).is_some()
        };

        let mut in_doubt: Vec<Option<Symbol>> = Vec::new();
        let mut candidates = Vec::new();
        for (group, first) in groups.iter().zip(&firsts) {
            let head = group[0].head().and_then(Symbol::call);
            let runs_on = head.is_some_and(|call| {
                group.iter().any(|reading| self.runs_into(call, &self.sets.first_of(reading.after_head())))
            });
            if runs_on || first.tokens.intersects(&contested) || ends_twice(first) {
                in_doubt.push(group[0].head().map(without_arguments));
                candidates.extend(
                    head.filter(|call| self.can_open(call.target)).map(|call| (self.height(group), call.target)),
                );
            }
        }
        let condition = in_doubt.iter().flatten().find_map(Symbol::condition);
        if let Some(condition) = condition.filter(|_| self.pass == Pass::AcrossRules) {
            return Verdict::Split(condition.clone(), in_doubt);
        }
        // Opening the highest heads first finds a shared rule before it is opened itself.
        match candidates.iter().map(|&(height, _)| height).max() {
            Some(highest) => Verdict::Open(
                candidates.into_iter().filter(|&(height, _)| height == highest).map(|(_, id)| id).collect(),
            ),
            None if !in_doubt.is_empty() && self.pass == Pass::AcrossRules => Verdict::Stuck,
            None => Verdict::Distinct,
        }
    }

    fn first_of_any(&self, readings: &[&Reading]) -> First {
        let mut any = First::default();
        readings.iter().for_each(|reading| _ = any.add(&self.sets.first_of(&reading.symbols)));
        any
    }

    /// A head that can be passed counts as higher than what lies behind it.
    fn height(&self, readings: &[&Reading]) -> usize {
        let leading = readings
            .iter()
            .flat_map(|reading| self.sets.leading(&reading.symbols).iter().filter_map(Symbol::call).enumerate());
        leading.map(|(depth, call)| self.heights[call.target] + depth).max().unwrap_or(0)
    }
}

/// Slots that are yet to be saved have no names that readings share, so heads are compared without them.
pub fn without_arguments(head: &Symbol) -> Symbol {
    match head {
        Symbol::Call(call) => Symbol::Call(Call { arguments: Vec::new(), ..*call }),
        _ => head.clone(),
    }
}
