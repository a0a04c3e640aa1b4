//! Finds the definitions that a regex can express, and fits those that tokens use.

use crate::import::Report;
use crate::import::model::{DefinitionId, Each, Expr, Grammar, Kind, Role};
use ll1gen::support::graph::{post_order, reachable};

/// A spec's patterns may nest only so deep.
const MOST_HEIGHT: usize = 40;

/// For each definition, its body without recursion, if it has such a form and all that it uses have too.
pub type Forms = Each<Option<Expr>>;

pub fn forms(grammar: &Grammar) -> Forms {
    let (mut forms, mut heights): (Forms, _) = (grammar.definitions.map(|_| None), grammar.definitions.map(|_| 0));
    for id in grammar.bottom_up() {
        let definition = &grammar.definitions[id];
        let body = &definition.body;
        let form = match body.uses().contains(&id) {
            true => unrolled(id, body, Side::Last).or_else(|| unrolled(id, body, Side::First)),
            false => Some(body.clone()),
        };
        let Some(form) = form else { continue };
        let uses = [form.uses(), definition.keys.trailer.iter().flat_map(|(_, it)| it.uses()).collect()].concat();
        let is_regex = |used: &DefinitionId| {
            forms[*used].as_ref().is_some_and(|it| !matches!(it.kind, Kind::Delimited { .. } | Kind::External))
        };
        heights[id] = 1 + uses.iter().map(|&used| heights[used]).max().unwrap_or(0);
        // Only a rule can ask for the end of input.
        let needs_rule = definition.role == Role::Rule && form.all().any(|it| it.kind == Kind::End);
        if uses.iter().all(is_regex) && heights[id] <= MOST_HEIGHT && !needs_rule {
            forms[id] = Some(form);
        }
    }
    forms
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    First,
    Last,
}

/// The ways through a body: those that recurse, less that use, and those that do not.
#[derive(Default)]
struct Ways {
    rounds: Vec<Expr>,
    exits: Vec<Expr>,
}

/// Arden's rule: `A = x A | y` is `x* y`, and `A = A x | y` is `y x*`.
fn unrolled(id: DefinitionId, body: &Expr, side: Side) -> Option<Expr> {
    let ways = ways(id, body, side).filter(|ways| !ways.exits.is_empty() && !ways.rounds.is_empty())?;
    let rounds = Expr::choice(ways.rounds, body.span).suffixed('*', body.span);
    Some(beside(vec![rounds], Expr::choice(ways.exits, body.span), side))
}

/// `rest` with `edge` at its `side`.
fn beside(mut rest: Vec<Expr>, edge: Expr, side: Side) -> Expr {
    let span = edge.span;
    rest.insert(if side == Side::First { 0 } else { rest.len() }, edge);
    Expr::sequence(rest, span)
}

/// `None` if `id` is used anywhere but at that side.
fn ways(id: DefinitionId, expr: &Expr, side: Side) -> Option<Ways> {
    let mut all = Ways::default();
    match expr.kind {
        _ if !expr.uses().contains(&id) => all.exits.push(expr.clone()),
        Kind::Use(_) => all.rounds.push(Expr::empty(expr.span)),
        Kind::Choice | Kind::Repeat { min: 0, max: Some(1) } => {
            for part in &expr.parts {
                let Ways { rounds, exits } = ways(id, part, side)?;
                all.rounds.extend(rounds);
                all.exits.extend(exits);
            }
            all.exits.extend((expr.kind != Kind::Choice).then(|| Expr::empty(expr.span)));
        }
        Kind::Sequence => {
            let (edge, rest) = if side == Side::First { expr.parts.split_first() } else { expr.parts.split_last() }?;
            let inner = ways(id, edge, side).filter(|_| rest.iter().all(|item| !item.uses().contains(&id)))?;
            let joined = |ways: Vec<Expr>| {
                Vec::from_iter((!ways.is_empty()).then(|| beside(rest.to_vec(), Expr::choice(ways, edge.span), side)))
            };
            all = Ways { rounds: joined(inner.rounds), exits: joined(inner.exits) };
        }
        _ => return None,
    }
    Some(all)
}

