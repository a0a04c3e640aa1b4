//! FOLLOW.

use super::sets::{Sets, TokensOf};
use super::{Bnf, NonterminalId, Power};
use crate::grammar::{TokenId, TokenSet};
use crate::support::graph::fixpoint;
use crate::support::ids::{Id, IdVec, define_id};
use std::collections::HashMap;

define_id!(
    /// A nonterminal, at one level at which it is called.
    UseId
);

#[derive(Default)]
struct Uses {
    all: IdVec<UseId, Use>,
    ids: HashMap<(NonterminalId, Power), UseId>,
}

struct Use {
    id: NonterminalId,
    level: Power,
    follow: TokenSet,
    /// The callers that it can end, each with the tokens that do not get through from there.
    ends: Vec<(UseId, TokenSet)>,
}

impl Uses {
    fn of(&mut self, id: NonterminalId, level: Power) -> UseId {
        let new = || self.all.push(Use { id, level, follow: TokenSet::default(), ends: Vec::new() });
        *self.ids.entry((id, level)).or_insert_with(new)
    }
}

impl Sets {
    /// FOLLOW as a textbook defines it.
    pub fn follow(&self, bnf: &Bnf) -> TokensOf {
        self.follow_by_level(bnf, false)
    }

    /// FOLLOW without what precedence settles: the operators that come after an operand, and
    /// what could only follow an operator in an operand that does not take that operator in.
    pub fn unranked_follow(&self, bnf: &Bnf) -> TokensOf {
        self.follow_by_level(bnf, true)
    }

    fn follow_by_level(&self, bnf: &Bnf, heeds_levels: bool) -> TokensOf {
        let mut uses = Uses::default();
        for &start in &bnf.starts {
            let start = uses.of(start, 1);
            uses.all[start].follow.insert(TokenId::END);
        }
        let (mut done, mut is_seen) = (0, bnf.nonterminals.map(|_| false));
        // A grammar as written may have rules that nothing reaches.
        for root in bnf.starts.iter().copied().chain(bnf.nonterminals.ids()) {
            if !is_seen[root] {
                uses.of(root, 1);
            }
            while let Some(&Use { id, level, .. }) = uses.all.get(done) {
                let caller = UseId::new(done);
                (done, is_seen[id]) = (done + 1, true);
                for production in
                    bnf.nonterminals[id].productions.iter().filter(|it| it.guard.is_none_or(|power| level <= power))
                {
                    self.for_each_call(&production.symbols, |_, call, rest| {
                        let callee = uses.of(call.target, if heeds_levels { call.level.least_power(level) } else { 1 });
                        let ranked = self.ranked_after(bnf, call).filter(|_| heeds_levels).cloned().unwrap_or_default();
                        uses.all[callee].follow.add_all(&rest.tokens.without(&ranked));
                        if rest.nullable {
                            uses.all[callee].ends.push((caller, ranked.union(&self.columns.spread(&rest.barred))));
                        }
                    });
                }
            }
        }
        let mut follow = uses.all.map(|each| each.follow.clone());
        fixpoint(&uses.all.map(|each| each.ends.iter().map(|end| end.0).collect()), |id| {
            let mut grew = false;
            for (caller, left_out) in &uses.all[id].ends {
                let inherited = follow[*caller].without(left_out);
                grew |= follow[id].add_all(&inherited);
            }
            grew
        });
        let mut united = bnf.nonterminals.map(|_| TokenSet::default());
        uses.all.entries().for_each(|(id, each)| _ = united[each.id].add_all(&follow[id]));
        united
    }
}

/// The tokens that can come just before each nonterminal; `$` stands for the start of input.
pub fn precede(bnf: &Bnf) -> TokensOf {
    let mut mirrored = bnf.clone();
    for production in mirrored.nonterminals.iter_mut().flat_map(|nonterminal| &mut nonterminal.productions) {
        production.symbols.retain(|symbol| symbol.origin().is_some());
        production.symbols.reverse();
    }
    Sets::of(&mirrored).follow(&mirrored)
}
