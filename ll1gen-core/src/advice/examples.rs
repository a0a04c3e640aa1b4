//! Finds a shortest input that reaches a conflict, and how each reading goes on.

use crate::analysis::Analysis;
use crate::bnf::{Bnf, NonterminalId, Origin, Symbol};
use crate::grammar::TokenId;
use crate::support::graph::fixpoint;
use crate::support::ids::IdVec;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// A way from the start of the input to a nonterminal.
#[derive(Default)]
pub struct Context {
    /// An index into the entry points.
    pub start: usize,
    pub before: Vec<TokenId>,
    /// What the callers still have to match.
    pub after: Vec<Symbol>,
}

/// A nonterminal, and whether the token can come straight after it on this path.
type Place = (NonterminalId, bool);

/// Searches for inputs that involve one token.
pub struct Examples<'a> {
    bnf: &'a Bnf,
    analysis: &'a Analysis,
    token: TokenId,
    /// The cheapest way for each nonterminal to begin with the token: its cost and production.
    starting: IdVec<NonterminalId, Option<(u64, usize)>>,
}

impl<'a> Examples<'a> {
    pub fn new(bnf: &'a Bnf, analysis: &'a Analysis, token: TokenId) -> Self {
        let mut examples = Examples { bnf, analysis, token, starting: bnf.nonterminals.map(|_| None) };
        fixpoint(&analysis.sets.left_corners(bnf), |id| {
            let productions = bnf.nonterminals[id].productions.iter().enumerate();
            let costs = productions.filter_map(|(index, production)| {
                Some((examples.opener(&production.symbols)?.0.saturating_add(1), index))
            });
            let best = costs.min();
            std::mem::replace(&mut examples.starting[id], best) != best
        });
        examples
    }

    /// The cheapest of `symbols` to read the token first: the cost of it all, and its index.
    fn opener(&self, symbols: &[Symbol]) -> Option<(u64, usize)> {
        let options = self.analysis.sets.leading(symbols).iter().enumerate().filter_map(|(index, symbol)| {
            let own = match symbol {
                Symbol::Token(token, _) if *token == self.token => 0,
                Symbol::Call(call) => self.starting[call.target]?.0,
                _ => return None,
            };
            Some((own.saturating_add(self.analysis.shortest.cost(&symbols[index + 1..])), index))
        });
        options.min()
    }

    /// A shortest match of `symbols` that begins with the token, and where that token is written.
    pub fn going_on(&self, symbols: &[Symbol]) -> Option<(Vec<TokenId>, Origin)> {
        let mut rests = Vec::new();
        let mut symbols = symbols;
        let origin = loop {
            let (_, index) = self.opener(symbols)?;
            rests.push(&symbols[index + 1..]);
            match &symbols[index] {
                Symbol::Call(call) => {
                    symbols = &self.bnf.nonterminals[call.target].productions[self.starting[call.target]?.1].symbols
                }
                token => break token.origin()?,
            }
        };
        let rest = rests.into_iter().rev().flat_map(|rest| self.analysis.shortest.sentence(self.bnf, rest));
        Some((std::iter::once(self.token).chain(rest).collect(), origin))
    }

    /// The shortest way to `goal`; if `followed`, one on which the token can come after it.
    pub fn context(&self, goal: NonterminalId, followed: bool) -> Option<Context> {
        let Analysis { sets, shortest, .. } = self.analysis;
        let mut came_from: BTreeMap<Place, Option<(Place, usize, usize)>> = BTreeMap::new();
        let mut queue: BinaryHeap<_> =
            self.bnf.starts.iter().map(|&start| Reverse((0u64, (start, self.token == TokenId::END), None))).collect();
        let mut place = loop {
            let Reverse((cost, place @ (id, is_followed), step)) = queue.pop()?;
            if came_from.contains_key(&place) {
                continue;
            }
            came_from.insert(place, step);
            if id == goal && (is_followed || !followed) {
                break place;
            }
            for (production, written) in self.bnf.nonterminals[id].productions.iter().enumerate() {
                sets.for_each_call(&written.symbols, |index, call, rest| {
                    let is_ranked =
                        sets.ranked_after(self.bnf, call).is_some_and(|operators| operators.contains(self.token));
                    let can_follow = !is_ranked && (rest.tokens.contains(self.token) || (rest.nullable && is_followed));
                    let cost = cost.saturating_add(shortest.cost(&written.symbols[..index]));
                    queue.push(Reverse((cost, (call.target, can_follow), Some((place, production, index)))));
                });
            }
        };
        let (mut prefixes, mut after) = (Vec::new(), Vec::new());
        while let Some((caller, production, index)) = came_from[&place] {
            let symbols = &self.bnf.nonterminals[caller.0].productions[production].symbols;
            prefixes.push(&symbols[..index]);
            after.extend_from_slice(&symbols[index + 1..]);
            place = caller;
        }
        let before = prefixes.into_iter().rev().flat_map(|prefix| shortest.sentence(self.bnf, prefix)).collect();
        Some(Context { start: self.bnf.starts.iter().position(|&start| start == place.0)?, before, after })
    }
}
