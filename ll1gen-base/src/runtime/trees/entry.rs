//! How a tree is stored: one vector in post-order, with 12 bytes to an entry.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Field, NodeKind, TokenKind};
use crate::runtime::lexing::lexeme::Raw;
use core::ops::Range;

// The low half of a tag is all that a typed view asks about, so that it can index a table.
const NODE: u32 = 1;
const KIND: u32 = 0x3fff << 1;
const HAS_ERRORS: u32 = 1 << 15;
const FIELD_SHIFT: u32 = 16;
const FIELD: u32 = 0x3fff << FIELD_SHIFT;
/// An empty node that stands for the token in its kind bits.
const MISSING: u32 = 1 << 30;
/// Room that was kept for a node which did not come. Walks step over it.
const HOLE: u32 = 1 << 31;

#[inline]
const fn kind_bits(index: usize) -> u32 {
    (index as u32) << 1
}

#[inline]
fn kind_index(tag: u32) -> usize {
    (tag & KIND) as usize >> 1
}

/// A field or none, as it stands in an entry: one more than its index, or zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldBits(u32);

impl FieldBits {
    pub const NONE: FieldBits = FieldBits(0);

    #[inline]
    pub const fn of(field: Field) -> Self {
        FieldBits((field.index() as u32 + 1) << FIELD_SHIFT)
    }

    #[inline]
    pub fn field(self) -> Option<Field> {
        (self.0 >> FIELD_SHIFT).checked_sub(1).map(|index| Field::from_index(index as usize))
    }

    /// At most one of the two is a field.
    #[inline]
    #[must_use]
    pub fn or(self, other: FieldBits) -> Self {
        FieldBits(self.0 | other.0)
    }
}

impl From<Field> for FieldBits {
    #[inline]
    fn from(field: Field) -> Self {
        FieldBits::of(field)
    }
}

impl From<Option<Field>> for FieldBits {
    #[inline]
    fn from(field: Option<Field>) -> Self {
        field.map_or(FieldBits::NONE, FieldBits::of)
    }
}

/// The kind of a token and its field, as they stand in an entry. For most calls that take a token it is one constant.
#[derive(Clone, Copy)]
pub struct TokenTag(u32);

impl TokenTag {
    #[inline]
    pub fn new(kind: TokenKind, field: FieldBits) -> Self {
        TokenTag(kind_bits(kind.index()) | field.0)
    }

