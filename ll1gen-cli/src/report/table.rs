//! The productions, and the table that chooses between them.

use super::conflicts::Explanations;
use super::links::{nonterminal, production, token};
use crate::method::{Method, precedence_of};
use crate::terminal::visible;
use ll1gen::analysis::{Cell, Resolution};
use ll1gen::bnf::{Nonterminal, NonterminalId};
use ll1gen::grammar::TokenId;
use ll1gen::support::ids::IdVec;
use maud::{Markup, html};

/// A table that would be more characters wide than this has numbers in place of productions.
const MOST_CHARACTERS: usize = 200;
/// In a table of more cells than this, a run of empty cells is one, or the page would grow as rows times columns.
const MOST_CELLS: usize = 200_000;

/// For each nonterminal, how many productions come before its first.
pub fn offsets(method: &Method) -> IdVec<NonterminalId, usize> {
    let mut count = 0;
    method.bnf().nonterminals.map(|nonterminal| {
        count += nonterminal.productions.len();
        count - nonterminal.productions.len()
    })
}

pub fn productions(method: &Method) -> Markup {
    let offsets = offsets(method);
    html! {
        p.hint {
            "What the table chooses between."
            @if method.bnf().nonterminals.iter().any(Nonterminal::has_guards) { " A higher power binds more tightly." }
        }
        ol.card.productions {
            @for (id, nonterminal) in method.bnf().nonterminals.entries() {
                @for (index, written) in nonterminal.productions.iter().enumerate() {
                    li id={ "production-" (offsets[id] + index + 1) } {
                        (production(method, id, index))
                        @if let Some(note) = precedence_of(written) { " " span.note { (note) } }
                    }
                }
            }
        }
    }
}

pub fn grid(method: &Method, conflicts: &Explanations, marks_synch: bool) -> Markup {
    let columns = method.columns();
    let is_numbered = width(method) > MOST_CHARACTERS;
    let joins_empty_cells = columns.len() * method.analysis.table.len() > MOST_CELLS;
    let grid = Grid { method, conflicts, numbering: is_numbered.then(|| offsets(method)) };
    html! {
        p.hint {
            "The row is the rule on top of the stack, and the column is the next token. An empty cell is an error."
            @if marks_synch { " At one marked synch, panic mode gives the rule up; at another, it skips the token." }
            @if is_numbered { " Numbers stand for " a.rule href="#productions" { "productions" } "." }
        }
        div #grid .card.scroll.numbered[is_numbered] tabindex="0" { table {
            thead { tr { th {} @for &column in &columns { th scope="col" { (token(method, column)) } } } }
            tbody {
                @for (id, row) in method.analysis.table.entries() {
                    @let is_synch = |column: &TokenId| marks_synch && method.is_synch(id, *column);
                    @let is_empty = |column: &TokenId| !row.cells.contains_key(column) && !is_synch(column);
                    tr {
                        th scope="row" { (nonterminal(method, id)) }
                        @for run in columns.chunk_by(|a, b| joins_empty_cells && is_empty(a) && is_empty(b)) {
                            @match row.cells.get(&run[0]) {
                                Some(cell) => (grid.cell(id, run[0], cell)),
                                None if is_synch(&run[0]) => td.faint { "synch" },
                                None => td colspan=[(run.len() > 1).then_some(run.len())] {},
                            }
                        }
                    }
                }
            }
        } }
        @if method.cells().any(|(.., cell)| cell.resolved_by.is_some()) {
            p.legend {
                span.badge.resolved { "Purple" }
                " cells have several productions, and precedence, greedy, lookahead, a condition or a try decides between them."
            }
        }
    }
}

/// How many characters wide the table is with its productions written out.
fn width(method: &Method) -> usize {
    const PADDING: usize = 3;
    let mut widths = method.grammar.tokens.map(|_| 0);
    for (id, token, cell) in method.cells() {
        let lengths = cell.productions.iter().map(|&index| method.production(id, index).chars().count() + PADDING);
        widths[token] = lengths.fold(widths[token], usize::max);
    }
    widths.iter().sum()
}

struct Grid<'a> {
    method: &'a Method,
    conflicts: &'a Explanations<'a>,
    /// The [`offsets`], if productions go by number.
    numbering: Option<IdVec<NonterminalId, usize>>,
}

impl Grid<'_> {
    fn cell(&self, id: NonterminalId, token: TokenId, cell: &Cell) -> Markup {
        let conflict = self.conflicts.link(id, token);
        let class = conflict.as_ref().map(|_| "conflict").or(cell.resolved_by.map(|_| "resolved"));
        let reason = cell.resolved_by.map(|resolution| format!("by {}", resolution.name()));
        let ways = self.method.ways_in_brief(token, cell);
        html! {
            td class=[class] {
                @for &index in &cell.productions {
                    @let has_lost = cell.resolved_by == Some(Resolution::Greedy) && !cell.rivals.contains(&index);
                    @let way = ways.get(&index).map(|way| visible(way));
                    @let entry = self.entry(id, index, way.as_deref().or(reason.as_deref()));
                    @let entry = if has_lost { html! { s { (entry) } } } else { entry };
                    @if self.numbering.is_some() { (entry) " " } @else {
                        div { (entry) @if let Some(way) = &way { " " span.note { (way) } } }
                    }
                }
                @if let Some(link) = conflict { div { (link) } }
                @if let (Some(reason), None) = (&reason, &self.numbering) { span.badge.resolved { (reason) } }
            }
        }
    }

    fn entry(&self, id: NonterminalId, index: usize, reason: Option<&str>) -> Markup {
        let Some(offsets) = &self.numbering else { return production(self.method, id, index) };
        let number = offsets[id] + index + 1;
        let words = visible(&self.method.production(id, index));
        let title = reason.map_or(words.clone(), |reason| format!("{words} ({reason})"));
        html! { a href={ "#production-" (number) } title=(title) { (number) } }
    }
}
