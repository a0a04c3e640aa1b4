//! A TOML string that remembers where each of its characters was written.

use crate::diagnostic::Span;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub value: String,
    /// The whole string, quotes included.
    pub span: Span,
    /// The spec offset of each byte of `value`, and of its end. Empty if the
    /// text is not a TOML string of its own.
    offsets: Vec<u32>,
}

impl Text {
    /// Text for which only the overall place is known.
    pub fn at(value: &str, span: Span) -> Self {
        Text { value: value.to_owned(), span, offsets: Vec::new() }
    }

    /// Lines `value` up with `raw`, the TOML string or key at `span`.
    pub fn written(value: &str, span: Span, raw: &str) -> Self {
        let has_escapes = raw.starts_with('"');
        let is_multiline = raw.starts_with("\"\"\"") || raw.starts_with("'''");
        let mut rest = match raw.chars().next() {
            _ if is_multiline => raw[3..].strip_prefix('\n').unwrap_or(&raw[3..]),
            Some('"' | '\'') => &raw[1..],
            _ => raw,
        };
        let mut offsets = Vec::with_capacity(value.len() + 1);
        for c in value.chars() {
            while has_escapes && rest.strip_prefix('\\').is_some_and(|after| after.starts_with([' ', '\t', '\n'])) {
                rest = rest[1..].trim_start_matches([' ', '\t', '\n']);
            }
            offsets.extend(std::iter::repeat_n((span.end - rest.len()) as u32, c.len_utf8()));
            let width = match rest.as_bytes() {
                [b'\\', b'x', ..] if has_escapes => 4,
                [b'\\', b'u', ..] if has_escapes => 6,
                [b'\\', b'U', ..] if has_escapes => 10,
                [b'\\', ..] if has_escapes => 2,
                _ => c.len_utf8(),
            };
            rest = rest.get(width..).unwrap_or("");
        }
        offsets.push((span.end - rest.len()) as u32);
        Text { value: value.to_owned(), span, offsets }
    }

    /// Where this range of `value` stands in the spec.
    pub fn span_of(&self, range: Range<usize>) -> Span {
        match (self.offsets.get(range.start), self.offsets.get(range.end)) {
            (Some(&start), Some(&end)) => Span { start: start as usize, end: end as usize },
            _ => self.span,
        }
    }
}
