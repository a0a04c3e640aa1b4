//! Bounds how much of a text the lexer reads in vain.

/// Any text may cost this many bytes, and this many more for each of its own.
pub const ALLOWANCE: (usize, usize) = (4 << 20, 16);
/// To read no more than this in vain for each token is still linear.
const FREE_BYTES: usize = 64;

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

    /// Pays for `bytes` that the token at `start` has read in vain. If that fails, the lexeme is [`Raw::too_costly`].
    ///
    /// [`Raw::too_costly`]: super::lexeme::Raw::too_costly
    #[inline]
    #[must_use]
    pub fn pay(&mut self, start: usize, bytes: usize) -> bool {
        bytes <= FREE_BYTES || self.pay_much(start, bytes)
    }

    #[cold]
    fn pay_much(&mut self, start: usize, bytes: usize) -> bool {
        self.left = self.left.saturating_sub(bytes);
        self.spent_at = self.spent_at.or(Some(start).filter(|_| self.left == 0));
        self.left > 0
    }

    pub fn left(&self) -> usize {
        self.left
    }
}
