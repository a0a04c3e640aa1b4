//! Lines and columns.

use super::lexeme::text_start;
use crate::runtime::alloc::vec::Vec;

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
        let from = if offset < self.offset { Place::start_of(text) } else { self };
        let (bytes, offset) = (text.as_bytes(), offset.max(from.offset));
        let mut passed = &bytes[from.offset.min(bytes.len())..offset.min(bytes.len())];
        if let ([before @ .., b'\r'], Some(b'\n')) = (passed, bytes.get(offset)) {
            passed = before;
        }
        let line = last_line(passed);
        let breaks = line_breaks(&passed[..passed.len() - line.len()]);
        let column = if breaks == 0 { from.column } else { 1 };
        Place { offset, line: from.line + breaks, column: column + characters(line) }
    }
}

/// LF, CRLF and a lone CR each end a line.
pub fn line_breaks(bytes: &[u8]) -> usize {
    let mut breaks = count(bytes, u8::MAX, b'\n');
    if count(bytes, u8::MAX, b'\r') > 0 {
        for at in 0..bytes.len() {
            breaks += usize::from(bytes[at] == b'\r' && !matches!(bytes.get(at + 1), Some(b'\n')));
        }
    }
    breaks
}

/// What comes before the first line break.
pub fn first_line(text: &str) -> &str {
    let (bytes, mut end) = (text.as_bytes(), 0);
    while end < bytes.len() && !matches!(bytes[end], b'\n' | b'\r') {
        end += 1;
    }
    &text[..end]
}

/// What comes after the last line break.
pub fn last_line(bytes: &[u8]) -> &[u8] {
    let mut start = bytes.len();
    // A line can have megabytes, and to count is faster than to search.
    while start >= CHUNK && line_breaks(&bytes[start - CHUNK..start]) == 0 {
        start -= CHUNK;
    }
    while start > 0 && !matches!(bytes[start - 1], b'\n' | b'\r') {
        start -= 1;
    }
    &bytes[start..]
}

fn characters(bytes: &[u8]) -> usize {
    bytes.len() - count(bytes, 0xc0, 0x80)
}

/// Sums that fit a byte let the compiler count many bytes at once.
const CHUNK: usize = 192;

/// How many of `bytes` have the `wanted` bits under `mask`.
fn count(bytes: &[u8], mask: u8, wanted: u8) -> usize {
    let mut total = 0;
    for chunk in bytes.chunks(CHUNK) {
        let mut sum = 0_u8;
        for &byte in chunk {
            sum += u8::from(byte & mask == wanted);
        }
        total += usize::from(sum);
    }
    total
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
        let (mut place, mut checkpoints) = (Place::start_of(text), Vec::new());
        for index in 0..text.len() / STRIDE + 1 {
            place = place.moved_to(text, index * STRIDE);
            checkpoints.push(place);
        }
        LineIndex { text, checkpoints }
    }

    /// The line and the column of a byte offset. Both count from 1, columns in characters.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let place = self.checkpoints[offset.min(self.text.len()) / STRIDE].moved_to(self.text, offset);
        (place.line, place.column)
    }
}
