//! The shortest input that each nonterminal matches.

use super::{Bnf, NonterminalId, Symbol};
use crate::grammar::TokenId;
use crate::support::graph::fixpoint;
use crate::support::ids::IdVec;

/// A token outweighs any sensible number of calls. Calls still count, so that
/// following the cheapest productions always ends.
const TOKEN_COST: u64 = 1 << 10;
const NEVER: u64 = u64::MAX;

#[derive(Debug)]
pub struct Shortest {
    /// The cost of each nonterminal, and the production that has it.
    best: IdVec<NonterminalId, (u64, usize)>,
}

impl Shortest {
    pub fn of(bnf: &Bnf) -> Self {
        let mut shortest = Shortest { best: bnf.nonterminals.map(|_| (NEVER, 0)) };
        fixpoint(&bnf.call_graph(), |id| {
            let costs = bnf.nonterminals[id]
                .productions
                .iter()
                .map(|production| shortest.cost(&production.symbols).saturating_add(1));
            let best = costs.zip(0..).min().unwrap_or((NEVER, 0));
            std::mem::replace(&mut shortest.best[id], best) != best
        });
        shortest
    }

    /// The index of the production that finishes `id` soonest.
    pub fn production(&self, id: NonterminalId) -> usize {
        self.best[id].1
    }

    /// A measure of the shortest input that `symbols` match.
    pub fn cost(&self, symbols: &[Symbol]) -> u64 {
        let costs = symbols.iter().map(|symbol| match symbol {
            Symbol::Token(..) => TOKEN_COST,
            Symbol::Call(call) => self.best[call.target].0,
            Symbol::Mark(_) | Symbol::Require(_) | Symbol::Forbid(..) => 0,
        });
        costs.fold(0, u64::saturating_add)
    }

    /// About how many tokens that input has.
    pub fn least_tokens(&self, symbols: &[Symbol]) -> u64 {
        self.cost(symbols) / TOKEN_COST
    }

    /// The shortest input that `symbols` match.
    pub fn sentence(&self, bnf: &Bnf, symbols: &[Symbol]) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        let mut pending: Vec<&Symbol> = symbols.iter().rev().collect();
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token, _) => tokens.push(*token),
                // A grammar as written may have rules that no input can finish.
                Symbol::Call(call) if self.best[call.target].0 == NEVER => {}
                Symbol::Call(call) => {
                    pending.extend(
                        bnf.nonterminals[call.target].productions[self.production(call.target)].symbols.iter().rev(),
                    );
                }
                Symbol::Mark(_) | Symbol::Require(_) | Symbol::Forbid(..) => {}
            }
        }
        tokens
    }
}
