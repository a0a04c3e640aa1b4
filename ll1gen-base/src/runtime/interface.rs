//! All that the runtime asks of a grammar.
//!
//! The interpreter answers from tables in memory, and generated code with constants. A default
//! is the answer for a grammar that does not use the feature.

use crate::runtime::errors::vocabulary::Vocabulary;
use crate::runtime::language::{Lexicon, NodeKind, TokenKind};
use crate::runtime::lexing::input::Mode;
use crate::runtime::lexing::lexeme::{Marker, Raw};
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::{Among, ModeChange};

// Only with: indentation
use crate::runtime::lexing::layout::Indentation;

// Only with: shortcuts
use crate::runtime::lexing::{runs::Word, shortcuts::Shortcuts};

// Only with: table
use crate::runtime::parsing::program::{Address, RowId, Table};

/// The tokens. `Lexicon` implements it.
pub trait Lexing {
    /// The lexeme at `start`, leaving contextual tokens aside.
    ///
    /// `previous` is the last token that was not skipped, or `EndOfInput` if there is none.
    fn scan(&self, mode: Mode, previous: TokenKind, text: &str, start: usize, meter: &mut Meter) -> Raw;

    /// Like `scan`, in a copy of the lexer's code. It may leave an invalid token unsettled.
    // Only with: inlined
    fn scan_in_line(&self, mode: Mode, previous: TokenKind, text: &str, start: usize, meter: &mut Meter) -> Raw {
        self.scan(mode, previous, text, start, meter)
    }

    /// Like `scan`, for the tokens of a context. `None` if it has no contextual token in this mode.
    // Only with: contexts
    fn scan_among(&self, among: Among, previous: TokenKind, text: &str, start: usize, meter: &mut Meter)
    -> Option<Raw>;

    // Only with: contexts
    fn is_contextual(&self, kind: TokenKind) -> bool;

    fn is_skipped(&self, kind: TokenKind) -> bool;

    /// The tables that find the commonest tokens of the main mode. They and the next four methods only save time.
    // Only with: shortcuts
    fn shortcuts(&self, _context: u16) -> Option<&'static Shortcuts> {
        None
    }

    /// Whether it can be passed over before any token of the main mode.
    // Only with: shortcuts
    fn is_blank(&self, _byte: u8) -> bool {
        false
    }

    /// Whether some token goes on with it after a word.
    // Only with: shortcuts
    fn continues_word(&self, _byte: u8) -> bool {
        true
    }

    /// Marks the bytes that words are made of. That is certain up to the first that it does not mark.
    // Only with: shortcuts
    fn word_bytes(&self, _word: Word) -> u64 {
        0
    }

    /// The kind of the word that has the first `length` of `bytes`.
    // Only with: shortcuts
    fn keyword(&self, _bytes: &[u8], _length: usize) -> TokenKind {
        TokenKind::Invalid
    }

    /// Whether the lexer is copied to each place that takes a token. It then has neither contexts nor indentation.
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
    // Only with: wide nodes
    #[inline]
    fn needs_index(&self, _kind: NodeKind) -> bool {
        false
    }
}

/// What only the table parser needs. `Language` implements it too.
// Only with: table
pub trait Predicting: Parsing {
    fn table(&self) -> &Table;

    /// The cell of the table for `row` and `kind`.
    fn predict(&self, row: RowId, kind: TokenKind) -> Address;
}
