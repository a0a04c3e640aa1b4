//! Reads the TOML document: its settings, rules and examples.

use super::keys::{self, Reader, Table, Value};
use super::{Associativity, Atom, Example, Greedy, NamedPattern, Rule, Spec, Text, body};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Span};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The most tokens that a rule may look at.
pub const MOST_LOOKAHEAD: usize = 4;

/// Reads a spec, which has been through [`normalize`](super::encoding::normalize).
pub fn read(text: &str, diagnostics: &mut Diagnostics) -> Result<Spec, Failed> {
    let document = DeTable::parse(text).map_err(|error| diagnostics.fail(toml_error(&error, text)))?;
    let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
    let mut reader = Reader { spec: text, diagnostics };
    let root = reader.table(&document, &keys::SPEC).ok_or(Failed)?;
    let spec = reader.spec(root);
    if spec.rules.is_empty() && diagnostics.check().is_ok() {
        let place = root.get("rules").map_or(Span::default(), |rules| rules.span().into());
        let help = "add a `[rules]` table with a rule such as: greeting = \"'hello' 'world'\"";
        diagnostics.push(Diagnostic::error(place, "the spec has no rules").help(help));
    }
    diagnostics.check().map(|()| spec)
}

/// Only the first TOML error is shown, since the rest tend to follow from it.
fn toml_error(error: &toml::de::Error, text: &str) -> Diagnostic {
    let span: Span = error.span().unwrap_or(0..0).into();
    let diagnostic = Diagnostic::error(span, format!("invalid TOML: {}", error.message()));
    let line_start = text[..text.floor_char_boundary(span.start)].rfind('\n').map_or(0, |newline| newline + 1);
    let line = text[line_start..].lines().next().unwrap_or("");
    let key = line.split('=').next().unwrap_or("").trim();
    if line.contains(['‘', '’', '“', '”']) {
        diagnostic.help("this line has curly quotes: write straight ones, ' or \"")
    } else if line.contains('\0') {
        diagnostic.help("the file looks like UTF-16 without a byte-order mark: save it as UTF-8")
    } else if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        diagnostic.help("this line has a no-break or other special space: write a plain one")
    } else if ["->", "→", "::"].iter().any(|arrow| key.contains(arrow)) && !key.contains(['"', '#']) {
        diagnostic.help("write a rule as name = \"body\"; `ll1gen import` converts a whole BNF file")
    } else if key.ends_with('\'') && !key.starts_with('\'') {
        diagnostic.help(format!("a name with a prime needs quotes: \"{key}\" = ..."))
    } else if error.message().contains("escape") {
        diagnostic.help("in \"...\" a backslash must be doubled; in '...' it stands for itself")
    } else {
        diagnostic
    }
}

