//! Computes a value from the leaves up. The tree is stored in that order, so this is a plain loop.

use super::node::Element;
use super::view::View;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::Field;

/// What [`fold`] has computed for the nearest views below one node. Each result can be taken once.
#[derive(Debug)]
pub struct Results<'a, 't, T> {
    parent: Element<'t>,
    /// Each with the index of its view, in order.
    below: &'a mut [(usize, Option<T>)],
}

impl<T> Results<'_, '_, T> {
    /// The result for a child, as an accessor gives it: `results.of(add.left())`.
    ///
    /// # Panics
    ///
    /// If `child` has none here, or it has been taken.
    pub fn of<'v>(&mut self, child: impl View<'v>) -> T {
        let (tree, index) = child.to_element().place();
        assert!(tree.entries.as_ptr() == self.parent.place().0.entries.as_ptr(), "this view is from another tree");
        let position = self.below.binary_search_by_key(&index, |result| result.0);
        let result = position.ok().and_then(|position| self.below[position].1.take());
        result.expect("`fold` has a result only for the nearest views of its type, and gives each once")
    }

    /// The results for the children that have this field, or for the nearest views in them.
    pub fn field(&mut self, field: Field) -> Vec<T> {
        let mut found = Vec::new();
        for (tree, index) in self.parent.as_node().into_iter().flat_map(|node| node.field(field)).map(Element::place) {
            let first = self.below.partition_point(|result| result.0 < tree.entries[index].first(index));
            let within = self.below[first..].iter_mut().take_while(|result| result.0 <= index);
            found.extend(within.filter_map(|result| result.1.take()));
        }
        found
    }

    /// All results that have not been taken, in order.
    pub fn rest(&mut self) -> impl DoubleEndedIterator<Item = T> + '_ {
        self.below.iter_mut().filter_map(|result| result.1.take())
    }
}

/// Calls `step` on each view of `root`'s type in `root`, children first, and gives the result for `root`.
///
/// It does not recurse, so no tree is too deep for it.
///
/// # Errors
///
/// The first that `step` gives.
pub fn fold<'t, V: View<'t>, T, E>(
    root: V,
    mut step: impl FnMut(V, &mut Results<'_, 't, T>) -> Result<T, E>,
) -> Result<T, E> {
    let (tree, last) = root.to_element().place();
    let mut results: Vec<(usize, Option<T>)> = Vec::new();
    for index in (tree.entries[last].first(last)..last).filter(|&index| !tree.entries[index].is_hole()) {
        let Some(view) = V::from_element(tree.element(index)) else { continue };
        let first = tree.entries[index].first(index);
        let outside = results.iter().rposition(|result| result.0 < first).map_or(0, |position| position + 1);
        let result = step(view, &mut Results { parent: tree.element(index), below: &mut results[outside..] })?;
        results.truncate(outside);
        results.push((index, Some(result)));
    }
    step(root, &mut Results { parent: root.to_element(), below: &mut results })
}
