//! Finds the end of a token that has an opener and a closer.

use super::lexeme::{Fault, Raw};
use super::runs::{Word, skip_until};
use crate::runtime::language::TokenKind;

pub struct Delimiters<'a> {
    /// The text before and after the fence.
    pub open: (&'a str, &'a str),
    pub close: (&'a str, &'a str),
    pub escape: Option<&'a str>,
    pub nested: bool,
}

/// Text in three parts, of which the second is the fence.
type Fenced<'a> = [&'a [u8]; 3];

impl Delimiters<'_> {
    /// The whole token whose opener runs from `start` to `body`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(&self, kind: TokenKind, text: &str, start: usize, body: usize) -> Raw {
        let unclosed = Fault::Unclosed { token: kind, opener: (body - start).min(usize::from(u8::MAX)) as u8 };
        match self.end(text.as_bytes(), start, body) {
            Some(end) => Raw::new(kind, start, end),
            None => Raw::invalid(unclosed, start, text.len()),
        }
    }

    fn end(&self, bytes: &[u8], start: usize, body: usize) -> Option<usize> {
        let fence = &bytes[start + self.open.0.len()..body - self.open.1.len()];
        let open = [self.open.0.as_bytes(), fence, self.open.1.as_bytes()];
        let close = [self.close.0.as_bytes(), fence, self.close.1.as_bytes()];
        let escape = self.escape.map(|escape| [escape.as_bytes(), &[], &[]]);
        let closes = first_byte(close);
        let stops = [closes, escape.map_or(closes, first_byte), if self.nested { first_byte(open) } else { closes }];

        let (mut at, mut depth) = (body, 1_usize);
        loop {
            at = skip_until(bytes, at, |word| stops.iter().fold(0, |mask, &stop| mask | candidates(word, stop)));
            if at == bytes.len() {
                return None;
            }
            let closed = end_of(close, bytes, at);
            at = match (escape.and_then(|escape| end_of(escape, bytes, at)), closed) {
                // A closer that is its own escape stands for itself when doubled.
                (Some(escaped), _) if closed != Some(escaped) || end_of(close, bytes, escaped).is_some() => {
                    bytes.len().min(escaped + 1)
                }
                (_, Some(end)) if depth == 1 => return Some(end),
                (_, Some(end)) => {
                    depth -= 1;
                    end
                }
                _ => {
                    let opened = end_of(open, bytes, at).filter(|_| self.nested);
                    depth += usize::from(opened.is_some());
                    opened.unwrap_or(at + 1)
                }
            };
        }
    }
}

#[inline]
fn candidates(word: Word, stop: u8) -> u64 {
    if stop.is_ascii() { word.first_equal(stop) } else { word.non_ascii() }
}

fn first_byte(parts: Fenced<'_>) -> u8 {
    parts.iter().find_map(|part| part.first().copied()).unwrap_or(0)
}

/// Where `parts` end, if they stand at `at`.
fn end_of(parts: Fenced<'_>, bytes: &[u8], at: usize) -> Option<usize> {
    parts.iter().try_fold(at, |at, part| bytes[at..].starts_with(part).then_some(at + part.len()))
}
