//! The syntax tree as the page draws it: a flat list, in which a parent comes before its children.

use super::units::{Place, Units};
use crate::terminal::visible;
use crate::tree::events_with_spans;
use ll1gen::grammar::{Grammar, NodeId};
use ll1gen::runtime::{Element, Event, Tree};
use serde::Serialize;

/// A browser cannot scroll over many more.
const MOST_ELEMENTS: usize = 50_000;
/// More than the page shows of a token.
const MOST_CHARACTERS: usize = 60;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    nodes: Vec<Node>,
    /// Whether the tree goes on beyond them.
    is_cut: bool,
}

#[derive(Serialize)]
struct Node {
    parent: Option<usize>,
    /// Its class in the style sheet.
    kind: &'static str,
    label: String,
    /// The kind of a token, where the label does not tell it.
    #[serde(skip_serializing_if = "Option::is_none")]
    token: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
    place: Place,
}

pub fn drawing(grammar: &Grammar, tree: &Tree, units: &Units) -> Drawing {
    let (mut nodes, mut open) = (Vec::new(), Vec::new());
    for (event, span) in events_with_spans(tree) {
        let element = match event {
            Event::Leave(_) => {
                open.pop();
                continue;
            }
            _ if nodes.len() == MOST_ELEMENTS => return Drawing { nodes, is_cut: true },
            Event::Enter(node) => Element::Node(node),
            Event::Token(token) => Element::Token(token),
        };
        nodes.push(describe(grammar, element, open.last().copied(), units.place(span)));
        open.extend(element.as_node().map(|_| nodes.len() - 1));
    }
    Drawing { nodes, is_cut: false }
}

fn describe(grammar: &Grammar, element: Element, parent: Option<usize>, place: Place) -> Node {
    let (kind, label, token) = match element {
        Element::Node(node) => {
            let id = NodeId::from(node.kind());
            let label = match node.missing() {
                Some(token) => format!("missing {}", grammar.spelling(token.into())),
                None => grammar.nodes[id].name.clone(),
            };
            (if id.is_built_in() { "bad" } else { "rule" }, label, None)
        }
        Element::Token(token) => {
            let declared = &grammar.tokens[token.kind().into()];
            let text: String = token.text().chars().take(MOST_CHARACTERS).collect();
            match text.trim().is_empty() {
                true => ("token", declared.spelling.clone(), None),
                false => ("token", text, (!declared.is_anonymous()).then(|| visible(&declared.spelling))),
            }
        }
    };
    let field = element.field().map(|field| visible(&grammar.fields[field.into()].name));
    Node { parent, kind, label: visible(&label), token, field, place }
}
