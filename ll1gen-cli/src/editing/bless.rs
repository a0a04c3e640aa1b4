//! Writes the `tree` of an example.

use ll1gen::diagnostic::Span;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::runtime::parsing::examples::Claims;
use ll1gen::sources::Sources;
use ll1gen::spec::Example;
use std::ops::Range;

/// A longer tree is broken into lines.
const WIDTH: usize = 100;
/// Or a deep tree would take quadratic room.
const DEEPEST_INDENT: usize = 30;

/// An edit that gives an example the tree that it has.
pub struct Blessing {
    /// The example's heading, or all of it if it is an inline table.
    pub example: Span,
    pub span: Span,
    pub text: String,
    /// For an example of an error that has no `tree`. What recovery makes is pinned only on request.
    pub is_optional: bool,
}

/// One for each example whose tree is absent or wrong, in order. An example that fails where it should parse,
/// or parses where it should fail, gets none.
pub fn blessings(sources: &Sources, interpreter: &Interpreter) -> Vec<Blessing> {
    interpreter.grammar().examples.iter().filter_map(|example| bless(sources, interpreter, example)).collect()
}

fn bless(sources: &Sources, interpreter: &Interpreter, example: &Example) -> Option<Blessing> {
    let start = example.start.as_ref().and_then(|name| interpreter.start(&name.value));
    let options = start.map_or(Options::new(), |start| Options::new().start(start));
    let parsed = interpreter.parse_resilient(&example.text.value, options);
    let fails = !parsed.1.is_empty();
    let holds = |tree: &str| Claims { tree: Some(tree), ..Claims::default() }.check_recovery(&parsed).is_ok();
    if fails != example.first_error().is_some() || example.tree.as_ref().is_some_and(|tree| holds(&tree.value)) {
        return None;
    }
    let tree = lay_out(&parsed.0.to_string());
    debug_assert!(holds(&tree), "the layout keeps the tree");
    let (span, text) = match &example.tree {
        Some(old) => (old.span, quote(&tree)),
        None => new_key(sources, example, &quote(&tree)),
    };
    Some(Blessing { example: example.span, span, text, is_optional: fails && example.tree.is_none() })
}

/// `tree` comes straight after `text`.
fn new_key(sources: &Sources, example: &Example, value: &str) -> (Span, String) {
    let (file, bytes) = sources.locate(example.text.span);
    let at = |offset| Span { start: file.start + offset, end: file.start + offset };
    if sources.text(example.span).starts_with('{') {
        return (at(bytes.end), format!(", tree = {value}"));
    }
    let line = file.text[..bytes.start].rsplit('\n').next().unwrap_or("");
    let indent = &line[..line.len() - line.trim_start().len()];
    let line_end = file.text[bytes.end..].find('\n').map_or(file.text.len(), |length| bytes.end + length);
    (at(line_end), format!("\n{indent}tree = {value}"))
}

/// The plainest TOML string that can hold `tree`.
fn quote(tree: &str) -> String {
    let has_lines = tree.contains('\n');
    let edge = if has_lines { "\n" } else { "" };
    if tree.contains("'''") || tree.contains('\u{7f}') {
        let escaped = tree.replace('\\', "\\\\").replace('"', "\\\"").replace('\u{7f}', "\\u007f");
        let quotes = if has_lines { "\"\"\"" } else { "\"" };
        return format!("{quotes}{edge}{escaped}{edge}{quotes}");
    }
    let quotes = if has_lines || tree.contains('\'') { "'''" } else { "'" };
    format!("{quotes}{edge}{tree}{edge}{quotes}")
}

/// A node that does not fit on a line has each child on a line of its own.
fn lay_out(tree: &str) -> String {
    let parts = parts(tree);
    let mut last_of: Vec<usize> = (0..parts.len()).collect();
    let mut open = Vec::new();
    for (at, (part, _)) in parts.iter().enumerate() {
        match part {
            Part::Open => open.push(at),
            Part::Close => last_of[open.pop().expect("a tree is balanced")] = at,
            Part::Token => {}
        }
    }
    let (mut text, mut depth, mut at) = (String::new(), 0, 0);
    while let Some((part, bytes)) = parts.get(at) {
        let indent = "  ".repeat(DEEPEST_INDENT.min(depth));
        let whole = bytes.start..parts[last_of[at]].1.end;
        if *part != Part::Close && at > 0 {
            text.extend(["\n", &indent]);
        }
        if *part == Part::Open && indent.len() + whole.len() > WIDTH {
            text += &tree[bytes.clone()];
            (depth, at) = (depth + 1, at + 1);
        } else {
            text += &tree[whole];
            (depth, at) = (depth - usize::from(*part == Part::Close), last_of[at] + 1);
        }
    }
    text
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// `(` and the node's name.
    Open,
    /// A string, with its quotes.
    Token,
    Close,
}

/// The parts of an S-expression. Anything else is passed over.
pub fn parts(tree: &str) -> Vec<(Part, Range<usize>)> {
    let (mut parts, mut at) = (Vec::new(), 0);
    while let Some(start) = tree[at..].find(['(', ')', '"']).map(|skipped| at + skipped) {
        let rest = &tree[start + 1..];
        let (part, length) = match tree.as_bytes()[start] {
            b'(' => (Part::Open, rest.find(|c: char| c.is_whitespace() || "()\"".contains(c))),
            b')' => (Part::Close, Some(0)),
            _ => (Part::Token, length_to_quote(rest)),
        };
        at = start + 1 + length.unwrap_or(rest.len());
        parts.push((part, start..at));
    }
    parts
}

fn length_to_quote(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate();
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}
