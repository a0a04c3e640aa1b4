//! Says which productions to try first: those that fit the room left, and those not used yet.

use super::MOST_TOKENS;
use fastrand::Rng;
use ll1gen::bnf::{NonterminalId, Power};
use ll1gen::pipeline::Compiled;
use ll1gen::plan::{Plan, Step};
use ll1gen::support::graph::{Graph, reachable};
use ll1gen::support::ids::IdVec;
use std::collections::BTreeMap;

/// How much likelier a production is while no sentence has used it.
const UNUSED_WEIGHT: u64 = 8;

/// A production, by its nonterminal and its index there.
pub type ProductionId = (NonterminalId, usize);

/// A way from an entry point down to one production.
pub type Route = BTreeMap<NonterminalId, Turn>;

#[derive(Clone, Copy)]
pub struct Turn {
    pub production: usize,
    /// The call in which the route goes on; `None` at its end.
    pub step: Option<usize>,
}

pub struct Guide<'a> {
    plan: &'a Plan,
    calls: Graph<NonterminalId>,
    callers: IdVec<NonterminalId, Vec<(NonterminalId, Turn)>>,
    /// The fewest tokens that each production matches.
    lengths: IdVec<NonterminalId, Vec<u64>>,
    is_reached: IdVec<NonterminalId, Vec<bool>>,
}

impl<'a> Guide<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let (bnf, plan, shortest) = (compiled.rewriting.result(), &compiled.plan, &compiled.analysis.shortest);
        let lengths: IdVec<_, Vec<u64>> = bnf.nonterminals.map(|nonterminal| {
            let lengths = nonterminal.productions.iter().map(|production| shortest.least_tokens(&production.symbols));
            lengths.map(|length| length.min(MOST_TOKENS + 1)).collect()
        });
        let mut callers = plan.routines.map(|_| Vec::new());
        for (id, routine) in plan.routines.entries() {
            for (production, alternative) in routine.alternatives.iter().enumerate() {
                for (index, step) in alternative.steps.iter().enumerate() {
                    if let Step::Call(call) = step {
                        callers[call.target].push((id, Turn { production, step: Some(index) }));
                    }
                }
            }
        }
        let is_reached = plan.routines.map(|routine| vec![false; routine.alternatives.len()]);
        Guide { plan, calls: bnf.call_graph(), callers, lengths, is_reached }
    }

    pub fn least_tokens(&self, id: NonterminalId) -> u64 {
        self.length((id, self.plan.routines[id].shortest))
    }

    pub fn length(&self, (id, index): ProductionId) -> u64 {
        self.lengths[id][index]
    }

    pub fn note_reached(&mut self, productions: &[ProductionId]) {
        productions.iter().for_each(|&(id, index)| self.is_reached[id][index] = true);
    }

    /// The unused productions that `roots` lead to.
    pub fn unreached(&self, roots: &[NonterminalId]) -> Vec<ProductionId> {
        let is_below = reachable(&self.calls, roots.iter().copied());
        let ids = self.is_reached.ids().filter(|&id| is_below[id]);
        let productions = ids.flat_map(|id| (0..self.is_reached[id].len()).map(move |index| (id, index)));
        productions.filter(|&(id, index)| !self.is_reached[id][index]).collect()
    }

    /// A route to some unused production. It is not always the shortest, which `greedy` or a mode may bar.
    pub fn route(&self, root: NonterminalId, random: &mut Rng) -> Route {
        let mut route = Route::new();
        let goal = take_any(&mut self.unreached(&[root]), random);
        let mut frontier = Vec::from_iter(goal.map(|(id, production)| (id, Turn { production, step: None })));
        while let Some((id, turn)) = take_any(&mut frontier, random).filter(|_| !route.contains_key(&root)) {
            if !route.contains_key(&id) && self.length((id, turn.production)) <= MOST_TOKENS {
                route.insert(id, turn);
                frontier.extend(&self.callers[id]);
            }
        }
        route
    }

    /// The productions of `id` that `level` admits, in the order in which to try them.
    pub fn order(&self, id: NonterminalId, level: Power, room: u64, random: &mut Rng) -> Vec<usize> {
        let alternatives = &self.plan.routines[id].alternatives;
        let room = room.max(self.least_tokens(id));
        let admitted = (0..alternatives.len()).filter(|&index| {
            alternatives[index].guard.is_none_or(|power| level <= power) && self.length((id, index)) <= MOST_TOKENS
        });
        let mut ranked: Vec<(u64, u64, usize)> = admitted
            .map(|index| {
                let length = self.length((id, index));
                // With room to spare, a production that can fill it is likelier than one that ends here.
                let can_grow = alternatives[index].calls().next().is_some();
                let weight = if can_grow { 1 + room.saturating_sub(length) / 3 } else { 1 };
                let weight = if self.is_reached[id][index] { weight } else { weight * UNUSED_WEIGHT };
                (length.saturating_sub(room), u64::from(random.u32(..)) / weight, index)
            })
            .collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|(_, _, index)| index).collect()
    }
}

fn take_any<T>(items: &mut Vec<T>, random: &mut Rng) -> Option<T> {
    (!items.is_empty()).then(|| items.swap_remove(random.u64(..items.len() as u64) as usize))
}
