//! Prints rules in the notation of a spec.

use super::{Alternative, Atom, FieldId, Grammar, Rule};
use crate::spec::{Binding, Spelling};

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
        let body = self.expr(&alternative.body, Binding::Sequence);
        match alternative.node.map(|node| &self.nodes[node].name) {
            Some(name) if name != rule.plain_name() => format!("{body} -> {name}"),
            None if !rule.is_hidden() => format!("{body} -> _"),
            _ => body,
        }
    }
}

impl Spelling<Atom, FieldId> for Grammar {
    fn symbol(&self, atom: &Atom) -> String {
        match *atom {
            Atom::Token(token) => self.written(token).to_owned(),
            Atom::Rule(rule) => self.rules[rule].name.clone(),
        }
    }

    fn field(&self, field: &FieldId) -> String {
        self.fields[*field].name.clone()
    }
}
