//! The tree, and its S-expression.

use super::entry::{Entry, LARGE, LargeNodes};
use super::node::{Element, Node, Token};
use super::walk::Event;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::Language;
use crate::runtime::lexing::scanner::ModeHistory;
use core::fmt::{self, Write};

/// The syntax tree of one input, in the shape of the grammar's rules.
///
/// It prints as an S-expression. It is stored flat, so that no operation on it recurses.
#[derive(Clone)]
pub struct Tree<'s> {
    pub(in crate::runtime) language: Language,
    pub(in crate::runtime) source: &'s str,
    /// In post-order, so the root is last.
    pub(in crate::runtime) entries: Vec<Entry>,
    pub(in crate::runtime) large: LargeNodes,
    pub(in crate::runtime) modes: ModeHistory,
}

impl<'s> Tree<'s> {
    /// The node of the start rule.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: self.entries.len() - 1 }
    }

    /// The text that was parsed.
    pub fn source(&self) -> &'s str {
        self.source
    }

    /// The token that holds the byte at `offset`, unless that is skipped text.
    pub fn token_at(&self, offset: usize) -> Option<Token<'_>> {
        let index = self.entries.partition_point(|entry| entry.end as usize <= offset);
        self.entries.get(index).filter(|entry| entry.start as usize <= offset).map(|_| Token { tree: self, index })
    }

    #[inline]
    pub(in crate::runtime) fn element(&self, index: usize) -> Element<'_> {
        if self.entries[index].is_node() {
            Element::Node(Node { tree: self, index })
        } else {
            Element::Token(Token { tree: self, index })
        }
    }

    pub(in crate::runtime) fn parent_of(&self, index: usize) -> Option<Node<'_>> {
        let mut near = self.entries.iter().enumerate().skip(index + 1).take(LARGE);
        let small = near.find(|(_, entry)| entry.is_node() && entry.start as usize <= index).map(|(parent, _)| parent);
        small.or_else(|| self.large.around(&self.entries, index)).map(|index| Node { tree: self, index })
    }

    /// Where the last token before `index` ends.
    pub(in crate::runtime) fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.entries[before].end as usize)
    }

    /// Where the first token from `index` on starts.
    pub(in crate::runtime) fn start_from(&self, index: usize) -> usize {
        let token = self.entries[index..].iter().find(|entry| !entry.is_node());
        token.map_or(self.source.len(), |token| token.start as usize)
    }
}

impl PartialEq for Tree<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.entries == other.entries && self.source == other.source
    }
}

impl Eq for Tree<'_> {}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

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
