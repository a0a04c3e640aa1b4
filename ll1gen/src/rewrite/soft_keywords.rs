//! Copies a nonterminal where its choice depends on whether a soft keyword can
//! follow it, and that differs between its callers.
//!
//! In `'a' NAME? 'let' | 'b' NAME? ';'` the word `let` ends the option after
//! `a` and fills it after `b`. If both shared one option, FOLLOW could not tell.

use crate::bnf::sets::{Sets, TokensOf};
use crate::bnf::{Bnf, Call, NonterminalId, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{Grammar, TokenSet};
use std::collections::{HashMap, VecDeque};

const MOST_COPIES: usize = 4096;

pub fn split(bnf: &mut Bnf, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<bool, Failed> {
    let soft = bnf.soft_keywords.clone();
    if soft.is_empty() {
        return Ok(false);
    }
    let sets = Sets::of(bnf);
    let mut matters: TokensOf = sets.first.map(|first| {
        let in_doubt = soft.iter().filter(|(keyword, name)| {
            first.nullable && first.tokens.contains(*name) && !first.tokens.contains(*keyword)
        });
        in_doubt.map(|&(keyword, _)| keyword).collect()
    });
    sets.gather_from_ends(bnf, &mut matters, |_, keywords| keywords.clone());

    let original = bnf.clone();
    let mut is_taken = original.nonterminals.map(|_| false);
    let mut copies: HashMap<(NonterminalId, TokenSet), NonterminalId> = HashMap::new();
    let mut pending = VecDeque::new();
    for &start in &original.starts {
        is_taken[start] = true;
        copies.insert((start, TokenSet::default()), start);
        pending.push_back((start, TokenSet::default(), start));
    }
    while let Some((source, following, copy)) = pending.pop_front() {
        let mut productions = original.nonterminals[source].productions.clone();
        for (production, written) in productions.iter_mut().zip(&original.nonterminals[source].productions) {
            sets.for_each_call(&written.symbols, |index, call, rest| {
                let mut next = rest.tokens.clone();
                if rest.nullable {
                    next.add_all(&following);
                }
                let next = next.intersection(&matters[call.target]);
                let target = *copies.entry((call.target, next.clone())).or_insert_with(|| {
                    let is_first = !std::mem::replace(&mut is_taken[call.target], true);
                    let id = if is_first {
                        call.target
                    } else {
                        bnf.nonterminals.push(original.nonterminals[call.target].clone())
                    };
                    pending.push_back((call.target, next, id));
                    id
                });
                production.symbols[index] = Symbol::Call(Call { target, ..call.clone() });
            });
        }
        bnf.nonterminals[copy].productions = productions;
        if bnf.nonterminals.len() > original.nonterminals.len() + MOST_COPIES {
            let rule = &grammar.rules[original.nonterminals[source].rule];
            let message = format!("too many combinations of soft keywords can follow `{}`", rule.name);
            return Err(diagnostics.fail(Diagnostic::error(rule.span, message).help("make some of them reserved")));
        }
    }
    Ok(bnf.nonterminals.len() > original.nonterminals.len())
}
