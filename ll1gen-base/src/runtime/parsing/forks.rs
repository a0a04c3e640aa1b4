//! Lets one run after another take each way at the places where a probe has several.

use crate::runtime::alloc::vec::Vec;

/// Counts through all the ways to choose at the forks that a run meets.
#[derive(Default)]
pub struct Forks {
    /// For each fork the way that is taken, and how many it has.
    ways: Vec<(usize, usize)>,
    /// How many this run has met.
    met: usize,
}

impl Forks {
    pub fn choose(&mut self, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        if self.met == self.ways.len() {
            self.ways.push((0, count));
        }
        self.met += 1;
        self.ways[self.met - 1].0
    }

    /// Prepares another run. Returns whether any is left.
    pub fn turn_to_next(&mut self) -> bool {
        self.ways.truncate(core::mem::take(&mut self.met));
        while self.ways.pop_if(|(taken, count)| *taken + 1 >= *count).is_some() {}
        self.ways.last_mut().map(|(taken, _)| *taken += 1).is_some()
    }
}
