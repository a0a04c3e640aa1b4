//! Offsets as a browser counts them: in UTF-16 units.

use crate::editing::original::Original;
use ll1gen::sources::Sources;
use std::ops::Range;

/// From the first unit to just after the last.
pub type Place = [usize; 2];

/// For each byte offset into a text, its offset in units.
pub struct Units(Vec<usize>);

impl Units {
    pub fn of(text: &str) -> Self {
        let (mut offsets, mut units) = (Vec::with_capacity(text.len() + 1), 0);
        for c in text.chars() {
            offsets.resize(offsets.len() + c.len_utf8(), units);
            units += c.len_utf16();
        }
        offsets.push(units);
        Units(offsets)
    }

    /// For offsets into a spec, which leave out its byte-order mark and the CR of each CRLF.
    pub fn of_spec(text: &str) -> Self {
        let Units(offsets) = Units::of(text);
        let (original, plain) = (Original::of(text), Sources::of(text, ""));
        Units((0..=plain.root().text.len()).map(|byte| offsets[original.stored(byte..byte).start]).collect())
    }

    pub fn place(&self, bytes: Range<usize>) -> Place {
        [self.0[bytes.start], self.0[bytes.end]]
    }
}
