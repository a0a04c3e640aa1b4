//! Prints rules in the notation of a spec.

use super::{Alternative, Atom, Condition, Expr, ExprKind, Grammar, Rule};
use crate::spec::{Repetition, Test};

impl Grammar {
    /// The rule as `name = body`, on several lines if it is long or has levels.
    pub fn show_rule(&self, rule: &Rule) -> String {
        const WIDTH: usize = 80;
        let alternatives: Vec<String> = (rule.alternatives.iter())
            .map(|alternative| match alternative.level {
                Some(level) => format!(
                    "{}  # {} {}",
                    self.show_alternative(rule, alternative),
                    rule.levels[level].key(),
                    level + 1
                ),
                None => self.show_alternative(rule, alternative),
            })
            .collect();
        let one_line = format!("{} = {}", rule.name, alternatives.join(" | "));
        if one_line.len() <= WIDTH && rule.levels.is_empty() {
            return one_line;
        }
        format!("{} = {}", rule.name, alternatives.join(&format!("\n{} | ", " ".repeat(rule.name.chars().count()))))
    }

    pub fn show_alternative(&self, rule: &Rule, alternative: &Alternative) -> String {
        let body = self.show_expr(&alternative.body, Binding::Sequence);
        match alternative.node.map(|node| &self.nodes[node].name) {
            Some(name) if *name != rule.name => format!("{body} -> {name}"),
            None if !rule.is_hidden() => format!("{body} -> _"),
            _ => body,
        }
    }

    pub fn show_condition(&self, condition: &Condition) -> String {
        let tokens: Vec<&str> = condition.symbols().iter().map(|(atom, _)| self.show_atom(*atom)).collect();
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

    fn show_atom(&self, atom: Atom) -> &str {
        match atom {
            Atom::Token(token) => self.spelling(token),
            Atom::Rule(rule) => &self.rules[rule].name,
        }
    }

    /// Prints `expr`, in parentheses if it binds less tightly than `place` needs.
    fn show_expr(&self, expr: &Expr, place: Binding) -> String {
        let join = |separator, place| {
            expr.parts().iter().map(|part| self.show_expr(part, place)).collect::<Vec<_>>().join(separator)
        };
        let (text, binding) = match &expr.kind {
            ExprKind::Symbol(atom) => (self.show_atom(*atom).to_owned(), Binding::Item),
            ExprKind::Condition(condition) => (self.show_condition(condition), Binding::Item),
            ExprKind::Try(inner) => (format!("@try({})", self.show_expr(inner, Binding::Choice)), Binding::Item),
            ExprKind::Sequence(parts) if parts.is_empty() => ("ε".to_owned(), Binding::Item),
            ExprKind::Sequence(_) => (join(" ", Binding::Sequence), Binding::Sequence),
            ExprKind::Choice(_) => (join(" | ", Binding::Sequence), Binding::Choice),
            ExprKind::Field(field, inner) => {
                (format!("{}:{}", self.fields[*field].name, self.show_expr(inner, Binding::Item)), Binding::Item)
            }
            ExprKind::Repeat(inner, repetition) => {
                let operator = match repetition {
                    Repetition::Optional => '?',
                    Repetition::ZeroOrMore => '*',
                    Repetition::OneOrMore => '+',
                };
                (format!("{}{operator}", self.show_expr(inner, Binding::Item)), Binding::Sequence)
            }
        };
        if binding < place { format!("({text})") } else { text }
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Item,
}
