//! The player: its panels, and the moves that its script replays.
//!
//! The page holds each move and each token once. The stack and the tree follow from them.

use super::table::offsets;
use crate::method::Method;
use crate::method::trace::{Action, Fault, Machine};
use crate::terminal::visible;
use ll1gen::bnf::{NonterminalId, Symbol};
use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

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
                div.card.panel.tall.tree { h3 { "Tree" } div #tree { div #canvas {} } }
                div.card.panel.wide { h3 { "Action" } div #action aria-live="polite" {} }
            }
        }
    }
}

pub fn scripts(machine: Machine) -> Markup {
    // With no `<` in it, the data can neither end its element nor open a comment.
    let data = recording(machine).to_string().replace('<', "\\u003c");
    html! {
        script #recording type="application/json" { (PreEscaped(data)) }
        script type="module" { (PreEscaped(include_str!("tree.js"))) (PreEscaped(include_str!("player.js"))) }
    }
}

/// `player.js` says what the keys mean.
fn recording(mut machine: Machine) -> Value {
    let (method, input) = (machine.method, machine.input);
    let (offsets, columns) = (offsets(method), method.columns());
    let start = machine.stack().next().map(visible);
    let mut moves = Vec::new();
    let cell = |machine: &Machine, id: NonterminalId| {
        let token = machine.cell(id).map_or(machine.next_token(), |(token, _)| token);
        json!([id.0, columns.iter().position(|&column| column == token)])
    };
    let end = loop {
        match machine.next().filter(|_| moves.len() < MOST_MOVES) {
            Some(Action::Expand(id, index)) => moves.push(json!([offsets[id] + index, cell(&machine, id)])),
            Some(Action::Match(_)) => moves.push(json!(0)),
            Some(Action::Accept) => break json!({ "kind": "accepted", "text": "accept" }),
            Some(Action::Error(fault)) => {
                let cell = row_of(fault).map(|id| cell(&machine, id));
                break json!({ "kind": "rejected", "text": visible(&failure(&machine, fault)), "cell": cell });
            }
            None => {
                let text = format!("The player stops after {MOST_MOVES} moves; `ll1gen trace` goes on to the end.");
                break json!({ "kind": "cut", "text": text });
            }
        }
    };
    let tokens = input.tokens.iter().enumerate().take(machine.position() + TOKENS_AHEAD).map(|(position, token)| {
        let text: String = input.text_at(position).chars().take(MOST_CHARACTERS).collect();
        let has_text = !text.trim_matches(['\r', '\n']).is_empty();
        json!([token.id.0, visible(if has_text { &text } else { method.grammar.spelling(token.id) })])
    });
    json!({
        "start": start,
        "spellings": method.grammar.tokens.iter().map(|token| visible(&token.spelling)).collect::<Value>(),
        "productions": right_sides(method),
        "tokens": tokens.collect::<Value>(),
        "moves": moves,
        "end": end,
    })
}

fn right_sides(method: &Method) -> Value {
    let productions = method.bnf().nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    let sides = productions.map(|production| {
        let symbols = production.symbols.iter().filter_map(|symbol| {
            let kind = if matches!(symbol, Symbol::Call(_)) { "rule" } else { "token" };
            Some(json!([kind, visible(method.bnf().symbol_name(&method.grammar, symbol)?)]))
        });
        symbols.collect::<Value>()
    });
    sides.collect()
}

/// The row that the machine was looking at.
fn row_of(fault: Fault) -> Option<NonterminalId> {
    match fault {
        Fault::EmptyCell(id) | Fault::Conflict(id) | Fault::Lookahead(id) | Fault::LeftRecursion(id) => Some(id),
        Fault::Mismatch(_) | Fault::Unchained | Fault::TooDeep => None,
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
