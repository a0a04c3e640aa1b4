//! The JSON of `analyze` and `trace`.

use super::Method;
use super::reasons::{Reasons, Set};
use super::sheets::{Extras, symbols_shown};
use super::steps::{Change, Rule};
use super::trace::{Action, Machine};
use ll1gen::bnf::NonterminalId;
use serde::Serialize;
use std::collections::BTreeMap;
use std::io::{self, Write};

type ByName<'a, T> = BTreeMap<&'a str, T>;
/// By nonterminal, then by token.
type ByCell<'a, T> = ByName<'a, ByName<'a, T>>;

#[derive(Serialize)]
pub struct Analysis<'a> {
    ll1: bool,
    steps: Vec<Rewrite>,
    productions: Vec<String>,
    first: ByName<'a, Vec<&'a str>>,
    follow: ByName<'a, Vec<&'a str>>,
    table: ByCell<'a, Vec<String>>,
    resolved: ByCell<'a, &'static str>,
    conflicts: Vec<Conflict<'a>>,
    /// For each production of a cell that one token does not decide, the inputs that pick it.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    ways: ByCell<'a, BTreeMap<String, Vec<String>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reasons: Option<Why<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    synch: Option<ByName<'a, Vec<&'a str>>>,
}

#[derive(Serialize)]
struct Rewrite {
    title: String,
    before: Vec<String>,
    after: Vec<String>,
}

#[derive(Serialize)]
struct Conflict<'a> {
    nonterminal: &'a str,
    token: &'a str,
}

#[derive(Serialize)]
struct Why<'a> {
    first: ByCell<'a, String>,
    follow: ByCell<'a, String>,
}

fn by_name<T>(method: &Method, value: impl Fn(NonterminalId) -> T) -> ByName<'_, T> {
    method.bnf().nonterminals.ids().map(|id| (method.name(id), value(id))).collect()
}

pub fn analysis(method: &Method, extras: Extras) -> Analysis<'_> {
    let all = method.bnf().nonterminals.entries();
    let steps = method.steps().into_iter().map(|step| {
        let side =
            |rules: fn(&Change) -> &Vec<Rule>| step.changes.iter().flat_map(rules).map(Rule::on_one_line).collect();
        Rewrite { before: side(|change| &change.before), after: side(|change| &change.after), title: step.title }
    });
    let synch = |id| {
        method
            .spellings(&method.analysis.follow[id].iter().filter(|&token| method.is_synch(id, token)).collect())
            .collect()
    };
    let mut analysis = Analysis {
        ll1: method.analysis.is_ll1(),
        steps: steps.collect(),
        productions: all
            .flat_map(|(id, it)| (0..it.productions.len()).map(move |index| method.production(id, index)))
            .collect(),
        first: by_name(method, |id| method.first(id)),
        follow: by_name(method, |id| method.follow(id)),
        table: by_name(method, |_| BTreeMap::new()),
        resolved: BTreeMap::new(),
        conflicts: Vec::new(),
        ways: BTreeMap::new(),
        reasons: extras.why.then(|| {
            let reasons = Reasons::of(method);
            let of =
                |set: fn(NonterminalId) -> Set| by_name(method, |id| reasons.members(set(id)).into_iter().collect());
            Why { first: of(Set::First), follow: of(Set::Follow) }
        }),
        synch: extras.synch.then(|| by_name(method, synch)),
    };
    for (id, token, cell) in method.cells() {
        let (row, column) = (method.name(id), method.grammar.spelling(token));
        analysis
            .table
            .entry(row)
            .or_default()
            .insert(column, cell.productions.iter().map(|&index| method.production(id, index)).collect());
        if let Some(resolution) = cell.resolved_by {
            analysis.resolved.entry(row).or_default().insert(column, resolution.name());
        }
        for (index, ways) in method.ways(token, cell) {
            analysis.ways.entry(row).or_default().entry(column).or_default().insert(method.production(id, index), ways);
        }
        analysis.conflicts.extend(cell.choice.is_none().then_some(Conflict { nonterminal: row, token: column }));
    }
    analysis
}

#[derive(Serialize)]
struct Move<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    stack_omitted: Option<usize>,
    stack: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input_omitted: Option<usize>,
    input: Vec<&'a str>,
    action: String,
    /// The outcome of a try, or the fault that panic mode gets past.
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
}

/// Runs the machine to its end, and writes its moves as they are made.
pub fn write_trace(out: &mut impl Write, mut machine: Machine) -> io::Result<()> {
    let (most, mut reason, mut separator) = (symbols_shown(&machine), None, "");
    out.write_all(b"{\"moves\":[")?;
    while let Some(action) = machine.next() {
        reason = reason.or_else(|| action.fault().map(|fault| machine.explain(fault)));
        let (word, has_detail) = match action {
            Action::Expand(..) | Action::Accept => (machine.describe(action), false),
            Action::Match(_) => ("match".to_owned(), false),
            Action::Check => ("check".to_owned(), false),
            Action::Error(_) => ("error".to_owned(), false),
            Action::Try(..) => ("try".to_owned(), true),
            Action::Skip(_) => ("skip".to_owned(), true),
            Action::Pop(_) => ("pop".to_owned(), true),
        };
        let omitted = |count: usize| count.checked_sub(most).filter(|&omitted| omitted > 0);
        let made = Move {
            stack_omitted: omitted(machine.stack().len()),
            stack: machine.stack().take(most).collect(),
            input_omitted: omitted(machine.remaining().len()),
            input: machine.remaining().take(most).collect(),
            action: word,
            detail: has_detail.then(|| machine.describe(action)),
        };
        out.write_all(std::mem::replace(&mut separator, ",").as_bytes())?;
        serde_json::to_writer(&mut *out, &made)?;
    }
    match reason {
        None => writeln!(out, "],\"accepted\":true}}"),
        Some(reason) => writeln!(out, "],\"accepted\":false,\"reason\":{}}}", serde_json::to_string(&reason)?),
    }
}
