//! Semantic tokens, of the protocol's standard types, so that every theme has a colour for them.

use super::document::Document;
use super::protocol::Position;
use crate::editing::Colour;
use crate::editing::index::Kind;
use serde_json::{Value, json};
use std::ops::Range;

const TYPES: [&str; 14] = [
    "function",
    "macro",
    "enumMember",
    "variable",
    "namespace",
    "struct",
    "property",
    "parameter",
    "string",
    "keyword",
    "operator",
    "number",
    "regexp",
    "comment",
];

fn type_of(colour: Colour) -> &'static str {
    match colour {
        Colour::Name(Kind::Rule) => "function",
        Colour::Name(Kind::Template) => "macro",
        Colour::Name(Kind::Token) => "enumMember",
        Colour::Name(Kind::Pattern) | Colour::Variable => "variable",
        Colour::Name(Kind::Mode) => "namespace",
        Colour::Name(Kind::Node) => "struct",
        Colour::Name(Kind::Field) => "property",
        Colour::Name(Kind::Parameter) => "parameter",
        Colour::Name(Kind::Literal) | Colour::String => "string",
        Colour::Keyword => "keyword",
        Colour::Operator => "operator",
        Colour::Number => "number",
        Colour::Regex => "regexp",
        Colour::Comment => "comment",
    }
}

pub fn capability() -> Value {
    json!({ "legend": { "tokenTypes": TYPES, "tokenModifiers": [] }, "full": true })
}

/// `colours` are in order. Each is cut at line breaks, since not every editor takes a token that has one.
pub fn encode(document: &Document, colours: impl IntoIterator<Item = (Range<usize>, Colour)>) -> Value {
    let (mut data, mut last, mut covered) = (Vec::new(), Position::default(), 0);
    for (bytes, colour) in colours {
        let number = TYPES.iter().position(|it| *it == type_of(colour)).expect("the legend has every type");
        let bytes = bytes.start.max(covered)..bytes.end.max(covered);
        for line in document.position(bytes.start).line..=document.position(bytes.end).line {
            let line = document.line(line);
            let piece = document.range(bytes.start.max(line.start)..bytes.end.min(line.end));
            if piece.start < piece.end {
                let column = piece.start.character - if piece.start.line == last.line { last.character } else { 0 };
                data.extend([
                    piece.start.line - last.line,
                    column,
                    piece.end.character - piece.start.character,
                    number,
                    0,
                ]);
                last = piece.start;
            }
        }
        covered = bytes.end;
    }
    json!({ "data": data })
}
