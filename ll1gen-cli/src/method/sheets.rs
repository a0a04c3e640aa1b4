//! The sets, the table and a trace as rows of plain text, for any format to lay out.

use super::Method;
use super::reasons::{Reasons, Set};
use super::trace::Machine;

/// Each move repeats the stack and the input, so a whole trace grows with the square of the input.
/// Beyond this many tokens, moves are shortened.
const MOST_TOKENS_IN_FULL: usize = 1000;
/// How much of its stack and its input a shortened move keeps.
const SYMBOLS_KEPT: usize = 16;

/// What `analyze` shows only if it is asked to.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub why: bool,
    pub synch: bool,
}

/// A cell has any number of lines.
pub type Row = Vec<Vec<String>>;

pub struct Sheet<'a> {
    pub title: &'static str,
    pub headers: Vec<String>,
    pub rows: Box<dyn Iterator<Item = Row> + 'a>,
}

fn sheet<'a>(title: &'static str, headers: &[&str], rows: impl Iterator<Item = Row> + 'a) -> Sheet<'a> {
    Sheet { title, headers: headers.iter().map(|&header| header.to_owned()).collect(), rows: Box::new(rows) }
}

fn plain<const N: usize>(cells: [String; N]) -> Row {
    cells.into_iter().map(|cell| vec![cell]).collect()
}

pub fn analysis(method: &Method, extras: Extras) -> Vec<Sheet<'_>> {
    let ids = || method.bnf().nonterminals.ids();
    let sets =
        ids().map(|id| plain([method.name(id).to_owned(), method.first(id).join(" "), method.follow(id).join(" ")]));
    let mut sheets = vec![sheet("FIRST and FOLLOW", &["Nonterminal", "FIRST", "FOLLOW"], sets)];
    if extras.why {
        let reasons = Reasons::of(method);
        let all = [Set::First, Set::Follow].into_iter().flat_map(move |set| ids().map(set));
        sheets.push(sheet(
            "Why",
            &["Reason"],
            all.flat_map(move |set| reasons.members(set)).map(|(_, why)| plain([why])),
        ));
    }
    let columns = method.columns();
    let headers: Vec<&str> =
        ["Nonterminal"].into_iter().chain(columns.iter().map(|&token| method.grammar.spelling(token))).collect();
    let rows = ids().map(move |id| {
        let cells = columns.iter().map(|&token| match method.analysis.table[id].cells.get(&token) {
            None => Vec::from_iter((extras.synch && method.is_synch(id, token)).then(|| "synch".to_owned())),
            Some(cell) => {
                let ways = method.ways_in_brief(token, cell);
                let lines = cell.productions.iter().map(|index| match ways.get(index) {
                    Some(ways) => format!("{} ({ways})", method.production(id, *index)),
                    None => method.production(id, *index),
                });
                let verdict = if cell.choice.is_none() {
                    Some("(conflict)".to_owned())
                } else {
                    cell.resolved_by.map(|by| format!("(by {})", by.name()))
                };
                lines.chain(verdict).collect()
            }
        });
        [vec![method.name(id).to_owned()]].into_iter().chain(cells).collect()
    });
    sheets.push(sheet("Table", &headers, rows));
    sheets
}

/// How many symbols of its stack and its input a move shows.
pub fn symbols_shown(machine: &Machine) -> usize {
    if machine.input.tokens.len() - 1 > MOST_TOKENS_IN_FULL { SYMBOLS_KEPT } else { usize::MAX }
}

pub fn trace(mut machine: Machine) -> Sheet {
    let most = symbols_shown(&machine);
    let rows = std::iter::from_fn(move || {
        let action = machine.next()?;
        let words = |all: &mut dyn ExactSizeIterator<Item = &str>| {
            let more = (all.len() > most).then_some("...");
            all.take(most).chain(more).collect::<Vec<_>>().join(" ")
        };
        Some(plain([words(&mut machine.stack()), words(&mut machine.remaining()), machine.describe(action)]))
    });
    sheet("Moves", &["Stack", "Input", "Action"], rows)
}
