//! The marks that build the tree, and the slots that they keep positions in.

use super::Symbol;
use crate::grammar::{FieldId, NodeId};
use crate::support::sorted::{SortedMap, SortedSet};

/// A variable of one production that holds a position in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

/// A step in building the tree.
///
/// A mark with an explicit end is *late*: factoring has moved it past input
/// that does not belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mark {
    /// Remembers the present position.
    Save(Slot),
    /// Wraps all since `from` in a node; if late, in the hole `at`.
    Close { node: NodeId, from: Slot, at: Option<Slot> },
    /// Tags the children since `from` that have no field; if late, up to `to`.
    Field { field: FieldId, from: Slot, to: Option<Slot> },
    /// Keeps room for a node that a late mark may close.
    Hole,
}

impl Mark {
    /// Where the children that it affects begin.
    pub fn start(self) -> Option<Slot> {
        match self {
            Mark::Close { from, .. } | Mark::Field { from, .. } => Some(from),
            Mark::Save(_) | Mark::Hole => None,
        }
    }

    pub fn is_late(self) -> bool {
        matches!(self, Mark::Close { at: Some(_), .. } | Mark::Field { to: Some(_), .. })
    }

    pub fn for_each_slot(&mut self, mut visit: impl FnMut(&mut Slot)) {
        match self {
            Mark::Save(slot) => visit(slot),
            Mark::Close { from, at: end, .. } | Mark::Field { from, to: end, .. } => {
                visit(from);
                end.iter_mut().for_each(visit);
            }
            Mark::Hole => {}
        }
    }

    /// Whether it adds an entry to the tree.
    pub fn moves_position(self) -> bool {
        matches!(self, Mark::Close { at: None, .. } | Mark::Hole)
    }
}

impl Symbol {
    /// Calls `visit` on each slot that the symbol sets or reads.
    pub fn for_each_slot(&mut self, visit: impl FnMut(&mut Slot)) {
        match self {
            Symbol::Call(call) => call.arguments.iter_mut().for_each(visit),
            Symbol::Mark(mark) => mark.for_each_slot(visit),
            Symbol::Token(..) | Symbol::Require(_) | Symbol::Forbid(..) => {}
        }
    }
}

/// Drops saves that nothing reads, merges those of one position, and numbers
/// the rest from `first` in order. Slots that are not saved here stay as they are.
pub fn tidy_slots(symbols: &mut Vec<Symbol>, first: u32) {
    let mut read = SortedSet::new();
    for symbol in symbols.iter_mut().filter(|symbol| !matches!(symbol, Symbol::Mark(Mark::Save(_)))) {
        symbol.for_each_slot(|slot| _ = read.insert(*slot));
    }
    let mut renamed = SortedMap::new();
    let mut next = first;
    let mut present: Option<Slot> = None;
    symbols.retain_mut(|symbol| match symbol {
        Symbol::Mark(Mark::Save(slot)) if !read.contains(slot) => false,
        Symbol::Mark(Mark::Save(slot)) => {
            let is_new = present.is_none();
            let name = *present.get_or_insert(Slot(next));
            next += u32::from(is_new);
            renamed.insert(std::mem::replace(slot, name), name);
            is_new
        }
        _ => {
            symbol.for_each_slot(|slot| *slot = renamed.get(slot).copied().unwrap_or(*slot));
            if !matches!(symbol, Symbol::Mark(mark) if !mark.moves_position()) {
                present = None;
            }
            true
        }
    });
}
