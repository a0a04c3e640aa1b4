//! The requests about a whole file: its colours and its outline.

use super::navigation::Query;
use super::project::Project;
use crate::editing::index::{Entry, Kind, Scope, Usage};
use crate::lsp::colours;
use crate::lsp::protocol::{Answer, symbol};
use ll1gen::diagnostic::Span;
use serde_json::{Value, json};
use std::collections::HashSet;

pub fn colours(&Query { project, file, .. }: &Query) -> Answer {
    let all = project.index.colours(project.sources.files[file].span());
    Ok(colours::encode(&project.documents[file], all.into_iter().map(|(span, colour)| (project.bytes(span), colour))))
}

/// The entries, each rule with the nodes that it names, and the examples.
pub fn symbols(&Query { project, file, .. }: &Query) -> Answer {
    let own = project.sources.files[file].span();
    let entries = project.index.entries.iter().filter(|it| own.contains(it.extent) && !it.name.text.trim().is_empty());
    let mut symbols: Vec<Value> = entries.map(|entry| entry_symbol(project, entry)).collect();
    let examples = project.index.sections.iter().filter(|it| own.contains(it.extent) && it.path == ["examples"]);
    for (example, number) in examples.zip(1..) {
        symbols.push(symbol(project, &format!("example {number}"), symbol::STRING, example.extent, example.heading));
    }
    Ok(json!(symbols))
}

fn entry_symbol(project: &Project, entry: &Entry) -> Value {
    let number = match entry.kind {
        Kind::Token => symbol::CONSTANT,
        Kind::Pattern => symbol::VARIABLE,
        Kind::Mode => symbol::NAMESPACE,
        _ => symbol::FUNCTION,
    };
    let mut seen = HashSet::new();
    let labels = project.index.mentions_in(entry.extent).iter().filter(|it| it.usage == Usage::Label);
    let nodes = labels.filter(|it| matches!(it.name.scope, Scope::Nodes | Scope::Symbols) && seen.insert(&it.name));
    let mut whole = symbol(project, &entry.name.text, number, entry.extent, entry.name_span);
    whole["detail"] = json!(entry.kind.noun());
    whole["children"] =
        nodes.map(|node| symbol(project, &node.name.text, symbol::STRUCT, node.span, node.span)).collect();
    whole
}

fn symbol(project: &Project, name: &str, kind: u8, extent: Span, name_span: Span) -> Value {
    json!({ "name": name, "kind": kind, "range": project.range(extent), "selectionRange": project.range(name_span) })
}
