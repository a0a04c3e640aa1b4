//! Prints a syntax tree. No format recurses, and each takes time and space in proportion to the tree.

pub mod boxes;
pub mod dot;
pub mod json;

use crate::terminal::{quoted, visible};
use ll1gen::grammar::{Grammar, NodeId};
use ll1gen::runtime::{Element, Event, Tree};
use std::ops::Range;

/// Each event with the span of its element. For an empty node `Node::span` would search, which is slow in a deep tree.
pub fn events_with_spans<'t>(tree: &'t Tree) -> impl Iterator<Item = (Event<'t>, Range<usize>)> {
    let mut reached = 0;
    tree.root().events().map(move |event| {
        let span = match event {
            Event::Enter(node) if node.tokens().next().is_some() => node.span(),
            Event::Token(token) => token.span(),
            Event::Enter(_) | Event::Leave(_) => reached..reached,
        };
        reached = if matches!(event, Event::Enter(_)) { span.start } else { span.end };
        (event, span)
    })
}

/// The name of a node, or the spelling of a token.
fn kind<'g>(grammar: &'g Grammar, element: Element) -> &'g str {
    match element {
        Element::Node(node) => &grammar.nodes[node.kind().into()].name,
        Element::Token(token) => grammar.spelling(token.kind().into()),
    }
}

fn field<'g>(grammar: &'g Grammar, element: Element) -> Option<&'g str> {
    element.field().map(|field| grammar.fields[field.into()].name.as_str())
}

/// The spelling of the token that a `MISSING` node stands for.
fn missing<'g>(grammar: &'g Grammar, element: Element) -> Option<&'g str> {
    element.as_node()?.missing().map(|token| grammar.spelling(token.into()))
}

/// Whether recovery has made it.
fn is_repair(element: Element) -> bool {
    element.as_node().is_some_and(|node| NodeId::from(node.kind()).is_built_in())
}

/// What a picture calls an element: its kind, with whatever that leaves unsaid.
fn caption(grammar: &Grammar, element: Element) -> String {
    let detail = match element {
        Element::Node(_) => missing(grammar, element).map(visible),
        Element::Token(token) => {
            let declared = &grammar.tokens[token.kind().into()];
            let is_spelled_out = declared.is_anonymous() && declared.literal() == Some(token.text());
            (!is_spelled_out).then(|| quoted(token.text()))
        }
    };
    let kind = visible(kind(grammar, element));
    match detail {
        Some(detail) => format!("{kind} {detail}"),
        None => kind,
    }
}
