//! Writes the spec as TOML.

use std::collections::HashMap;

use super::body::{Atom, Choice, Item};
use super::names::Names;
use super::{Report, regex};

/// A rule longer than this gets a line for each alternative.
const MAX_WIDTH: usize = 80;

pub fn spec(written: &[String], bodies: &[Choice], start: usize, report: &mut Report) -> String {
    let mut printer = Printer::default();
    printer.rule_names = printer.names.convert_all(written);
    let renamed = (written.iter().zip(&printer.rule_names))
        .filter(|(old, new)| old.replace([' ', '-'], "_") != **new)
        .map(|(old, new)| format!("`{old}` to `{new}`"));
    report.note_list("renamed", renamed);

    let mut grammar_rules = Vec::new();
    for (index, body) in bodies.iter().enumerate() {
        match regex::of_body(body).filter(|_| index != start) {
            Some(regex) => printer.add_token(printer.rule_names[index].clone(), regex),
            None => grammar_rules.push(index),
        }
    }
    let rules: String = grammar_rules.iter().map(|&index| printer.rule(index, &bodies[index])).collect();

    let mut sections = Vec::new();
    if grammar_rules.first() != Some(&start) {
        sections.push(format!("[grammar]\nstart = {}\n", toml_string(&printer.rule_names[start])));
    }
    if !printer.token_lines.is_empty() {
        sections.push(format!("[tokens]\n{}", printer.token_lines));
        report.note(
            "character classes, and rules made only of them and literals, became [tokens]: \
             text that several tokens match goes to only one, so merge those that overlap",
        );
    }
    sections.push(format!("[rules]\n{rules}"));
    sections.join("\n")
}

#[derive(Default)]
struct Printer {
    names: Names,
    rule_names: Vec<String>,
    tokens_by_regex: HashMap<String, String>,
    token_lines: String,
}

impl Printer {
    fn add_token(&mut self, name: String, regex: String) {
        let value = if regex.contains('\'') { toml_string(&regex) } else { format!("'{regex}'") };
        self.token_lines += &format!("{} = {value}\n", toml_key(&name));
        self.tokens_by_regex.entry(regex).or_insert(name);
    }

    fn rule(&mut self, index: usize, body: &Choice) -> String {
        let alternatives = self.alternatives(body);
        let key = toml_key(&self.rule_names[index]);
        let line = format!("{key} = {}", toml_string(&alternatives.join(" | ")));
        if alternatives.len() == 1 || line.chars().count() <= MAX_WIDTH {
            return line + "\n";
        }
        let lines: Vec<_> = alternatives.iter().map(|text| toml_string(text)).collect();
        format!("{key} = [\n  {},\n]\n", lines.join(",\n  "))
    }

    fn alternatives(&mut self, choice: &Choice) -> Vec<String> {
        choice.iter().map(|items| self.sequence(items)).collect()
    }

    fn sequence(&mut self, items: &[Item]) -> String {
        if items.is_empty() {
            return "ε".to_owned();
        }
        items.iter().map(|item| self.item(item)).collect::<Vec<_>>().join(" ")
    }

    fn item(&mut self, item: &Item) -> String {
        let mut text = match &item.atom {
            Atom::Rule(index) => self.rule_names[*index].clone(),
            Atom::Literal(text) => literal(text),
            Atom::Class(regex) => self.class_token(regex),
            Atom::Group(choice) => format!("({})", self.alternatives(choice).join(" | ")),
        };
        text.extend(item.suffix);
        text
    }

    fn class_token(&mut self, regex: &str) -> String {
        if let Some(name) = self.tokens_by_regex.get(regex) {
            return name.clone();
        }
        let name = self.names.distinct(match regex {
            "[0-9]" => "DIGIT",
            "[a-z]" | "[A-Z]" | "[a-zA-Z]" | "[A-Za-z]" => "LETTER",
            _ => "CHAR",
        });
        self.add_token(name.clone(), regex.to_owned());
        name
    }
}

/// A literal in the syntax of rule bodies.
fn literal(text: &str) -> String {
    format!("'{}'", escaped(text, '\''))
}

fn toml_key(name: &str) -> String {
    if name.ends_with('\'') { toml_string(name) } else { name.to_owned() }
}

fn toml_string(text: &str) -> String {
    let mut string = String::from('"');
    for c in escaped(text, '"').chars() {
        if c.is_control() {
            string += &format!("\\u{:04X}", u32::from(c));
        } else {
            string.push(c);
        }
    }
    string + "\""
}

/// Applies the escapes that rule bodies and TOML have in common.
fn escaped(text: &str, quote: char) -> String {
    text.replace('\\', r"\\")
        .replace(quote, &format!("\\{quote}"))
        .replace('\n', r"\n")
        .replace('\r', r"\r")
        .replace('\t', r"\t")
}
