//! Aligned columns with box lines between them.

use crate::terminal::{BOLD, DIM, Stdout};
use anstyle::Style;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const MARGIN: &str = "  ";
const SEPARATOR: &str = " │ ";

/// Lines of text that is safe to show, each with its style.
#[derive(Clone, Default)]
pub struct Cell(pub Vec<(String, Style)>);

impl Cell {
    pub fn styled(lines: impl IntoIterator<Item = String>, style: Style) -> Self {
        Cell(lines.into_iter().map(|line| (line, style)).collect())
    }

    pub fn plain(lines: impl IntoIterator<Item = String>) -> Self {
        Cell::styled(lines, Style::new())
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|(line, _)| line.width()).max().unwrap_or(0)
    }
}

pub struct Grid {
    /// The headers come first.
    rows: Vec<Vec<Cell>>,
    widths: Vec<usize>,
}

impl Grid {
    pub fn new(headers: impl IntoIterator<Item = String>) -> Self {
        let headers: Vec<Cell> = headers.into_iter().map(|header| Cell::styled([header], BOLD)).collect();
        Grid { widths: headers.iter().map(Cell::width).collect(), rows: vec![headers] }
    }

    /// How much of a screen's `width` is left for the text of this many columns.
    pub fn room(width: usize, columns: usize) -> usize {
        width.saturating_sub(MARGIN.len() + (columns - 1) * SEPARATOR.width())
    }

    pub fn push(&mut self, row: Vec<Cell>) {
        for (width, cell) in self.widths.iter_mut().zip(&row) {
            *width = cell.width().max(*width);
        }
        self.rows.push(row);
    }

    pub fn fits(&self, width: usize) -> bool {
        self.widths.iter().sum::<usize>() <= Grid::room(width, self.widths.len())
    }

    pub fn write(&self, out: &mut Stdout) -> io::Result<()> {
        self.write_row(out, &self.rows[0])?;
        let rules: Vec<String> = self.widths.iter().map(|&width| "─".repeat(width)).collect();
        writeln!(out, "{MARGIN}{}", out.palette.paint(DIM, rules.join("─┼─")))?;
        self.rows[1..].iter().try_for_each(|row| self.write_row(out, row))
    }

    fn write_row(&self, out: &mut Stdout, row: &[Cell]) -> io::Result<()> {
        let palette = out.palette;
        for index in 0..row.iter().map(|cell| cell.0.len()).max().unwrap_or(0) {
            let mut line = MARGIN.to_owned();
            for (column, (cell, width)) in row.iter().zip(&self.widths).enumerate() {
                if column > 0 {
                    line += &format!(" {} ", palette.paint(DIM, SEPARATOR.trim()));
                }
                let mut padding = *width;
                if let Some((text, style)) = cell.0.get(index) {
                    line += &palette.paint(*style, text).to_string();
                    padding -= text.width();
                }
                line += &" ".repeat(padding);
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}
