//! Finds the end of a token that has an opener and a closer.

use super::lexeme::{Fault, Raw};
use super::meter::{FREE_BYTES, Meter};
use super::runs::{Word, skip_until};

pub struct Delimiters<'a> {
    /// The text before and after the fence.
    pub open: (&'a str, &'a str),
    pub close: (&'a str, &'a str),
    pub escape: Option<&'a str>,
    pub nested: bool,
    pub ignore_case: bool,
}

/// Text in three parts, of which the second is the fence.
type Fenced<'a> = [&'a [u8]; 3];

/// Says whether a token may end at an offset.
pub type MayEnd<'a> = &'a dyn Fn(usize, &mut Meter) -> bool;

impl Delimiters<'_> {
    /// The whole token, given the match of its opener.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(&self, opener: Raw, text: &str, meter: &mut Meter, may_end: MayEnd<'_>) -> Raw {
        let Raw { kind, start, end: body, .. } = opener;
        let unclosed = Fault::Unclosed { token: kind, opener: (body - start).min(usize::from(u8::MAX)) as u8 };
        match self.end(text.as_bytes(), start, body, meter, may_end) {
            Some(end) => Raw::new(kind, start, end),
            None if meter.is_spent() => Raw::too_costly(text, start),
            None => Raw::invalid(unclosed, start, text.len()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&self, bytes: &[u8], start: usize, body: usize, meter: &mut Meter, may_end: MayEnd<'_>) -> Option<usize> {
        let fence = &bytes[start + self.open.0.len()..body - self.open.1.len()];
        let open = [self.open.0.as_bytes(), fence, self.open.1.as_bytes()];
        let close = [self.close.0.as_bytes(), fence, self.close.1.as_bytes()];
        let escape = self.escape.map(|escape| [escape.as_bytes(), &[], &[]]);
        let closes = first_byte(close);
        let stops = [closes, escape.map_or(closes, first_byte), if self.nested { first_byte(open) } else { closes }];
        // Only a long closer of one character, such as a fence of backticks, needs the shortcut below.
        let is_run = fence.len() > FREE_BYTES
            && stops == [closes; 3]
            && !self.ignore_case
            && !self.nested
            && escape.is_none()
            && close.iter().all(|part| part.iter().all(|&byte| byte == closes));

        // Each line of many a comment has the closer's first byte, as in ` * text`.
        let second = close[0].get(1).filter(|_| escape.is_none() && !self.nested);
        let is_followed = |word| second.map_or(u64::MAX, |&byte| self.candidates(word, byte) >> 8 | 0x80 << 56);

        let (mut at, mut depth) = (body, 1_usize);
        loop {
            at = skip_until(
                bytes,
                at,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |word| stops.iter().fold(0, |mask, &stop| mask | self.candidates(word, stop)) & is_followed(word),
            );
            if at == bytes.len() || meter.is_spent() {
                return None;
            }
            let closed = self.end_of(close, bytes, at, (start, meter));
            let escaped = escape.and_then(|escape| self.end_of(escape, bytes, at, (start, meter)).ok());
            // A closer that is its own escape stands for itself when doubled.
            let escaped =
                escaped.filter(|&end| closed != Ok(end) || self.end_of(close, bytes, end, (start, meter)).is_ok());
            at = match (escaped, closed) {
                (Some(escaped), _) => bytes.len().min(escaped + 1),
                (_, Ok(end)) if depth > 1 => {
                    depth -= 1;
                    end
                }
                (_, Ok(end)) if may_end(end, meter) => return Some(end),
                (_, Ok(end)) => meter.pay(start, end - at).then_some(at + 1)?,
                // A run that is too short holds no closer further on either.
                (_, Err(read)) if is_run => read.max(at + 1),
                _ => {
                    let opened = if self.nested { self.end_of(open, bytes, at, (start, meter)).ok() } else { None };
                    depth += usize::from(opened.is_some());
                    opened.unwrap_or(at + 1)
                }
            };
        }
    }

    #[inline]
    fn candidates(&self, word: Word, stop: u8) -> u64 {
        match stop {
            0x80.. => word.non_ascii(),
            _ if self.ignore_case => word.lower_case().first_equal(stop.to_ascii_lowercase()),
            _ => word.first_equal(stop),
        }
    }

    /// Where `parts` end if they stand at `from`, or else where the text stops agreeing with them, which `token` pays for.
    #[inline]
    fn end_of(
        &self,
        parts: Fenced<'_>,
        bytes: &[u8],
        from: usize,
        (token, meter): (usize, &mut Meter),
    ) -> Result<usize, usize> {
        let mut at = from;
        for wanted in parts.iter().flat_map(|part| part.iter()) {
            match bytes.get(at) {
                Some(found) if found == wanted || self.ignore_case && found.eq_ignore_ascii_case(wanted) => at += 1,
                _ => {
                    meter.pay(token, at - from);
                    return Err(at);
                }
            }
        }
        Ok(at)
    }
}

fn first_byte(parts: Fenced<'_>) -> u8 {
    parts.iter().find_map(|part| part.first().copied()).unwrap_or(0)
}
