//! Random numbers that are the same everywhere, and the loop over seeds.

use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// SplitMix64. The files of the fixed sample depend on its exact output.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Random(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// Between the two `counts` of what `make` gives.
    pub fn several<T>(&mut self, counts: RangeInclusive<usize>, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.within(counts)).map(|_| make(self)).collect()
    }
}

/// Why a property does not hold, with all that is needed to see it again.
pub type Outcome = Result<(), String>;

macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+));
        }
    };
}
pub(crate) use ensure;

pub fn number_from_environment(name: &str) -> Option<u64> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a number, not `{text}`")))
}

/// Checks `property` on the `usual` number of seeds, or on `LL1GEN_SEEDS` if that
/// is more, and returns how many those were. It shows the shortest failure, which
/// does the job of shrinking.
pub fn for_each_seed(usual: u64, mut property: impl FnMut(&mut Random) -> Outcome) -> usize {
    let count = usual.max(number_from_environment("LL1GEN_SEEDS").unwrap_or(0));
    let failures: Vec<(u64, String)> = (0..count)
        .filter_map(|seed| {
            let outcome = catch_unwind(AssertUnwindSafe(|| property(&mut Random::new(seed))));
            Some((seed, outcome.unwrap_or_else(|_| Err("a panic, shown above".to_owned())).err()?))
        })
        .collect();
    if let Some((seed, why)) = failures.iter().min_by_key(|(_, why)| why.len()) {
        panic!("{} of {count} seeds fail; the shortest is seed {seed}:\n{why}", failures.len());
    }
    count as usize
}
