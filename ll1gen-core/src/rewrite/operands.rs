//! Finds the right operands of the alternatives in levels, and says which operators each takes in.
//!
//! A use of the rule is a right operand if it can end the alternative: directly, in a group, or in
//! another rule. That other rule may have further uses, so it is copied.

use super::Leeway;
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, Level, NonterminalId, Power, Symbol};
use crate::grammar::{Grammar, Rule};
use crate::spec::Associativity;
use crate::support::graph::{Graph, cycles, membership, reachable, reversed};
use crate::support::ids::IdVec;
use std::collections::HashMap;

/// The power of the level at this index.
pub fn power_of(rule: &Rule, level: usize) -> Power {
    (rule.levels.len() - level) as Power
}

/// `ranked` are the nonterminals of the rules that have levels.
pub fn mark(bnf: &mut Bnf, grammar: &Grammar, ranked: &[NonterminalId], leeway: &Leeway) {
    let written = bnf.clone();
    let sets = Sets::of(&written);
    let corners = sets.left_corners(&written);
    let recursion_of = membership(&corners, &cycles(&corners));
    let mut ends: Graph<NonterminalId> =
        sets.ends(&written).map(|calls| calls.iter().map(|call| call.target).collect());
    ranked.iter().for_each(|&id| ends[id].clear());
    let ended_by = reversed(&ends);

    for &id in ranked {
        let rule = &grammar.rules[written.nonterminals[id].rule];
        // A restriction of the rule has the same levels.
        let is_kin = |other: &NonterminalId| written.nonterminals[*other].plain == rule.plain;
        let kin: Vec<NonterminalId> = ranked.iter().copied().filter(is_kin).collect();
        let can_end_in_operand = reachable(&ended_by, kin.iter().copied());
        let follows_other_rules = !leeway.has_plain_operands && corners[id].contains(&id);
        let mut marker = Marker {
            written: &written,
            sets: &sets,
            recursion_of: &recursion_of,
            leads_on: (written.nonterminals.entries())
                .map(|(other, it)| {
                    can_end_in_operand[other] && (follows_other_rules || it.rule == written.nonterminals[id].rule)
                })
                .collect(),
            owner: id,
            kin,
            marked: HashMap::new(),
            pending: Vec::new(),
        };
        for (index, alternative) in rule.alternatives.iter().enumerate() {
            let Some(level) = alternative.level else { continue };
            let least = power_of(rule, level) + Power::from(rule.levels[level] != Associativity::Right);
            marker.production(bnf, (id, id), index, least);
        }
        while let Some((source, target, least)) = marker.pending.pop() {
            (0..written.nonterminals[source].productions.len())
                .for_each(|index| marker.production(bnf, (source, target), index, least));
        }
    }
}

struct Marker<'a> {
    written: &'a Bnf,
    sets: &'a Sets,
    recursion_of: &'a IdVec<NonterminalId, Option<usize>>,
    /// Whether to look for an operand at the end of each nonterminal.
    leads_on: IdVec<NonterminalId, bool>,
    owner: NonterminalId,
    kin: Vec<NonterminalId>,
    /// The nonterminal that has the marks for each that was written.
    marked: HashMap<(NonterminalId, Power), NonterminalId>,
    pending: Vec<(NonterminalId, NonterminalId, Power)>,
}

impl Marker<'_> {
    /// Marks a production of `target`, which is `source` or a copy of it.
    fn production(
        &mut self,
        bnf: &mut Bnf,
        (source, target): (NonterminalId, NonterminalId),
        index: usize,
        least: Power,
    ) {
        let symbols = &self.written.nonterminals[source].productions[index].symbols;
        let head = symbols.iter().position(|symbol| !symbol.is_mark());
        let first_trailing = symbols.len() - self.sets.trailing(symbols).len();
        for (position, written) in symbols.iter().enumerate() {
            let Some(mut call) = written.call().cloned() else { continue };
            let is_head = Some(position) == head;
            // A copy of a left-recursive rule recurses into itself.
            let is_recursion = is_head
                && source != target
                && self.recursion_of[source].is_some()
                && self.recursion_of[source] == self.recursion_of[call.target];
            if self.kin.contains(&call.target) {
                if position < first_trailing || is_head && source == self.owner && call.target == self.owner {
                    continue;
                }
                call.level = Level::Operand(least);
            } else if self.leads_on[call.target] && (position >= first_trailing || is_recursion) {
                call.target = self.marked(bnf, call.target, least);
            } else {
                continue;
            }
            bnf.nonterminals[target].productions[index].symbols[position] = Symbol::Call(call);
        }
    }

    fn marked(&mut self, bnf: &mut Bnf, source: NonterminalId, least: Power) -> NonterminalId {
        let written = &self.written.nonterminals;
        *self.marked.entry((source, least)).or_insert_with(|| {
            // A group of the rule itself belongs to one alternative.
            let is_own = written[source].rule == written[self.owner].rule;
            let target = if is_own { source } else { bnf.nonterminals.push(written[source].clone()) };
            self.pending.push((source, target, least));
            target
        })
    }
}
