//! Draws a rule, as its author wrote it, as a railroad diagram in SVG.

use super::links::{rule_anchor, token_anchor};
use crate::terminal::visible;
use ll1gen::grammar::{Atom, Expr, ExprKind, Grammar, Rule};
use ll1gen::spec::{Repetition, Spelling};
use maud::{Markup, PreEscaped};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

/// A sequence wider than this many pixels goes on in a new row.
const ROW_WIDTH: i64 = 860;
/// A choice between more single symbols than this is set in columns.
const COLUMN_HEIGHT: usize = 8;
const MOST_COLUMNS: usize = 5;

type Track = Box<dyn Node>;

pub fn diagram(grammar: &Grammar, rule: &Rule) -> Markup {
    let bodies: Vec<&Expr> = rule.alternatives.iter().map(|alternative| &alternative.body).collect();
    let whole: Vec<Track> = vec![Box::new(SimpleStart), choice(grammar, &bodies), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(whole));
    let width = diagram.compute_geometry().width;
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    // The crate escapes all text and attributes.
    PreEscaped(diagram.to_string())
}

fn track(grammar: &Grammar, expr: &Expr) -> Track {
    match &expr.kind {
        ExprKind::Symbol(atom) => station(grammar, *atom),
        ExprKind::Sequence(parts) => sequence(grammar, parts),
        ExprKind::Choice(parts) => choice(grammar, &Vec::from_iter(parts)),
        ExprKind::Field(_, inner) => track(grammar, inner),
        ExprKind::Condition(condition) => Box::new(Comment::new(visible(&grammar.condition(condition)))),
        ExprKind::Try(inner) => Box::new(LabeledBox::new(track(grammar, inner), Comment::new("@try".to_owned()))),
        ExprKind::Repeat(inner, repetition) => {
            let inner = track(grammar, inner);
            match repetition {
                Repetition::Optional => Box::new(Optional::new(inner)),
                Repetition::ZeroOrMore => Box::new(Optional::new(Repeat::new(inner, Empty))),
                Repetition::OneOrMore => Box::new(Repeat::new(inner, Empty)),
            }
        }
    }
}

fn station(grammar: &Grammar, atom: Atom) -> Track {
    match atom {
        Atom::Rule(rule) => {
            let rule = &grammar.rules[rule];
            Box::new(Link::new(NonTerminal::new(visible(&rule.name)), format!("#{}", rule_anchor(rule))))
        }
        Atom::Token(token) => {
            let token = &grammar.tokens[token];
            // SVG runs ordinary spaces together.
            let terminal = Terminal::new(visible(&token.spelling).replace(' ', "\u{a0}"));
            match token_anchor(token) {
                Some(anchor) => Box::new(Link::new(terminal, format!("#{anchor}"))),
                None => Box::new(terminal),
            }
        }
    }
}

fn choice(grammar: &Grammar, parts: &[&Expr]) -> Track {
    if let [only] = parts {
        return track(grammar, only);
    }
    let tracks = |parts: &[&Expr]| parts.iter().map(|part| track(grammar, part)).collect::<Vec<_>>();
    if parts.len() <= COLUMN_HEIGHT || parts.iter().any(|part| atom_of(part).is_none()) {
        return Box::new(Choice::new(tracks(parts)));
    }
    let columns = parts.len().div_ceil(COLUMN_HEIGHT).min(MOST_COLUMNS);
    Box::new(MultiChoice::new(parts.chunks(parts.len().div_ceil(columns)).map(tracks).collect()))
}

fn sequence(grammar: &Grammar, mut parts: &[Expr]) -> Track {
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    while let [first, rest @ ..] = parts {
        let separator = rest.first().and_then(|second| separator_of(first, second));
        let item: Track = match separator {
            Some(separator) => Box::new(Repeat::new(track(grammar, first), track(grammar, separator))),
            None => track(grammar, first),
        };
        parts = &rest[usize::from(separator.is_some())..];
        let item_width = item.compute_geometry().width;
        if width + item_width > ROW_WIDTH && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += item_width;
        row.push(item);
    }
    match (rows.is_empty(), row.is_empty()) {
        (_, true) => Box::new(Empty),
        (true, _) => Box::new(Sequence::new(row)),
        _ => Box::new(Stack::new(rows.into_iter().chain([Sequence::new(row)]).collect())),
    }
}

/// The `','` of `x (',' x)*`, which is drawn as one loop.
fn separator_of<'a>(item: &Expr, rest: &'a Expr) -> Option<&'a Expr> {
    let ExprKind::Repeat(round, Repetition::ZeroOrMore) = &rest.kind else { return None };
    let ExprKind::Sequence(parts) = &round.kind else { return None };
    let [separator, again] = parts.as_slice() else { return None };
    // The way back runs from right to left, where more than one symbol would be misread.
    (atom_of(item)? == atom_of(again)? && atom_of(separator).is_some()).then_some(separator)
}

fn atom_of(expr: &Expr) -> Option<Atom> {
    match &expr.kind {
        ExprKind::Symbol(atom) => Some(*atom),
        ExprKind::Field(_, inner) => atom_of(inner),
        _ => None,
    }
}
