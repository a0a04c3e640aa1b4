//! The parse table, and the productions that it points to.

use super::parser::{ANY_OPERATOR, Level};
use crate::runtime::language::{Field, List, NodeKind, TokenKind};
use crate::runtime::lexing::gap::{Contexts, Gaps};
use crate::runtime::trees::entry::FieldBits;

/// An index into [`Table::instructions`].
pub type Address = u32;
/// An index into [`Table::rows`].
pub type RowId = u32;
/// A position in the tree: [`START`], or else one on the stack of slots, counted from 1 at the top.
pub type Slot = u32;

/// The slot that each frame has: its first argument, or else the position at which it was entered.
pub const START: Slot = 0;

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

impl Table {
    #[inline]
    pub fn at(&self, address: Address) -> &Instruction {
        &self.instructions[address as usize]
    }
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Manner {
    pub level: Level,
    /// How much it counts towards the depth limit.
    pub depth: u8,
    pub start: Origin,
    /// For the last child, once the call returns.
    pub field: FieldBits,
    pub sequel: Sequel,
}

/// Where the [`START`] of a call comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Here,
    Caller,
    /// The top of the stack of slots, which it leaves.
    Passed,
}

/// What a production has left to do after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sequel {
    More,
    /// To finish the tree, if there is one.
    Marks,
    /// To return, so that it needs no frame.
    Nothing,
}

/// How a token is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Take {
    pub kind: TokenKind,
    pub field: FieldBits,
    /// Which contextual tokens can be the next.
    pub contexts: Contexts,
    /// The depth that the calls need which have been spliced in before it.
    pub depth: u8,
    pub sequel: Sequel,
}

/// The usual call, and the usual way to take a token. Generated code spells only what differs.
pub const CALL: Manner =
    Manner { level: ANY_OPERATOR, depth: 0, start: Origin::Here, field: FieldBits::NONE, sequel: Sequel::More };
pub const TAKE: Take =
    Take { kind: TokenKind::Invalid, field: FieldBits::NONE, contexts: Contexts::NONE, depth: 0, sequel: Sequel::More };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Instruction {
    /// Takes a token, or fails.
    Expect(Take),
    /// Goes to the production that the row predicts, and comes back.
    Call(RowId, Manner),
    /// A call with nothing after it, which changes nothing in the frame.
    Jump(RowId),
    Return,
    /// A whole production that does nothing, but for calls that need this depth. It needs no frame.
    Empty(u8),
    /// Goes to the address instead, unless an operator of this power may be taken in.
    // Only with: levels
    Guard(Level, Address),
    /// Goes where the row leads for the token this many places ahead.
    // Only with: lookahead
    Peek(RowId, u8, Contexts),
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
    /// Reads the first token.
    Scan(Contexts),
    /// Reads the current token again, and goes where the row leads for it.
    // Only with: contexts
    Rescan(RowId, Contexts),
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
    Close(NodeKind, Slot, FieldBits, Sequel),
    // Only with: holes
    CloseLate(NodeKind, Slot, Slot),
    // Only with: holes
    Hole,
    TagLast(Field),
    // Only with: tagging
    Tag(Field, Slot),
    // Only with: tagging
    TagLate(Field, Slot, Slot),
}

impl Instruction {
    /// For the first of a production, the depth that the calls need which it has spared.
    // Only with: tries
    pub fn depth(&self) -> u8 {
        match *self {
            Instruction::Expect(Take { depth, .. }) | Instruction::Empty(depth) => depth,
            _ => 0,
        }
    }
}
