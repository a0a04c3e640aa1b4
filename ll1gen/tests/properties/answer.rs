//! What a parser makes of an input, in a form that ll1gen and the references share.

use crate::model::{Token, offset_of, spelling};
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::{Element, Options};
use std::collections::BTreeSet;
use std::rc::Rc;

/// A subtree that a reference parser has built.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Child {
    pub field: Option<&'static str>,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// The token that the text counts as, and the text.
    Token(Token, Token),
    Node(Rc<str>, Rc<[Child]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// The S-expression, and the same tree with its fields, kinds of token and spans.
    Tree {
        plain: String,
        full: String,
    },
    Error {
        offset: usize,
        expected: BTreeSet<String>,
    },
}

impl Child {
    pub fn token(kind: Token, text: Token) -> Self {
        Child { field: None, content: Content::Token(kind, text) }
    }

    pub fn node(name: &str, children: &[Child]) -> Self {
        Child { field: None, content: Content::Node(name.into(), children.into()) }
    }

    /// The innermost field wins.
    pub fn tagged(self, field: Option<&'static str>) -> Self {
        Child { field: self.field.or(field), ..self }
    }

    fn length(&self) -> usize {
        match &self.content {
            Content::Token(..) => 1,
            Content::Node(_, children) => children.iter().map(Child::length).sum(),
        }
    }

    fn plain(&self) -> String {
        match &self.content {
            Content::Token(_, text) => format!("\"{text}\""),
            Content::Node(name, children) => {
                children.iter().fold(format!("({name}"), |shown, child| shown + " " + &child.plain()) + ")"
            }
        }
    }

    /// `taken` tokens come before it, and its parent starts at `parent_start`.
    fn full(&self, taken: &mut usize, parent_start: usize) -> String {
        let end_after = |taken: usize| offset_of(taken) - 1;
        let start = if self.length() == 0 { end_after(*taken).max(parent_start) } else { offset_of(*taken) };
        let body = match &self.content {
            Content::Token(kind, _) => {
                *taken += 1;
                spelling(*kind)
            }
            Content::Node(name, children) => show_node(name, children.iter().map(|child| child.full(taken, start))),
        };
        show_child(self.field, &body, start..end_after(*taken).max(start))
    }
}

fn show_node(name: &str, children: impl Iterator<Item = String>) -> String {
    children.fold(format!("({name}"), |shown, child| shown + " " + &child) + ")"
}

fn show_child(field: Option<&str>, body: &str, span: std::ops::Range<usize>) -> String {
    format!("{}{body}@{span:?}", field.map(|field| format!("{field}:")).unwrap_or_default())
}

fn show_element(interpreter: &Interpreter, element: Element) -> String {
    let grammar = interpreter.grammar();
    let body = match element {
        Element::Token(token) => grammar.spelling(token.kind().into()).to_owned(),
        Element::Node(node) => {
            let children = node.children().map(|child| show_element(interpreter, child));
            show_node(&grammar.nodes[node.kind().into()].name, children)
        }
    };
    show_child(element.field().map(|field| grammar.fields[field.into()].name.as_str()), &body, element.span())
}

impl Answer {
    pub fn tree(root: &Child) -> Self {
        Answer::Tree { plain: root.plain(), full: root.full(&mut 0, 0) }
    }

    /// An error at the token with this index. `None` among the `expected` is the end of input.
    pub fn error(index: usize, expected: impl IntoIterator<Item = Option<Token>>) -> Self {
        let expected = expected.into_iter().map(|token| token.map_or("$".to_owned(), spelling));
        Answer::Error { offset: offset_of(index), expected: expected.collect() }
    }

    pub fn of_interpreter(interpreter: &Interpreter, text: &str, options: Options) -> Self {
        match interpreter.parse(text, options) {
            Ok(tree) => {
                Answer::Tree { plain: tree.to_string(), full: show_element(interpreter, Element::Node(tree.root())) }
            }
            Err(error) => {
                let expected = error.expected().map(|kind| interpreter.grammar().spelling(kind.into()).to_owned());
                Answer::Error { offset: error.span().start, expected: expected.collect() }
            }
        }
    }
}
