//! Walks over a tree, in source order and without recursion.

use super::children::{All, Cast};
use super::node::{Element, Node, Token};
use super::store::Store;
use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::language::Field;

/// A step of [`Node::events`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event<'t> {
    /// Comes before the node's children.
    Enter(Node<'t>),
    /// A token.
    Token(Token<'t>),
    /// Comes after the node's children.
    Leave(Node<'t>),
}

/// How a visit goes on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    /// With the node's children, or with what comes next.
    #[default]
    Continue,
    /// Without the node's children, and without leaving it.
    Skip,
    /// Not at all.
    Stop,
}

/// Hands each event below `root` to `visit`, as far as that asks for them.
#[inline]
pub fn visit<'t>(root: Node<'t>, mut visit: impl FnMut(Event<'t>) -> Flow) -> Flow {
    let mut walk = Walk::of(root);
    while let Some(event) = walk.next_event() {
        match (visit(event), event) {
            (Flow::Stop, _) => return Flow::Stop,
            (Flow::Continue, Event::Enter(node)) => walk.enter(node),
            _ => {}
        }
    }
    Flow::Continue
}

#[derive(Clone)]
struct Walk<'t> {
    tree: &'t Store<'t>,
    /// The index of each entry that is still to come, the next one last, and whether it has been entered.
    pending: Vec<(u32, bool)>,
}

impl<'t> Walk<'t> {
    fn of(root: Node<'t>) -> Self {
        Walk { tree: root.tree, pending: vec![(root.index as u32, false)] }
    }

    #[inline]
    fn next_event(&mut self) -> Option<Event<'t>> {
        let (index, is_entered) = self.pending.pop()?;
        Some(match self.tree.element(index as usize) {
            Element::Token(token) => Event::Token(token),
            Element::Node(node) if is_entered => Event::Leave(node),
            Element::Node(node) => Event::Enter(node),
        })
    }

    /// Makes the children of `node` come next.
    #[inline]
    fn enter(&mut self, node: Node<'t>) {
        self.pending.push((node.index as u32, true));
        for (child, _) in node.backwards().filter(|(_, entry)| !entry.is_hole()) {
            self.pending.push((child as u32, false));
        }
    }
}

impl<'t> Node<'t> {
    /// Its children.
    #[inline]
    pub fn children(self) -> impl DoubleEndedIterator<Item = Element<'t>> + Clone {
        self.gather(All)
    }

    /// Its children that have this field.
    #[inline]
    pub fn field(self, field: Field) -> impl DoubleEndedIterator<Item = Element<'t>> + Clone {
        self.gather(Cast(Some(field), Some))
    }

    /// All nodes and tokens below it, each node before its children.
    pub fn descendants(self) -> impl Iterator<Item = Element<'t>> + Clone {
        self.events().skip(1).filter_map(|event| match event {
            Event::Enter(node) => Some(Element::Node(node)),
            Event::Token(token) => Some(Element::Token(token)),
            Event::Leave(_) => None,
        })
    }

    /// All tokens below it.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'t>> + Clone {
        self.inside().filter_map(move |index| self.tree.element(index).as_token())
    }

    /// Enters and leaves this node and each one below it, with the tokens between.
    pub fn events(self) -> impl Iterator<Item = Event<'t>> + Clone {
        let mut walk = Walk::of(self);
        core::iter::from_fn(move || {
            let event = walk.next_event()?;
            if let Event::Enter(node) = event {
                walk.enter(node);
            }
            Some(event)
        })
    }
}
