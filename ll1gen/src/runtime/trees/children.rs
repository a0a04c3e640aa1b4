//! Finds the children of a node.
//!
//! Post-order gives them last to first, so they are gathered before the first is handed out.

use super::entry::{Backwards, Entry};
use super::node::{Element, Node};
use super::store::Store;
use crate::runtime::alloc::vec::Vec;

/// How many entries a word has a bit for.
const NEAR: usize = u64::BITS as usize;

/// Some children of a node, first to last, as `convert` gives them.
#[derive(Clone)]
pub struct Gathered<'t, C> {
    tree: &'t Store<'t>,
    first: usize,
    /// A bit for each of those that lie near `first`. Most nodes need no more.
    near: u64,
    /// The indices of the others, the next one last. Those before `taken_from_back` are gone.
    far: Vec<u32>,
    taken_from_back: usize,
    convert: C,
}

impl<'t, T, C: Fn(Element<'t>) -> Option<T>> Iterator for Gathered<'t, C> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        loop {
            let index = if self.near != 0 {
                let offset = self.near.trailing_zeros();
                self.near &= self.near - 1;
                self.first + offset as usize
            } else if self.far.len() > self.taken_from_back {
                self.far.pop()? as usize
            } else {
                return None;
            };
            if let Some(child) = (self.convert)(self.tree.element(index)) {
                return Some(child);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<B, F: FnMut(B, T) -> B>(self, mut folded: B, mut step: F) -> B {
        for child in self {
            folded = step(folded, child);
        }
        folded
    }
}

impl<'t, T, C: Fn(Element<'t>) -> Option<T>> DoubleEndedIterator for Gathered<'t, C> {
    fn next_back(&mut self) -> Option<T> {
        loop {
            let index = if let Some(&index) = self.far.get(self.taken_from_back) {
                self.taken_from_back += 1;
                index as usize
            } else {
                let offset = self.near.checked_ilog2()?;
                self.near ^= 1 << offset;
                self.first + offset as usize
            };
            if let Some(child) = (self.convert)(self.tree.element(index)) {
                return Some(child);
            }
        }
    }
}

impl<'t> Node<'t> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::runtime) fn backwards(self) -> Backwards<'t> {
        Backwards::of(&self.tree.entries, self.index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::runtime) fn gather<C>(self, is_wanted: impl Fn(Entry) -> bool, convert: C) -> Gathered<'t, C> {
        let (mut children, mut far) = (self.backwards(), Vec::new());
        let first = children.first;
        if children.rest.len() > first + NEAR {
            (far, children.rest) = gather_far(Backwards { first: first + NEAR, ..children }, &is_wanted);
        }
        let near = children.fold(0, |near, (index, entry)| near | u64::from(is_wanted(entry)) << (index - first));
        Gathered { tree: self.tree, first, near, far, taken_from_back: 0, convert }
    }
}

/// The indices of those of `children` that are wanted, and the entries before all of them.
#[inline(never)]
fn gather_far<'t>(children: Backwards<'t>, is_wanted: &impl Fn(Entry) -> bool) -> (Vec<u32>, &'t [Entry]) {
    let (mut far, entries) = (Vec::with_capacity(NEAR), children.rest);
    let earliest = children.fold(entries.len(), |_, (index, entry)| {
        if is_wanted(entry) {
            far.push(index as u32);
        }
        index
    });
    (far, &entries[..entries[earliest].first(earliest)])
}
