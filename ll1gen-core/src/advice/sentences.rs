//! Lists short inputs that go on with a token, to see whether a fix loses any.

use crate::analysis::Analysis;
use crate::bnf::{Bnf, Symbol};
use crate::grammar::TokenId;
use crate::support::sorted::SortedSet;
use std::collections::VecDeque;

const MOST_SENTENCES: usize = 150;
const MOST_STEPS: usize = 4000;
/// Every way is tried for this many tokens. The rest is as short as it can be.
const VARIED_TOKENS: usize = 5;
const LONGEST: u64 = 200;

/// Some of what `symbols` match that begins with `first`, the shortest first.
pub fn beginning_with(bnf: &Bnf, analysis: &Analysis, symbols: &[&Symbol], first: TokenId) -> Vec<Vec<TokenId>> {
    let mut found = SortedSet::new();
    let mut pending: VecDeque<(Vec<TokenId>, Vec<Symbol>)> =
        VecDeque::from([(Vec::new(), symbols.iter().copied().cloned().collect())]);
    for _ in 0..MOST_STEPS {
        let Some((mut read, mut rest)) = pending.pop_front().filter(|_| found.len() < MOST_SENTENCES) else { break };
        let calls_from = rest.iter().position(|symbol| symbol.call().is_some()).unwrap_or(rest.len());
        read.extend(analysis.shortest.sentence(bnf, &rest[..calls_from]));
        rest.drain(..calls_from);
        let can_begin =
            read.first().map_or_else(|| analysis.sets.first_of(&rest).tokens.contains(first), |own| *own == first);
        if !can_begin || analysis.shortest.least_tokens(&rest) > LONGEST {
            continue;
        }
        if !read.is_empty() {
            let whole = [&read[..], &analysis.shortest.sentence(bnf, &rest)].concat();
            found.insert((whole.len(), whole));
        }
        if let Some(call) =
            rest.first().and_then(Symbol::call).filter(|_| read.len() < VARIED_TOKENS && pending.len() < MOST_STEPS)
        {
            for production in &bnf.nonterminals[call.target].productions {
                let own = production.symbols.iter().filter(|symbol| symbol.origin().is_some());
                pending.push_back((read.clone(), own.chain(&rest[1..]).cloned().collect()));
            }
        }
    }
    found.into_iter().map(|(_, sentence)| sentence).collect()
}
