//! Handles on the nodes and tokens of a tree.

use super::entry::{Entry, LARGE};
use super::store::Store;
use crate::runtime::language::{Field, NodeKind, TokenKind};
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Range;

/// One use of a rule. It prints as an S-expression, and equals only itself.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(in crate::runtime) tree: &'t Store<'t>,
    pub(in crate::runtime) index: usize,
}

/// A token in a tree. It prints as its text, and equals only itself.
#[derive(Clone, Copy)]
pub struct Token<'t> {
    pub(in crate::runtime) tree: &'t Store<'t>,
    pub(in crate::runtime) index: usize,
}

/// Names a node of one tree, and borrows nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// A number for side tables. The root has the greatest, and not every one below it is a node's.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A child of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Element<'t> {
    /// A use of a rule.
    Node(Node<'t>),
    /// A token.
    Token(Token<'t>),
}

impl Store<'_> {
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: self.entries.len() - 1 }
    }

    #[inline]
    pub fn element(&self, index: usize) -> Element<'_> {
        self.element_of(index, self.entries[index])
    }

    /// `entry` is the one at `index`.
    #[inline]
    pub fn element_of(&self, index: usize, entry: Entry) -> Element<'_> {
        if entry.is_node() {
            Element::Node(Node { tree: self, index })
        } else {
            Element::Token(Token { tree: self, index })
        }
    }

    pub fn parent_of(&self, index: usize) -> Option<Node<'_>> {
        let mut near = self.entries.iter().enumerate().skip(index + 1).take(LARGE);
        let small = near.find(|(_, entry)| entry.is_node() && entry.start as usize <= index).map(|(parent, _)| parent);
        small.or_else(|| self.large.around(&self.entries, index)).map(|index| Node { tree: self, index })
    }
}

impl<'t> Node<'t> {
    #[inline]
    pub(in crate::runtime) fn entry(self) -> Entry {
        self.tree.entries[self.index]
    }

    /// The indices of its descendants.
    #[inline]
    pub(in crate::runtime) fn inside(self) -> Range<usize> {
        self.entry().start as usize..self.index
    }

    /// What finds it again in its tree, also once that is owned or cloned.
    pub fn id(self) -> NodeId {
        NodeId(self.index as u32)
    }

    /// Which rule or alternative made it.
    #[inline]
    pub fn kind(self) -> NodeKind {
        self.entry().node_kind()
    }

    /// Its bytes in the input, from its first token to its last.
    ///
    /// An empty node sits at the end of the token before it, kept within its parent.
    pub fn span(self) -> Range<usize> {
        let end = self.entry().end as usize;
        if !self.is_empty() {
            return self.tree.start_from(self.inside().start)..end;
        }
        let solid = self.ancestors().find(|node| !node.is_empty());
        let at = solid.map_or(end, |node| end.max(self.tree.start_from(node.inside().start)));
        at..at
    }

    fn is_empty(self) -> bool {
        self.entry().end as usize == self.tree.end_before(self.inside().start)
    }

    /// The input within its span.
    pub fn text(self) -> &'t str {
        if self.is_empty() { "" } else { &self.tree.source[self.span()] }
    }

    /// The node that holds it; `None` for the root.
    pub fn parent(self) -> Option<Node<'t>> {
        self.tree.parent_of(self.index)
    }

    /// Whether it is, or holds, an `ERROR` or `MISSING` node.
    #[inline]
    pub fn has_errors(self) -> bool {
        self.entry().has_errors()
    }

    /// For a `MISSING` node, the token that is absent.
    pub fn missing(self) -> Option<TokenKind> {
        (self.kind() == NodeKind::Missing).then(|| self.entry().token_kind())
    }
}

impl<'t> Token<'t> {
    /// Which token it is.
    #[inline]
    pub fn kind(self) -> TokenKind {
        self.tree.entries[self.index].token_kind()
    }

    /// Its bytes in the input.
    #[inline]
    pub fn span(self) -> Range<usize> {
        let entry = self.tree.entries[self.index];
        entry.start as usize..entry.end as usize
    }

    /// Its text.
    #[inline]
    pub fn text(self) -> &'t str {
        &self.tree.source[self.span()]
    }

    /// The node that holds it.
    pub fn parent(self) -> Node<'t> {
        self.tree.parent_of(self.index).unwrap_or_else(|| self.tree.root())
    }
}

impl<'t> Element<'t> {
    /// The node, if it is one.
    #[inline]
    pub fn as_node(self) -> Option<Node<'t>> {
        if let Element::Node(node) = self { Some(node) } else { None }
    }

    /// The token, if it is one.
    #[inline]
    pub fn as_token(self) -> Option<Token<'t>> {
        if let Element::Token(token) = self { Some(token) } else { None }
    }

    /// Its bytes in the input.
    pub fn span(self) -> Range<usize> {
        match self {
            Element::Node(node) => node.span(),
            Element::Token(token) => token.span(),
        }
    }

    /// The input within its span.
    pub fn text(self) -> &'t str {
        match self {
            Element::Node(node) => node.text(),
            Element::Token(token) => token.text(),
        }
    }

    /// The field that it has in its parent.
    #[inline]
    pub fn field(self) -> Option<Field> {
        let (tree, index) = self.place();
        tree.entries[index].field().field()
    }

    #[inline]
    pub(in crate::runtime) fn place(self) -> (&'t Store<'t>, usize) {
        let (Element::Node(Node { tree, index }) | Element::Token(Token { tree, index })) = self;
        (tree, index)
    }
}

impl<'t> From<Node<'t>> for Element<'t> {
    #[inline]
    fn from(node: Node<'t>) -> Self {
        Element::Node(node)
    }
}

impl<'t> From<Token<'t>> for Element<'t> {
    #[inline]
    fn from(token: Token<'t>) -> Self {
        Element::Token(token)
    }
}

macro_rules! impl_identity {
    ($handle:ident) => {
        impl PartialEq for $handle<'_> {
            fn eq(&self, other: &Self) -> bool {
                self.index == other.index && core::ptr::eq(self.tree, other.tree)
            }
        }

        impl Eq for $handle<'_> {}

        impl Hash for $handle<'_> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.index.hash(state);
            }
        }
    };
}

impl_identity!(Node);
impl_identity!(Token);

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.span())
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?} {:?}", self.kind(), self.span(), self.text())
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.text())
    }
}
