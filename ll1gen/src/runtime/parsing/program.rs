//! The parse table, and the productions that it points to.

use super::parser::Level;
use crate::runtime::language::{Field, List, NodeKind, TokenKind};

/// An index into [`Table::steps`].
pub type Address = u32;
/// An index into [`Table::rows`].
pub type RowId = u32;
/// A saved position in the tree, counted from the last one saved.
pub type Slot = u32;

pub struct Table {
    /// All productions, one after the other.
    pub steps: List<Step>,
    /// One for each nonterminal, then one for each further token that a decision looks at.
    pub rows: List<Row>,
    /// Where to begin, for each entry point.
    pub starts: List<Address>,
}

pub struct Row {
    /// A token, where it leads, and the highest level at which it is expected. Sorted by token.
    pub cells: List<(TokenKind, Address, Level)>,
    /// Where the other tokens lead.
    pub default: Address,
    /// The production that finishes soonest, for recovery.
    pub shortest: Address,
}

impl Row {
    pub fn find(&self, kind: TokenKind) -> Address {
        self.cells.binary_search_by_key(&kind, |cell| cell.0).map_or(self.default, |index| self.cells[index].1)
    }
}

/// The level of a call that takes in the same operators as its caller.
pub const INHERITED: Level = 0;

/// How a call is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Manner {
    pub level: Level,
    /// Whether it can recurse, and so counts towards the depth limit.
    pub is_counted: bool,
    /// Whether its production would only return afterwards, so that it needs no frame.
    pub is_last: bool,
}

impl Manner {
    pub const fn at(level: Level) -> Self {
        Manner { level, is_counted: false, is_last: false }
    }

    pub const fn counted(self) -> Self {
        Manner { is_counted: true, ..self }
    }

    pub const fn last(self) -> Self {
        Manner { is_last: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Takes this token, or fails.
    Expect(TokenKind),
    /// Like `Expect`, where the token is all of a production, so that a call needs no frame.
    Only(TokenKind),
    /// Goes to the production that the row predicts, and comes back.
    Call(RowId, Manner),
    /// A call in a loop, after which there is only a tree to finish.
    Tail(RowId),
    /// A call in a loop, with nothing after it.
    Jump(RowId),
    /// Drops this many slots, and returns.
    Return(u32),
    /// Goes to the address instead, unless an operator of this power may be taken in.
    Guard(Level, Address),
    /// Goes where the row leads for the token this many places ahead.
    Peek(RowId, u8),
    /// The lookahead fits none of this many alternatives. A `Goto` follows for each.
    Guess(RowId, u32),
    Goto(Address),
    /// No production of the row fits.
    Fail(RowId),
    /// Fails on the tokens of the row.
    Forbid(RowId),
    /// Fails unless the input is at its end.
    Accept,
    /// Pushes the present position as a slot.
    Save,
    /// Pushes a slot again, as an argument.
    Pass(Slot),
    /// Keeps the first number of slots, and drops the second number under them.
    Slide(u32, u32),
    Close(NodeKind, Slot),
    CloseLate(NodeKind, Slot, Slot),
    Hole,
    TagLast(Field),
    Tag(Field, Slot),
    TagLate(Field, Slot, Slot),
}
