//! A measured rate.

use std::fmt;

#[derive(Clone, Copy, Default)]
pub struct Share {
    pub hits: usize,
    pub total: usize,
}

impl Share {
    pub fn count(&mut self, is_hit: bool) {
        self.hits += usize::from(is_hit);
        self.total += 1;
    }

    pub fn percent(self) -> f64 {
        assert!(self.total > 0, "nothing was measured");
        100.0 * self.hits as f64 / self.total as f64
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} ({:.1}%)", self.hits, self.total, self.percent())
    }
}