/// Gives each token, and all that it uses, its regular form. A token that has none is left without a pattern.
pub fn adopt(grammar: &mut Grammar, mut forms: Forms, report: &mut Report) {
    for id in grammar.with_role(Role::Token).into_iter().filter(|&id| forms[id].is_none()) {
        let token = &mut grammar.definitions[id];
        let fate = if token.keys.skip { "was left out" } else { "has no pattern" };
        let note = format!("`{}` nests, which no regex can, so it {fate}: write it under [tokens]", token.name);
        report.note_at(token.span, note);
        token.body = Expr::leaf(Kind::External, token.span);
        token.role = if token.keys.skip { Role::Pattern } else { Role::Token };
    }
    let is_lexical = reachable(&grammar.uses(), grammar.with_role(Role::Token));
    for id in grammar.definitions.ids().filter(|&id| is_lexical[id]) {
        let Some(mut form) = forms[id].take() else { continue };
        form.rewrite(&mut |expr| {
            if expr.kind != Kind::End {
                return expr;
            }
            report.note_at(expr.span, "a token cannot ask for the end of input, so it may now end here anywhere");
            Expr::empty(expr.span)
        });
        grammar.definitions[id].body = form;
    }
}

/// What to write for each use of a definition.
type StandIn = fn(Expr) -> Expr;

/// A token must match something. So one that need not is made to, and each use of it becomes optional.
pub fn remove_empty_matches(grammar: &mut Grammar) {
    let lexical = post_order(&grammar.uses(), grammar.with_role(Role::Token));
    let mut stand_ins: Each<Option<StandIn>> = grammar.definitions.map(|_| None);
    let mend = |body: &mut Expr, stand_ins: &Each<Option<StandIn>>| {
        body.rewrite(&mut |expr| match expr.used().and_then(|id| stand_ins[id]) {
            Some(stand_in) => stand_in(expr),
            None => expr,
        });
    };
    for &id in &lexical {
        let definition = &mut grammar.definitions[id];
        mend(&mut definition.body, &stand_ins);
        if !is_nullable(&definition.body) {
            continue;
        }
        if let Some(body) = not_empty(&definition.body) {
            definition.body = body;
            stand_ins[id] = Some(|used| used.clone().suffixed('?', used.span));
        } else {
            definition.role = Role::Pattern;
            stand_ins[id] = Some(|used| Expr::empty(used.span));
        }
    }
    // A rule that a token uses has had its turn.
    for id in grammar.with_role(Role::Rule).into_iter().filter(|id| !lexical.contains(id)) {
        mend(&mut grammar.definitions[id].body, &stand_ins);
    }
}

/// No definition that `expr` uses can match nothing.
fn is_nullable(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Repeat { min: 0, .. } => true,
        Kind::Sequence => expr.parts.iter().all(is_nullable),
        _ => expr.parts.iter().any(is_nullable),
    }
}

/// `expr` without its empty match, or `None` if it has no other.
fn not_empty(expr: &Expr) -> Option<Expr> {
    let span = expr.span;
    let alternatives: Vec<Expr> = match expr.kind {
        _ if !is_nullable(expr) => return Some(expr.clone()),
        Kind::Repeat { max, .. } => return Some(not_empty(&expr.parts[0])?.repeated(1, max, span)),
        Kind::Sequence => {
            let from =
                |at: usize| Some(beside(expr.parts[at + 1..].to_vec(), not_empty(&expr.parts[at])?, Side::First));
            (0..expr.parts.len()).filter_map(from).collect()
        }
        _ => expr.parts.iter().filter_map(not_empty).collect(),
    };
    (!alternatives.is_empty()).then(|| Expr::choice(alternatives, span))
}
