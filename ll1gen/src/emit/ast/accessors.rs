//! The methods of a view that give its children.

use super::Ast;
use crate::emit::print::{code, doc, number, option};
use crate::emit::spelling::{Scope, Words};
use crate::grammar::shape::{Group, Key, Kind, Shape, Tail};
use crate::grammar::{Grammar, NodeId};
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;

const BUILT_IN_METHODS: &[&str] = &["cast", "node", "span", "text"];

/// How an accessor finds its children.
#[derive(Clone, Copy)]
enum Search {
    All,
    /// The node has few children.
    Plain,
    /// It is one of the last so many.
    AtEnd(usize),
    /// Where there are too many, by the tree's samples.
    AmongMany,
}

impl Ast<'_> {
    /// `flat` sees through hidden rules, and `as_written` takes one that yields one child as that child.
    pub(super) fn accessors(&mut self, node: NodeId, flat: &Shape, as_written: &Shape, tail: &Tail) -> TokenStream {
        let mut children: SortedMap<Key, &Group> = unambiguous(as_written).chain(unambiguous(flat)).collect();
        children.retain(|key, group| !is_punctuation(self.cx.grammar, *key, group));
        // Fields choose their names first, then rules, then tokens.
        let mut children: Vec<(Key, &Group)> = children.into_iter().collect();
        children.order_by(|(key, _)| matches!(key, Key::Token(_)));

        let mut methods = Scope::with_built_in(BUILT_IN_METHODS);
        let (has_list, is_wide) = (super::has_list(flat), super::is_wide(self.cx.grammar, flat, tail));
        let accessors = children.into_iter().map(|(key, group)| {
            let search = match tail.holds(key, group) {
                _ if group.count.is_many() => Search::All,
                true if has_list => Search::AtEnd(tail.most),
                false if is_wide => Search::AmongMany,
                _ => Search::Plain,
            };
            self.accessor(node, key, group, search, &mut methods)
        });
        accessors.collect()
    }

    /// The words of an accessor's name, and how the spec spells the child.
    fn naming(&self, key: Key) -> (Words, &str) {
        let grammar = self.cx.grammar;
        let name = match key {
            Key::Token(id) => return (self.cx.names.token_words(&grammar.tokens[id]), grammar.spelling(id)),
            Key::Field(id) => &grammar.fields[id].name,
            Key::Rule(id) => grammar.rules[id].plain_name(),
            Key::Untagged => "children",
        };
        (self.cx.names.words(name), name)
    }

    fn accessor(&mut self, node: NodeId, key: Key, group: &Group, search: Search, methods: &mut Scope) -> TokenStream {
        let (names, node_name) = (&self.cx.names, &self.cx.grammar.nodes[node].name);
        let (mut words, spelling) = self.naming(key);
        if methods.is_taken(&words.snake()) {
            words = words.then(&self.cx.names.words(if matches!(key, Key::Token(_)) { "token" } else { "node" }));
        }
        let (spelling, field) =
            (code(spelling), if let Key::Field(field) = key { Some(names.field(field)) } else { None });
        let summary = doc(&if field.is_some() {
            format!("The field {spelling}.")
        } else {
            format!("The {spelling} that has no field.")
        });
        let view = match group.kinds.first().filter(|_| group.kinds.len() == 1) {
            Some(Kind::Token(id)) => Err(&names.tokens[*id]),
            Some(Kind::Node(id)) => Ok(self.views[*id].clone()),
            None => {
                let name = self.cx.names.words(node_name).then(&words).pascal();
                Ok(self.child_choice(&name, &format!("What {spelling} can be in {}.", code(node_name)), &group.kinds))
            }
        };
        let tag = option(field.as_ref().map(|field| quote!(super::#field)));
        let (item, selector) = match view {
            Err(kind) => (quote!(super::Token<'t>), quote!(view::Tokens(#tag, super::TokenKind::#kind))),
            Ok(Some(view)) => (quote!(#view<'t>), quote!(view::Cast(#tag, #view::cast))),
            Ok(None) if field.is_some() => (quote!(super::Element<'t>), quote!(view::Cast(#tag, Some))),
            Ok(None) => return TokenStream::new(),
        };
        let found = match search {
            Search::All => quote!(view::repeated(self.node, #selector)),
            Search::Plain => quote!(view::optional(self.node, #selector)),
            Search::AmongMany => quote!(view::optional_among_many(self.node, #selector)),
            Search::AtEnd(_) if group.count.is_one() => quote!(view::optional(self.node, #selector)),
            Search::AtEnd(most) => {
                let most = number(most);
                quote!(view::optional_among_last(self.node, #most, #selector))
            }
        };
        let (body, result) = match group.count {
            count if count.is_one() => (quote!(view::required(#found)), item),
            count if count.is_many() => (found, quote!(impl core::iter::DoubleEndedIterator<Item = #item> + Clone)),
            _ => (found, quote!(Option<#item>)),
        };
        let name = methods.take(&words.snake());
        quote! {
            #summary
            #[inline]
            pub fn #name(self) -> #result { #body }
        }
    }
}

/// Punctuation that is always there says nothing, and gets no accessor.
pub(super) fn is_punctuation(grammar: &Grammar, key: Key, group: &Group) -> bool {
    matches!(key, Key::Token(id) if grammar.tokens[id].is_anonymous() && group.count.is_one())
}

/// The fields, and the groups without one that their kinds tell from all others.
fn unambiguous(shape: &Shape) -> impl Iterator<Item = (Key, &Group)> {
    let mut owners: HashMap<Kind, usize> = HashMap::new();
    let untagged = shape.0.iter().filter(|(key, _)| matches!(key, Key::Token(_) | Key::Rule(_)));
    untagged.flat_map(|(_, group)| &group.kinds).for_each(|&kind| *owners.entry(kind).or_default() += 1);
    shape.0.iter().map(|(&key, group)| (key, group)).filter(move |(key, group)| match key {
        Key::Field(_) => true,
        Key::Token(_) | Key::Rule(_) => group.kinds.iter().all(|kind| owners[kind] == 1),
        Key::Untagged => false,
    })
}
