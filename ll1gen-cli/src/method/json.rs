//! The JSON of `analyze` and `trace`.

use super::Method;
use super::steps::{Change, Rule};
use super::trace::{Action, Machine};
use ll1gen::bnf::NonterminalId;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

/// Each move repeats the stack and the input, so a whole trace grows with the square of the input.
/// Beyond this many tokens, moves are shortened.
const MOST_TOKENS_IN_FULL: usize = 1000;
/// How much of its stack and its input a shortened move keeps.
const SYMBOLS_KEPT: usize = 16;

pub fn analysis(method: &Method) -> Value {
    let nonterminals = &method.bnf().nonterminals;
    let by_nonterminal = |value: &dyn Fn(NonterminalId) -> Value| -> Value {
        nonterminals.ids().map(|id| (method.name(id), value(id))).collect()
    };
    let productions = nonterminals.entries().flat_map(|(id, nonterminal)| {
        (0..nonterminal.productions.len()).map(move |index| method.production(id, index))
    });
    let (mut table, mut resolved) = (by_nonterminal(&|_| json!({})), Value::Object(Map::new()));
    let mut conflicts = Vec::new();
    for (id, token, cell) in method.cells() {
        let (row, column) = (method.name(id), method.grammar.spelling(token));
        table[row][column] = cell.productions.iter().map(|&index| method.production(id, index)).collect();
        if let Some(resolution) = cell.resolved_by {
            resolved[row][column] = resolution.name().into();
        }
        if cell.choice.is_none() {
            conflicts.push(json!({ "nonterminal": row, "token": column }));
        }
    }
    let steps = method.steps().into_iter().map(|step| {
        let side = |rules: fn(&Change) -> &Vec<Rule>| -> Value {
            step.changes.iter().flat_map(rules).map(Rule::on_one_line).collect()
        };
        json!({ "title": step.title, "before": side(|change| &change.before), "after": side(|change| &change.after) })
    });
    json!({
        "ll1": method.analysis.is_ll1(),
        "steps": steps.collect::<Value>(),
        "productions": productions.collect::<Value>(),
        "first": by_nonterminal(&|id| method.first(id).into()),
        "follow": by_nonterminal(&|id| method.follow(id).into()),
        "table": table,
        "resolved": resolved,
        "conflicts": conflicts,
    })
}

/// Runs the machine to its end, and writes its moves as they are made.
pub fn write_trace(out: &mut impl Write, mut machine: Machine) -> io::Result<()> {
    let tokens = machine.input.tokens.len() - 1;
    let most = if tokens > MOST_TOKENS_IN_FULL { SYMBOLS_KEPT } else { usize::MAX };
    out.write_all(b"{\"moves\":[")?;
    while let Some(action) = machine.next() {
        out.write_all(b"{")?;
        write_symbols(out, "stack", machine.stack(), most)?;
        write_symbols(out, "input", machine.remaining(), most)?;
        match action {
            Action::Expand(id, index) => write!(out, "\"action\":{}}},", json!(machine.method.production(id, index))),
            Action::Match(_) => write!(out, "\"action\":\"match\"}},"),
            Action::Accept => writeln!(out, "\"action\":\"accept\"}}],\"accepted\":true}}"),
            Action::Error(fault) => {
                let reason = json!(machine.explain(fault));
                writeln!(out, "\"action\":\"error\"}}],\"accepted\":false,\"reason\":{reason}}}")
            }
        }?;
    }
    Ok(())
}

fn write_symbols<'a>(
    out: &mut impl Write,
    key: &str,
    symbols: impl ExactSizeIterator<Item = &'a str>,
    most: usize,
) -> io::Result<()> {
    if symbols.len() > most {
        write!(out, "\"{key}_omitted\":{},", symbols.len() - most)?;
    }
    write!(out, "\"{key}\":")?;
    serde_json::to_writer(&mut *out, &symbols.take(most).collect::<Vec<_>>())?;
    out.write_all(b",")
}