impl Reader<'_> {
    fn spec(&mut self, root: Table) -> Spec {
        let mut spec = Spec { whitespace: true, ..Spec::default() };
        if let Some(settings) = root.get("grammar").and_then(|value| self.table(value, &keys::GRAMMAR)) {
            spec.name = self.text(settings, "name").inspect(|name| self.check_file_name(name));
            spec.starts = self.strings(settings.get("start"));
            if let Some(start) =
                settings.get("start").filter(|start| start.get_ref().as_array().is_some_and(|all| all.is_empty()))
            {
                self.error(start.span(), "`start` needs at least one rule");
            }
            spec.ignore_case = self.flag(settings, "ignore_case").unwrap_or(false);
            spec.whitespace = self.flag(settings, "whitespace").unwrap_or(true);
            spec.start_mode = self.text(settings, "start_mode");
        }
        for (name, value) in self.named(root.get("patterns")) {
            spec.patterns.extend(self.string(value).map(|regex| NamedPattern { name, regex }));
        }
        for (name, value) in self.named(root.get("tokens")) {
            spec.tokens.extend(self.token(name, value));
        }
        for (name, value) in self.named(root.get("modes")) {
            spec.modes.extend(self.mode(name, value));
        }
        spec.indentation = root.get("indentation").and_then(|value| self.indentation(value));
        for (name, value) in self.named(root.get("rules")) {
            spec.rules.push(self.rule(name, value));
        }
        for value in root.get("examples").map(|examples| self.array(examples)).unwrap_or_default() {
            spec.examples.extend(self.example(value));
        }
        spec
    }

    fn check_file_name(&mut self, name: &Text) {
        let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | ' ' | '+');
        if !name.value.chars().all(is_plain) {
            self.error(
                name.span,
                "`name` names the output file, so it may hold only letters, digits, spaces and `_-.+`",
            );
        }
    }

    fn rule(&mut self, name: Text, value: Value) -> Rule {
        let mut rule = Rule {
            name,
            alternatives: Vec::new(),
            levels: Vec::new(),
            label: None,
            greedy: Greedy::Tokens(Vec::new()),
            lookahead: 1,
        };
        let Some(table) = value.get_ref().is_table().then(|| self.table(value, &keys::RULE)).flatten() else {
            self.rule_body(&mut rule, value);
            return rule;
        };
        match table.get("body") {
            Some(body) => self.rule_body(&mut rule, body),
            None if table.has_unknown_key => {}
            None => self.error(table.span, format!("rule `{}` has no `body`", rule.name.value)),
        }
        rule.label = self.text(table, "label");
        rule.lookahead = table.get("lookahead").and_then(|value| self.number(value, 1..=MOST_LOOKAHEAD)).unwrap_or(1);
        match table.get("greedy").map(|greedy| greedy.get_ref().as_bool()) {
            Some(Some(true)) => rule.greedy = Greedy::All,
            Some(None) => rule.greedy = Greedy::Tokens(self.token_list(table.get("greedy"))),
            _ => {}
        }
        rule
    }

    /// One token or an array of them, each spelled as in a rule.
    pub(super) fn token_list(&mut self, value: Option<Value>) -> Vec<(Atom, Span)> {
        let tokens = self.strings(value);
        tokens.iter().filter_map(|token| self.reported(body::parse_atom(token))).collect()
    }

    fn reported<T>(&mut self, result: Result<T, Box<Diagnostic>>) -> Option<T> {
        result.map_err(|diagnostic| self.diagnostics.push(*diagnostic)).ok()
    }

    fn rule_body(&mut self, rule: &mut Rule, value: Value) {
        match value.get_ref() {
            DeValue::String(_) => self.alternatives(rule, value, None),
            DeValue::Array(items) if items.is_empty() => {
                self.error(
                    value.span(),
                    format!("rule `{}` has no alternatives; write \"ε\" to match nothing", rule.name.value),
                );
            }
            DeValue::Array(items) => {
                for item in items {
                    if item.get_ref().is_table() { self.level(rule, item) } else { self.alternatives(rule, item, None) }
                }
            }
            _ => _ = self.mistyped::<()>(value, "a string or an array of alternatives"),
        }
    }

    fn level(&mut self, rule: &mut Rule, value: Value) {
        let Some(table) = self.table(value, &keys::LEVEL) else { return };
        let given: Vec<_> =
            Associativity::ALL.into_iter().filter_map(|side| Some((side, table.get(side.key())?))).collect();
        match given[..] {
            [(associativity, body)] => {
                rule.levels.push(associativity);
                self.alternatives(rule, body, Some(rule.levels.len() - 1));
            }
            [] if table.has_unknown_key => {}
            _ => self.error(table.span, "a level has exactly one of `left`, `right` and `nonassoc`"),
        }
    }

    fn alternatives(&mut self, rule: &mut Rule, value: Value, level: Option<usize>) {
        for text in self.strings(Some(value)) {
            rule.alternatives.extend(self.reported(body::parse(&text, level)).into_iter().flatten());
        }
    }

    fn example(&mut self, value: Value) -> Option<Example> {
        let table = self.table(value, &keys::EXAMPLE)?;
        if table.get("text").is_none() && !table.has_unknown_key {
            self.error(table.span, "an example needs a `text`");
        }
        let offsets = 0..=u32::MAX as usize;
        let example = Example {
            text: self.string(table.get("text")?)?,
            start: self.text(table, "start"),
            tree: self.text(table, "tree"),
            error_at: table.get("error_at").and_then(|offset| self.number(offset, offsets.clone())),
            expected: table.get("expected").map(|expected| self.strings(Some(expected))),
            errors_at: table.get("errors_at").map(|all| {
                self.array(all).into_iter().filter_map(|offset| self.number(offset, offsets.clone())).collect()
            }),
        };
        Some(example)
    }
}
