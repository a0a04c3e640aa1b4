//! All that the runtime asks of a grammar.
//!
//! The interpreter answers from tables in memory, and generated code with constants. A default
//! is the answer for a grammar that does not use the feature.

use crate::runtime::errors::vocabulary::Vocabulary;
use crate::runtime::language::{Lexicon, TokenKind};
use crate::runtime::lexing::layout::Indentation;
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::{Mode, ModeChange};
// Only with: table
use crate::runtime::parsing::program::{Address, RowId, Table};

/// The tokens. `Lexicon` implements it.
pub trait Lexing {
    /// The lexeme at `start`, leaving contextual tokens aside.
    ///
    /// `previous` is the last token that was not skipped, or `EndOfInput` if there is none.
    fn scan(&self, mode: Mode, previous: TokenKind, text: &str, start: usize, meter: &mut Meter) -> Raw;

    fn is_skipped(&self, kind: TokenKind) -> bool;

    /// Passes over blanks without scanning them. That only saves time.
    #[inline]
    fn skip_blanks(&self, _text: &str, at: usize) -> usize {
        at
    }

    /// Whether the lexer is copied to each place that takes a token.
    #[inline]
    fn is_inlined(&self) -> bool {
        false
    }

    /// The token that a soft keyword can count as.
    #[inline]
    fn softened(&self, _kind: TokenKind) -> Option<TokenKind> {
        None
    }

    #[inline]
    fn has_modes(&self) -> bool {
        false
    }

    #[inline]
    fn start_mode(&self) -> Mode {
        0
    }

    #[inline]
    fn mode_change(&self, _kind: TokenKind) -> Option<ModeChange> {
        None
    }

    #[inline]
    fn indentation(&self) -> Option<&Indentation> {
        None
    }
}

/// What both back ends need. `Language` implements it.
pub trait Parsing {
    fn lexicon(&self) -> &Lexicon;

    fn vocabulary(&self) -> &Vocabulary;

    fn default_depth(&self) -> usize;

    /// The most tokens that any decision looks at.
    #[inline]
    fn lookahead(&self) -> usize {
        1
    }

    /// Whether a tree can have holes.
    #[inline]
    fn has_holes(&self) -> bool {
        false
    }
}

/// What only the table parser needs. `Language` implements it too.
// Only with: table
pub trait Predicting: Parsing {
    fn table(&self) -> &Table;

    /// The cell of the table for `row` and `kind`.
    fn predict(&self, row: RowId, kind: TokenKind) -> Address;

    /// Whether calls have to keep track of which operators they may take in.
    fn has_levels(&self) -> bool;
}
