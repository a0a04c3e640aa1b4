//! Relates a file as it is stored to the text that the stages see, which has no byte-order mark and no CRLF.

use std::ops::Range;

pub struct Original {
    mark: usize,
    /// For each CRLF, the offset of its line feed in the plain text.
    returns: Vec<usize>,
}

impl Original {
    pub fn of(stored: &str) -> Self {
        let text = stored.trim_start_matches('\u{feff}');
        let returns = text.match_indices("\r\n").enumerate().map(|(earlier, (at, _))| at - earlier).collect();
        Original { mark: stored.len() - text.len(), returns }
    }

    pub fn stored(&self, plain: Range<usize>) -> Range<usize> {
        let stored = |offset| self.mark + offset + self.returns.partition_point(|&at| at < offset);
        stored(plain.start)..stored(plain.end)
    }

    pub fn plain(&self, stored: usize) -> usize {
        let offset = stored.saturating_sub(self.mark);
        offset - self.returns.iter().enumerate().take_while(|&(earlier, at)| at + earlier < offset).count()
    }

    /// `text` with the file's line breaks.
    pub fn in_style(&self, text: &str) -> String {
        if self.returns.is_empty() { text.to_owned() } else { text.replace('\n', "\r\n") }
    }
}
