//! A tree as a graph in the DOT language of Graphviz.

use super::{caption, field, is_repair};
use crate::terminal::visible;
use ll1gen::grammar::Grammar;
use ll1gen::runtime::{Element, Event, Tree};
use std::io::{self, Write};

/// Graphviz cannot lay out a very wide label, and refuses a very long string.
const MOST_CHARACTERS: usize = 200;

pub fn write(out: &mut impl Write, grammar: &Grammar, name: &str, tree: &Tree) -> io::Result<()> {
    writeln!(out, "digraph {} {{\n  ordering=out;", string(&visible(name)))?;
    let mut ancestors = Vec::new();
    let mut next_id = 0usize;
    for event in tree.root().events() {
        let element = match event {
            Event::Enter(node) => Element::Node(node),
            Event::Token(token) => Element::Token(token),
            Event::Leave(_) => {
                ancestors.pop();
                continue;
            }
        };
        let look = match element {
            _ if is_repair(element) => ", color=red, fontcolor=red",
            Element::Node(_) => "",
            Element::Token(_) => ", shape=box",
        };
        writeln!(out, "  n{next_id} [label={}{look}];", string(&caption(grammar, element)))?;
        if let Some(parent) = ancestors.last() {
            let label = field(grammar, element).map_or(String::new(), |field| format!(" [label={}]", string(field)));
            writeln!(out, "  n{parent} -> n{next_id}{label};")?;
        }
        if element.as_node().is_some() {
            ancestors.push(next_id);
        }
        next_id += 1;
    }
    writeln!(out, "}}")
}

/// A DOT string that shows as `text`. Graphviz reads both `\N` and `&amp;` in a label.
fn string(text: &str) -> String {
    let (shown, cut) = text.char_indices().nth(MOST_CHARACTERS).map_or((text, ""), |(at, _)| (&text[..at], "…"));
    format!("\"{}{cut}\"", shown.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
