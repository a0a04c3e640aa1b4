//! Stacks that can be kept in constant time, and gone back to.

use crate::runtime::alloc::vec::Vec;

/// One of the stacks in a [`Stacks`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Top(usize);

/// Each item points to the one under it, so stacks share what they have in common.
pub struct Stacks<T> {
    items: Vec<(T, Top)>,
    /// How many items a stack that was kept may need. Later ones are freed as they are popped.
    kept: usize,
}

impl<T: Copy> Stacks<T> {
    pub fn new() -> Self {
        Stacks { items: Vec::new(), kept: 0 }
    }

    /// Keeps every stack so far valid, whatever is popped from now on.
    #[inline]
    pub fn keep(&mut self) {
        self.kept = self.items.len();
    }

    #[inline]
    pub fn push(&mut self, top: &mut Top, item: T) {
        self.items.push((item, *top));
        *top = Top(self.items.len());
    }

    #[inline]
    pub fn pop(&mut self, top: &mut Top) -> Option<T> {
        let (item, below) = self.split(*top)?;
        if top.0 == self.items.len() && top.0 > self.kept {
            self.items.pop();
        }
        *top = below;
        Some(item)
    }

    /// The top item, and the stack under it.
    #[inline]
    pub fn split(&self, top: Top) -> Option<(T, Top)> {
        Some(self.items[top.0.checked_sub(1)?])
    }

    /// Whether two stacks hold the same. `work` counts the steps.
    pub fn are_equal(&self, mut one: Top, mut other: Top, work: &mut usize) -> bool
    where
        T: PartialEq,
    {
        while one != other {
            *work += 1;
            match (self.split(one), self.split(other)) {
                (Some(ours), Some(theirs)) if ours.0 == theirs.0 => (one, other) = (ours.1, theirs.1),
                _ => return false,
            }
        }
        true
    }
}

impl<T: Copy> Default for Stacks<T> {
    fn default() -> Self {
        Stacks::new()
    }
}
