//! Stable sorting through one instance of the standard sort.
//!
//! Each instance is large, and every user of the library compiles them all.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Sort<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let sources = sorted_indices(self.len(), &|one, other| key(&self[one]).cmp(&key(&self[other])));
        permute(sources, &mut |one, other| self.swap(one, other));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        let sources = sorted_indices(self.len(), &|one, other| self[one].cmp(&self[other]));
        permute(sources, &mut |one, other| self.swap(one, other));
    }
}

fn sorted_indices(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..length).collect();
    indices.sort_by(|&one, &other| compare(one, other));
    indices
}

/// Brings the item at `sources[index]` to each `index`, a cycle at a time.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut index = first;
        loop {
            let source = std::mem::replace(&mut sources[index], index);
            if source == first || source == index {
                break;
            }
            swap(index, source);
            index = source;
        }
    }
}
