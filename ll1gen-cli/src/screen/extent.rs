//! How many rows of a long trace to show.

use std::ops::Range;

/// Of more rows than this, only the first and the last are shown.
const MOST_ROWS: usize = 400;
const ROWS_AT_EACH_END: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Ends,
    All,
}

impl Extent {
    /// The rows to leave out, of this many.
    pub(super) fn hidden(self, rows: usize) -> Range<usize> {
        if self == Extent::Ends && rows > MOST_ROWS { ROWS_AT_EACH_END..rows - ROWS_AT_EACH_END } else { 0..0 }
    }
}
