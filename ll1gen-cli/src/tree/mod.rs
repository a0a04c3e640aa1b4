//! Prints a syntax tree. No format recurses, and each takes time and space in proportion to the tree.

pub mod boxes;
pub mod dot;
pub mod json;

use crate::terminal::{quoted, visible};
use ll1gen::grammar::{Grammar, NodeId};
use ll1gen::runtime::Element;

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
