//! Walks over a tree, in source order and without recursion.

use super::entry::Entry;
use super::node::{Element, Node, Token};
use crate::runtime::alloc::{collections::VecDeque, vec};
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
    let mut pending = vec![(root.index as u32, false)];
    while let Some((index, is_entered)) = pending.pop() {
        let event = match root.tree.element(index as usize) {
            Element::Token(token) => Event::Token(token),
            Element::Node(node) if is_entered => Event::Leave(node),
            Element::Node(node) => Event::Enter(node),
        };
        match (visit(event), event) {
            (Flow::Stop, _) => return Flow::Stop,
            (Flow::Continue, Event::Enter(node)) => {
                pending.push((index, true));
                node.backwards()
                    .filter(|(_, entry)| !entry.is_hole())
                    .for_each(|(child, _)| pending.push((child as u32, false)));
            }
            _ => {}
        }
    }
    Flow::Continue
}

/// The indices of some children of a node, first to last.
///
/// Post-order finds them last to first, so they are gathered before the first is handed out.
#[derive(Clone)]
struct Gathered {
    first: usize,
    /// A bit for each of those within 64 entries of `first`. Most nodes need no more.
    near: u64,
    /// The others, the next one last.
    far: VecDeque<u32>,
}

impl Iterator for Gathered {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.near == 0 {
            return self.far.pop_back().map(|index| index as usize);
        }
        let index = self.first + self.near.trailing_zeros() as usize;
        self.near &= self.near - 1;
        Some(index)
    }
}

impl DoubleEndedIterator for Gathered {
    fn next_back(&mut self) -> Option<usize> {
        self.far.pop_front().map(|index| index as usize).or_else(|| {
            let offset = self.near.checked_ilog2()?;
            self.near ^= 1 << offset;
            Some(self.first + offset as usize)
        })
    }
}

impl<'t> Node<'t> {
    /// The children with their indices, last to first, holes included.
    #[inline]
    pub(in crate::runtime) fn backwards(self) -> impl Iterator<Item = (usize, Entry)> + 't {
        let (entries, mut rest) = (&self.tree.entries[..], self.inside());
        core::iter::from_fn(move || {
            let index = rest.next_back()?;
            let entry = entries[index];
            rest.end = entry.first(index);
            Some((index, entry))
        })
    }

    #[inline]
    pub(in crate::runtime) fn gather(
        self,
        is_wanted: impl Fn(Entry) -> bool,
    ) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let mut gathered = Gathered { first: self.inside().start, near: 0, far: VecDeque::new() };
        for (index, _) in self.backwards().filter(|&(_, entry)| is_wanted(entry)) {
            match index - gathered.first {
                offset @ ..64 => gathered.near |= 1 << offset,
                _ => gathered.far.push_back(index as u32),
            }
        }
        gathered
    }

    /// Its children.
    #[inline]
    pub fn children(self) -> impl DoubleEndedIterator<Item = Element<'t>> + Clone {
        self.gather(|entry| !entry.is_hole()).map(move |index| self.tree.element(index))
    }

    /// Its children that have this field.
    #[inline]
    pub fn field(self, field: Field) -> impl DoubleEndedIterator<Item = Element<'t>> + Clone {
        self.gather(move |entry| entry.has_field(Some(field))).map(move |index| self.tree.element(index))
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
        let mut pending = vec![(self.index as u32, false)];
        core::iter::from_fn(move || {
            let (index, is_entered) = pending.pop()?;
            Some(match self.tree.element(index as usize) {
                Element::Token(token) => Event::Token(token),
                Element::Node(node) if is_entered => Event::Leave(node),
                Element::Node(node) => {
                    pending.push((index, true));
                    let children = node.backwards().filter(|(_, entry)| !entry.is_hole());
                    pending.extend(children.map(|(child, _)| (child as u32, false)));
                    Event::Enter(node)
                }
            })
        })
    }
}
