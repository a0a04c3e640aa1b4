//! The `ast` module: a typed view for each kind of node, and an enum for each choice.

mod accessors;
mod choices;

use super::Context;
use super::print::{doc, doc_block};
use super::spelling::Scope;
use crate::grammar::shape::{Group, Key, Kind, Shape, Shapes, Tail};
use crate::grammar::{Grammar, NodeId};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedSet;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::{HashMap, HashSet};

/// The names that the module's own code needs.
const BUILT_IN_TYPES: &[&str] = &["Option", "Iterator", "Clone", "Into"];

struct Ast<'a> {
    cx: &'a Context<'a>,
    types: Scope,
    /// `None` for a node that no used rule makes.
    views: IdVec<NodeId, Option<Ident>>,
    /// The first enum for each set of kinds.
    choices: HashMap<SortedSet<Kind>, Ident>,
    rule_enums: HashSet<Ident>,
    enums: TokenStream,
    variants: usize,
}

/// The view for each kind of node that a used rule makes, and the names that these have taken.
pub fn view_names(cx: &Context) -> (IdVec<NodeId, Option<Ident>>, Scope) {
    let (mut types, mut is_made) = (Scope::with_built_in(BUILT_IN_TYPES), cx.grammar.nodes.map(|_| false));
    let alternatives = cx.grammar.plain_rules().flat_map(|(_, rule)| &rule.alternatives);
    alternatives.filter_map(|alternative| alternative.node).for_each(|node| is_made[node] = true);
    let views = is_made.entries().map(|(id, is_made)| is_made.then(|| types.take(&cx.names.nodes[id].to_string())));
    (views.collect(), types)
}

/// The kinds of node that can have any number of children, and whose views search them for single ones.
pub fn wide_nodes(grammar: &Grammar) -> Vec<NodeId> {
    let shapes = Shapes::of(grammar);
    let (children, tails) = (shapes.children(), shapes.tails());
    children
        .ids()
        .filter(|&id| children[id].as_ref().is_some_and(|shape| is_wide(grammar, shape, &tails[id])))
        .collect()
}

fn is_wide(grammar: &Grammar, shape: &Shape, tail: &Tail) -> bool {
    let is_far = |key, group: &Group| !tail.holds(key, group) && !accessors::is_punctuation(grammar, key, group);
    has_list(shape) && groups(shape).any(|(key, group)| !group.count.is_many() && is_far(key, group))
}

fn has_list(shape: &Shape) -> bool {
    groups(shape).any(|(_, group)| group.count.is_many())
}

fn groups(shape: &Shape) -> impl Iterator<Item = (Key, &Group)> {
    shape.0.iter().map(|(&key, group)| (key, group)).filter(|(key, _)| *key != Key::Untagged)
}

pub fn module(cx: &Context) -> TokenStream {
    let shapes = Shapes::of(cx.grammar);
    let (children, as_written, tails) = (shapes.children(), shapes.children_as_written(), shapes.tails());
    let (views, types) = view_names(cx);
    let mut ast = Ast {
        cx,
        types,
        views,
        choices: HashMap::new(),
        rule_enums: HashSet::new(),
        enums: TokenStream::new(),
        variants: 0,
    };
    for (id, rule) in cx.grammar.plain_rules() {
        if let Some(kinds) = shapes.single_kinds(id) {
            ast.rule_choice(rule, kinds);
        }
    }
    let sources = sources(cx);
    let views = children.entries().filter_map(|(id, shape)| {
        let accessors = ast.accessors(id, shape.as_ref()?, as_written[id].as_ref()?, &tails[id]);
        Some(view(ast.views[id].as_ref()?, &cx.names.nodes[id], &sources[id], accessors))
    });
    let (views, enums) = (views.collect::<TokenStream>(), &ast.enums);
    quote! {
        #[doc = " Typed views of the tree. Each is a `Copy` handle, and exists only for a subtree without errors."]
        #[comment = " The names here are the grammar's, whatever these lints expect of a name."]
        #[allow(dead_code, unused_imports, clippy::enum_variant_names, clippy::upper_case_acronyms)]
        #[allow(clippy::len_without_is_empty, clippy::new_ret_no_self, clippy::self_named_constructors)]
        #[allow(clippy::should_implement_trait, clippy::wrong_self_convention, clippy::inherent_to_string)]
        pub mod ast {
            use super::runtime::trees::view;

            #enums
            #views
        }
    }
}

/// The alternatives that make each kind of node, as they are written.
fn sources(cx: &Context) -> IdVec<NodeId, Vec<String>> {
    let mut sources = cx.grammar.nodes.map(|_| Vec::new());
    for (_, rule) in cx.grammar.plain_rules() {
        for alternative in &rule.alternatives {
            if let Some(node) = alternative.node {
                sources[node].push(format!("{} = {}", rule.name, cx.grammar.show_alternative(rule, alternative)));
            }
        }
    }
    sources
}

fn view(name: &Ident, kind: &Ident, sources: &[String], accessors: TokenStream) -> TokenStream {
    let (summary, sources) = (doc("A view of the nodes that come from:"), doc_block(&sources.join("\n")));
    quote! {
        #summary
        #sources
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct #name<'t> {
            pub(super) node: super::Node<'t>,
        }

        view::implement!(#name, node);

        impl<'t> #name<'t> {
            #[doc = " The view of a node, if that is of this kind and holds no errors."]
            #[inline]
            pub fn cast(node: impl Into<super::Element<'t>>) -> Option<Self> {
                view::sound_node(node.into(), super::NodeKind::#kind).map(|node| Self { node })
            }

            #[doc = " The node itself."]
            #[inline]
            pub fn node(self) -> super::Node<'t> { self.node }

            #[doc = " Its bytes in the input."]
            pub fn span(self) -> core::ops::Range<usize> { self.node.span() }

            #[doc = " The input within its span."]
            pub fn text(self) -> &'t str { self.node.text() }

            #accessors
        }
    }
}
