//! Fits words into a number of columns.

use crate::terminal::visible;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

const GAP: &str = "…";

/// Lines of at most `width` columns, as far as the words allow. Later lines begin with `indent`.
pub fn wrap<'a>(words: impl IntoIterator<Item = &'a str>, width: usize, indent: &str) -> Vec<String> {
    let (mut lines, mut line) = (Vec::new(), String::new());
    for word in words.into_iter().map(visible) {
        if !line.is_empty() && line.width() + 1 + word.width() > width {
            lines.push(std::mem::replace(&mut line, indent.to_owned()));
        } else if !line.is_empty() {
            line.push(' ');
        }
        line += &word;
    }
    lines.push(line);
    lines
}

/// The words that fit in `width`, at least one, and `…` if there are more. It reads no more than it shows.
pub fn leading<'a>(words: impl ExactSizeIterator<Item = &'a str>, width: usize) -> Vec<String> {
    let (total, mut used, mut kept) = (words.len(), 0, Vec::new());
    for word in words.map(visible) {
        let gap = if kept.len() + 1 < total { GAP.width() + 1 } else { 0 };
        if !kept.is_empty() && used + word.width() + gap > width {
            kept.push(GAP.to_owned());
            break;
        }
        used += word.width() + 1;
        kept.push(word);
    }
    kept
}

/// `text`, cut short with `…` if it is wider than `width`.
pub fn cut(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = GAP.width();
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= width
    };
    text.chars().take_while(fits).chain(GAP.chars()).collect()
}

/// The width of `words` on one line.
pub fn span(words: &[impl AsRef<str>]) -> usize {
    words.iter().map(|word| word.as_ref().width() + 1).sum::<usize>().saturating_sub(1)
}

/// Divides `room` between columns. One that needs less than its share leaves the rest to the others.
pub fn share<const N: usize>(mut room: usize, mut needs: [usize; N]) -> [usize; N] {
    let mut narrowest_first: Vec<&mut usize> = needs.iter_mut().collect();
    narrowest_first.sort();
    for (served, need) in narrowest_first.into_iter().enumerate() {
        *need = (room / (N - served)).min(*need);
        room -= *need;
    }
    needs
}
