//! What the table parser keeps for each production that it has entered.

use super::parser::{ANY_OPERATOR, Depth, Level};
use super::program::Address;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Language, Start};
use crate::runtime::trees::entry::FieldBits;

/// A place in a production, and the limits that hold there.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Frame {
    pub(super) address: Address,
    pub(super) depth: Depth,
    /// A [`Level`]. This width leaves no padding to copy, and stops the optimiser from
    /// keeping the other four in a vector register, which costs a tenth of the speed.
    // Only with: levels
    pub(super) level: u64,
    /// For the last child, once the production is done.
    pub(super) field: FieldBits,
    /// The position in the slot [`START`].
    pub(super) start: u32,
}

/// Equal frames treat all further input alike, whatever they build.
impl PartialEq for Frame {
    fn eq(&self, other: &Self) -> bool {
        (self.address, self.depth, self.level()) == (other.address, other.depth, other.level())
    }
}

impl Frame {
    pub fn start(language: &Language, start: Start, depth: Depth) -> Self {
        Frame {
            address: language.table().starts[start.index()],
            depth,
            // Only with: levels
            level: ANY_OPERATOR.into(),
            field: FieldBits::NONE,
            start: 0,
        }
    }

    #[inline]
    pub(super) fn level(&self) -> Level {
        let level = ANY_OPERATOR;
        // Only with: levels
        let level = self.level as Level;
        level
    }
}

/// Holds what is left of the productions that have been entered.
pub trait Stack {
    /// Whether the machine halts once it has taken the token at `offset` for good, so that its state can be kept.
    #[inline]
    fn pauses_after(&self, _offset: usize) -> bool {
        false
    }

    /// The same by the offset of the token that comes next, which is cheaper to ask.
    #[inline]
    fn pauses_before(&self, _offset: usize) -> bool {
        false
    }

    fn push(&mut self, frame: Frame);

    fn pop(&mut self) -> Option<Frame>;
}

impl Stack for Vec<Frame> {
    #[inline]
    fn push(&mut self, frame: Frame) {
        Vec::push(self, frame);
    }

    #[inline]
    fn pop(&mut self) -> Option<Frame> {
        Vec::pop(self)
    }
}
