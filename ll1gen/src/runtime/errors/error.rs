//! What a parser says about input that it does not accept.

use super::lines::Place;
use crate::runtime::alloc::{boxed::Box, string::String, vec::Vec};
use crate::runtime::language::TokenKind;
use core::fmt;
use core::ops::Range;

/// The kind of an [`Error`]. Compare it with the constants; more may be added.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ErrorKind(Cause);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Cause {
    Syntax,
    InvalidToken,
    Unclosed,
    Indentation,
    TooDeep,
    TooLarge,
}

impl ErrorKind {
    /// A token stands where it cannot.
    pub const SYNTAX: Self = ErrorKind(Cause::Syntax);
    /// The text is no token.
    pub const INVALID_TOKEN: Self = ErrorKind(Cause::InvalidToken);
    /// A string or a comment is never closed.
    pub const UNCLOSED: Self = ErrorKind(Cause::Unclosed);
    /// A line's indentation matches no open block.
    pub const INDENTATION: Self = ErrorKind(Cause::Indentation);
    /// The input nests more deeply than the limit.
    pub const TOO_DEEP: Self = ErrorKind(Cause::TooDeep);
    /// The input is too large for the tree's 32-bit offsets.
    pub const TOO_LARGE: Self = ErrorKind(Cause::TooLarge);
}

impl fmt::Debug for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

/// Why and where an input was not accepted.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(pub(in crate::runtime) Box<Details>);

#[derive(Clone, PartialEq, Eq)]
pub struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub place: Place,
    pub found: TokenKind,
    pub expected: Vec<TokenKind>,
    pub message: String,
    pub help: Option<String>,
    /// The bracket that is still open.
    pub opener: Option<Range<usize>>,
}

impl Error {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the first token that no valid input could have there.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line on which the span starts, from 1.
    pub fn line(&self) -> usize {
        self.0.place.line
    }

    /// The column at which the span starts, from 1 and in characters.
    pub fn column(&self) -> usize {
        self.0.place.column
    }

    /// The token that stands there.
    pub fn found(&self) -> TokenKind {
        self.0.found
    }

    /// All the tokens that could have stood there. A limit that is exceeded has none.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = TokenKind> + Clone + '_ {
        self.0.expected.iter().copied()
    }

    /// One line that says what is wrong, without the place. Its wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at line {}, column {}", self.message(), self.line(), self.column())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.0.kind)
            .field("message", &self.0.message)
            .field("span", &self.0.span)
            .field("line", &self.line())
            .field("column", &self.column())
            .field("found", &self.0.found)
            .field("expected", &self.0.expected)
            .finish()
    }
}

impl core::error::Error for Error {}
