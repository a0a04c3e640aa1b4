//! All that the runtime asks of a grammar.
//!
//! The interpreter answers from tables in memory, and generated code with constants. A default
//! is the answer for a grammar that does not use the feature.

use crate::runtime::errors::vocabulary::Vocabulary;
use crate::runtime::language::{Lexicon, NodeKind, TokenKind};
// Only with: indentation
use crate::runtime::lexing::layout::Indentation;
use crate::runtime::lexing::lexeme::{Marker, Raw};
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::{Among, Mode, ModeChange};
// Only with: table
use crate::runtime::parsing::program::{Address, RowId, Table};

/// The tokens. `Lexicon` implements it.
pub trait Lexing {
    /// The lexeme at `start`, leaving contextual tokens aside.
    ///
    /// `previous` is the last token that was not skipped, or `EndOfInput` if there is none.
    fn scan(&self, mode: Mode, previous: TokenKind, text: &str, start: usize, meter: &mut Meter) -> Raw;

    /// Like `scan`, for the tokens of a context. `None` if it has no contextual token in this mode.
    // Only with: contexts
    fn scan_among(&self, among: Among, previous: TokenKind, text: &str, start: usize, meter: &mut Meter)
    -> Option<Raw>;

    // Only with: contexts
    fn is_contextual(&self, kind: TokenKind) -> bool;

    fn is_skipped(&self, kind: TokenKind) -> bool;

    /// Passes over blanks without scanning them. That only saves time.
    #[inline]
    fn skip_blanks(&self, _mode: Mode, _text: &str, at: usize) -> usize {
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
    fn start_mode(&self) -> Mode {
        0
    }

    // Only with: modes
    #[inline]
    fn mode_change(&self, _kind: TokenKind) -> Option<ModeChange> {
        None
    }

    // Only with: indentation
    #[inline]
    fn indentation(&self) -> Option<&Indentation> {
        None
    }

    /// What a token stands for in the layout of lines.
    #[inline]
    fn marker(&self, kind: TokenKind) -> Option<Marker> {
        let marker = None;
        // Only with: indentation
        let marker = marker.or(self.indentation().and_then(|rules| rules.marker(kind)));
        marker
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

    /// Whether a node can have any number of children, and its view picks single ones among them.
    #[inline]
    fn needs_index(&self, _kind: NodeKind) -> bool {
        false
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
