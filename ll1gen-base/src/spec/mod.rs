//! Stage 1: spec text becomes a [`Spec`].
//!
//! Afterwards every key is known and well typed, every rule body is parsed,
//! includes are merged and templates expanded. Names are still text.

mod body;
mod body_lexer;
mod display;
pub mod encoding;
mod expr;
mod includes;
pub mod keys;
mod read;
mod read_lexer;
mod templates;
mod text;

pub use body_lexer::{AT_WORDS, Piece, is_name, split_partly};
pub use display::{Binding, Spelling};
pub use expr::{Atom, Body, Condition, Expr, ExprKind, Reference, Repetition, Test};
pub use includes::{Files, load};
pub use read::{MOST_LOOKAHEAD, read, read_partly, toml_error};
pub use templates::expand as expand_templates;
pub use text::Text;

use crate::diagnostic::Span;

#[derive(Clone, Debug, Default)]
pub struct Spec {
    /// All of the file itself, without what it includes.
    pub own_text: Span,
    /// The heading `[rules]`.
    pub rules_span: Span,
    pub name: Option<Text>,
    pub includes: Vec<Text>,
    pub starts: Vec<Text>,
    pub ignore_case: bool,
    pub whitespace: bool,
    pub start_mode: Option<Text>,
    pub patterns: Vec<NamedPattern>,
    pub tokens: Vec<Token>,
    pub modes: Vec<Mode>,
    pub indentation: Option<Indentation>,
    pub rules: Vec<Rule>,
    pub examples: Vec<Example>,
}

/// An entry of `[patterns]`: a piece of regex for `(?&name)`.
#[derive(Clone, Debug)]
pub struct NamedPattern {
    pub name: Text,
    pub regex: Text,
}

#[derive(Clone, Debug, Default)]
pub struct Token {
    pub name: Text,
    /// `None` for an external token.
    pub pattern: Option<Pattern>,
    pub help: Option<Text>,
    pub skip: bool,
    pub invalid: bool,
    pub label: Option<Text>,
    pub soft: Vec<Text>,
    pub modes: Vec<Text>,
    pub mode_change: Option<ModeChange<Text>>,
    pub contextual: bool,
    pub after: Option<Vec<(Atom, Span)>>,
    pub before: Option<Text>,
    pub not_before: Option<Text>,
    pub ignore_case: Option<bool>,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Regex(Text),
    Literal(Text),
    Delimited(Box<Delimited>),
}

#[derive(Clone, Debug)]
pub struct Delimited {
    pub open: Text,
    pub close: Text,
    pub nested: bool,
    pub escape: Option<Text>,
    pub fence: Option<Text>,
}

impl Delimited {
    /// The text before and after the fence's place in `delimiter`.
    pub fn split<'a>(&self, delimiter: &'a Text) -> (&'a str, &'a str) {
        let parts = self.fence.as_ref().and(delimiter.value.split_once("{}"));
        parts.unwrap_or((&delimiter.value, ""))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum ModeChange<M> {
    Push(M),
    Switch(M),
    Pop,
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Text,
    pub whitespace: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Indentation {
    pub span: Span,
    pub newline: Text,
    pub indent: Text,
    pub dedent: Text,
    pub brackets: Vec<(Text, Text)>,
    pub continuation: Option<Text>,
    pub tab_width: u32,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: Text,
    /// Its key and its value.
    pub entry: Span,
    /// The string or the array that holds its alternatives.
    pub body: Span,
    /// Only a template has any.
    pub parameters: Vec<Text>,
    pub alternatives: Vec<Alternative>,
    /// Tightest first.
    pub levels: Vec<Associativity>,
    pub label: Option<Text>,
    pub greedy: Greedy,
    pub lookahead: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

impl Associativity {
    pub const ALL: [Self; 3] = [Self::Left, Self::Right, Self::Nonassoc];

    pub fn key(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
        }
    }
}

#[derive(Clone, Debug)]
pub enum Greedy {
    All,
    Tokens(Vec<(Atom, Span)>),
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub body: Body,
    /// The name after `->`.
    pub node: Option<(String, Span)>,
    /// An index into the rule's levels.
    pub level: Option<usize>,
}

/// An input, and what parsing it must give.
#[derive(Clone, Debug)]
pub struct Example {
    /// Its heading, or all of it if it is an inline table.
    pub span: Span,
    pub text: Text,
    pub start: Option<Text>,
    pub tree: Option<Text>,
    pub error_at: Option<usize>,
    pub expected: Option<Vec<Text>>,
    pub errors_at: Option<Vec<usize>>,
}

impl Example {
    /// Where the first error must be, if the text must not parse.
    pub fn first_error(&self) -> Option<usize> {
        self.error_at.or_else(|| self.errors_at.as_ref()?.first().copied())
    }
}

/// A literal as data spells it: quoted, with the escapes of a rule's body.
pub fn spell_literal(text: &str) -> String {
    let mut spelling = String::from("'");
    for c in text.chars() {
        match c {
            '\n' => spelling.push_str("\\n"),
            '\r' => spelling.push_str("\\r"),
            '\t' => spelling.push_str("\\t"),
            '\\' | '\'' => spelling.extend(['\\', c]),
            _ => spelling.push(c),
        }
    }
    spelling + "'"
}
