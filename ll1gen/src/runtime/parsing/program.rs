//! The parse table, and the productions that it points to.

use super::parser::Level;
use crate::runtime::language::{Field, List, NodeKind, TokenKind};
use crate::runtime::lexing::gap::{Contexts, Gaps};

/// An index into [`Table::instructions`].
pub type Address = u32;
/// An index into [`Table::rows`].
pub type RowId = u32;
/// A saved position in the tree, counted from the last one saved.
pub type Slot = u32;

/// Where a machine halts.
pub const ACCEPT: Address = 0;

pub struct Table {
    /// All productions, one after the other.
    pub instructions: List<Instruction>,
    /// One for each nonterminal, then those that other instructions read.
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
pub enum Instruction {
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
    // Only with: levels
    Guard(Level, Address),
    /// Goes where the row leads for the token this many places ahead.
    // Only with: lookahead
    Peek(RowId, u8),
    /// The lookahead fits none of this many alternatives. A `Goto` follows for each.
    // Only with: guesses
    Guess(RowId, u32),
    /// Goes to the address instead, unless the token this many places ahead comes after one of the gaps.
    // Only with: gaps
    After(Gaps, u8, Address),
    /// Notes the tokens of the row as expected.
    // Only with: gaps
    Offer(RowId),
    /// Goes to the address instead, unless the text of the row's rule parses. `Tried` comes next.
    // Only with: tries
    Try(RowId, Address),
    /// The text of a try has parsed.
    // Only with: tries
    Tried,
    /// Says which contextual tokens can be the next one that is read.
    // Only with: contexts
    Then(Contexts),
    /// Reads the first token.
    Scan,
    /// Reads the current token again, and goes where the row leads for it.
    // Only with: contexts
    Rescan(RowId),
    Goto(Address),
    /// No production of the row fits.
    Fail(RowId),
    /// Fails unless a condition holds. In the place of an address, its row has the gaps that admit the token.
    // Only with: conditions
    Require(RowId),
    /// Like `Require`, against an operator that does not chain.
    // Only with: levels
    Forbid(RowId),
    /// The start rule is whole.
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

impl Instruction {
    /// Whether it only builds the tree.
    #[inline]
    pub fn is_mark(&self) -> bool {
        use Instruction::{Close, CloseLate, Hole, Pass, Save, Slide, Tag, TagLast, TagLate};
        matches!(
            self,
            Save | Pass(_) | Slide(..) | Close(..) | CloseLate(..) | Hole | TagLast(_) | Tag(..) | TagLate(..)
        )
    }
}
