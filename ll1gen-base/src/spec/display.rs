//! Prints a body in the notation of a spec.

use super::{Atom, Body, Condition, Expr, ExprKind, Repetition, Test, spell_literal};
use std::fmt;

/// How tightly the place of an expression binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Choice,
    Sequence,
    Item,
}

/// Gives the words for symbols `S` and fields `F`.
pub trait Spelling<S, F> {
    fn symbol(&self, symbol: &S) -> String;

    fn field(&self, field: &F) -> String;

    fn condition(&self, condition: &Condition<S>) -> String {
        let tokens: Vec<String> = condition.symbols().iter().map(|(symbol, _)| self.symbol(symbol)).collect();
        let test = match &condition.test {
            Test::End => "$".to_owned(),
            Test::Newline => "@newline".to_owned(),
            Test::Touching => "@touching".to_owned(),
            Test::Tokens(_) if tokens.len() == 1 => tokens.concat(),
            Test::Tokens(_) => format!("({})", tokens.join(" | ")),
        };
        match condition.test {
            _ if condition.is_negated => format!("!{test}"),
            Test::Tokens(_) => format!("&{test}"),
            _ => test,
        }
    }

    /// Prints `expr`, in parentheses if it binds less tightly than `place` needs.
    fn expr(&self, expr: &Expr<S, F>, place: Binding) -> String {
        let join = |separator| {
            expr.parts().iter().map(|part| self.expr(part, Binding::Sequence)).collect::<Vec<_>>().join(separator)
        };
        let (text, binding) = match &expr.kind {
            ExprKind::Symbol(symbol) => (self.symbol(symbol), Binding::Item),
            ExprKind::Condition(condition) => (self.condition(condition), Binding::Item),
            ExprKind::Try(inner) => (format!("@try({})", self.expr(inner, Binding::Choice)), Binding::Item),
            ExprKind::Sequence(parts) if parts.is_empty() => ("ε".to_owned(), Binding::Item),
            ExprKind::Sequence(_) => (join(" "), Binding::Sequence),
            ExprKind::Choice(_) => (join(" | "), Binding::Choice),
            ExprKind::Field(field, inner) => {
                (format!("{}:{}", self.field(field), self.expr(inner, Binding::Item)), Binding::Item)
            }
            ExprKind::Repeat(inner, repetition) => {
                let operator = match repetition {
                    Repetition::Optional => '?',
                    Repetition::ZeroOrMore => '*',
                    Repetition::OneOrMore => '+',
                };
                (format!("{}{operator}", self.expr(inner, Binding::Item)), Binding::Sequence)
            }
        };
        if binding < place { format!("({text})") } else { text }
    }
}

struct AsWritten;

impl Spelling<Atom, String> for AsWritten {
    fn symbol(&self, atom: &Atom) -> String {
        let enclosed = |open, parts: Vec<String>, close| match parts.is_empty() {
            true => String::new(),
            false => format!("{open}{}{close}", parts.join(", ")),
        };
        match atom {
            Atom::Name(name) => name.clone(),
            Atom::Literal(text) => spell_literal(text),
            Atom::Reference(reference) => {
                let arguments = reference.arguments.iter().map(Body::to_string).collect();
                let without = reference.without.iter().map(|(atom, _)| format!("-{}", self.symbol(atom))).collect();
                format!("{}{}{}", reference.name, enclosed('<', arguments, '>'), enclosed('[', without, ']'))
            }
        }
    }

    fn field(&self, field: &String) -> String {
        field.clone()
    }
}

impl fmt::Display for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&AsWritten.expr(self, Binding::Sequence))
    }
}
