//! Copies a nonterminal where a choice in it depends on what can follow it, and that differs
//! between its callers.
//!
//! In `'a' NAME? 'let' | 'b' NAME? ';'` the soft keyword `let` ends the option after `a` and fills
//! it after `b`. If both shared one option, FOLLOW could not tell. The same goes for whether to
//! make a try that may follow, and for which contextual tokens to lex after the last token.

use crate::bnf::sets::{First, Sets, TokensOf};
use crate::bnf::{Bnf, Call, NonterminalId, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{Gaps, Grammar, TokenId, TokenSet};
use std::collections::{HashMap, VecDeque};

const MOST_COPIES: usize = 4096;

pub fn split(bnf: &mut Bnf, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<bool, Failed> {
    if bnf.soft_keywords.is_empty() && !bnf.has_contextual_tokens() && !bnf.has_tries() {
        return Ok(false);
    }
    let original = bnf.clone();
    let concerns = Concerns::of(&original);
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
            concerns.sets.for_each_call(&written.symbols, |index, call, rest| {
                let next = concerns.among(call.target, &concerns.sets.then(rest, &following));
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
            let message = format!(
                "too many combinations of soft keywords, tries and contextual tokens can follow `{}`",
                rule.name
            );
            return Err(diagnostics.fail(Diagnostic::error(rule.span, message).help("make some of them plain tokens")));
        }
    }
    Ok(bnf.nonterminals.len() > original.nonterminals.len())
}

/// What each nonterminal needs to know of its followers.
struct Concerns<'a> {
    bnf: &'a Bnf,
    sets: Sets,
    /// The columns that change a choice at its end.
    deciding: TokensOf,
    /// The tokens that it can go on with where it could also end.
    open: TokensOf,
}

impl<'a> Concerns<'a> {
    fn of(bnf: &'a Bnf) -> Self {
        let sets = Sets::of_columns(bnf);
        let mut deciding = sets.first.map(|first| deciding(bnf, &sets, first));
        let mut open = sets
            .first
            .map(|first| if first.nullable { sets.columns.tokens(&first.tokens) } else { TokenSet::default() });
        sets.gather_from_ends(bnf, &mut deciding, |_, columns| columns.clone());
        sets.gather_from_ends(bnf, &mut open, |_, tokens| tokens.clone());
        Concerns { bnf, sets, deciding, open }
    }

    fn among(&self, id: NonterminalId, follow: &TokenSet) -> TokenSet {
        let (columns, mut kept) = (&self.sets.columns, follow.intersection(&self.deciding[id]));
        if self.bnf.has_contextual_tokens() {
            let relevant = self.bnf.contextual.relevant_to(&columns.tokens(follow).union(&self.open[id]));
            kept.add_all(&follow.intersection(&columns.spread(&relevant)));
        }
        kept
    }
}

/// The columns that would be preferred to going on with `first`, if they followed.
fn deciding(bnf: &Bnf, sets: &Sets, first: &First) -> TokenSet {
    if !first.nullable {
        return TokenSet::default();
    }
    let written: TokenSet = first.tokens.iter().map(|column| sets.columns.written(column)).collect();
    let is_in_doubt =
        |&&(keyword, name): &&(TokenId, TokenId)| written.contains(name) && first.tokens.gaps(keyword) != Gaps::ANY;
    let keywords: TokenSet = bnf.soft_keywords.iter().filter(is_in_doubt).map(|pair| pair.0).collect();
    let tries = sets.columns.extra().filter(|&(id, column)| {
        column.attempt.is_some() && (written.contains(sets.columns.written(id)) || keywords.contains(column.token))
    });
    keywords.union(&tries.map(|(id, _)| id).collect())
}
