//! What a parser says about input that it does not accept.

use super::diagnostic::Diagnostic;
use super::fix::Fix;
use crate::runtime::alloc::{boxed::Box, string::String, vec::Vec};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::lines::Place;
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
    TooCostly,
    InvalidRange,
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
    /// The lexer or `@try` would have to read the input again too many times.
    pub const TOO_COSTLY: Self = ErrorKind(Cause::TooCostly);
    /// A range that was given to `parse_tokens` does not fit the text or the one before it.
    pub const INVALID_RANGE: Self = ErrorKind(Cause::InvalidRange);
}

impl fmt::Debug for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

/// Why and where an input was not accepted. Errors that differ only in their fixes are equal.
#[derive(Clone)]
pub struct Error(pub(in crate::runtime) Box<Details>);

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        a.kind == b.kind
            && a.span == b.span
            && a.place == b.place
            && a.found == b.found
            && a.expected == b.expected
            && a.message == b.message
            && a.help == b.help
            && a.labels == b.labels
            && a.is_incomplete == b.is_incomplete
    }
}

impl Eq for Error {}

#[derive(Clone, PartialEq)]
pub enum Help {
    Advice(String),
    /// A guess at what was meant. A fix knows better.
    Guess(String),
}

#[derive(Clone)]
pub struct Details {
    pub kind: ErrorKind,
    pub span: Range<usize>,
    pub place: Place,
    pub found: TokenKind,
    pub expected: Vec<TokenKind>,
    pub message: String,
    pub help: Option<Help>,
    pub labels: Vec<(Range<usize>, String)>,
    pub fixes: Vec<Fix>,
    pub is_incomplete: bool,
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

    /// Whether more input could mend it, so that a REPL should ask for another line.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// One line that says what is wrong, without the place. Its wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Up to three edits that mend it, the likeliest first. Only `parse_resilient` looks for them.
    pub fn fixes(&self) -> impl ExactSizeIterator<Item = &Fix> + DoubleEndedIterator + Clone {
        self.0.fixes.iter()
    }

    /// Its message, labels and help, to add to or to hand to another reporter.
    pub fn diagnostic(&self) -> Diagnostic {
        let (mut diagnostic, fix) = (Diagnostic::error(self.span(), self.message()), self.0.fixes.first());
        diagnostic.labels.clone_from(&self.0.labels);
        match &self.0.help {
            Some(Help::Guess(_)) if fix.is_some() => {}
            Some(Help::Advice(help) | Help::Guess(help)) => diagnostic.help.push(help.clone()),
            None => {}
        }
        let Some(fix) = fix else { return diagnostic };
        if let Some((span, words)) = &fix.label {
            if span.start != self.span().start && !diagnostic.labels.iter().any(|known| known.0 == *span) {
                diagnostic.labels.push((span.clone(), words.clone()));
            }
        }
        diagnostic.help.push(fix.message.clone());
        Diagnostic { fix: Some(Box::new(fix.clone())), ..diagnostic }
    }

    /// A report in the manner of a compiler's, with the line of `source` and a caret under the error.
    pub fn render(&self, source: &str, file_name: &str) -> String {
        self.diagnostic().render(source, file_name)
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
            .field("labels", &self.0.labels)
            .finish()
    }
}

impl core::error::Error for Error {}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        error.diagnostic()
    }
}
