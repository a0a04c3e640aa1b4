//! The variants of the kind enums.

use super::spelling::{Scope, Words, ident};
use super::twins::Twins;
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{FieldId, Grammar, NodeId, Token, TokenId};
use crate::support::ids::IdVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::HashMap;

const BUILT_IN_TOKENS: &[&str] = &["EndOfInput", "Invalid", "Whitespace"];
const BUILT_IN_NODES: &[&str] = &["Error", "Missing"];

pub struct Names {
    pub tokens: IdVec<TokenId, Ident>,
    pub nodes: IdVec<NodeId, Ident>,
    pub fields: IdVec<FieldId, Ident>,
    pub starts: Vec<Ident>,
    pub twins: Twins,
}

impl Names {
    pub fn of(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Self {
        let (twins, mut scope) = (Twins::of(grammar), Scope::with_built_in(BUILT_IN_TOKENS));
        let own_tokens = grammar.tokens.split_at(BUILT_IN_TOKENS.len()).1;
        // Declared tokens choose first; a literal has no name that its author could change.
        let declared =
            own_tokens.iter().filter(|token| !token.is_anonymous()).map(|token| (token.spelling.as_str(), token.span));
        let mut declared = variants(&mut scope, "token", declared, &twins, diagnostics).into_iter();
        let tokens = own_tokens.iter().filter_map(|token| {
            if token.is_anonymous() { Some(scope.take(&token_words(token, &twins).pascal())) } else { declared.next() }
        });
        let tokens = BUILT_IN_TOKENS.iter().copied().map(ident).chain(tokens).collect();

        let nodes = grammar.nodes.iter().skip(BUILT_IN_NODES.len()).map(|node| (node.name.as_str(), node.span));
        let nodes = variants(&mut Scope::with_built_in(BUILT_IN_NODES), "node", nodes, &twins, diagnostics);
        let fields = grammar.fields.iter().map(|field| (field.name.as_str(), field.span));
        let starts =
            grammar.starts.iter().map(|&start| (grammar.rules[start].name.as_str(), grammar.rules[start].span));
        let mut names = Names {
            tokens,
            nodes: BUILT_IN_NODES.iter().copied().map(ident).chain(nodes).collect(),
            fields: variants(&mut Scope::default(), "field", fields, &twins, diagnostics).into_iter().collect(),
            starts: Vec::new(),
            twins,
        };
        // Most entry points are nodes too, and would be reported twice.
        if diagnostics.check().is_ok() {
            names.starts = variants(&mut Scope::default(), "entry point", starts, &names.twins, diagnostics);
        }
        names
    }

    pub fn words(&self, name: &str) -> Words {
        Words::of_name(name, &self.twins)
    }

    pub fn token_words(&self, token: &Token) -> Words {
        token_words(token, &self.twins)
    }

    /// For modules that import `TokenKind as T`.
    pub fn token(&self, token: impl Into<TokenId>) -> TokenStream {
        let variant = &self.tokens[token.into()];
        quote!(T::#variant)
    }

    pub fn node(&self, node: impl Into<NodeId>) -> TokenStream {
        let variant = &self.nodes[node.into()];
        quote!(NodeKind::#variant)
    }

    pub fn field(&self, field: impl Into<FieldId>) -> TokenStream {
        let variant = &self.fields[field.into()];
        quote!(Field::#variant)
    }

    /// `&[T::A, T::B]`
    pub fn token_list(&self, tokens: &[impl Into<TokenId> + Copy]) -> TokenStream {
        let tokens = tokens.iter().map(|&token| self.token(token));
        quote!(&[#(#tokens),*])
    }

    /// `T::A | T::B`
    pub fn token_pattern(&self, tokens: &[TokenId]) -> TokenStream {
        let tokens = tokens.iter().map(|&token| self.token(token));
        quote!(#(#tokens)|*)
    }
}

fn token_words(token: &Token, twins: &Twins) -> Words {
    match token.literal().filter(|_| token.is_anonymous()) {
        Some(text) => Words::of_literal(text, token.is_keyword(), twins),
        None => Words::of_name(&token.spelling, twins),
    }
}

fn variants<'a>(
    scope: &mut Scope,
    what: &str,
    names: impl Iterator<Item = (&'a str, Span)>,
    twins: &Twins,
    diagnostics: &mut Diagnostics,
) -> Vec<Ident> {
    let mut owners: HashMap<String, (&str, Span)> = HashMap::new();
    let variants = names.map(|(name, span)| {
        let variant = Words::of_name(name, twins).pascal();
        if let Some((other, other_span)) = owners.insert(variant.clone(), (name, span)) {
            let message =
                format!("the {what}s `{other}` and `{name}` would both be `{}` in Rust", scope.escaped(&variant));
            diagnostics
                .push(Diagnostic::error(span, message).related(other_span, "the other one").help("rename one of them"));
        }
        scope.take(&variant)
    });
    variants.collect()
}
