//! Lays the method out for a terminal: steps, sets, the table and traces.

pub mod analysis;
mod derivation;
mod extent;
mod grid;
mod table;
mod text;
pub mod trace;

pub use extent::Extent;

use crate::terminal::{BOLD, Stdout};
use std::io::{self, IsTerminal, Write};

/// The width that is taken for a file or a pipe.
const DEFAULT_WIDTH: usize = 120;
const LEAST_WIDTH: usize = 40;

/// Standard output, and how many columns it has.
pub struct Screen {
    pub out: Stdout,
    width: usize,
    has_section: bool,
}

impl Screen {
    pub fn stdout() -> Self {
        let asked = std::env::var("COLUMNS").ok().and_then(|columns| columns.parse::<u16>().ok());
        let measured = || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0);
        let width = asked.filter(|&columns| columns > 0).or_else(measured).map_or(DEFAULT_WIDTH, usize::from);
        Screen { out: Stdout::lock(), width: width.max(LEAST_WIDTH), has_section: false }
    }

    /// On a terminal, diagnostics may come straight after.
    fn finish(&mut self) -> io::Result<()> {
        if io::stdout().is_terminal() {
            writeln!(self.out)?;
        }
        self.out.flush()
    }

    fn heading(&mut self, title: &str) -> io::Result<()> {
        let gap = if std::mem::replace(&mut self.has_section, true) { "\n" } else { "" };
        writeln!(self.out, "{gap}{}", self.out.palette.paint(BOLD, title))
    }
}
