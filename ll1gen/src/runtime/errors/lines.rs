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
        let from = if offset < self.offset { Place::start_of(text) } else { self };
        let (bytes, offset) = (text.as_bytes(), offset.max(from.offset));
        let mut passed = bytes.get(from.offset..offset.min(bytes.len())).unwrap_or(&[]);
        if bytes.get(offset) == Some(&b'\n') {
            passed = passed.strip_suffix(b"\r").unwrap_or(passed);
        }
        let breaks = line_breaks(passed);
        if breaks == 0 {
            return Place { offset, line: from.line, column: from.column + characters(passed) };
        }
        let is_break = |byte: u8| (byte == b'\n') | (byte == b'\r');
        // A line can have megabytes, and to count is faster than to search.
        let plain = passed.rchunks(CHUNK).take_while(|chunk| count(chunk, is_break) == 0).count() * CHUNK;
        let last_line =
            &passed[passed[..passed.len() - plain].iter().rposition(|&byte| is_break(byte)).map_or(0, |at| at + 1)..];
        Place { offset, line: from.line + breaks, column: 1 + characters(last_line) }
    }
}

/// LF, CRLF and a lone CR each end a line.
fn line_breaks(bytes: &[u8]) -> usize {
    let returns = count(bytes, |byte| byte == b'\r');
    let pairs = if returns == 0 { 0 } else { bytes.windows(2).filter(|pair| pair == b"\r\n").count() };
    count(bytes, |byte| byte == b'\n') + returns - pairs
}

fn characters(bytes: &[u8]) -> usize {
    count(bytes, |byte| !(0x80..=0xbf).contains(&byte))
}

/// Sums that fit a byte let the compiler count many bytes at once.
const CHUNK: usize = 192;

fn count(bytes: &[u8], is_counted: impl Fn(u8) -> bool) -> usize {
    let sum = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(is_counted(byte))).sum::<u8>();
    bytes.chunks(CHUNK).map(|chunk| usize::from(sum(chunk))).sum()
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
