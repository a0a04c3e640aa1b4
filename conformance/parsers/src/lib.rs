//! The generated parsers, in a crate of their own so that they are compiled without optimisation.

use std::ops::Range;

/// A tree as plain data, so that those of different parsers compare.
#[derive(Debug, PartialEq, Eq)]
pub struct Record {
    pub sexp: String,
    /// The span of each descendant of the root, with the position of its field in the enum.
    pub elements: Vec<(Range<usize>, Option<usize>)>,
    pub lexemes: Vec<Range<usize>>,
}

/// The tree, or the rendered error.
pub type Outcome = Result<Record, String>;

/// The [`Outcome`] of a parse. It is a macro, as each parser has its own types with the same methods.
#[macro_export]
macro_rules! outcome {
    ($result:expr, $text:expr, $field_index:expr) => {
        match $result {
            Ok(tree) => {
                let mut record = $crate::Record { sexp: tree.to_string(), elements: Vec::new(), lexemes: Vec::new() };
                for element in tree.root().descendants() {
                    record.elements.push((element.span(), element.field().map($field_index)));
                }
                for lexeme in tree.lexemes() {
                    record.lexemes.push(lexeme.span());
                }
                Ok(record)
            }
            Err(error) => Err(error.render($text, "input")),
        }
    };
}

macro_rules! parsers {
    ($($name:ident),*) => {
        $(mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        })*

        /// What `rd` and `table` make of `text`, with the parsers of that grammar.
        pub fn parse_with_both(grammar: &str, text: &str) -> [Outcome; 2] {
            match grammar {
                $(stringify!($name) => [$name::rd::parse(text), $name::table::parse(text)]
                    .map(|result| outcome!(result, text, |field| field as usize)),)*
                _ => panic!("no parser is generated for `{grammar}`"),
            }
        }
    };
}

parsers!(dot, go, graphql, javascript, json, lua, python, python313, toml);
