//! Rewrites "anything up to the first closer", which the longest match would run past.
//!
//! ANTLR writes it `.*? '*/'`, and a PEG `(!"*/" ~ ANY)* ~ "*/"`.

use super::classes::Classes;
use super::shape::Shapes;
use crate::import::Report;
use crate::import::class::{Class, overlap};
use crate::import::model::{DefinitionId, Expr, Grammar, Kind, Role};
use ll1gen::diagnostic::Span;
use ll1gen::support::graph::reversed;

pub fn resolve(grammar: &mut Grammar, report: &mut Report) {
    let (classes, shapes, users) = (Classes::of(grammar), Shapes::of(grammar), reversed(&grammar.uses()));
    for id in grammar.definitions.ids() {
        let is_in_regex = users[id].iter().any(|&user| user != id && grammar.definitions[user].role != Role::Rule);
        let definition = &mut grammar.definitions[id];
        if definition.role == Role::Token
            && !is_in_regex
            && let Some(kind) = delimited(id, &definition.body)
        {
            definition.body = Expr::leaf(kind, definition.body.span);
        }
        let mut closers = Closers { classes: &classes, shapes: &shapes, report };
        definition.body.rewrite(&mut |expr| if expr.kind == Kind::Sequence { closers.sequence(expr) } else { expr });
        definition.body.rewrite(&mut |mut expr| {
            if expr.kind != Kind::Lazy {
                return expr;
            }
            report.note_at(expr.span, "this no longer stops as early as it can: say what it may not hold");
            expr.parts.remove(0)
        });
    }
}

/// The token `id` as `open` and `close`, if it is no more than that.
fn delimited(id: DefinitionId, body: &Expr) -> Option<Kind> {
    let [open, middle, close] = body.items() else { return None };
    let (open, close, is_lazy) = (open.text()?, close.text()?, middle.kind == Kind::Lazy);
    let round = round_of(if is_lazy { &middle.parts[0] } else { middle }, 0)?;
    let (inner, others): (Vec<_>, Vec<_>) = round.alternatives().iter().partition(|it| it.used() == Some(id));
    let is_anything = matches!(others[..], [only] if is_lazy && is_any(only) || is_any_but(only, close));
    let kind = Kind::Delimited { open: open.to_owned(), close: close.to_owned(), nested: !inner.is_empty() };
    is_anything.then_some(kind)
}

/// What `expr` repeats without bound, `least` times or more.
fn round_of(expr: &Expr, least: u32) -> Option<&Expr> {
    (expr.kind == Kind::Repeat { min: least, max: None }).then(|| &expr.parts[0])
}

fn is_any(expr: &Expr) -> bool {
    expr.kind == Kind::Class(Class::any())
}

/// Whether it is `!closer ~ ANY`.
fn is_any_but(expr: &Expr, closer: &str) -> bool {
    matches!(expr.items(), [look, any] if look.kind == Kind::Look { is_negated: true }
        && look.parts[0].text() == Some(closer) && is_any(any))
}

struct Closers<'a> {
    classes: &'a Classes,
    shapes: &'a Shapes,
    report: &'a mut Report,
}

impl Closers<'_> {
    fn sequence(&mut self, Expr { mut parts, span, .. }: Expr) -> Expr {
        for at in 0..parts.len() {
            let is_lazy = parts[at].kind == Kind::Lazy;
            let repetition = if is_lazy { &parts[at].parts[0] } else { &parts[at] };
            let Some(round) = round_of(repetition, 0).or(round_of(repetition, 1)) else { continue };
            // An optional character, such as the CR of a line end, is one that the repetition can take as well.
            let is_solid = |part: &&Expr| !matches!(part.kind, Kind::Repeat { min: 0, max: Some(1) });
            let Some(closer) = parts[at + 1..].iter().find(is_solid) else { continue };
            let is_anything = |text| if is_lazy { is_any(round) } else { is_any_but(round, text) };
            let is_star = round_of(repetition, 0).is_some();
            let greedy = match (self.classes.decisive(closer), closer.text()) {
                (Some(closer), _) if is_lazy => {
                    Some(Expr { parts: vec![self.without(round, &closer)], ..repetition.clone() })
                }
                (_, Some(text)) if is_star && is_anything(text) => before_first(text, parts[at].span),
                _ if is_lazy && !overlap(&self.shapes.shape(round).first, &self.shapes.shape(closer).first) => {
                    Some(repetition.clone())
                }
                _ => None,
            };
            if let Some(greedy) = greedy {
                parts[at] = greedy;
            }
        }
        Expr::sequence(parts, span)
    }

    /// One round of a repetition that ends at any character of `closer`.
    fn without(&mut self, round: &Expr, closer: &Class) -> Expr {
        let escape = Class::of('\\');
        let is_escape = |it: &Expr| self.classes.class(it).is_none() && self.shapes.shape(it).first == escape.members;
        let has_escapes = round.alternatives().iter().any(is_escape);
        let mut alternatives = Vec::new();
        for alternative in round.alternatives() {
            let span = alternative.span;
            match self.classes.class(alternative).map(|class| class.without(closer)) {
                // A backslash that stood alone could hide the one that escapes, or be escaped itself.
                Some(class) if has_escapes && overlap(&class.members, &escape.members) => {
                    alternatives.push(Expr::class(class.clone().without(&escape), span));
                    alternatives.push(Expr::sequence(vec![Expr::literal("\\", span), Expr::class(class, span)], span));
                    self.report
                        .note_at(span, "a backslash in this repetition now always takes the next character along");
                }
                Some(class) => alternatives.push(Expr::class(class, span)),
                None => {
                    if overlap(&self.shapes.shape(alternative).first, &closer.members) {
                        self.report.note_at(span, "this can begin as the closer does, and the longest match now wins");
                    }
                    alternatives.push(alternative.clone());
                }
            }
        }
        Expr::choice(alternatives, round.span)
    }
}

/// What can stand before the first `closer`, if that is a run of one character and at most one other: `"""`, `-->`.
fn before_first(closer: &str, span: Span) -> Option<Expr> {
    let first = closer.chars().next()?;
    let run = closer.chars().take_while(|&c| c == first).count() as u32;
    let firsts = |min, max| Expr::literal(&first.to_string(), span).repeated(min, max, span);
    let other = Class::any().without(&Class::of(first));
    let short_run = Expr::sequence(vec![firsts(0, Some(run - 1)), Expr::class(other.clone(), span)], span);
    match closer.trim_start_matches(first).chars().collect::<Vec<_>>()[..] {
        [] => Some(short_run.suffixed('*', span)),
        [last] => {
            let not_last = Expr::class(other.without(&Class::of(last)), span);
            let round = Expr::choice(vec![short_run, Expr::sequence(vec![firsts(run, None), not_last], span)], span);
            Some(Expr::sequence(vec![round.suffixed('*', span), firsts(0, None)], span))
        }
        _ => None,
    }
}
