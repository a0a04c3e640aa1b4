//! Writes the bodies that describe characters as regexes.

use super::class::escape;
use super::model::{DefinitionId, Expr, Kind};

/// `pattern` names the definitions that it uses.
pub fn of(expr: &Expr, pattern: &impl Fn(DefinitionId) -> String) -> String {
    let grouped = |part: &Expr| format!("({})", of(part, pattern));
    match &expr.kind {
        Kind::Use(id) => format!("(?&{})", pattern(*id)),
        Kind::Literal(text) => text.chars().map(escape).collect(),
        Kind::AnyCase(text) => format!("(?i:{})", text.chars().map(escape).collect::<String>()),
        Kind::Class(class) => class.regex.clone(),
        Kind::Choice if expr.parts.iter().all(is_one_character) => {
            format!("[{}]", expr.parts.iter().map(|part| of(part, pattern)).collect::<String>())
        }
        Kind::Choice => expr.parts.iter().map(|part| of(part, pattern)).collect::<Vec<_>>().join("|"),
        Kind::Repeat { min, max } => {
            let part = &expr.parts[0];
            (if is_atom(part) { of(part, pattern) } else { grouped(part) }) + &suffix(*min, *max)
        }
        _ => {
            let is_bare = |part: &Expr| is_atom(part) || part.unnamed().kind != Kind::Choice;
            expr.parts.iter().map(|part| if is_bare(part) { of(part, pattern) } else { grouped(part) }).collect()
        }
    }
}

fn is_one_character(expr: &Expr) -> bool {
    matches!(&expr.kind, Kind::Literal(text) if text.chars().count() == 1)
}

fn is_atom(expr: &Expr) -> bool {
    match expr.kind {
        Kind::Use(_) | Kind::AnyCase(_) | Kind::Class(_) => true,
        Kind::Choice => expr.parts.iter().all(is_one_character),
        _ => is_one_character(expr),
    }
}

pub fn suffix(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, Some(1)) => "?".to_owned(),
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if min == max => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}
