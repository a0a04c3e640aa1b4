//! What a tree holds, whether it borrows its text or owns it.

use super::entry::{Backwards, Entry, LargeNodes};
use crate::runtime::alloc::{borrow::Cow, vec::Vec};
use crate::runtime::language::Language;
use crate::runtime::lexing::input::ModeHistory;

/// A node with more descendants than this, and more children than that, is not searched for one of them.
pub const MOST_SEARCHED: (usize, usize) = (1024, 32);

#[derive(Clone)]
pub struct Store<'s> {
    pub language: Language,
    pub source: Cow<'s, str>,
    /// In post-order, so the root is last.
    pub entries: Vec<Entry>,
    pub large: LargeNodes,
    /// For each large node with many children, one child of each kind and field. Sorted by node.
    // Only with: wide nodes
    samples: Vec<(u32, u32)>,
    /// `None` if the caller has cut the tokens.
    pub modes: Option<ModeHistory>,
}

impl<'s> Store<'s> {
    pub fn new(
        language: Language,
        source: &'s str,
        entries: Vec<Entry>,
        mut large: LargeNodes,
        modes: Option<ModeHistory>,
    ) -> Self {
        large.finish(&entries);
        let mut store = Store {
            language,
            source: Cow::Borrowed(source),
            entries,
            large,
            // Only with: wide nodes
            samples: Vec::new(),
            modes,
        };
        // Only with: wide nodes
        store.take_samples();
        store
    }

    // Only with: wide nodes
    fn take_samples(&mut self) {
        let mut samples: Vec<(u32, u32)> = Vec::new();
        for index in self.large.indices().filter(|&index| self.language.needs_index(self.entries[index].node_kind())) {
            let known = samples.len();
            let is_small = index - self.entries[index].start as usize <= MOST_SEARCHED.0;
            if is_small || Backwards::of(&self.entries, index).nth(MOST_SEARCHED.1).is_none() {
                continue;
            }
            for (child, entry) in Backwards::of(&self.entries, index) {
                if !samples[known..].iter().any(|sample| self.entries[sample.1 as usize].is_like(entry)) {
                    samples.push((index as u32, child as u32));
                }
            }
        }
        self.samples = samples;
    }

    pub fn into_owned(self) -> Store<'static> {
        Store {
            language: self.language,
            source: Cow::Owned(self.source.into_owned()),
            entries: self.entries,
            large: self.large,
            // Only with: wide nodes
            samples: self.samples,
            modes: self.modes,
        }
    }

    /// One child of each kind and field, if the node at `index` has too many to search.
    // Only with: wide nodes
    pub fn samples_of(&self, index: usize) -> &[(u32, u32)] {
        let rest = &self.samples[self.samples.partition_point(|sample| (sample.0 as usize) < index)..];
        &rest[..rest.partition_point(|sample| sample.0 as usize == index)]
    }

    /// Where the last token before `index` ends.
    pub fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.entries[before].end as usize)
    }

    /// Where the first token from `index` on starts.
    pub fn start_from(&self, index: usize) -> usize {
        let token = self.entries[index..].iter().find(|entry| !entry.is_node());
        token.map_or(self.source.len(), |token| token.start as usize)
    }
}
