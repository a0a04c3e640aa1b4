//! Finds the children of a node.
//!
//! Post-order gives them last to first, so they are gathered before the first is handed out.

use super::entry::{Backwards, Entry};
use super::node::{Element, Node};
use super::store::Store;
use crate::runtime::alloc::boxed::Box;
use crate::runtime::alloc::vec::{IntoIter, Vec};
use crate::runtime::language::Field;
use core::ops::Range;

/// How many entries a word has a bit for.
const NEAR: usize = u64::BITS as usize;

/// Which children to give.
pub trait Selector<'t>: Clone + 't {
    type Child: 't;

    /// Whether the child may be one of them. That spares the others a conversion.
    fn may_take(&self, entry: Entry) -> bool;

    fn convert(&self, element: Element<'t>) -> Option<Self::Child>;
}

#[derive(Clone)]
pub struct All;

impl<'t> Selector<'t> for All {
    type Child = Element<'t>;

    #[inline]
    fn may_take(&self, entry: Entry) -> bool {
        !entry.is_hole()
    }

    #[inline]
    fn convert(&self, element: Element<'t>) -> Option<Element<'t>> {
        Some(element)
    }
}

/// The children with this field, or with none, that the function accepts.
#[derive(Clone)]
pub struct Cast<F>(pub Option<Field>, pub F);

impl<'t, T: 't, F: Fn(Element<'t>) -> Option<T> + Clone + 't> Selector<'t> for Cast<F> {
    type Child = T;

    #[inline]
    fn may_take(&self, entry: Entry) -> bool {
        entry.has_field(self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn convert(&self, element: Element<'t>) -> Option<T> {
        (self.1)(element)
    }
}

/// A bit for each chosen one of the entries from `first` on.
#[derive(Clone, Copy)]
struct Stretch {
    first: usize,
    chosen: u64,
}

/// Stretches with chosen entries, last to first. Boxed, they take one register in a loop that seldom needs them.
type Far = Option<Box<IntoIter<Stretch>>>;

/// Some children of a node, first to last.
#[derive(Clone)]
pub struct Gathered<'t, S> {
    tree: &'t Store<'t>,
    /// Most nodes need no more.
    near: Stretch,
    far: Far,
    selector: S,
}

impl<'t, S: Selector<'t>> Iterator for Gathered<'t, S> {
    type Item = S::Child;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<S::Child> {
        loop {
            if self.near.chosen == 0 {
                self.near = self.far.as_mut()?.next_back()?;
            }
            let index = self.near.first + self.near.chosen.trailing_zeros() as usize;
            self.near.chosen &= self.near.chosen - 1;
            if let Some(child) = self.selector.convert(self.tree.element(index)) {
                return Some(child);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<B, F: FnMut(B, S::Child) -> B>(self, mut folded: B, mut step: F) -> B {
        for child in self {
            folded = step(folded, child);
        }
        folded
    }
}

impl<'t, S: Selector<'t>> DoubleEndedIterator for Gathered<'t, S> {
    fn next_back(&mut self) -> Option<S::Child> {
        loop {
            let last = self.far.as_mut().and_then(|far| far.as_mut_slice().first_mut()).unwrap_or(&mut self.near);
            let offset = last.chosen.checked_ilog2()?;
            last.chosen ^= 1 << offset;
            let Stretch { first, chosen } = *last;
            if chosen == 0 {
                self.far.as_mut().and_then(Iterator::next);
            }
            if let Some(child) = self.selector.convert(self.tree.element(first + offset as usize)) {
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
    pub(in crate::runtime) fn gather<S: Selector<'t>>(self, selector: S) -> Gathered<'t, S> {
        let (first, mut end, mut far) = (self.inside().start, self.index, None);
        if end > first + NEAR {
            (far, end) = gather_far(&self.tree.entries, first + NEAR..end, &selector);
        }
        let (near, _) = stretch(&self.tree.entries, first..end, &selector);
        Gathered { tree: self.tree, near, far, selector }
    }
}

/// Chooses among the children in `range`, which ends with one. Also gives the index at which the earliest begins.
#[cfg_attr(not(debug_assertions), inline(always))]
fn stretch<'t>(entries: &[Entry], range: Range<usize>, selector: &impl Selector<'t>) -> (Stretch, usize) {
    let (first, mut rest, mut chosen) = (range.start, &entries[range], 0_u64);
    while let Some((&entry, before)) = rest.split_last() {
        chosen = (chosen << 1) + u64::from(selector.may_take(entry));
        rest = before;
        // A list has a rhythm that a branch learns.
        if entry.is_node() {
            core::hint::cold_path();
            let Some(before) = before.get(..(entry.start as usize).wrapping_sub(first)) else {
                return (Stretch { first: first + rest.len(), chosen }, entry.start as usize);
            };
            chosen <<= rest.len() - before.len();
            rest = before;
        }
    }
    (Stretch { first, chosen }, first)
}

/// Like `stretch`, for a range of any length.
#[inline(never)]
fn gather_far<'t>(entries: &[Entry], mut range: Range<usize>, selector: &impl Selector<'t>) -> (Far, usize) {
    let mut far = Vec::new();
    while range.start < range.end {
        let (last, begins) = stretch(entries, range.end.saturating_sub(NEAR).max(range.start)..range.end, selector);
        if last.chosen != 0 {
            far.push(last);
        }
        range.end = begins;
    }
    ((!far.is_empty()).then(|| Box::new(far.into_iter())), range.end)
}
