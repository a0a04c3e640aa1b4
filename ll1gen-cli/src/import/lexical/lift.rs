//! Makes a token of each class, and of each literal in any case, that stands in a rule.

use super::classes::Classes;
use crate::import::model::{DefinitionId, Expr, Grammar, Kind, Lexing, Role};
use crate::import::{Report, regex};
use ll1gen::support::ids::Id;
use std::collections::{HashMap, HashSet};

pub fn out_of_rules(grammar: &mut Grammar, report: &mut Report) {
    let tokens = grammar.with_role(Role::Token);
    let is_skipping = grammar.skips_blanks || tokens.iter().any(|&id| grammar.definitions[id].keys.skip);
    let is_plain =
        |id: &DefinitionId| grammar.definitions[*id].keys.trailer.is_none() && !grammar.definitions[*id].keys.skip;
    let known = tokens.iter().copied().filter(is_plain).map(|id| (key(&grammar.definitions[id].body), id));
    let mut lifter = Lifter {
        runs: (!is_skipping && grammar.lexing != Lexing::Declared).then(|| Classes::of(grammar)),
        // Elsewhere a token's name says something, which a like piece of another rule should not borrow.
        by_regex: known.filter(|_| grammar.lexing == Lexing::Spaced).collect(),
        names: grammar.definitions.iter().map(|definition| definition.name.to_lowercase()).collect(),
        grammar,
    };
    let count = lifter.grammar.definitions.len();
    let rules = lifter.grammar.with_role(Role::Rule);
    for id in rules {
        let mut body = lifter.grammar.definitions[id].body.clone();
        lifter.lift(&mut body, id);
        lifter.grammar.definitions[id].body = body;
    }
    if grammar.lexing == Lexing::Spaced && grammar.definitions.len() > count {
        report.note("character classes became [tokens]: text that several tokens match goes to only one");
    }
    if matches!(grammar.lexing, Lexing::Characters | Lexing::Ordered) {
        demote_parts_of_runs(grammar);
    }
}

/// A token or a rule that stood only in runs is now a part of those.
fn demote_parts_of_runs(grammar: &mut Grammar) {
    let is_in_rule = grammar.in_rules(&grammar.definitions.map(|definition| definition.role == Role::Token));
    for id in is_in_rule.ids().filter(|&id| !is_in_rule[id]) {
        if !grammar.definitions[id].keys.skip {
            grammar.definitions[id].role = Role::Pattern;
        }
    }
}

fn key(expr: &Expr) -> String {
    regex::of(expr, &|id| id.index().to_string())
}

struct Lifter<'a> {
    grammar: &'a mut Grammar,
    /// It is there if nothing is skipped, so that a run can be one token.
    runs: Option<Classes>,
    by_regex: HashMap<String, DefinitionId>,
    names: HashSet<String>,
}

impl Lifter<'_> {
    fn lift(&mut self, expr: &mut Expr, rule: DefinitionId) {
        let wanted = match &expr.kind {
            Kind::AnyCase(text) => text.to_ascii_uppercase(),
            Kind::Class(class) => match class.regex.as_str() {
                "[0-9]" => "DIGIT".to_owned(),
                "[a-z]" | "[A-Z]" | "[a-zA-Z]" | "[A-Za-z]" => "LETTER".to_owned(),
                _ => "CHAR".to_owned(),
            },
            _ if self.runs.as_ref().is_some_and(|classes| classes.is_run(expr)) => {
                format!("{}_text", self.grammar.definitions[rule].name)
            }
            _ => return expr.parts.iter_mut().for_each(|part| self.lift(part, rule)),
        };
        let token = *self.by_regex.entry(key(expr)).or_insert_with(|| {
            let name = unused_name(&mut self.names, &wanted);
            self.grammar.add(&name, expr.span, Role::Token, expr.clone())
        });
        *expr = Expr::leaf(Kind::Use(token), expr.span);
    }
}

/// `taken` holds names in lower case.
pub fn unused_name(taken: &mut HashSet<String>, wanted: &str) -> String {
    let stem = crate::import::names::valid(wanted.trim_end_matches('\''));
    let (mut name, mut number) = (stem.clone(), 1);
    while !taken.insert(name.to_lowercase()) {
        number += 1;
        name = format!("{stem}_{number}");
    }
    name
}
