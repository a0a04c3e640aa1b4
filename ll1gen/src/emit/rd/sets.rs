//! Sets of tokens, written out where they are short and named where they are long.

use crate::bnf::Power;
use crate::emit::names::Names;
use crate::emit::print::{self, code, doc, number};
use crate::emit::spelling::{Scope, Words};
use crate::grammar::{Gaps, Grammar, TokenId};
use crate::plan::Plan;
use crate::runtime::lexing::gap::Contexts;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

const LONGEST_LIST: usize = 4;
pub const LONGEST_PATTERN: usize = 8;

#[derive(Default)]
pub struct TokenSets {
    pub items: TokenStream,
    scope: Scope,
    lists: HashMap<Vec<TokenId>, Ident>,
    tests: HashMap<Vec<TokenId>, Ident>,
    operators: HashMap<Vec<(TokenId, Power)>, Ident>,
    contexts: HashMap<Contexts, Ident>,
}

impl TokenSets {
    /// A slice of `tokens`, which begin `owner`.
    pub fn list(&mut self, names: &Names, owner: &str, tokens: &[TokenId]) -> TokenStream {
        if tokens.len() <= LONGEST_LIST {
            return names.token_list(tokens);
        }
        let name = self.lists.entry(tokens.to_vec()).or_insert_with(|| {
            let (name, list) = (self.scope.take(&constant(names, "FIRST", owner)), names.token_list(tokens));
            self.items.extend(quote!(const #name: &[T] = #list;));
            name
        });
        quote!(#name)
    }

    pub fn operators(&mut self, names: &Names, owner: &str, operators: &[(TokenId, Power)]) -> TokenStream {
        let pairs = operators.iter().map(|&(token, power)| {
            let (token, power) = (names.token(token), number(power));
            quote!((#token, #power))
        });
        let name = self.operators.entry(operators.to_vec()).or_insert_with(|| {
            let name = self.scope.take(&constant(names, "OPERATORS", owner));
            self.items.extend(quote!(const #name: &[(T, Level)] = &[#(#pairs),*];));
            name
        });
        quote!(#name)
    }

    /// A constant that is named after the contextual tokens which the lexer is to try.
    pub fn contexts(&mut self, grammar: &Grammar, names: &Names, plan: &Plan, contexts: Contexts) -> Ident {
        let name = self.contexts.entry(contexts).or_insert_with(|| {
            let each = Gaps::EACH
                .into_iter()
                .filter_map(|gap| plan.contexts.all.get(usize::from(contexts.after(gap)).checked_sub(1)?));
            let tokens = each.fold(crate::grammar::TokenSet::default(), |all, tokens| all.union(tokens));
            let (own, rivals): (Vec<TokenId>, Vec<TokenId>) =
                tokens.iter().partition(|&token| grammar.tokens[token].contextual);
            let listed = |tokens: &[TokenId]| {
                tokens.iter().map(|&token| code(grammar.spelling(token))).collect::<Vec<_>>().join(", ")
            };
            let beside = if rivals.is_empty() { String::new() } else { format!(", or else {}", listed(&rivals)) };
            let summary = doc(&format!("The next token may be {}{beside}.", listed(&own)));
            let words: Vec<&str> = own.iter().take(3).map(|&token| grammar.spelling(token)).collect();
            let (name, value) =
                (self.scope.take(&constant(names, "MAYBE", &words.join("_"))), print::contexts(contexts));
            self.items.extend(quote!(#summary const #name: Contexts = #value;));
            name
        });
        name.clone()
    }

    /// A pattern for `tokens`, and perhaps a condition that it needs.
    pub fn pattern(&mut self, names: &Names, owner: &str, tokens: &[TokenId]) -> (TokenStream, Option<TokenStream>) {
        if tokens.len() <= LONGEST_PATTERN {
            return (names.token_pattern(tokens), None);
        }
        let set = self.table(names, &constant(names, "STARTS", owner), tokens);
        (quote!(kind), Some(quote!(#set.has(kind))))
    }

    /// A set that answers by one lookup.
    pub fn table(&mut self, names: &Names, wanted: &str, tokens: &[TokenId]) -> Ident {
        let name = self.tests.entry(tokens.to_vec()).or_insert_with(|| {
            let (name, list, count) = (self.scope.take(wanted), names.token_list(tokens), number(names.tokens.len()));
            self.items.extend(quote!(static #name: TokenSet<#count> = TokenSet::of(#list);));
            name
        });
        name.clone()
    }
}

pub fn constant(names: &Names, prefix: &str, owner: &str) -> String {
    format!("{prefix}_{}", Words::of_rule(owner, &names.twins).snake().to_uppercase())
}
