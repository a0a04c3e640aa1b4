//! The siblings and the ancestors of nodes and tokens.

use super::node::{Element, Node, Token};

impl<'t> Element<'t> {
    /// The node that holds it; `None` for the root.
    pub fn parent(self) -> Option<Node<'t>> {
        let (tree, index) = self.place();
        tree.parent_of(index)
    }

    /// The child of its parent that comes after it.
    pub fn next_sibling(self) -> Option<Element<'t>> {
        let ((tree, index), parent) = (self.place(), self.parent()?);
        let first = tree.element((index + 1..parent.index).find(|&next| !tree.entries[next].is_hole())?);
        // That is the first thing in the sibling.
        Some(first.ancestors().take_while(|&node| node != parent).last().map_or(first, Element::Node))
    }

    /// The child of its parent that comes before it.
    pub fn previous_sibling(self) -> Option<Element<'t>> {
        let (tree, index) = self.place();
        let mut before = self.parent()?.inside().start..tree.entries[index].first(index);
        before.rfind(|&previous| !tree.entries[previous].is_hole()).map(|previous| tree.element(previous))
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> + Clone {
        core::iter::successors(self.parent(), |node| node.parent())
    }
}

macro_rules! impl_relatives {
    ($handle:ident) => {
        impl<'t> $handle<'t> {
            /// The child of its parent that comes after it.
            pub fn next_sibling(self) -> Option<Element<'t>> {
                Element::from(self).next_sibling()
            }

            /// The child of its parent that comes before it.
            pub fn previous_sibling(self) -> Option<Element<'t>> {
                Element::from(self).previous_sibling()
            }

            /// Its parent, and so on up to the root.
            pub fn ancestors(self) -> impl Iterator<Item = Node<'t>> + Clone {
                Element::from(self).ancestors()
            }
        }
    };
}

impl_relatives!(Node);
impl_relatives!(Token);
