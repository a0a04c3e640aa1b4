//! A message about a place in the source, for a program's own errors as for the parser's.

use super::fix::Fix;
use crate::runtime::alloc::{boxed::Box, string::String, vec::Vec};
use core::ops::Range;

/// An error or a warning about some bytes of a source.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Diagnostic {
    pub(in crate::runtime) is_error: bool,
    pub(in crate::runtime) span: Range<usize>,
    pub(in crate::runtime) message: String,
    pub(in crate::runtime) labels: Vec<(Range<usize>, String)>,
    pub(in crate::runtime) help: Vec<String>,
    /// Its message is among the help.
    pub(in crate::runtime) fix: Option<Box<Fix>>,
}

impl Diagnostic {
    /// An error about `span`.
    pub fn error(span: Range<usize>, message: impl Into<String>) -> Self {
        Diagnostic { is_error: true, span, message: message.into(), labels: Vec::new(), help: Vec::new(), fix: None }
    }

    /// A warning about `span`.
    pub fn warning(span: Range<usize>, message: impl Into<String>) -> Self {
        Diagnostic { is_error: false, ..Diagnostic::error(span, message) }
    }

    /// Adds words under some bytes, which may be those of its own span.
    pub fn label(mut self, span: Range<usize>, text: impl Into<String>) -> Self {
        self.labels.push((span, text.into()));
        self
    }

    /// Adds a line of advice.
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }

    /// Whether it is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The bytes that it is about.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What it says.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes and the words of each label.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = (Range<usize>, &str)> + Clone {
        self.labels.iter().map(|(span, text)| (span.clone(), text.as_str()))
    }

    /// Its lines of advice.
    pub fn helps(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.help.iter().map(String::as_str)
    }
}

impl core::fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Diagnostic {}
