//! Character classes such as `[a-z]`, and how they differ from an optional `[part]`.

use super::quoted;
use crate::import::class::escape;

/// Keeps the search for `]` from making a line of `[` quadratic.
const MAX_LENGTH: usize = 1024;

pub struct Class<'a> {
    pub regex: String,
    /// The text between the brackets.
    pub inside: &'a str,
    /// Whether it has a range, an escape or a `^`. Otherwise, like `[ab]`, it may be an option.
    pub certain: bool,
}

/// Whether the text holds something that can only be a character class.
pub fn any_certain(text: &str) -> bool {
    text.match_indices('[')
        .any(|(at, _)| !text[..at].ends_with(['\'', '"']) && read(&text[at..]).is_some_and(|class| class.certain))
}

/// The class that `rest` starts with, if it could be one.
pub fn read(rest: &str) -> Option<Class<'_>> {
    let inside = inside_brackets(rest)?;
    let mut members = inside.strip_prefix('^').unwrap_or(inside);
    let negated = members.len() < inside.len();
    let has_escape = inside.contains('\\') || inside.contains("#x");
    let holds_terminal = quoted::read(inside).is_some() && !negated;
    let is_spaced = inside.contains(' ') && !has_escape && !inside.starts_with("^ ");
    if members.is_empty() || holds_terminal || (is_spaced && !negated) {
        return None;
    }

    let mut regex = String::from(if negated { "[^" } else { "[" });
    let (mut has_range, mut has_loose_letter) = (false, false);
    while !members.is_empty() {
        if let Some(shorthand @ ("\\d" | "\\w" | "\\s")) = members.get(..2) {
            regex.push_str(shorthand);
            members = &members[2..];
            continue;
        }
        if let (Some("\\p{" | "\\P{"), Some(end)) = (members.get(..3), members.find('}')) {
            regex.push_str(&members[..=end]);
            members = &members[end + 1..];
            continue;
        }
        let low = take_member(&mut members)?;
        regex.push_str(&escape(low));
        if members.len() > 1 && members.starts_with('-') {
            members = &members[1..];
            let high = take_member(&mut members).filter(|&high| low <= high)?;
            regex.push('-');
            regex.push_str(&escape(high));
            has_range = true;
        } else {
            has_loose_letter |= low.is_alphabetic();
        }
    }
    regex.push(']');
    Some(Class {
        regex,
        inside,
        // The loose letters keep `[else-part]` from passing for the range `e-p`.
        certain: negated || has_escape || (has_range && !has_loose_letter),
    })
}

fn inside_brackets(rest: &str) -> Option<&str> {
    let inside = rest.strip_prefix('[')?;
    let mut line = inside.char_indices().take(MAX_LENGTH).take_while(|&(_, c)| c != '\n');
    let mut escaped_end = None;
    while let Some((at, c)) = line.next() {
        match c {
            ']' => return Some(&inside[..at]),
            '[' if escaped_end.is_some() => break,
            '\\' => {
                if let Some((end, ']')) = line.next() {
                    escaped_end = Some(end);
                }
            }
            _ => {}
        }
    }
    // W3C classes have no escapes, so `[^"\]` ends at its only bracket.
    escaped_end.map(|end| &inside[..end])
}

fn take_member(members: &mut &str) -> Option<char> {
    let mut chars = members.chars();
    let plain = match (chars.next()?, chars.next()) {
        ('\\', Some(c)) if c.is_ascii_punctuation() => (c, 2),
        (c, _) => (c, c.len_utf8()),
    };
    let (member, length) = quoted::code_point(members).or_else(|| quoted::escape(members)).unwrap_or(plain);
    *members = &members[length..];
    Some(member)
}
