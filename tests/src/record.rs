//! Trees, errors and lexemes as plain data, so that those of different parsers compare.

use std::ops::Range;

pub type Outcome = Result<TreeRecord, ErrorRecord>;
pub type Recovered = (TreeRecord, Vec<ErrorRecord>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeRecord {
    pub sexp: String,
    /// The descendants of the root, then the root.
    pub elements: Vec<ElementRecord>,
    /// Tokens and skipped text.
    pub lexemes: Vec<LexemeRecord>,
    /// The text of the lexemes, joined.
    pub printed: String,
    pub tokens_in_error_nodes: usize,
}

/// Kinds are given by their position in their enum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ElementRecord {
    pub is_node: bool,
    pub kind: usize,
    pub field: Option<usize>,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexemeRecord {
    pub kind: usize,
    pub span: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ErrorRecord {
    pub kind: String,
    pub span: Range<usize>,
    pub found: usize,
    pub expected: Vec<usize>,
    pub rendered: String,
}

/// Each parser has its own types with the same methods, so these are macros.
/// `$index` turns a kind into its position.
macro_rules! record_lexemes {
    ($lexemes:expr, $index:ident) => {
        $lexemes.map(|lexeme| $crate::LexemeRecord { kind: $index!(lexeme.kind()), span: lexeme.span() }).collect()
    };
}

macro_rules! record_tree {
    ($tree:expr, $index:ident) => {{
        let (tree, error_node) = (&$tree, 0);
        let all = || tree.root().descendants().chain([tree.root().into()]);
        let elements = all().map(|element| $crate::ElementRecord {
            is_node: element.as_node().is_some(),
            kind: element
                .as_node()
                .map(|node| $index!(node.kind()))
                .or(element.as_token().map(|token| $index!(token.kind())))
                .unwrap(),
            field: element.field().map(|field| $index!(field)),
            span: element.span(),
        });
        let error_nodes =
            all().filter_map(|element| element.as_node()).filter(|node| $index!(node.kind()) == error_node);
        $crate::TreeRecord {
            sexp: tree.to_string(),
            elements: elements.collect(),
            lexemes: record_lexemes!(tree.lexemes(), $index),
            printed: tree.lexemes().map(|lexeme| lexeme.text()).collect(),
            tokens_in_error_nodes: error_nodes.map(|node| node.tokens().count()).sum(),
        }
    }};
}

macro_rules! record_error {
    ($error:expr, $text:expr, $index:ident) => {
        $crate::ErrorRecord {
            kind: format!("{:?}", $error.kind()),
            span: $error.span(),
            found: $index!($error.found()),
            expected: $error.expected().map(|kind| $index!(kind)).collect(),
            rendered: $error.render($text, "input"),
        }
    };
}
