//! Nullable and FIRST.

use super::columns::Columns;
use super::{Bnf, Call, Condition, Level, NonterminalId, Symbol};
use crate::grammar::{RuleId, TokenId, TokenSet};
use crate::support::graph::{Graph, fixpoint};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedMap;

/// How a string of symbols can begin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct First {
    pub tokens: TokenSet,
    pub nullable: bool,
    /// If it is nullable, the tokens before which its conditions do not let it match nothing.
    pub barred: TokenSet,
}

impl First {
    fn of_nothing() -> Self {
        First { nullable: true, ..First::default() }
    }

    /// Lets it also begin as `other` does. Returns whether that is a change.
    pub fn add(&mut self, other: &First) -> bool {
        let grew = self.tokens.add_all(&other.tokens);
        if !other.nullable {
            return grew;
        }
        let barred = if self.nullable { self.barred.intersection(&other.barred) } else { other.barred.clone() };
        let changed = grew || !self.nullable || barred != self.barred;
        (self.nullable, self.barred) = (true, barred);
        changed
    }
}

/// A set of tokens for each nonterminal.
pub type TokensOf = IdVec<NonterminalId, TokenSet>;

#[derive(Debug)]
pub struct Sets {
    pub first: IdVec<NonterminalId, First>,
    pub columns: Columns,
    /// The tokens that begin an infix or postfix operator, for rules that have any.
    operators: SortedMap<RuleId, TokenSet>,
    /// Those that have no column of their own, so that their names must stand for them.
    soft_keywords: Vec<(TokenId, TokenId)>,
}

impl Sets {
    /// The sets of tokens, as a textbook has them.
    pub fn of(bnf: &Bnf) -> Self {
        Sets::with(bnf, None)
    }

    /// The sets of [`Columns`], from which choices are made.
    pub fn of_columns(bnf: &Bnf) -> Self {
        Sets::with(bnf, Some(Columns::new(bnf)))
    }

    fn with(bnf: &Bnf, columns: Option<Columns>) -> Self {
        let has_columns = columns.is_some();
        let mut sets = Sets {
            first: bnf.nonterminals.map(|_| First::default()),
            columns: columns.unwrap_or_default(),
            operators: SortedMap::new(),
            soft_keywords: if has_columns { Vec::new() } else { bnf.soft_keywords.clone() },
        };
        fixpoint(&bnf.call_graph(), |id| {
            let (nonterminal, mut changed) = (&bnf.nonterminals[id], false);
            for production in &nonterminal.productions {
                let mut found = sets.first_of(&production.symbols);
                if has_columns && nonterminal.attempt.is_some() {
                    found.tokens = sets.columns.within(id, &found.tokens);
                }
                changed |= sets.first[id].add(&found);
            }
            changed
        });
        for (id, nonterminal) in bnf.nonterminals.entries().filter(|(_, nonterminal)| nonterminal.has_guards()) {
            sets.operators.or_default(nonterminal.rule).add_all(&sets.first[id].tokens);
        }
        sets
    }

    pub fn is_nullable(&self, symbol: &Symbol) -> bool {
        match symbol {
            Symbol::Token(..) => false,
            Symbol::Call(call) => self.first[call.target].nullable,
            Symbol::Mark(_) | Symbol::Require(_) | Symbol::Forbid(..) => true,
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
        let mut first = First::of_nothing();
        self.leading(symbols).iter().rev().for_each(|symbol| self.prepend(symbol, &mut first));
        first
    }

    pub fn barred_by(&self, condition: &Condition) -> TokenSet {
        condition.surely_barred(&self.soft_keywords)
    }

    /// `set` without any column of `tokens`.
    pub fn without(&self, set: &TokenSet, tokens: &TokenSet) -> TokenSet {
        if tokens.is_empty() { set.clone() } else { set.without(&self.columns.spread(tokens)) }
    }

    /// What can come first in `first`, if `follow` can come after it.
    pub fn then(&self, first: &First, follow: &TokenSet) -> TokenSet {
        if first.nullable { self.without(follow, &first.barred).union(&first.tokens) } else { first.tokens.clone() }
    }

    /// Makes `rest` the beginning of `symbol` and then itself.
    fn prepend(&self, symbol: &Symbol, rest: &mut First) {
        let mut bar = |barred: &TokenSet| {
            if !barred.is_empty() {
                rest.tokens = self.without(&rest.tokens, barred);
                rest.barred.add_all(barred);
            }
        };
        match symbol {
            Symbol::Token(token, _) => *rest = First { tokens: self.columns.of_token(*token), ..First::default() },
            Symbol::Call(call) if self.first[call.target].nullable => {
                bar(&self.first[call.target].barred);
                rest.tokens.add_all(&self.first[call.target].tokens);
            }
            Symbol::Call(call) => rest.clone_from(&self.first[call.target]),
            Symbol::Require(condition) => bar(&self.barred_by(condition)),
            Symbol::Mark(_) | Symbol::Forbid(..) => {}
        }
    }

    /// Calls `visit` on each symbol, last to first, with its index and how the rest begins.
    pub fn for_each_symbol<'a>(&self, symbols: &'a [Symbol], mut visit: impl FnMut(usize, &'a Symbol, &First)) {
        let mut rest = First::of_nothing();
        for (index, symbol) in symbols.iter().enumerate().rev() {
            visit(index, symbol, &rest);
            self.prepend(symbol, &mut rest);
        }
    }

    pub fn for_each_call<'a>(&self, symbols: &'a [Symbol], mut visit: impl FnMut(usize, &'a Call, &First)) {
        self.for_each_symbol(symbols, |index, symbol, rest| {
            symbol.call().into_iter().for_each(|it| visit(index, it, rest))
        });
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

    /// For each nonterminal, the calls that can end it.
    pub fn ends<'a>(&self, bnf: &'a Bnf) -> IdVec<NonterminalId, Vec<&'a Call>> {
        let ends = bnf.nonterminals.iter().map(|nonterminal| {
            let trailing = nonterminal.productions.iter().flat_map(|production| self.trailing(&production.symbols));
            trailing.filter_map(Symbol::call).collect()
        });
        ends.collect()
    }

    /// Adds to each set those of the calls that can end its nonterminal, as `pass` lets them through.
    pub fn gather_from_ends(&self, bnf: &Bnf, sets: &mut TokensOf, pass: impl Fn(&Call, &TokenSet) -> TokenSet) {
        let ends = self.ends(bnf);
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
