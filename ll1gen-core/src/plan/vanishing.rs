//! Finds the routines that, for most tokens, only call others that do nothing.
//!
//! After an operand, a parser asks each level of operators in turn whether the token is its own.
//! For a token that none of them has, it can return at once.

use super::{CallKind, Routine, Step};
use crate::bnf::NonterminalId;
use crate::grammar::TokenId;
use crate::support::graph::{Graph, post_order};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedSet;

/// To list more tokens than this takes more room than it saves time.
const MOST_TOKENS: usize = 64;

#[derive(Clone, Debug)]
pub struct Vanishing {
    /// The tokens for which it may do something. The invalid one is among them, so a probe takes each call.
    pub unless: SortedSet<TokenId>,
    /// How many of its calls would nest, and count towards the depth limit.
    pub depth: u8,
}

pub fn of(routines: &IdVec<NonterminalId, Routine>) -> IdVec<NonterminalId, Option<Vanishing>> {
    let default = |routine: &Routine| {
        let steps = routine.alternatives[routine.default?].steps.iter();
        steps.map(|step| if let Step::Call(call) = step { Some((call.target, call.kind)) } else { None }).collect()
    };
    let calls: IdVec<NonterminalId, Option<Vec<_>>> = routines.map(default);
    let graph: Graph<NonterminalId> = calls.map(|calls| calls.iter().flatten().map(|call| call.0).collect());
    let mut found: IdVec<NonterminalId, Option<Vanishing>> = routines.map(|_| None);
    for id in post_order(&graph, routines.ids()) {
        let unless = routines[id].branches.iter().map(|branch| branch.0).chain([TokenId::INVALID]).collect();
        let add = |mut all: Vanishing, &(target, kind): &(NonterminalId, CallKind)| {
            let inner = found[target].as_ref()?;
            all.unless.extend(&inner.unless);
            all.depth = all.depth.max(inner.depth.checked_add(u8::from(kind == CallKind::Counted))?);
            Some(all)
        };
        let own = calls[id].as_ref().and_then(|calls| calls.iter().try_fold(Vanishing { unless, depth: 0 }, add));
        found[id] = own.filter(|own| own.unless.len() <= MOST_TOKENS);
    }
    // One that has no call to spare needs no shortcut.
    routines.ids().filter(|&id| graph[id].is_empty()).for_each(|id| found[id] = None);
    found
}
