//! What generated lexers are made of, above all the loops that scan a word at a time.
//!
//! A test on a word gives a mask, with the high bit set in each byte that passes.

const ONES: u64 = u64::from_le_bytes([0x01; 8]);
pub const HIGH: u64 = u64::from_le_bytes([0x80; 8]);

/// Eight bytes of input, the first in the lowest bits.
#[derive(Clone, Copy)]
pub struct Word(pub u64);

impl Word {
    /// The bytes from `at` on, filled up with zeroes at the end of input.
    #[inline]
    pub fn at(bytes: &[u8], at: usize) -> Self {
        Word::whole(bytes, at).unwrap_or_else(|| last_word(bytes, at))
    }

    #[inline]
    fn whole(bytes: &[u8], at: usize) -> Option<Self> {
        // No slice is long enough for the mask to matter. It spares a check for overflow.
        let at = at & (usize::MAX >> 1);
        bytes.get(at..at + 8)?.first_chunk().map(|chunk| Word(u64::from_le_bytes(*chunk)))
    }

    // Only with: shortcuts
    #[inline]
    pub fn byte(self, index: usize) -> u8 {
        (self.0 >> (8 * index)) as u8
    }

    #[inline]
    pub fn lower_case(self) -> Self {
        Word(self.0 | (self.within(b'A', b'Z') & HIGH) >> 2)
    }

    /// The ASCII bytes from `first` to `last`.
    #[inline]
    pub fn within(self, first: u8, last: u8) -> u64 {
        let low = self.0 & !HIGH;
        (low + ONES * u64::from(0x80 - first)) & !(low + ONES * u64::from(0x7f - last)) & !self.0
    }

    /// The same with fewer steps. It is certain only up to the first byte that is not ASCII.
    #[inline]
    pub fn ascii_within(self, first: u8, last: u8) -> u64 {
        self.0.wrapping_add(ONES * u64::from(0x80 - first)) ^ self.0.wrapping_add(ONES * u64::from(0x7f - last))
    }

    /// Capitals become small letters, and nothing else becomes a letter.
    #[inline]
    pub fn folded(self) -> Self {
        Word(self.0 | (ONES * 0x20))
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

    /// The same for the control characters, and for `byte`, which lies within 32 after them.
    #[inline]
    pub fn first_control_or(self, byte: u8) -> u64 {
        // That swaps `byte` with the space, and the control characters with each other.
        (self.0 ^ (ONES * u64::from(byte ^ b' '))).wrapping_sub(ONES * u64::from(b' ' + 1)) & !self.0
    }

    /// The bytes outside an ASCII range. Only the first that it marks is certain.
    #[inline]
    pub fn first_outside(self, first: u8, last: u8) -> u64 {
        self.0.wrapping_sub(ONES * u64::from(first)) | self.0.wrapping_add(ONES * u64::from(0x7f - last))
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
    while let Some(word) = Word::whole(bytes, at) {
        let found = stops(word) & HIGH;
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

/// Like `skip_bytes`, for blanks. Most runs of them end at once, or repeat one character.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_blanks(bytes: &[u8], mut at: usize, is_blank: impl Fn(u8) -> bool) -> usize {
    while let Some(&blank) = bytes.get(at).filter(|&&byte| is_blank(byte)) {
        at += 1;
        while let Some(word) = Word::whole(bytes, at) {
            let others = word.0 ^ (ONES * u64::from(blank));
            if others != 0 {
                at += others.trailing_zeros() as usize / 8;
                break;
            }
            at += 8;
        }
    }
    at
}

#[cold]
fn last_word(bytes: &[u8], at: usize) -> Word {
    Word(bytes[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
}

/// The offset of the first byte from `at` on that fails `goes_on`, or the end.
#[inline]
pub fn skip_bytes(bytes: &[u8], at: usize, goes_on: impl Fn(u8) -> bool) -> usize {
    at + bytes[at..].iter().take_while(|&&byte| goes_on(byte)).count()
}

/// How many bytes the character has that begins with `lead`.
#[inline]
pub fn char_length(lead: u8) -> usize {
    lead.leading_ones().max(1) as usize
}

/// Whether the character at `at` is in the class that begins and ends, in turns, at `bounds`.
pub fn has_char_in(text: &str, at: usize, bounds: &[u32]) -> bool {
    text[at..].chars().next().is_some_and(|c| bounds.partition_point(|&bound| bound <= u32::from(c)) % 2 == 1)
}

/// Where the text from `at` on stops agreeing with `wanted`.
#[cold]
pub fn end_of_prefix(text: &str, at: usize, wanted: &str) -> usize {
    let agreed = text[at..].chars().zip(wanted.chars()).take_while(|(found, wanted)| found == wanted);
    at + agreed.map(|(c, _)| c.len_utf8()).sum::<usize>()
}

/// `word` in lower case, or nothing if it is longer than `buffer`.
#[inline]
pub fn lower_case<'a>(word: &[u8], buffer: &'a mut [u8]) -> &'a [u8] {
    let Some(lowered) = buffer.get_mut(..word.len()) else { return &[] };
    lowered.iter_mut().zip(word).for_each(|(lower, byte)| *lower = byte.to_ascii_lowercase());
    lowered
}
