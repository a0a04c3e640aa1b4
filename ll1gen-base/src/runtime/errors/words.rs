//! Looks at pieces of the input as a person would.

use crate::runtime::alloc::{format, string::String, vec::Vec};
use crate::runtime::lexing::lines::line_breaks;
use core::ops::Range;

/// The characters of a token that a message quotes.
const MOST_QUOTED: usize = 32;

/// Whether a terminal would act on `c`, or hide it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

pub fn printable(c: char) -> String {
    if is_unprintable(c) { format!("{}", c.escape_default()) } else { format!("{c}") }
}

/// `text` in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let (mut shown, mut mark, mut room) = (String::new(), '`', MOST_QUOTED);
    for c in text.chars() {
        if room == 0 {
            shown += "...";
            break;
        }
        shown += &printable(c);
        (mark, room) = (if c == '`' { '"' } else { mark }, room - 1);
    }
    format!("{mark}{shown}{mark}")
}

pub fn is_in_word(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}

/// Whether it begins with a letter, as a keyword does.
pub fn is_word(text: &str) -> bool {
    matches!(text.chars().next(), Some(first) if first.is_alphabetic())
}

/// `span`, with the rest of a word that it begins or ends in.
pub fn whole_word(text: &str, span: Range<usize>) -> Range<usize> {
    let (own, mut whole) = (&text[span.clone()], span);
    for _ in 0..MOST_QUOTED {
        if let (Some(first), Some(c)) = (own.chars().next(), text[..whole.start].chars().next_back()) {
            whole.start -= if is_in_word(first) && is_in_word(c) { c.len_utf8() } else { 0 };
        }
        if let (Some(last), Some(c)) = (own.chars().next_back(), text[whole.end..].chars().next()) {
            whole.end += if is_in_word(last) && is_in_word(c) { c.len_utf8() } else { 0 };
        }
    }
    whole
}

pub fn has_line_break(text: &str) -> bool {
    line_breaks(text.as_bytes()) > 0
}

/// Whether `word` is likely a slip for `keyword`: in its case, or by a letter or two.
pub fn is_misspelling(word: &str, keyword: &str) -> bool {
    if word == keyword || word.len() > 2 * MOST_QUOTED || !is_word(keyword) {
        return false;
    }
    let (word, keyword) = (in_lower_case(word), in_lower_case(keyword));
    let (shorter, longer) = (word.len().min(keyword.len()), word.len().max(keyword.len()));
    let slips = distance(&word, &keyword);
    let is_shuffled = slips == 1 && shorter == longer && word.iter().all(|c| keyword.contains(c));
    slips == 0 || is_shuffled || shorter >= 2 && slips * 3 <= longer && slips <= 2
}

fn in_lower_case(text: &str) -> Vec<char> {
    let mut letters = Vec::new();
    for c in text.chars() {
        letters.push(c.to_lowercase().next().unwrap_or(c));
    }
    letters
}

/// How many letters must be added, dropped, changed or swapped with the next.
fn distance(one: &[char], other: &[char]) -> usize {
    // Each cell has the answer for a beginning of each word.
    let (width, mut cells) = (other.len() + 1, Vec::<usize>::new());
    for cell in 0..(one.len() + 1) * width {
        let (i, j) = (cell / width, cell % width);
        let mut least = i + j;
        if i > 0 && j > 0 {
            let changed = cells[cell - width - 1] + usize::from(one[i - 1] != other[j - 1]);
            least = changed.min(cells[cell - width] + 1).min(cells[cell - 1] + 1);
        }
        if i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1] {
            least = least.min(cells[cell - 2 * width - 2] + 1);
        }
        cells.push(least);
    }
    cells[cells.len() - 1]
}

/// The character that `c` is easily taken for.
pub fn look_alike(c: char) -> Option<char> {
    const PAIRS: &str = "\u{201c}\"\u{201d}\"\u{201e}\"\u{2018}'\u{2019}'\u{b4}'\u{2010}-\u{2013}-\u{2014}-\u{2212}-\u{37e};\
        \u{d7}*\u{2044}/\u{2215}/\u{3002}.\u{3001},\u{430}a\u{435}e\u{43e}o\u{440}p\u{441}c\u{445}x\u{443}y\u{456}i\u{3bf}o";
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
        _ if c.is_ascii() => None,
        _ if c.is_whitespace() => Some(' '),
        _ => {
            let mut pairs = PAIRS.chars();
            while pairs.next()? != c {}
            pairs.next()
        }
    }
}

/// A line on a character in `text` that cannot be told by its looks.
pub fn deceptive_character(text: &str) -> Option<String> {
    for c in text.chars().take(MOST_QUOTED) {
        let code = u32::from(c);
        return Some(match look_alike(c) {
            Some(' ') => format!("this is U+{code:04X}, not a plain space"),
            Some(other) => format!("`{c}` is U+{code:04X}, and only looks like `{other}`"),
            None if is_unprintable(c) && !matches!(c, '\n' | '\r' | '\t') => {
                format!("this is the invisible character U+{code:04X}")
            }
            None => continue,
        });
    }
    None
}
