//! Sorts short lists. Each use of the standard sort would add to the build of every parser.

use crate::runtime::alloc::vec::Vec;

/// Items with the same key keep their order.
pub fn sorted<T>(items: Vec<T>, key: &dyn Fn(&T) -> usize) -> Vec<T> {
    let (mut order, mut unsorted, mut sorted) = (Vec::new(), Vec::new(), Vec::new());
    for item in items {
        insert(&mut order, key(&item));
        unsorted.push(Some(item));
    }
    for (_, index) in order {
        if let Some(item) = unsorted[index].take() {
            sorted.push(item);
        }
    }
    sorted
}

/// Adds the next index to `order`, which has each one with its key.
fn insert(order: &mut Vec<(usize, usize)>, key: usize) {
    order.insert(order.partition_point(|known| known.0 <= key), (key, order.len()));
}
