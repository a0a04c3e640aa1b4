//! Where a parser gets its tokens: one source that can be marked and rewound.
//!
//! Lookahead, tries, exact errors and recovery all go back and forth in it.

use super::gap::{Contexts, Gaps};
use super::lexeme::Raw;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::TokenKind;

/// A mode of the lexer, by number.
pub type Mode = u8;

/// Each offset at which the mode changed, with the new mode.
pub type ModeHistory = Vec<(u32, Mode)>;

/// Where a token stands. Later tokens have greater spots, also those of no width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub offset: usize,
    /// How many tokens of no width come just before it.
    pub rank: u32,
}

impl Spot {
    pub const FIRST: Spot = Spot { offset: 0, rank: 0 };
    /// No token gets this far.
    pub const NOWHERE: Spot = Spot { offset: usize::MAX, rank: 0 };
}

pub trait Input {
    type Mark: Copy;

    fn current(&self) -> Raw;

    /// Where the current token stands.
    fn spot(&self) -> Spot;

    /// What is skipped before the current token.
    // Only with: gaps
    fn gap(&mut self) -> Gaps;

    /// Reads the first token, or the current one again.
    fn scan(&mut self, contexts: Contexts);

    /// Takes the current token, and reads the next.
    fn advance(&mut self, contexts: Contexts);

    /// The same, where speed is worth more code. An invalid token may then have to be settled.
    #[inline]
    fn advance_in_line(&mut self, contexts: Contexts) {
        self.advance(contexts);
    }

    /// Finds out just what is wrong with the current token. A call for that in each copy of a lexer would slow it.
    // Only with: inlined
    #[inline]
    fn settle(&mut self) {}

    /// Gives the current token another kind, until the next rewind.
    fn count_as(&mut self, kind: TokenKind);

    fn mark(&mut self) -> Self::Mark;

    /// Goes to a mark, which stays valid.
    fn rewind(&mut self, mark: Self::Mark);

    /// The offset at which the lexer has run out of its budget, if it has.
    fn spent_at(&self) -> Option<usize> {
        None
    }

    /// Runs `step` in the place of the call, but only in an optimised build.
    ///
    /// `inline(always)` also holds at `opt-level=0`, where it would give each rule a huge frame. So the
    /// steps of a rule are only `inline`, and call this. They stay tiny as long as the input's type is not
    /// known, so an optimiser always inlines them first, and then this.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn in_line<R>(step: impl FnOnce() -> R) -> R {
        step()
    }
}

/// An input in which recovery can skip and supply tokens.
// Only with: table
pub trait Editable: Input {
    /// Whether the caller has cut the tokens, so that they must stay as they are.
    const IS_GIVEN: bool = false;

    /// Takes the current token, and stands before the next, which [`Input::scan`] will read.
    fn leave(&mut self);

    /// Stands after `last`, as if the tokens up to it were not there. A marker may keep its effect on the layout.
    fn pass_over(&mut self, last: Raw, has_effect: bool);

    /// Makes up the current token, where it stands. A line break with an effect indents the rest like the next line.
    fn supply(&mut self, kind: TokenKind, has_effect: bool);

    /// Whether the current token ends a block whose indent was skipped.
    fn is_dropped(&self) -> bool {
        false
    }

    /// Whether the same tokens come after both marks. `work` counts the steps.
    fn are_alike(&self, one: &Self::Mark, other: &Self::Mark, work: &mut usize) -> bool;

    fn mode(&self) -> Mode;

    fn history(&mut self) -> &mut Option<ModeHistory>;
}
