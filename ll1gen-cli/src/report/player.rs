//! The player: its panels, and the moves that its script replays.
//!
//! The page holds each move and each token once. The stack and the tree follow from them.

use super::table::offsets;
use crate::method::Method;
use crate::method::trace::{Action, Fault, Machine};
use crate::terminal::visible;
use ll1gen::bnf::{NonterminalId, Symbol};
use maud::{Markup, PreEscaped, html};
use serde::Serialize;

/// Each step of the player replays the moves before it, which must stay quick.
const MOST_MOVES: usize = 100_000;
/// More than the player shows of what is still to be read.
const TOKENS_AHEAD: usize = 200;
/// More than the player shows of a token.
const MOST_CHARACTERS: usize = 60;

pub fn panels() -> Markup {
    let buttons = [("first", "Start", "Home"), ("back", "Back", "←"), ("next", "Next", "→"), ("last", "Finish", "End")];
    html! {
        section #player {
            div.controls {
                h2 { "Parse" }
                @for (id, label, key) in buttons { button id=(id) type="button" { (label) kbd { (key) } } }
                input #slider type="range" min="0" value="0" aria-label="Move";
                output #counter {}
            }
            noscript { p.hint { "The player needs JavaScript." } }
            div.panels {
                div.card.panel.wide { h3 { "Input" } div #input {} }
                div.card.panel.tall { h3 { "Stack" } div #stack {} }
                div.card.panel.tall.tree { h3 { "Tree" } div #tree { div #canvas .canvas {} } }
                div.card.panel.wide { h3 { "Action" } div #action aria-live="polite" {} }
            }
        }
    }
}

pub fn scripts(machine: Machine) -> Markup {
    html! {
        script #recording type="application/json" { (embedded(&recording(machine))) }
        script type="module" {
            (PreEscaped(super::PLAYER_SCRIPT)) (PreEscaped("play(JSON.parse(part(\"recording\").textContent));\n"))
        }
    }
}

/// JSON for a `script` element. With no `<` in it, it can neither end the element nor open a comment.
pub fn embedded(data: &impl Serialize) -> Markup {
    PreEscaped(serde_json::to_string(data).expect("its keys are strings").replace('<', "\\u003c"))
}

/// A row and a column of the table. A token that no rule takes has no column.
type Place = (u32, Option<usize>);

#[derive(Serialize)]
pub struct Recording {
    /// The name of the entry point.
    start: String,
    /// The name of each kind of token.
    spellings: Vec<String>,
    /// The right sides, as the class and the name of each symbol.
    productions: Vec<Vec<(&'static str, String)>>,
    /// The input, as kinds and texts.
    tokens: Vec<(u32, String)>,
    moves: Vec<Move>,
    end: Remark,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Move {
    /// Always 0.
    Match(u8),
    Expand(usize, Place),
    Other(Remark),
}

#[derive(Serialize)]
struct Remark {
    kind: &'static str,
    text: String,
    cell: Option<Place>,
}

pub fn recording(mut machine: Machine) -> Recording {
    let (method, input) = (machine.method, machine.input);
    let (offsets, columns) = (offsets(method), method.columns());
    let start = visible(machine.stack().next().unwrap_or_default());
    let (mut moves, mut has_errors) = (Vec::new(), false);
    let cell = |machine: &Machine, id: NonterminalId| {
        let token = machine.cell(id).map_or(machine.next_token(), |(token, _)| token);
        (id.0, columns.iter().position(|&column| column == token))
    };
    let end = loop {
        let Some(action) = machine.next().filter(|_| moves.len() < MOST_MOVES) else {
            let text = format!("The player stops after {MOST_MOVES} moves; `ll1gen trace` goes on to the end.");
            break Remark { kind: "cut", text, cell: None };
        };
        let place = action.fault().and_then(row_of).map(|id| cell(&machine, id));
        let remark = |kind| Remark { kind, text: visible(&machine.describe(action)), cell: place };
        moves.push(match action {
            Action::Expand(id, index) => Move::Expand(offsets[id] + index, cell(&machine, id)),
            Action::Match(_) => Move::Match(0),
            Action::Check => Move::Other(remark("check")),
            Action::Try(..) => Move::Other(remark("try")),
            Action::Skip(_) => Move::Other(remark("skip")),
            Action::Pop(_) => Move::Other(remark("pop")),
            Action::Accept if has_errors => {
                break Remark { text: "done, with errors".to_owned(), ..remark("rejected") };
            }
            Action::Accept => break remark("accepted"),
            Action::Error(fault) => break Remark { text: visible(&failure(&machine, fault)), ..remark("rejected") },
        });
        has_errors |= action.fault().is_some();
    };
    let tokens = input.tokens.iter().enumerate().take(machine.position() + TOKENS_AHEAD).map(|(position, token)| {
        let text: String = input.text_at(position).chars().take(MOST_CHARACTERS).collect();
        let has_text = !text.trim_matches(['\r', '\n']).is_empty();
        (token.id.0, visible(if has_text { &text } else { method.grammar.spelling(token.id) }))
    });
    let spellings = method.grammar.tokens.iter().map(|token| visible(&token.spelling)).collect();
    Recording { start, spellings, productions: right_sides(method), tokens: tokens.collect(), moves, end }
}

fn right_sides(method: &Method) -> Vec<Vec<(&'static str, String)>> {
    let productions = method.bnf().nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    let sides = productions.map(|production| {
        let symbols = production.symbols.iter().filter_map(|symbol| {
            let class = match symbol {
                Symbol::Call(_) => "rule",
                Symbol::Require(_) => "faint",
                _ => "token",
            };
            Some((class, visible(method.bnf().symbol_name(&method.grammar, symbol)?)))
        });
        symbols.collect()
    });
    sides.collect()
}

/// The row that the machine was looking at.
fn row_of(fault: Fault) -> Option<NonterminalId> {
    match fault {
        Fault::EmptyCell(id) | Fault::Conflict(id) | Fault::Lookahead(id) | Fault::LeftRecursion(id) => Some(id),
        Fault::Mismatch(_) | Fault::Unchained | Fault::Barred | Fault::TooDeep => None,
    }
}

/// In the terms of the table, and then as `parse` says it.
fn failure(machine: &Machine, fault: Fault) -> String {
    let reason = format!("error: {}", machine.explain(fault));
    match machine.parse_error(fault) {
        Some(error) => format!("{reason} (line {}, column {}: {})", error.line(), error.column(), error.message()),
        None => reason,
    }
}