    #[inline]
    pub fn kind(self) -> TokenKind {
        TokenKind::from_index(kind_index(self.0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Entry {
    tag: u32,
    /// For a token its offset; for a node the index of its first descendant, or its own.
    pub start: u32,
    /// The offset at which the last token up to here ends.
    pub end: u32,
}

impl Entry {
    #[inline]
    pub fn token(TokenTag(tag): TokenTag, start: u32, end: u32) -> Self {
        Entry { tag, start, end }
    }

    #[inline]
    pub fn node(kind: NodeKind, first: u32, end: u32) -> Self {
        Entry { tag: NODE | kind_bits(kind.index()), start: first, end }
    }

    #[inline]
    pub fn hole(index: u32, end: u32) -> Self {
        Entry { tag: NODE | HOLE, start: index, end }
    }

    pub fn missing(kind: TokenKind, index: u32, end: u32) -> Self {
        Entry { tag: NODE | MISSING | HAS_ERRORS | kind_bits(kind.index()), start: index, end }
    }

    /// The token, if it is one.
    #[inline]
    pub fn raw(self) -> Option<Raw> {
        (!self.is_node()).then(|| Raw::new(self.token_kind(), self.start as usize, self.end as usize))
    }

    #[inline]
    pub fn is_node(self) -> bool {
        self.tag & NODE != 0
    }

    #[inline]
    pub fn is_hole(self) -> bool {
        self.tag & HOLE != 0
    }

    /// Whether it is a token, or stands for one.
    pub fn is_leaf(self) -> bool {
        self.tag & (NODE | MISSING) != NODE
    }

    #[inline]
    pub fn has_errors(self) -> bool {
        self.tag & HAS_ERRORS != 0
    }

    #[inline]
    pub fn is_sound_node(self, kind: NodeKind) -> bool {
        self.tag & !FIELD == NODE | kind_bits(kind.index())
    }

    /// Tells each kind of node and token from all others: twice the kind's index, and one more for a node.
    /// With errors it is beyond all those.
    #[inline]
    pub fn kind_key(self) -> usize {
        usize::from(self.tag as u16)
    }

    /// Whether both have the same kind and field.
    #[inline]
    pub fn is_like(self, other: Entry) -> bool {
        self.tag == other.tag
    }

    pub fn mark_errors(&mut self) {
        self.tag |= HAS_ERRORS;
    }

    #[inline]
    pub fn token_kind(self) -> TokenKind {
        TokenKind::from_index(kind_index(self.tag))
    }

    #[inline]
    pub fn node_kind(self) -> NodeKind {
        if self.tag & MISSING == 0 { NodeKind::from_index(kind_index(self.tag)) } else { NodeKind::Missing }
    }

    #[inline]
    pub fn field(self) -> FieldBits {
        FieldBits(self.tag & FIELD)
    }

    #[inline]
    pub fn has_field(self, field: Option<Field>) -> bool {
        self.tag & (FIELD | HOLE) == FieldBits::from(field).0
    }

    #[inline]
    pub fn is_token_with(self, kind: TokenKind, field: Option<Field>) -> bool {
        self.tag == FieldBits::from(field).0 | kind_bits(kind.index())
    }

    /// It has no field yet.
    #[inline]
    pub fn with_field(self, field: FieldBits) -> Self {
        Entry { tag: self.tag | field.0, ..self }
    }

    /// It has no field yet.
    #[inline]
    pub fn set_field(&mut self, field: FieldBits) {
        self.tag |= field.0;
    }

    /// Sets the field, unless there is one: the innermost wins.
    // Only with: tagging
    #[inline]
    pub fn tag_with(&mut self, field: Field) {
        if self.tag & FIELD == 0 {
            self.set_field(field.into());
        }
    }

    /// The index at which its subtree begins, given its own.
    #[inline]
    pub fn first(self, index: usize) -> usize {
        if self.is_node() { self.start as usize } else { index }
    }
}

/// The children with their indices, last to first, holes included.
pub struct Backwards<'t> {
    entries: &'t [Entry],
    /// The subtrees of the children that are still to come.
    rest: Range<usize>,
}

impl<'t> Backwards<'t> {
    /// Those of the node at `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(entries: &'t [Entry], index: usize) -> Self {
        Backwards { entries, rest: entries[index].start as usize..index }
    }
}

impl Iterator for Backwards<'_> {
    type Item = (usize, Entry);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<(usize, Entry)> {
        if self.rest.end <= self.rest.start {
            return None;
        }
        let index = self.rest.end - 1;
        let entry = self.entries[index];
        self.rest.end = index;
        // With a branch, a step need not wait for the entry before to be read.
        if entry.is_node() {
            core::hint::cold_path();
            self.rest.end = entry.start as usize;
        }
        Some((index, entry))
    }
}

/// A node with at least this many descendants is *large*. A parent that is not
/// lies within this many entries of its child, so entries need no link to it.
pub const LARGE: usize = 256;

/// The large nodes of a tree, in post-order.
#[derive(Clone, Default)]
pub struct LargeNodes(Vec<Large>);

#[derive(Clone, Copy)]
struct Large {
    index: u32,
    /// The earliest descendant of all nodes in the stretch of the list that begins with this one.
    earliest: u32,
}

/// The length of the stretch that begins at `position`. As in a Fenwick tree, a search crosses few.
fn stretch(position: usize) -> usize {
    1 << position.trailing_ones()
}

impl LargeNodes {
    #[cold]
    pub fn push(&mut self, index: usize) {
        // A node that is closed late belongs before the last few.
        let later = self.0.iter().rev().take_while(|large| large.index as usize > index).count();
        self.0.insert(self.0.len() - later, Large { index: index as u32, earliest: 0 });
    }

    /// Forgets the nodes from the index `length` on.
    pub fn truncate(&mut self, length: usize) {
        while self.0.pop_if(|large| large.index as usize >= length).is_some() {}
    }

    /// Forgets a node whose hole is empty again.
    // Only with: table
    pub fn remove(&mut self, index: usize) {
        if let Ok(position) = self.0.binary_search_by_key(&index, |large| large.index as usize) {
            self.0.remove(position);
        }
    }

    pub fn finish(&mut self, entries: &[Entry]) {
        for position in (0..self.0.len()).rev() {
            let mut earliest = entries[self.0[position].index as usize].start;
            for part in 0..position.trailing_ones() {
                earliest = self.0.get(position + (1 << part)).map_or(earliest, |part| part.earliest.min(earliest));
            }
            self.0[position].earliest = earliest;
        }
    }

    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().map(|large| large.index as usize)
    }

    /// The nearest large ancestor of the entry at `index`.
    pub fn around(&self, entries: &[Entry], index: usize) -> Option<usize> {
        let mut position = self.0.partition_point(|large| large.index as usize <= index);
        loop {
            let large = self.0.get(position)?;
            if entries[large.index as usize].start as usize <= index {
                return Some(large.index as usize);
            }
            position += if large.earliest as usize > index { stretch(position) } else { 1 };
        }
    }
}
