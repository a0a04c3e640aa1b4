//! A proposal for mending an error.

use crate::runtime::alloc::string::String;
use core::ops::Range;

/// An edit of the input that mends an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub(in crate::runtime) span: Range<usize>,
    pub(in crate::runtime) text: String,
    pub(in crate::runtime) message: String,
    /// A place that explains it, with the words for that.
    pub(in crate::runtime) label: Option<(Range<usize>, String)>,
}

impl Fix {
    // Only with: table
    pub(in crate::runtime) fn new(span: Range<usize>, text: String, message: String) -> Self {
        Fix { span, text, message, label: None }
    }

    /// The bytes to replace. It is empty if the fix only inserts.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What to put there, with the spaces that keep tokens apart.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// One line that says what it does. Its wording may change.
    pub fn message(&self) -> &str {
        &self.message
    }
}
