//! The patterns and colours in a regex, which need not be valid.

use super::walk::Walker;
use super::{Name, Scope, Usage};
use crate::editing::{Colour, is_word_character};
use ll1gen::spec::Text;

impl Walker<'_> {
    pub(super) fn regex(&mut self, text: &Text) {
        // For each open group and for the whole: whether the flag `x` is set, which allows comments.
        let (mut outer, mut is_verbose) = (Vec::new(), false);
        let mut at = 0;
        while let Some(c) = text.value[at..].chars().next() {
            let rest = &text.value[at..];
            let (length, colour) = match c {
                '\\' => (escape_length(rest), Some(Colour::Keyword)),
                '[' => (class_length(rest), Some(Colour::Regex)),
                '{' => (length_while(rest, 1, |c| c.is_ascii_digit() || c == ',', '}'), Some(Colour::Number)),
                '#' if is_verbose => (rest.find('\n').unwrap_or(rest.len()), Some(Colour::Comment)),
                '(' if rest.starts_with("(?&") => {
                    let after = rest[3..].trim_start_matches(|c| is_word_character(c) || c == '\'');
                    let name = at + 3..text.value.len() - after.len();
                    let pattern = Name::new(Scope::Patterns, &text.value[name.clone()]);
                    self.colour(text.span_of(at..name.start), Colour::Operator);
                    self.mention(text, pattern, text.span_of(name.clone()), Usage::Use);
                    outer.push(is_verbose);
                    (name.end - at, None)
                }
                '(' if rest.starts_with("(?") => {
                    let length = length_while(rest, 2, |c| c.is_ascii_alphabetic() || c == '-', ':');
                    let (set, cleared) = rest[2..length].split_once('-').unwrap_or((&rest[2..length], ""));
                    let flagged = (is_verbose || set.contains('x')) && !cleared.contains('x');
                    // `(?x)` outlasts its own parenthesis.
                    let is_alone = !rest[..length].ends_with(':') && rest[length..].starts_with(')');
                    outer.push(if is_alone { flagged } else { is_verbose });
                    is_verbose = flagged;
                    (length, Some(Colour::Operator))
                }
                '(' => {
                    outer.push(is_verbose);
                    (1, Some(Colour::Operator))
                }
                ')' => {
                    is_verbose = outer.pop().unwrap_or(is_verbose);
                    (1, Some(Colour::Operator))
                }
                '|' | '?' | '*' | '+' | '.' => (1, Some(Colour::Operator)),
                _ => (c.len_utf8(), Some(Colour::String).filter(|_| !(is_verbose && c.is_whitespace()))),
            };
            if let Some(colour) = colour {
                self.colour(text.span_of(at..at + length), colour);
            }
            at += length;
        }
    }
}

/// The length of `skipped` bytes, the characters that `belong`, and `closer` if it comes next.
fn length_while(text: &str, skipped: usize, belong: impl Fn(char) -> bool, closer: char) -> usize {
    let rest = text[skipped..].trim_start_matches(belong);
    text.len() - rest.strip_prefix(closer).unwrap_or(rest).len()
}

fn escape_length(text: &str) -> usize {
    match text.as_bytes() {
        [_, b'p' | b'P' | b'x' | b'u' | b'U', b'{', ..] => length_while(text, 3, |c| c != '}', '}'),
        _ => text.chars().take(2).map(char::len_utf8).sum(),
    }
}

/// Classes nest, and a `]` straight after the opener stands for itself.
fn class_length(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        at += match c {
            '\\' => escape_length(rest),
            '[' => ["[^]", "[]"].into_iter().find(|opener| rest.starts_with(opener)).map_or(1, str::len),
            _ => c.len_utf8(),
        };
        depth += i32::from(c == '[') - i32::from(c == ']');
        if depth == 0 {
            break;
        }
    }
    at
}
