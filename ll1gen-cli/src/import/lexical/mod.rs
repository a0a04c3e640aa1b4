//! Settles what is a token. Afterwards the body of a token or a pattern is a regex that cannot match nothing,
//! and that of a rule holds only what a spec's rules can.

mod classes;
mod contextual;
mod cut;
mod doubts;
mod lazy;
mod lift;
mod order;
mod regular;
mod shape;
mod spelling;

use super::model::{Expr, Grammar, Kind, Lexing, Role};
use super::{Problem, Report};
use ll1gen::support::graph::reachable;

pub fn settle(grammar: &mut Grammar, report: &mut Report) -> Result<(), Vec<Problem>> {
    let is_scannerless = matches!(grammar.lexing, Lexing::Characters | Lexing::Ordered);
    if is_scannerless {
        drop_unreachable(grammar, report);
    }
    classes::resolve(grammar, report);
    refuse_unsupported(grammar, report);
    report.stop_at_problems()?;
    lazy::resolve(grammar, report);
    order::resolve_looks(grammar, report);
    if grammar.lexing == Lexing::Ordered {
        order::note_where_it_matters(grammar, report);
    }
    let forms = regular::forms(grammar);
    match grammar.lexing {
        Lexing::Declared => {}
        Lexing::Spaced => spelling::find_tokens(grammar, &forms, report),
        Lexing::Characters | Lexing::Ordered => cut::find_tokens(grammar, &forms, report),
    }
    regular::adopt(grammar, forms, report);
    lift::out_of_rules(grammar, report);
    regular::remove_empty_matches(grammar);
    if is_scannerless {
        contextual::mark(grammar);
    }
    Ok(())
}

/// The tokens of a rule that is not used would still compete for the text.
fn drop_unreachable(grammar: &mut Grammar, report: &mut Report) {
    let is_reached = reachable(&grammar.uses(), grammar.with_role(Role::Token).into_iter().chain(grammar.start));
    let mut dropped = Vec::new();
    for id in grammar.definitions.ids().filter(|&id| !is_reached[id]) {
        let definition = &mut grammar.definitions[id];
        dropped.extend(matches!(definition.role, Role::Rule | Role::Atomic).then(|| definition.name.clone()));
        (definition.role, definition.body) = (Role::Pattern, Expr::empty(definition.span));
    }
    let start = &grammar.definitions[grammar.start()].name;
    report.note_list(
        &format!("left out, as `{start}` does not reach them (`import --start` names another start)"),
        dropped,
    );
}

fn refuse_unsupported(grammar: &Grammar, report: &mut Report) {
    for definition in grammar.definitions.iter() {
        if definition.role == Role::Undefined {
            report.problem(definition.span, format!("`{}` has no rule", definition.name), "add its rule to this file");
        }
        for expr in definition.body.all() {
            if let Kind::Unsupported(what) = expr.kind {
                let message = format!("a spec cannot express {what}, as in `{}`", definition.name);
                report.problem(expr.span, message, "write out what it matches");
            }
        }
    }
}
