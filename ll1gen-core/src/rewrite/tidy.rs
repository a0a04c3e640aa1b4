//! Cleans up after a pass. `known` is how many nonterminals there were before it.

use crate::bnf::{Bnf, Call, Mark, NonterminalId, Slot, Symbol, tidy_slots};
use crate::grammar::Grammar;
use crate::support::graph::{fixpoint, reachable};
use crate::support::ids::{Id, IdVec};
use crate::support::sort::Sort;
use std::collections::{HashMap, HashSet};

/// Beyond this, primes are too hard to count and a number is used.
const MOST_PRIMES: usize = 3;

/// Replaces each call of a new nonterminal that has no choice to make by its
/// production, unless that would copy several symbols.
pub fn inline_new(bnf: &mut Bnf, known: usize) {
    let is_live = reachable(&bnf.call_graph(), bnf.starts.clone());
    let mut uses = bnf.nonterminals.map(|_| 0);
    for call in
        bnf.nonterminals.entries().filter(|(id, _)| is_live[*id]).flat_map(|(_, nonterminal)| nonterminal.calls())
    {
        uses[call.target] += 1;
    }
    let inlined: IdVec<NonterminalId, _> = (bnf.nonterminals.entries())
        .map(|(id, nonterminal)| match &nonterminal.productions[..] {
            [only]
                if id.index() >= known
                    && (uses[id] == 1 || only.symbols.iter().filter_map(Symbol::origin).count() <= 1) =>
            {
                Some(only.clone())
            }
            _ => None,
        })
        .collect();
    for id in bnf.nonterminals.ids().filter(|&id| is_live[id] && inlined[id].is_none()) {
        let parameters = bnf.nonterminals[id].parameters;
        for production in &mut bnf.nonterminals[id].productions {
            let mut first_free = slots_in(&production.symbols).max(parameters);
            let mut pending: Vec<Symbol> = production.symbols.drain(..).rev().collect();
            while let Some(symbol) = pending.pop() {
                match symbol.call().and_then(|call| Some((call, inlined[call.target].as_ref()?))) {
                    Some((call, body)) => {
                        pending.extend(call.splice(body, first_free).into_iter().rev());
                        first_free += slots_in(&body.symbols);
                    }
                    None => production.symbols.push(symbol),
                }
            }
        }
    }
}

/// One more than the highest slot that `symbols` save.
fn slots_in(symbols: &[Symbol]) -> u32 {
    let saved = symbols
        .iter()
        .filter_map(|symbol| if let Symbol::Mark(Mark::Save(slot)) = symbol { Some(slot.0 + 1) } else { None });
    saved.max().unwrap_or(0)
}

/// Names what is new, drops what is unused, and puts helpers after their rule.
pub fn finish(bnf: &mut Bnf, grammar: &Grammar, known: usize) {
    let is_live = reachable(&bnf.call_graph(), bnf.starts.clone());
    let mut order: Vec<NonterminalId> = bnf.nonterminals.ids().filter(|&id| is_live[id] || bnf.keeps_unused).collect();
    name_new(bnf, grammar, &order, known);
    order.order_by(|&id| bnf.nonterminals[id].rule);
    let new_ids: HashMap<NonterminalId, NonterminalId> =
        order.iter().enumerate().map(|(index, &id)| (id, Id::new(index))).collect();
    bnf.nonterminals = order.iter().map(|&id| bnf.nonterminals[id].clone()).collect();
    let targets =
        bnf.nonterminals.iter_mut().flat_map(|nonterminal| nonterminal.calls_mut()).map(|call| &mut call.target);
    for id in targets.chain(&mut bnf.starts) {
        *id = new_ids[id];
    }
    drop_unread_parameters(bnf);
}

/// A new nonterminal arrives with the name it would like, often that of its source.
fn name_new(bnf: &mut Bnf, grammar: &Grammar, live: &[NonterminalId], known: usize) {
    let mut taken: HashSet<String> = (grammar.rules.iter().map(|rule| &rule.name))
        .chain(grammar.tokens.iter().map(|token| &token.spelling))
        .chain(bnf.nonterminals.iter().take(known).map(|nonterminal| &nonterminal.name))
        .cloned()
        .collect();
    let mut tries: HashMap<String, usize> = HashMap::new();
    let originals = taken.clone();
    let mut kept: HashSet<String> =
        live.iter().filter(|id| id.index() < known).map(|&id| bnf.nonterminals[id].name.clone()).collect();
    for &id in live.iter().filter(|id| id.index() >= known) {
        let wanted = bnf.nonterminals[id].name.clone();
        // The copy of a rule takes its name if nothing uses the rule itself any more.
        if !bnf.nonterminals[id].is_helper && kept.insert(wanted.clone()) {
            continue;
        }
        let stem = wanted.trim_end_matches('\'');
        let tried = tries.entry(wanted.clone()).or_default();
        bnf.nonterminals[id].name = loop {
            let primes = wanted.len() - stem.len() + *tried;
            let name = match *tried {
                0 => wanted.clone(),
                _ if !originals.contains(&wanted) => format!("{stem}{}", *tried + 1),
                _ if primes <= MOST_PRIMES => format!("{stem}{}", "'".repeat(primes)),
                _ => format!("{stem}_{primes}"),
            };
            *tried += 1;
            if taken.insert(name.clone()) {
                break name;
            }
        };
    }
}

/// The tail of a rule that makes no node has no use for the position it is given.
fn drop_unread_parameters(bnf: &mut Bnf) {
    let mut is_read = bnf.nonterminals.map(|nonterminal| vec![false; nonterminal.parameters as usize]);
    let kept = |call: &Call, is_read: &[bool]| -> Vec<Slot> {
        call.arguments.iter().zip(is_read).filter(|(_, is_read)| **is_read).map(|(slot, _)| *slot).collect()
    };
    fixpoint(&bnf.call_graph(), |id| {
        let mut found = is_read[id].clone();
        let mut read = |slot: &mut Slot| found.get_mut(slot.0 as usize).into_iter().for_each(|is_read| *is_read = true);
        for symbol in bnf.nonterminals[id].productions.iter().flat_map(|production| &production.symbols) {
            match symbol {
                Symbol::Call(call) => kept(call, &is_read[call.target]).iter_mut().for_each(&mut read),
                _ => symbol.clone().for_each_slot(&mut read),
            }
        }
        std::mem::replace(&mut is_read[id], found.clone()) != found
    });
    for (nonterminal, own) in bnf.nonterminals.iter_mut().zip(is_read.iter()) {
        let read_before = |index: usize| own[..index].iter().filter(|&&is_read| is_read).count() as u32;
        for call in nonterminal.calls_mut() {
            call.arguments = kept(call, &is_read[call.target]);
        }
        nonterminal.parameters = read_before(own.len());
        for production in &mut nonterminal.productions {
            for symbol in &mut production.symbols {
                symbol.for_each_slot(|slot| {
                    if (slot.0 as usize) < own.len() {
                        slot.0 = read_before(slot.0 as usize);
                    }
                });
            }
            tidy_slots(&mut production.symbols, nonterminal.parameters);
        }
    }
}
