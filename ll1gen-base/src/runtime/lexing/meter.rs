//! Bounds how much of a text the lexer reads in vain.

use super::lexeme::{Fault, Raw};

/// Any text may cost this many bytes, and this many more for each of its own.
pub const ALLOWANCE: (usize, usize) = (4 << 20, 16);
/// To read no more than this in vain for each token is still linear.
pub const FREE_BYTES: usize = 64;

/// Counts the bytes that were read for a match that then failed.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    left: usize,
    /// Where the token starts at which nothing was left.
    pub spent_at: Option<usize>,
}

impl Meter {
    pub fn for_text(text: &str) -> Self {
        Meter { left: ALLOWANCE.0.saturating_add(ALLOWANCE.1.saturating_mul(text.len())), spent_at: None }
    }

    /// Pays for `bytes` that the token at `start` has read in vain. If that fails, the lexeme is too costly.
    #[inline]
    pub fn pay(&mut self, start: usize, bytes: usize) -> bool {
        bytes <= FREE_BYTES || self.pay_much(start, bytes)
    }

    #[cold]
    fn pay_much(&mut self, start: usize, bytes: usize) -> bool {
        self.left = self.left.saturating_sub(bytes);
        self.spent_at = self.spent_at.or(Some(start).filter(|_| self.left == 0));
        self.left > 0
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.left == 0
    }

    /// `shorter`, after a longer match has failed at `read`.
    #[inline]
    pub fn fall_back(&mut self, shorter: Raw, read: usize, text: &str) -> Raw {
        if self.pay(shorter.start, read - shorter.end) { shorter } else { Raw::too_costly(text, shorter.start) }
    }

    /// `raw`, unless the budget has run out on the way to it, which may have changed it.
    // Only with: trailers
    #[inline]
    pub fn checked(&self, raw: Raw, text: &str) -> Raw {
        if self.is_spent() && raw.start < text.len() { Raw::too_costly(text, raw.start) } else { raw }
    }

    /// Whether the regex of a `before` or `not_before` matches at `at`. `scan` stops at its first match.
    // Only with: trailers
    #[inline]
    pub fn matches(&mut self, at: usize, scan: impl FnOnce() -> Raw) -> bool {
        !self.is_spent() && {
            let raw = scan();
            self.pay(at, raw.end - at) && raw.fault == Fault::None && raw.end > at
        }
    }
}
