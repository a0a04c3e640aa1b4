//! Puts what recovery skipped back into the tree, and marks what it supplied.

use super::patch::{Patch, Seam};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Language, NodeKind};
use crate::runtime::lexing::lexeme::Marker;
use crate::runtime::trees::builder::Builder;
use crate::runtime::trees::entry::{Entry, FieldBits, LARGE, TokenTag};

/// How many of `entries` there are up to the last leaf before `seam`.
pub fn length_at(entries: &[Entry], seam: Seam) -> usize {
    let solid =
        if seam.offset == 0 { 0 } else { entries.partition_point(|entry| (entry.end as usize) < seam.offset) + 1 };
    let mut length = solid.min(entries.len());
    for _ in 0..seam.rank {
        length = next_leaf(entries, length).map_or(length, |leaf| leaf + 1);
    }
    length
}

fn next_leaf(entries: &[Entry], from: usize) -> Option<usize> {
    Some(from + entries[from..].iter().position(|entry| entry.is_leaf())?)
}

/// The index at which the nodes that end with the leaf before `length` are closed. What is put
/// there becomes a child of the lowest node that holds the leaves on both sides.
fn gap_at(entries: &[Entry], length: usize) -> usize {
    let mut gap = length;
    for index in length..next_leaf(entries, length).unwrap_or(entries.len()) {
        if entries[index].first(index) < length {
            gap = index + 1;
        }
    }
    gap
}

/// `tree` has been parsed from the input with these `patches`.
pub fn graft(language: &Language, tree: &mut Builder, patches: &[Patch]) {
    let entries = &mut tree.entries;
    while entries.pop_if(|entry| entry.is_hole()).is_some() {}
    let root = entries.len() - 1;
    // Each gap, with how many entries are added up to and in it.
    let (mut gaps, mut added, mut after_patches) = (Vec::new(), 0, 0);
    for patch in patches {
        let mut length = length_at(entries, patch.seam);
        added += patch.skipped.len() + usize::from(!patch.skipped.is_empty());
        gaps.push((gap_at(entries, length).min(root), added));
        for _ in &patch.supplied {
            let Some(index) = next_leaf(entries, length) else { break };
            let leaf = entries[index];
            entries[index] = Entry::missing(leaf.token_kind(), index as u32, leaf.end).with_field(leaf.field());
            length = index + 1;
        }
        after_patches = length;
    }
    let Some(&(first, _)) = gaps.first() else { return };
    // From here on no end changes, and only large nodes hold a patch.
    let solid = entries[after_patches..].iter().position(|entry| !entry.is_node() && entry.start < entry.end);
    let calm = solid.map_or(root + 1, |solid| (after_patches + solid + LARGE).min(root + 1));
    let large: Vec<usize> = tree.large.indices().filter(|&index| index >= calm).collect();
    tree.large.truncate(first);
    if added > 0 {
        entries.reserve_exact(added);
        entries.resize(root + 1 + added, entries[root]);
        entries.copy_within(first..=root, first + added);
        for entry in &mut entries[calm + added..] {
            entry.start += if entry.is_node() { added as u32 } else { 0 };
        }
    }
    let moved = |start: u32| start + gaps.iter().rfind(|gap| gap.0 <= start as usize).map_or(0, |gap| gap.1 as u32);

    let end = first.checked_sub(1).map_or(0, |before| tree.entries[before].end);
    let mut writer = Writer { language, tree, at: first, end, after_error: 0 };
    for (number, patch) in patches.iter().enumerate() {
        let from = writer.at;
        for token in &patch.skipped {
            writer.write(Entry::token(
                TokenTag::new(token.kind, FieldBits::NONE),
                token.start as u32,
                token.end as u32,
            ));
        }
        if from < writer.at {
            writer.after_error = writer.at;
            writer.write(Entry::node(NodeKind::Error, from as u32, 0));
        }
        let (start, shift) = gaps[number];
        for index in start..gaps.get(number + 1).map_or(calm, |next| next.0) {
            let mut entry = writer.tree.entries[index + added];
            if entry.is_node() && index != root {
                entry.start =
                    if entry.start as usize >= start { entry.start + shift as u32 } else { moved(entry.start) };
            }
            writer.write(entry);
        }
    }
    for index in large {
        let mut entry = writer.tree.entries[index + added];
        (writer.at, writer.end) = (index + added, entry.end);
        entry.start -= added as u32;
        if index != root {
            entry.start = moved(entry.start);
        }
        writer.write(entry);
    }
}

/// Writes entries in their new places, with the ends and the marks that hold there.
struct Writer<'a> {
    language: &'a Language,
    tree: &'a mut Builder,
    at: usize,
    end: u32,
    /// The index after the last entry that is missing or skipped.
    after_error: usize,
}

impl Writer<'_> {
    #[inline]
    fn write(&mut self, mut entry: Entry) {
        if entry.is_node() {
            entry.end = self.end;
            if entry.has_errors() {
                self.after_error = self.at + 1;
            } else if self.after_error > entry.start as usize {
                entry.mark_errors();
            }
            if self.at - entry.start as usize >= LARGE {
                self.tree.large.push(self.at);
            }
        } else if self.language.lexicon().marker(entry.token_kind()) == Some(Marker::Dedent) {
            (entry.start, entry.end) = (self.end, self.end);
        } else {
            self.end = entry.end;
        }
        self.tree.entries[self.at] = entry;
        self.at += 1;
    }
}
