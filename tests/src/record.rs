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
    pub is_incomplete: bool,
    pub message: String,
    /// It shows the best fix, if there is one.
    pub rendered: String,
    pub fixes: Vec<(Range<usize>, String)>,
}

impl ErrorRecord {
    /// What `parse` and recovery must agree on.
    pub fn without_fixes(&self) -> Self {
        ErrorRecord { rendered: String::new(), fixes: Vec::new(), ..self.clone() }
    }
}

/// Each parser has its own types with the same methods, so these are macros.
/// `$index` turns a kind into its position. Plain loops keep the many copies quick to compile.
macro_rules! record_lexemes {
    ($lexemes:expr, $index:ident) => {{
        let mut records = Vec::new();
        for lexeme in $lexemes {
            records.push($crate::LexemeRecord { kind: $index!(lexeme.kind()), span: lexeme.span() });
        }
        records
    }};
}

macro_rules! record_tree {
    ($tree:expr, $index:ident) => {{
        let (tree, error_node) = (&$tree, 0);
        let (mut elements, mut tokens_in_error_nodes) = (Vec::new(), 0);
        for element in tree.root().descendants().chain([tree.root().into()]) {
            let kind = match (element.as_node(), element.as_token()) {
                (Some(node), _) => $index!(node.kind()),
                (None, token) => $index!(token.unwrap().kind()),
            };
            if let Some(node) = element.as_node().filter(|_| kind == error_node) {
                tokens_in_error_nodes += node.tokens().count();
            }
            let (is_node, field) = (element.as_node().is_some(), element.field().map(|field| $index!(field)));
            elements.push($crate::ElementRecord { is_node, kind, field, span: element.span() });
        }
        let lexemes: Vec<$crate::LexemeRecord> = record_lexemes!(tree.lexemes(), $index);
        let printed = $crate::record::joined(tree.source(), &lexemes);
        $crate::TreeRecord { sexp: tree.to_string(), elements, lexemes, printed, tokens_in_error_nodes }
    }};
}

pub fn joined(source: &str, lexemes: &[LexemeRecord]) -> String {
    lexemes.iter().map(|lexeme| &source[lexeme.span.clone()]).collect()
}

macro_rules! record_error {
    ($error:expr, $text:expr, $index:ident) => {{
        let (mut expected, mut fixes) = (Vec::new(), Vec::new());
        for kind in $error.expected() {
            expected.push($index!(kind));
        }
        for fix in $error.fixes() {
            fixes.push((fix.span(), fix.text().to_owned()));
        }
        $crate::ErrorRecord {
            kind: format!("{:?}", $error.kind()),
            span: $error.span(),
            found: $index!($error.found()),
            expected,
            is_incomplete: $error.is_incomplete(),
            message: $error.message().to_owned(),
            rendered: $error.render($text, "input"),
            fixes,
        }
    }};
}
