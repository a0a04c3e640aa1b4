//! The library's sort and small maps do as the standard ones do.

use crate::seeds::{ensure, for_each_seed};
use ll1gen::support::sort::Sort;
use ll1gen::support::sorted::{SortedMap, SortedSet};
use std::collections::BTreeMap;

#[test]
fn sorting_is_stable() {
    for_each_seed(300, |random| {
        let mut ours = random.several(0..=60, |random| (random.below(9), random.below(1000)));
        let mut standard = ours.clone();
        ours.order_by(|item| item.0);
        standard.sort_by_key(|item| item.0);
        ensure!(ours == standard, "by key: {ours:?}");
        ours.order();
        standard.sort();
        ensure!(ours == standard, "whole: {ours:?}");
        Ok(())
    });
}

#[test]
fn maps_and_sets_keep_their_keys_in_order() {
    for_each_seed(300, |random| {
        let (mut map, mut set, mut standard) = (SortedMap::new(), SortedSet::new(), BTreeMap::new());
        for value in 0..60 {
            let key = random.below(20);
            let (ours, expected) = if random.percent(70) {
                ensure!(set.insert(key) != standard.contains_key(&key), "inserting {key} in {set:?}");
                (map.insert(key, value), standard.insert(key, value))
            } else {
                set.remove(&key);
                (map.remove(&key), standard.remove(&key))
            };
            ensure!(ours == expected && map.iter().eq(&standard) && set.iter().eq(standard.keys()), "{map:?}");
        }
        Ok(())
    });
}
