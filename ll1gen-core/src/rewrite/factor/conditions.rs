//! What factoring does with conditions: it merges them, and splits readings by them.

use super::overlap::group_by;
use super::reading::Reading;
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, Condition, Production, Symbol};
use crate::grammar::TokenSet;

/// The condition that `symbols` begin with, and the rest of them.
fn take_condition(symbols: &[Symbol]) -> (Option<&Condition>, Vec<Symbol>) {
    let head = symbols.iter().position(|symbol| !symbol.is_mark());
    match head.and_then(|head| Some((head, symbols[head].condition()?))) {
        Some((head, condition)) => (Some(condition), [&symbols[..head], &symbols[head + 1..]].concat()),
        None => (None, symbols.to_vec()),
    }
}

fn behind(condition: Condition, rest: Vec<Symbol>) -> Vec<Symbol> {
    [Symbol::Require(Box::new(condition))].into_iter().chain(rest).collect()
}

/// Makes one of the productions that differ only in the condition that they begin with.
///
/// Returns whether there were any.
pub fn merge(bnf: &mut Bnf) -> bool {
    let mut changed = false;
    for nonterminal in bnf.nonterminals.iter_mut() {
        let productions = &nonterminal.productions;
        if productions.iter().flat_map(|production| &production.symbols).all(|symbol| symbol.condition().is_none()) {
            continue;
        }
        let groups = group_by(productions, |production| (production.guard, take_condition(&production.symbols).1));
        if groups.len() == productions.len() {
            continue;
        }
        let merged = groups.into_iter().map(|group| {
            let conditions: Option<Vec<&Condition>> = group.iter().map(|it| take_condition(&it.symbols).0).collect();
            let any = conditions.and_then(|all| all.into_iter().cloned().reduce(|any, next| any.or(&next)));
            let rest = take_condition(&group[0].symbols).1;
            Production { symbols: if let Some(any) = any { behind(any, rest) } else { rest }, ..group[0].clone() }
        });
        nonterminal.productions = merged.collect();
        changed = true;
    }
    changed
}

/// Puts `reading` behind `condition`, and behind its opposite, as far as it can begin there.
///
/// So `!a x | y` becomes `!a x | !a y | &a y`, of which the first two can be factored.
pub fn split(bnf: &Bnf, sets: &Sets, reading: &Reading, condition: &Condition) -> Vec<Reading> {
    let (own, rest) = take_condition(&reading.symbols);
    let ways = match own {
        Some(own) if own == condition => vec![behind(condition.clone(), rest)],
        _ => {
            [condition.clone(), condition.negated(bnf.token_count)].map(|it| behind(it, reading.symbols.clone())).into()
        }
    };
    let is_possible = |symbols: &Vec<Symbol>| {
        let first = sets.first_of(symbols);
        !first.tokens.is_empty() || first.nullable && first.barred != TokenSet::all(bnf.token_count)
    };
    ways.into_iter().filter(is_possible).map(|symbols| Reading::new(symbols, reading.origin)).collect()
}
