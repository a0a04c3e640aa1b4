//! The result for one input as one line of JSON: `file`, `tree` and `errors`.

use super::{events_with_spans, field, kind, missing};
use crate::files::{Cause, Unread};
use ll1gen::grammar::Grammar;
use ll1gen::runtime::{Element, Error, Event, Tree};
use serde::Serialize;
use std::io::{self, Write};
use std::ops::Range;

#[derive(Serialize)]
struct ErrorObject<'a> {
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    message: &'a str,
    expected: Vec<&'a str>,
    fixes: Vec<FixObject<'a>>,
}

#[derive(Serialize)]
struct FixObject<'a> {
    start: usize,
    end: usize,
    text: &'a str,
    message: &'a str,
}

pub fn write(
    out: &mut impl Write,
    grammar: &Grammar,
    name: &str,
    tree: Option<&Tree>,
    errors: &[Error],
) -> io::Result<()> {
    let errors = errors.iter().map(|error| {
        let fixes = error.fixes().map(|fix| FixObject {
            start: fix.span().start,
            end: fix.span().end,
            text: fix.text(),
            message: fix.message(),
        });
        ErrorObject {
            start: error.span().start,
            end: error.span().end,
            line: error.line(),
            column: error.column(),
            message: error.message(),
            expected: error.expected().map(|token| grammar.spelling(token.into())).collect(),
            fixes: fixes.collect(),
        }
    });
    write_line(out, name, tree.map(|tree| (grammar, tree)), &errors.collect::<Vec<_>>())
}

/// An input that never reached the parser gets its line too, so that lines and inputs stay in step.
pub fn write_unread(out: &mut impl Write, name: &str, unread: &Unread) -> io::Result<()> {
    let (start, (line, column)) = match &unread.cause {
        Cause::Unreadable(_) => (0, (1, 1)),
        Cause::Undecodable { fault, offset, .. } => (*offset, (fault.line, fault.column)),
    };
    let (message, expected, fixes) = (&unread.message(), Vec::new(), Vec::new());
    write_line(out, name, None, &[ErrorObject { start, end: start, line, column, message, expected, fixes }])
}

fn write_line(
    out: &mut impl Write,
    name: &str,
    tree: Option<(&Grammar, &Tree)>,
    errors: &[ErrorObject],
) -> io::Result<()> {
    write_string(out, "{\"file\":", name)?;
    out.write_all(b",\"tree\":")?;
    match tree {
        Some((grammar, tree)) => write_tree(out, grammar, tree)?,
        None => out.write_all(b"null")?,
    }
    writeln!(out, ",\"errors\":{}}}", serde_json::to_string(errors)?)
}

/// Written piece by piece, because a serializer would recurse.
fn write_tree(out: &mut impl Write, grammar: &Grammar, tree: &Tree) -> io::Result<()> {
    let mut follows_sibling = false;
    for (event, span) in events_with_spans(tree) {
        if follows_sibling && !matches!(event, Event::Leave(_)) {
            out.write_all(b",")?;
        }
        match event {
            Event::Enter(node) => {
                open_object(out, grammar, Element::Node(node), span)?;
                out.write_all(b",\"children\":[")?;
            }
            Event::Token(token) => {
                open_object(out, grammar, Element::Token(token), span)?;
                write_string(out, ",\"text\":", token.text())?;
                out.write_all(b"}")?;
            }
            Event::Leave(_) => out.write_all(b"]}")?,
        }
        follows_sibling = !matches!(event, Event::Enter(_));
    }
    Ok(())
}

fn open_object(out: &mut impl Write, grammar: &Grammar, element: Element, span: Range<usize>) -> io::Result<()> {
    write_string(out, "{\"kind\":", kind(grammar, element))?;
    if let Some(field) = field(grammar, element) {
        write_string(out, ",\"field\":", field)?;
    }
    if let Some(token) = missing(grammar, element) {
        write_string(out, ",\"missing\":", token)?;
    }
    write!(out, ",\"start\":{},\"end\":{}", span.start, span.end)
}

fn write_string(out: &mut impl Write, before: &str, text: &str) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    Ok(serde_json::to_writer(out, text)?)
}
