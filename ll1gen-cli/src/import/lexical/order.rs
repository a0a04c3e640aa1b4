//! What only a PEG has: looking ahead by characters, and alternatives whose order counts.

use super::shape::Shapes;
use crate::import::Report;
use crate::import::class::{Class, overlap};
use crate::import::model::{Expr, Grammar, Kind, Role};
use ll1gen::support::graph::reversed;

/// Keeps the predicates that a spec can express, and drops the others.
pub fn resolve_looks(grammar: &mut Grammar, report: &mut Report) {
    let users = reversed(&grammar.uses());
    for id in grammar.definitions.ids() {
        let is_whole_token = users[id].iter().all(|&user| grammar.definitions[user].role == Role::Rule);
        let definition = &mut grammar.definitions[id];
        let is_plain = |look: &Expr| !look.parts[0].all().any(|it| matches!(it.kind, Kind::Look { .. } | Kind::End));
        if definition.role == Role::Atomic
            && is_whole_token
            && let [_, .., last] = definition.body.items()
            && let Kind::Look { is_negated } = last.kind
            && is_plain(last)
        {
            definition.keys.trailer = Some((if is_negated { "not_before" } else { "before" }, last.parts[0].clone()));
            definition.body.parts.pop();
        }
        definition.body.rewrite(&mut |expr| {
            let Kind::Look { is_negated } = expr.kind else { return expr };
            if expr.parts[0].kind == if is_negated { Kind::Class(Class::any()) } else { Kind::End } {
                return Expr::leaf(Kind::End, expr.span);
            }
            report.note_at(expr.span, "this predicate was dropped, so the spec takes text that it kept out");
            Expr::empty(expr.span)
        });
    }
}

pub fn note_where_it_matters(grammar: &Grammar, report: &mut Report) {
    let (shapes, is_skipping) = (Shapes::of(grammar), !grammar.with_role(Role::Token).is_empty());
    for definition in grammar.definitions.iter() {
        // Between tokens nothing is given back, since each takes all that it can.
        let may_be_regex = !is_skipping || definition.role != Role::Rule;
        for (expr, at) in definition.body.all().flat_map(|expr| (0..expr.parts.len()).map(move |at| (expr, at))) {
            let (earlier, part, later) = (&expr.parts[..at], &expr.parts[at], &expr.parts[at + 1..]);
            if expr.kind == Kind::Choice && earlier.iter().any(|earlier| can_hide(&shapes, earlier, part)) {
                let note = "an earlier alternative can begin like this one, and no longer wins by its order: \
                    the longest token does, or `check` reports a conflict";
                report.note_at(part.span, note);
            }
            let repeats_token = matches!(part.kind, Kind::Repeat { .. }) && part.parts[0].parts.is_empty();
            if expr.kind == Kind::Sequence && (may_be_regex || repeats_token) && can_starve(&shapes, part, later) {
                report.note_at(part.span, "this took all that it could, and may now leave some to what follows");
            }
        }
    }
}

/// Whether `part` may take a character that `later` needs.
fn can_starve(shapes: &Shapes, part: &Expr, later: &[Expr]) -> bool {
    let later = shapes.sequence(later);
    !later.is_nullable && overlap(&shapes.shape(part).onward(), &later.first)
}

/// Whether `earlier` may match where `later` would have matched other text.
fn can_hide(shapes: &Shapes, earlier: &Expr, later: &Expr) -> bool {
    let is_same = |(a, b): &(&Expr, &Expr)| a.all().map(|it| &it.kind).eq(b.all().map(|it| &it.kind));
    let shared = earlier.items().iter().zip(later.items()).take_while(is_same).count();
    let (earlier, later) = (&earlier.items()[shared..], &later.items()[shared..]);
    if let (Some(first), Some(second)) = (earlier.first().and_then(Expr::text), later.first().and_then(Expr::text)) {
        return second.starts_with(first);
    }
    let earlier = shapes.sequence(earlier);
    earlier.is_nullable || overlap(&earlier.first, &shapes.sequence(later).first)
}
