//! The parse table: a grid where that fits, and otherwise a list by rule.

use super::Screen;
use super::grid::{Cell, Grid};
use super::text::{share, span, wrap};
use crate::method::Method;
use crate::terminal::{ACCENT, BAD, BOLD, DIM, visible};
use anstyle::Style;
use ll1gen::analysis::{self, Resolution, Row};
use ll1gen::bnf::NonterminalId;
use ll1gen::grammar::{TokenId, TokenSet};
use std::collections::BTreeMap;
use std::io;
use unicode_width::UnicodeWidthStr;

/// Puts one production of a nonterminal into words.
type Wording = fn(&Method, NonterminalId, usize) -> String;

pub fn write(screen: &mut Screen, method: &Method, marks_synch: bool) -> io::Result<()> {
    // The row's header has the left side already, so that is the first thing to go.
    let wordings: [Wording; 2] = [Method::production, Method::right_side];
    let grid = wordings.into_iter().find_map(|wording| as_grid(method, wording, marks_synch, screen.width));
    grid.unwrap_or_else(|| as_list(method, marks_synch, screen.width)).write(&mut screen.out)
}

/// `None` if it would be wider than `width`.
fn as_grid(method: &Method, wording: Wording, marks_synch: bool, width: usize) -> Option<Grid> {
    let columns = method.columns();
    let headers = columns.iter().map(|&token| visible(method.grammar.spelling(token)));
    let mut grid = Grid::new([String::new()].into_iter().chain(headers));
    for (id, row) in method.analysis.table.entries() {
        let cells = columns.iter().map(|&token| match row.cells.get(&token) {
            Some(cell) => contents(method, (id, token), cell, wording, usize::MAX),
            None if marks_synch && method.is_synch(id, token) => synch(),
            None => Cell::default(),
        });
        grid.push([Cell::styled([method.name(id).to_owned()], BOLD)].into_iter().chain(cells).collect());
        if !grid.fits(width) {
            return None;
        }
    }
    Some(grid)
}

pub fn widest_name(method: &Method) -> usize {
    method.bnf().nonterminals.iter().map(|nonterminal| nonterminal.name.width()).max().unwrap_or(0)
}

fn synch() -> Cell {
    Cell::styled(["synch".to_owned()], DIM)
}

fn as_list(method: &Method, marks_synch: bool, width: usize) -> Grid {
    let rows: Vec<_> = method.analysis.table.entries().map(|(id, row)| (id, groups(method, row))).collect();
    let mut needs = [0, 0];
    for (id, groups) in &rows {
        for (cell, first, tokens) in groups {
            let productions = contents(method, (*id, *first), cell, Method::production, usize::MAX);
            needs = [needs[0].max(span(tokens)), needs[1].max(productions.width())];
        }
    }
    let widths = share(Grid::room(width, 3).saturating_sub(widest_name(method)), needs);
    let mut grid = Grid::new(["", "Next token", "Production"].map(String::from));
    for (id, groups) in rows {
        for (index, (cell, first, tokens)) in groups.into_iter().enumerate() {
            grid.push(vec![
                Cell::styled((index == 0).then(|| method.name(id).to_owned()), BOLD),
                Cell::plain(wrap(tokens, widths[0], "  ")),
                contents(method, (id, first), cell, Method::production, widths[1]),
            ]);
        }
        let tokens: TokenSet =
            method.analysis.follow[id].iter().filter(|&token| marks_synch && method.is_synch(id, token)).collect();
        if !tokens.is_empty() {
            grid.push(vec![Cell::default(), Cell::plain(wrap(method.spellings(&tokens), widths[0], "  ")), synch()]);
        }
    }
    grid
}

/// The different cells of a row, each with the first token that has it, and all that do.
fn groups<'a>(method: &'a Method, row: &'a Row) -> Vec<(&'a analysis::Cell, TokenId, Vec<&'a str>)> {
    let mut groups: BTreeMap<_, (&analysis::Cell, TokenId, TokenSet)> = BTreeMap::new();
    for (&token, cell) in &row.cells {
        let look = (
            &cell.productions,
            &cell.rivals,
            cell.resolved_by.map(Resolution::name),
            method.ways_in_brief(token, cell),
        );
        groups.entry(look).or_insert((cell, token, TokenSet::default())).2.insert(token);
    }
    groups.into_values().map(|(cell, first, tokens)| (cell, first, method.spellings(&tokens).collect())).collect()
}

/// Every production that claims the cell, and what decides between them. A conflict has a `!` on each.
fn contents(
    method: &Method,
    (id, token): (NonterminalId, TokenId),
    cell: &analysis::Cell,
    wording: Wording,
    width: usize,
) -> Cell {
    let mut productions = cell.productions.clone();
    productions.sort_by_key(|index| !cell.rivals.contains(index));
    let (mut lines, ways) = (Vec::new(), method.ways_in_brief(token, cell));
    for index in productions {
        let text = wording(method, id, index);
        let (text, style) = match cell.resolved_by {
            _ if cell.choice.is_none() => (format!("! {text}"), BAD),
            Some(Resolution::Greedy | Resolution::Lookahead) if !cell.rivals.contains(&index) => {
                (format!("not {text}"), DIM)
            }
            _ => (text, Style::new()),
        };
        lines.extend(wrap(text.split(' '), width, "    ").into_iter().map(|line| (line, style)));
        let picked = ways.get(&index).into_iter().flat_map(|ways| wrap(ways.split(' '), width.saturating_sub(2), "  "));
        lines.extend(picked.map(|line| (format!("  {line}"), DIM)));
    }
    lines.extend(cell.resolved_by.map(|resolution| (format!("(by {})", resolution.name()), ACCENT)));
    Cell(lines)
}
