//! Nullable, FIRST and FOLLOW.

use super::{Bnf, Call, Level, NonterminalId, Production, Symbol};
use crate::grammar::{RuleId, TokenId, TokenSet};
use crate::support::graph::{Graph, fixpoint};
use crate::support::ids::IdVec;
use std::collections::BTreeMap;

/// How a string of symbols can begin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct First {
    pub tokens: TokenSet,
    pub nullable: bool,
}

/// A set of tokens for each nonterminal.
pub type TokensOf = IdVec<NonterminalId, TokenSet>;

#[derive(Debug)]
pub struct Sets {
    pub first: IdVec<NonterminalId, First>,
    /// The tokens that begin an infix or postfix operator, for rules that have any.
    operators: BTreeMap<RuleId, TokenSet>,
}

impl Sets {
    pub fn of(bnf: &Bnf) -> Self {
        let mut sets = Sets { first: bnf.nonterminals.map(|_| First::default()), operators: BTreeMap::new() };
        fixpoint(&bnf.call_graph(), |id| {
            let mut changed = false;
            for production in &bnf.nonterminals[id].productions {
                let found = sets.first_of(&production.symbols);
                changed |= sets.first[id].tokens.add_all(&found.tokens) || (found.nullable && !sets.first[id].nullable);
                sets.first[id].nullable |= found.nullable;
            }
            changed
        });
        let loops = bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.has_guards());
        sets.operators = loops.map(|(id, nonterminal)| (nonterminal.rule, sets.first[id].tokens.clone())).collect();
        sets
    }

    pub fn is_nullable(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Token(..) => false,
            Symbol::Call(call) => self.first[call.target].nullable,
            Symbol::Mark(_) | Symbol::Forbid(..) => true,
        }
    }

    /// The symbols that can read the first token: the nullable ones and the next.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|symbol| !self.is_nullable(symbol)).map_or(symbols, |solid| &symbols[..=solid])
    }

    /// The symbols that can read the last token.
    pub fn trailing<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        &symbols[symbols.iter().rposition(|symbol| !self.is_nullable(symbol)).unwrap_or(0)..]
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> First {
        let mut first = First { tokens: TokenSet::default(), nullable: true };
        for symbol in self.leading(symbols) {
            self.prepend(symbol, &mut first);
        }
        first
    }

    /// Adds what `symbol` begins with, and whether it can be passed.
    fn prepend(&self, symbol: &Symbol, first: &mut First) {
        match symbol {
            Symbol::Token(token, _) => _ = first.tokens.insert(*token),
            Symbol::Call(call) => _ = first.tokens.add_all(&self.first[call.target].tokens),
            Symbol::Mark(_) | Symbol::Forbid(..) => {}
        }
        first.nullable &= self.is_nullable(symbol);
    }

    /// Calls `visit` on each call, last to first, with its index and how the rest begins.
    pub fn for_each_call<'a>(&self, symbols: &'a [Symbol], mut visit: impl FnMut(usize, &'a Call, &First)) {
        let mut rest = First { tokens: TokenSet::default(), nullable: true };
        for (index, symbol) in symbols.iter().enumerate().rev() {
            if let Symbol::Call(call) = symbol {
                visit(index, call, &rest);
            }
            if !self.is_nullable(symbol) {
                rest.tokens = TokenSet::default();
            }
            self.prepend(symbol, &mut rest);
        }
    }

    /// The tokens for which precedence says whether this call or its caller goes on.
    pub fn ranked_after(&self, bnf: &Bnf, call: &Call) -> Option<&TokenSet> {
        let is_operand = matches!(call.level, Level::Operand(_));
        self.operators.get(&bnf.nonterminals[call.target].rule).filter(|_| is_operand)
    }

    /// For each nonterminal, the ones that it can call before reading a token.
    pub fn left_corners(&self, bnf: &Bnf) -> Graph<NonterminalId> {
        bnf.nonterminals.map(|nonterminal| {
            let leading = nonterminal.productions.iter().flat_map(|production| self.leading(&production.symbols));
            leading.filter_map(Symbol::call).map(|call| call.target).collect()
        })
    }

    /// FOLLOW as a textbook defines it.
    pub fn follow(&self, bnf: &Bnf) -> TokensOf {
        self.follow_except(bnf, |_| None)
    }

    /// FOLLOW without the operators that come after an operand, which are no conflict.
    pub fn unranked_follow(&self, bnf: &Bnf) -> TokensOf {
        self.follow_except(bnf, |call| self.ranked_after(bnf, call))
    }

    fn follow_except<'a>(&self, bnf: &Bnf, left_out: impl Fn(&Call) -> Option<&'a TokenSet>) -> TokensOf {
        let passed =
            |tokens: &TokenSet, call: &Call| left_out(call).map_or_else(|| tokens.clone(), |out| tokens.without(out));
        let mut follow = bnf.nonterminals.map(|_| TokenSet::default());
        let mut ends_of: IdVec<NonterminalId, Vec<(NonterminalId, &Call)>> = bnf.nonterminals.map(|_| Vec::new());
        for &start in &bnf.starts {
            follow[start].insert(TokenId::END);
        }
        for (caller, nonterminal) in bnf.nonterminals.entries() {
            for Production { symbols, .. } in &nonterminal.productions {
                self.for_each_call(symbols, |_, call, rest| {
                    follow[call.target].add_all(&passed(&rest.tokens, call));
                    if rest.nullable {
                        ends_of[call.target].push((caller, call));
                    }
                });
            }
        }
        fixpoint(&ends_of.map(|ends| ends.iter().map(|&(caller, _)| caller).collect()), |id| {
            let mut grew = false;
            for &(caller, call) in &ends_of[id] {
                let inherited = passed(&follow[caller], call);
                grew |= follow[id].add_all(&inherited);
            }
            grew
        });
        follow
    }

    /// Adds to each set those of the calls that can end its nonterminal, as `pass` lets them through.
    pub fn gather_from_ends(&self, bnf: &Bnf, sets: &mut TokensOf, pass: impl Fn(&Call, &TokenSet) -> TokenSet) {
        let ends: IdVec<NonterminalId, Vec<&Call>> = (bnf.nonterminals.iter())
            .map(|nonterminal| {
                let trailing = nonterminal.productions.iter().flat_map(|production| self.trailing(&production.symbols));
                trailing.filter_map(Symbol::call).collect()
            })
            .collect();
        fixpoint(&ends.map(|calls| calls.iter().map(|call| call.target).collect()), |id| {
            let mut grew = false;
            for call in &ends[id] {
                let gathered = pass(call, &sets[call.target]);
                grew |= sets[id].add_all(&gathered);
            }
            grew
        });
    }
}

/// The tokens that can come just before each nonterminal; `$` stands for the start of input.
pub fn precede(bnf: &Bnf) -> TokensOf {
    let mut mirrored = bnf.clone();
    for production in mirrored.nonterminals.iter_mut().flat_map(|nonterminal| &mut nonterminal.productions) {
        production.symbols.reverse();
    }
    Sets::of(&mirrored).follow(&mirrored)
}
