//! Scans runs of bytes a word at a time.
//!
//! A test on a word gives a mask, with the high bit set in each byte that passes.

const ONES: u64 = u64::from_le_bytes([0x01; 8]);
const HIGH: u64 = u64::from_le_bytes([0x80; 8]);

/// Eight bytes of input, the first in the lowest bits.
#[derive(Clone, Copy)]
pub struct Word(u64);

impl Word {
    /// The ASCII bytes from `first` to `last`.
    #[inline]
    pub fn within(self, first: u8, last: u8) -> u64 {
        let low = self.0 & !HIGH;
        (low + ONES * u64::from(0x80 - first)) & !(low + ONES * u64::from(0x7f - last)) & !self.0
    }

    #[inline]
    pub fn non_ascii(self) -> u64 {
        self.0
    }

    /// The bytes below an ASCII `limit`. Only the first that it marks is certain.
    #[inline]
    pub fn first_below(self, limit: u8) -> u64 {
        self.0.wrapping_sub(ONES * u64::from(limit)) & !self.0
    }

    /// The bytes equal to an ASCII `byte`. Only the first that it marks is certain.
    #[inline]
    pub fn first_equal(self, byte: u8) -> u64 {
        (self.0 ^ (ONES * u64::from(byte))).wrapping_sub(ONES) & !self.0
    }
}

/// The offset of the first byte from `at` on that `stops` marks, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_until(bytes: &[u8], mut at: usize, stops: impl Fn(Word) -> u64) -> usize {
    while let Some(chunk) = bytes.get(at..at + 8).and_then(<[u8]>::first_chunk) {
        let found = stops(Word(u64::from_le_bytes(*chunk))) & HIGH;
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    let found = stops(last_word(bytes, at)) & HIGH;
    bytes.len().min(at + found.trailing_zeros() as usize / 8)
}

/// The offset of the first byte from `at` on that `goes_on` does not mark, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_while(bytes: &[u8], at: usize, goes_on: impl Fn(Word) -> u64) -> usize {
    skip_until(bytes, at, |word| !goes_on(word))
}

#[cold]
fn last_word(bytes: &[u8], at: usize) -> Word {
    Word(bytes[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
}

/// The character at `at`, if it is not ASCII.
#[inline]
pub fn wide_char(text: &str, at: usize) -> Option<char> {
    text.get(at..)?.chars().next().filter(|c| !c.is_ascii())
}

/// Whether one of the sorted `ranges` holds `c`.
pub fn in_ranges(c: char, ranges: &[(u32, u32)]) -> bool {
    let c = u32::from(c);
    ranges.get(ranges.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
}
