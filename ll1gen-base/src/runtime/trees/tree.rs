//! The tree, and its S-expression.

use super::node::{Node, NodeId, Token};
use super::skipped;
use super::store::Store;
use super::walk::Event;
use crate::runtime::lexing::lexeme::Lexeme;
use core::fmt::{self, Write};

/// The syntax tree of one input, in the shape of the grammar's rules.
///
/// It prints as an S-expression. It is stored flat, so that no operation on it recurses.
#[derive(Clone)]
pub struct Tree<'s> {
    pub(in crate::runtime) source: &'s str,
    pub(in crate::runtime) store: Store<'s>,
}

/// A [`Tree`] that owns its text.
#[derive(Clone)]
pub struct OwnedTree {
    store: Store<'static>,
}

impl<'s> Tree<'s> {
    /// The text that was parsed.
    pub fn source(&self) -> &'s str {
        self.source
    }

    /// The same tree with a copy of its text, so that it borrows nothing.
    pub fn into_owned(self) -> OwnedTree {
        OwnedTree { store: self.store.into_owned() }
    }
}

impl OwnedTree {
    /// The text that was parsed.
    pub fn source(&self) -> &str {
        &self.store.source
    }
}

macro_rules! impl_tree {
    ($tree:ty) => {
        impl $tree {
            /// The node of the start rule.
            #[inline]
            pub fn root(&self) -> Node<'_> {
                self.store.root()
            }

            /// The node that has this id.
            ///
            /// # Panics
            ///
            /// It may if the id is from another tree.
            pub fn node(&self, id: NodeId) -> Node<'_> {
                let is_node =
                    self.store.entries.get(id.index()).is_some_and(|entry| entry.is_node() && !entry.is_hole());
                assert!(is_node, "this id is from another tree");
                Node { tree: &self.store, index: id.index() }
            }

            /// The token that holds the byte at `offset`, unless that is skipped text.
            pub fn token_at(&self, offset: usize) -> Option<Token<'_>> {
                let entries = &self.store.entries;
                let index = entries.partition_point(|entry| entry.end as usize <= offset);
                entries
                    .get(index)
                    .filter(|entry| entry.start as usize <= offset)
                    .map(|_| Token { tree: &self.store, index })
            }

            /// All tokens and skipped text, in order. Together they are the source, byte for byte.
            pub fn lexemes(&self) -> impl Iterator<Item = Lexeme<'_>> {
                skipped::lexemes(&self.store)
            }
        }

        impl PartialEq for $tree {
            fn eq(&self, other: &Self) -> bool {
                self.store.entries == other.store.entries && self.store.source == other.store.source
            }
        }

        impl Eq for $tree {}

        impl fmt::Display for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.root(), f)
            }
        }

        impl fmt::Debug for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

impl_tree!(Tree<'_>);
impl_tree!(OwnedTree);

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let vocabulary = self.tree.language.vocabulary();
        for event in self.events() {
            match event {
                Event::Enter(node) => {
                    let space = if node == *self { "" } else { " " };
                    write!(f, "{space}({}", vocabulary.nodes[node.kind().index()])?;
                    if let Some(kind) = node.missing() {
                        write_quoted(f, &vocabulary.token(kind).name)?;
                    }
                }
                Event::Token(token) => write_quoted(f, token.text())?,
                Event::Leave(_) => f.write_char(')')?,
            }
        }
        Ok(())
    }
}

/// Writes a space, and `text` as a JSON string.
fn write_quoted(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(" \"")?;
    let mut written = 0;
    for (at, byte) in text.bytes().enumerate().filter(|&(_, byte)| matches!(byte, ..b' ' | b'"' | b'\\')) {
        f.write_str(&text[written..at])?;
        written = at + 1;
        match byte {
            b'\n' => f.write_str("\\n"),
            b'\r' => f.write_str("\\r"),
            b'\t' => f.write_str("\\t"),
            0x08 => f.write_str("\\b"),
            0x0c => f.write_str("\\f"),
            ..b' ' => write!(f, "\\u{byte:04x}"),
            _ => write!(f, "\\{}", char::from(byte)),
        }?;
    }
    f.write_str(&text[written..])?;
    f.write_char('"')
}
