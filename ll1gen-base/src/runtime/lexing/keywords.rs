//! Tells keywords from names with one multiplication and one comparison.

use super::runs::Word;
use crate::runtime::language::TokenKind;

/// A perfect hash table with `SLOTS` slots, a power of two.
pub struct Keywords<const SLOTS: usize> {
    multiplier: u64,
    ignore_case: bool,
    /// By slot. With the three side by side, the choice of a kind would compile to a branch.
    keys: [u64; SLOTS],
    words: [&'static str; SLOTS],
    kinds: [TokenKind; SLOTS],
}

/// What is hashed for a word that begins with `head`: the key if it has less than eight bytes, and that if it has more.
///
/// The first is the whole word, with its length in the lowest byte, so no other word has it. The second sets the
/// high bit there. That loses nothing, since in UTF-8 the byte after it tells what it was.
#[inline]
const fn keys(head: u64, length: usize) -> (u64, u64) {
    (head.wrapping_shl((8 * length as u32).wrapping_neg()) | length as u64, head ^ length as u64 | 0x80)
}

pub const fn key_of(word: &str) -> u64 {
    let (mut head, mut index) = (0, 0);
    while index < word.len() && index < 8 {
        head |= (word.as_bytes()[index] as u64) << (8 * index);
        index += 1;
    }
    let (short, long) = keys(head, word.len());
    if word.len() < 8 { short } else { long }
}

#[inline]
pub const fn slot_of(key: u64, multiplier: u64, slots: usize) -> usize {
    (key.wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
}

impl<const SLOTS: usize> Keywords<SLOTS> {
    /// `multiplier` sends no two of `words` to one slot. With `ignore_case` they are in lower case.
    pub const fn new(multiplier: u64, ignore_case: bool, mut words: &[(&'static str, TokenKind)]) -> Self {
        let mut table = Keywords {
            multiplier,
            ignore_case,
            keys: [0; SLOTS],
            words: [""; SLOTS],
            kinds: [TokenKind::Invalid; SLOTS],
        };
        while let [(word, kind), rest @ ..] = words {
            let slot = slot_of(key_of(word), multiplier, SLOTS);
            (table.keys[slot], table.words[slot], table.kinds[slot]) = (key_of(word), *word, *kind);
            words = rest;
        }
        table
    }

    /// The keyword that stands from `start` to `end`, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, name: TokenKind) -> TokenKind {
        let length = end - start;
        let head = Word::at(bytes, start);
        let (short, long) = keys(if self.ignore_case { head.lower_case() } else { head }.0, length);
        let key = core::hint::select_unpredictable(length < 8, short, long);
        let slot = slot_of(key, self.multiplier, SLOTS);
        let (wanted, word, kind) = (self.keys[slot], self.words[slot], self.kinds[slot]);
        let mut is_keyword = (key == wanted) & ((length < 8) | (length == word.len()));
        if length > 8 && is_keyword {
            // A call to compare the rest would cost each word the saving of registers.
            let fold = |byte: &u8| if self.ignore_case { byte.to_ascii_lowercase() } else { *byte };
            is_keyword =
                bytes[start..].iter().map(fold).zip(word.bytes()).skip(8).all(|(found, wanted)| found == wanted);
        }
        // The parser is about to branch on the kind, and one wrong guess is enough.
        core::hint::select_unpredictable(is_keyword, kind, name)
    }
}
