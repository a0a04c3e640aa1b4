//! Sorts calls into jumps, which stay within a loop, and those that can recurse.

use super::CallKind;
use crate::bnf::{Bnf, Call, Level, Mark, NonterminalId, Production, Symbol};
use crate::support::graph::{Graph, cycles, fixpoint, membership};
use crate::support::ids::IdVec;

pub struct Calls {
    pub takes_level: IdVec<NonterminalId, bool>,
    pub loops: Vec<Vec<NonterminalId>>,
    pub loop_of: IdVec<NonterminalId, Option<usize>>,
    recursion_of: IdVec<NonterminalId, Option<usize>>,
    /// How often each nonterminal is called from outside its loop.
    entries: IdVec<NonterminalId, usize>,
    /// Whether it is a helper that needs no function of its own.
    is_helper: IdVec<NonterminalId, bool>,
    is_try: IdVec<NonterminalId, bool>,
}

impl Calls {
    pub fn of(bnf: &Bnf) -> Self {
        let graph = bnf.call_graph();
        let is_try = bnf.nonterminals.map(|nonterminal| nonterminal.attempt.is_some());
        let mut takes_level = bnf.nonterminals.map(|nonterminal| nonterminal.has_guards());
        fixpoint(&graph, |id| {
            let passes_on =
                bnf.nonterminals[id].calls().any(|call| call.level == Level::Inherited && takes_level[call.target]);
            passes_on && !std::mem::replace(&mut takes_level[id], true)
        });
        let tails: Graph<NonterminalId> = bnf.nonterminals.map(|nonterminal| {
            let tails = nonterminal.productions.iter().filter_map(|production| tail_call(production, &takes_level));
            tails.map(|call| call.target).filter(|&target| !is_try[target]).collect()
        });
        let loops = cycles(&tails);
        let mut calls = Calls {
            loop_of: membership(&tails, &loops),
            recursion_of: membership(&graph, &cycles(&graph)),
            entries: graph.map(|_| 0),
            is_helper: bnf.nonterminals.map(|nonterminal| nonterminal.is_helper && nonterminal.attempt.is_none()),
            is_try,
            takes_level,
            loops,
        };
        for (caller, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                for call in production.symbols.iter().filter_map(Symbol::call) {
                    calls.entries[call.target] += usize::from(!calls.is_jump(caller, production, call));
                }
            }
        }
        calls
    }

    /// The members of the loop that `id` is in, or else `id` alone.
    pub fn members<'a>(&'a self, id: &'a NonterminalId) -> &'a [NonterminalId] {
        self.loop_of[*id].map_or(std::slice::from_ref(id), |index| &self.loops[index])
    }

    fn is_jump(&self, caller: NonterminalId, production: &Production, call: &Call) -> bool {
        let is_tail = tail_call(production, &self.takes_level).is_some_and(|tail| std::ptr::eq(tail, call));
        is_tail && self.loop_of[caller].is_some() && self.loop_of[caller] == self.loop_of[call.target]
    }

    /// The kind of `call`, which is part of `production`.
    pub fn kind(&self, caller: NonterminalId, production: &Production, call: &Call) -> CallKind {
        if self.is_jump(caller, production, call) {
            return CallKind::Jump;
        }
        let can_recurse =
            self.recursion_of[caller].is_some() && self.recursion_of[caller] == self.recursion_of[call.target];
        if self.is_try[call.target] || can_recurse && !self.is_part_of_its_caller(call.target) {
            CallKind::Counted
        } else {
            CallKind::Plain
        }
    }

    /// Whether it is a group, option or repetition that only one place enters.
    /// No recursion consists of such calls alone, since nothing would lead into it.
    pub fn is_part_of_its_caller(&self, id: NonterminalId) -> bool {
        let members = self.members(&id);
        members.iter().all(|&member| self.is_helper[member])
            && members.iter().map(|&member| self.entries[member]).sum::<usize>() == 1
    }
}

/// The call after which `production` only closes and tags, if a loop can keep the level for it.
fn tail_call<'a>(production: &'a Production, takes_level: &IdVec<NonterminalId, bool>) -> Option<&'a Call> {
    let last = production
        .symbols
        .iter()
        .rfind(|symbol| !matches!(symbol, Symbol::Mark(Mark::Close { .. } | Mark::Field { .. })));
    last?.call().filter(|call| match call.level {
        Level::Any => !takes_level[call.target],
        Level::Inherited => true,
        Level::Operand(_) => false,
    })
}
