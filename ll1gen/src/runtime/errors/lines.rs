//! Lines and columns.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::lexing::lexeme::text_start;

/// An offset with its line and column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Place {
    pub fn start_of(text: &str) -> Self {
        Place { offset: text_start(text), line: 1, column: 1 }
    }

    /// The place of `offset`, counting on from this one if it is not before it.
    pub fn moved_to(self, text: &str, offset: usize) -> Self {
        let mut place = if offset < self.offset { Place::start_of(text) } else { self };
        let bytes = text.as_bytes();
        for (at, &byte) in bytes.iter().enumerate().take(offset).skip(place.offset) {
            match byte {
                b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
                b'\n' => (place.line, place.column) = (place.line + 1, 1),
                0x80..=0xbf => {}
                _ => place.column += 1,
            }
        }
        Place { offset: offset.max(place.offset), ..place }
    }
}

/// The most bytes that one lookup counts through.
const STRIDE: usize = 128;

/// Finds the lines and columns of many offsets without counting from the start each time.
#[derive(Clone, Debug)]
pub struct LineIndex<'s> {
    text: &'s str,
    checkpoints: Vec<Place>,
}

impl<'s> LineIndex<'s> {
    /// Reads through `text` once.
    pub fn new(text: &'s str) -> Self {
        let mut place = Place::start_of(text);
        let checkpoints = (0..=text.len()).step_by(STRIDE).map(|offset| {
            place = place.moved_to(text, offset);
            place
        });
        LineIndex { text, checkpoints: checkpoints.collect() }
    }

    /// The line and the column of a byte offset. Both count from 1, columns in characters.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let place = self.checkpoints[offset.min(self.text.len()) / STRIDE].moved_to(self.text, offset);
        (place.line, place.column)
    }
}
