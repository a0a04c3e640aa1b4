//! Looks at pieces of the input as a person would.

use super::render::{is_unprintable, printable};
use crate::runtime::alloc::{format, string::String, vec::Vec};
use core::ops::Range;

/// The characters of a token that a message quotes.
const MOST_QUOTED: usize = 32;

/// `text` in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MOST_QUOTED).map(printable).collect();
    let mark = if shown.contains('`') { '"' } else { '`' };
    format!("{mark}{shown}{}{mark}", if text.chars().nth(MOST_QUOTED).is_some() { "..." } else { "" })
}

pub fn is_in_word(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

/// `span`, with the rest of a word that it begins or ends in.
pub fn whole_word(text: &str, span: Range<usize>) -> Range<usize> {
    let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
        chars.take(MOST_QUOTED).take_while(|&c| is_in_word(c)).map(char::len_utf8).sum()
    };
    let own = &text[span.clone()];
    let before = if own.starts_with(is_in_word) { length(&mut text[..span.start].chars().rev()) } else { 0 };
    let after = if own.ends_with(is_in_word) { length(&mut text[span.end..].chars()) } else { 0 };
    span.start - before..span.end + after
}

pub fn has_line_break(text: &str) -> bool {
    text.bytes().any(|byte| matches!(byte, b'\n' | b'\r'))
}

/// Whether `word` is likely a slip for `keyword`: in its case, or by a letter or two.
pub fn is_misspelling(word: &str, keyword: &str) -> bool {
    if word == keyword || word.len() > 2 * MOST_QUOTED || !keyword.starts_with(char::is_alphabetic) {
        return false;
    }
    let [word, keyword] = [word, keyword].map(|text| text.to_lowercase().chars().collect::<Vec<char>>());
    let (shorter, longer) = (word.len().min(keyword.len()), word.len().max(keyword.len()));
    let slips = distance(&word, &keyword);
    let is_shuffled = slips == 1 && shorter == longer && word.iter().all(|c| keyword.contains(c));
    slips == 0 || is_shuffled || shorter >= 2 && slips * 3 <= longer && slips <= 2
}

/// How many letters must be added, dropped, changed or swapped with the next.
fn distance(one: &[char], other: &[char]) -> usize {
    let mut rows: [Vec<usize>; 2] = [Vec::new(), (0..=other.len()).collect()];
    for (i, ours) in one.iter().enumerate() {
        let mut row = Vec::from([i + 1]);
        for (j, theirs) in other.iter().enumerate() {
            let plain = (rows[1][j] + usize::from(ours != theirs)).min(rows[1][j + 1] + 1).min(row[j] + 1);
            let is_swap = i > 0 && j > 0 && *ours == other[j - 1] && one[i - 1] == *theirs;
            row.push(if is_swap { plain.min(rows[0][j - 1] + 1) } else { plain });
        }
        rows = [core::mem::take(&mut rows[1]), row];
    }
    rows[1][other.len()]
}

/// The character that `c` is easily taken for.
pub fn look_alike(c: char) -> Option<char> {
    const PAIRS: &str = "\u{201c}\"\u{201d}\"\u{201e}\"\u{2018}'\u{2019}'\u{b4}'\u{2010}-\u{2013}-\u{2014}-\u{2212}-\u{37e};\
        \u{d7}*\u{2044}/\u{2215}/\u{3002}.\u{3001},\u{430}a\u{435}e\u{43e}o\u{440}p\u{441}c\u{445}x\u{443}y\u{456}i\u{3bf}o";
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        _ if c.is_ascii() => None,
        _ if c.is_whitespace() => Some(' '),
        _ => PAIRS.chars().skip_while(|&other| other != c).nth(1),
    }
}

/// A line on a character in `text` that cannot be told by its looks.
pub fn deceptive_character(text: &str) -> Option<String> {
    text.chars().take(MOST_QUOTED).filter(|c| !matches!(c, '\n' | '\r' | '\t')).find_map(|c| match look_alike(c) {
        Some(' ') => Some(format!("this is U+{:04X}, not a plain space", u32::from(c))),
        Some(other) => Some(format!("`{c}` is U+{:04X}, and only looks like `{other}`", u32::from(c))),
        None => is_unprintable(c).then(|| format!("this is the invisible character U+{:04X}", u32::from(c))),
    })
}
