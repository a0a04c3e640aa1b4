//! Writes the spec as TOML, and keeps what each piece of it stands for.

mod rules;
mod tokens;
pub mod toml;

use super::Report;
use super::model::{DefinitionId, Each, Grammar, Role};
use super::names::Names;
use ll1gen::diagnostic::Span;
use ll1gen::support::graph::reachable;

#[derive(Debug, Default)]
pub struct Printed {
    pub spec: String,
    /// Pieces of the spec, each with the piece of the original that it stands for.
    pub origins: Vec<(Span, Span)>,
}

struct Printer<'a> {
    grammar: &'a Grammar,
    names: Each<String>,
    out: Printed,
    report: &'a mut Report,
}

pub fn spec(grammar: &Grammar, report: &mut Report) -> Printed {
    let (rules, tokens) = (grammar.with_role(Role::Rule), grammar.with_role(Role::Token));
    let uses = grammar.uses();
    let is_in_regex = reachable(&uses, tokens.iter().flat_map(|&token| uses[token].iter().copied()));
    let mut patterns: Vec<_> = grammar.definitions.ids().filter(|&id| is_in_regex[id]).collect();
    patterns.sort_by_key(|&id| grammar.definitions[id].span.start);
    let only_patterns: Vec<_> = grammar.with_role(Role::Pattern).into_iter().filter(|&id| is_in_regex[id]).collect();

    let names = names(grammar, [&rules, &tokens, &only_patterns], report);
    let mut printer = Printer { grammar, names, out: Printed::default(), report };
    printer.settings(rules[0]);
    printer.section("patterns", &patterns, Printer::pattern);
    printer.section("tokens", &tokens, |printer, id| printer.token(id, is_in_regex[id]));
    printer.section("rules", &rules, Printer::rule);
    printer.out
}

/// Names that differ only in case may meet in Rust, but only within one of the `scopes`.
fn names(grammar: &Grammar, scopes: [&[DefinitionId]; 3], report: &mut Report) -> Each<String> {
    let mut all = grammar.definitions.map(|_| String::new());
    let mut renamed = Vec::new();
    for scope in scopes {
        let mut names = Names::default();
        all.iter().for_each(|name| names.reserve(name));
        let written: Vec<String> = scope.iter().map(|&id| grammar.definitions[id].name.clone()).collect();
        for ((&id, old), new) in scope.iter().zip(&written).zip(names.convert_all(&written)) {
            if old.replace([' ', '-'], "_") != new {
                renamed.push(format!("`{old}` to `{new}`"));
            }
            let is_hidden = grammar.definitions[id].is_hidden && grammar.definitions[id].role == Role::Rule;
            all[id] = if is_hidden { format!("_{new}") } else { new };
        }
    }
    report.note_list("renamed", renamed);
    all
}

impl Printer<'_> {
    fn push(&mut self, text: &str) {
        self.out.spec.push_str(text);
    }

    /// Records that all that `write` writes stands for `origin`.
    fn standing_for(&mut self, origin: Span, write: impl FnOnce(&mut Self)) {
        let start = self.out.spec.len();
        write(self);
        self.out.origins.push((Span { start, end: self.out.spec.len() }, origin));
    }

    fn settings(&mut self, first_rule: DefinitionId) {
        let start = self.grammar.start();
        let lines = [
            (start != first_rule).then(|| format!("start = {}\n", toml::string(&self.names[start]))),
            (!self.grammar.skips_blanks).then(|| "whitespace = false\n".to_owned()),
            self.grammar.ignores_case.then(|| "ignore_case = true\n".to_owned()),
        ];
        let lines: String = lines.into_iter().flatten().collect();
        if !lines.is_empty() {
            self.push(&format!("[grammar]\n{lines}"));
        }
    }

    fn section(&mut self, title: &str, ids: &[DefinitionId], value: impl Fn(&mut Self, DefinitionId)) {
        if !ids.is_empty() {
            self.push(&format!("{}[{title}]\n", if self.out.spec.is_empty() { "" } else { "\n" }));
        }
        for &id in ids {
            let (key, span) = (toml::key(&self.names[id]), self.grammar.definitions[id].span);
            self.standing_for(span, |printer| {
                printer.standing_for(span, |printer| printer.push(&key));
                printer.push(" = ");
                value(printer, id);
            });
            self.push("\n");
        }
    }
}
