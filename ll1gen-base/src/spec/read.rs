//! Reads the TOML document: its settings, rules and examples.

use super::keys::{self, Reader, Table, Value};
use super::{Associativity, Atom, Example, Greedy, NamedPattern, Rule, Spec, Text, body, includes, templates};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Span};
use crate::sources::{File, FileId, Sources};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The most tokens that a rule may look at.
pub const MOST_LOOKAHEAD: usize = 4;

/// Reads a spec with its includes, and expands its templates.
pub fn read(sources: &Sources, diagnostics: &mut Diagnostics) -> Result<Spec, Failed> {
    let mut spec = read_partly(sources, diagnostics);
    diagnostics.check()?;
    templates::expand(&mut spec, diagnostics);
    if spec.rules.is_empty() && diagnostics.check().is_ok() {
        let help = "add a `[rules]` table with a rule such as: greeting = \"'hello' 'world'\"";
        diagnostics.push(Diagnostic::error(spec.rules_span, "the spec has no rules").help(help));
    }
    diagnostics.check().map(|()| spec)
}

/// As much of a spec as can be read, with its templates as they are written.
pub fn read_partly(sources: &Sources, diagnostics: &mut Diagnostics) -> Spec {
    // The text that a spec was made from is there only for diagnostics to point into.
    let parts = sources.files.entries().map(|(id, file)| match id == FileId::ROOT || sources.origins.is_empty() {
        true => read_file(file, diagnostics),
        false => Spec::default(),
    });
    includes::merge(sources, parts.collect(), diagnostics)
}

fn read_file(file: &File, diagnostics: &mut Diagnostics) -> Spec {
    let (document, errors) = DeTable::parse_recoverable(&file.text);
    let document = Spanned::new(0..0, DeValue::Table(document.into_inner()));
    // Only the first TOML error is shown, since all else may follow from it.
    let mut consequences = Diagnostics::default();
    let first_error = errors.first().map(|error| toml_error(error, file));
    let mut reader = Reader { file, diagnostics: if first_error.is_some() { &mut consequences } else { diagnostics } };
    let spec = reader.table(&document, &keys::SPEC).map(|root| reader.spec(root)).unwrap_or_default();
    first_error.into_iter().for_each(|error| diagnostics.push(error));
    spec
}

/// What to say about a fault in the TOML of `file`.
pub fn toml_error(error: &toml::de::Error, file: &File) -> Diagnostic {
    let (text, bytes) = (&file.text, error.span().unwrap_or(0..0));
    let span = Span { start: file.start + bytes.start, end: file.start + bytes.end };
    let diagnostic = Diagnostic::error(span, format!("invalid TOML: {}", error.message()));
    let line_start = text[..text.floor_char_boundary(bytes.start)].rfind('\n').map_or(0, |newline| newline + 1);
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
    } else if key.contains('<') && !key.starts_with(['"', '\'']) {
        diagnostic.help(format!("the key of a template needs quotes: \"{key}\" = ..."))
    } else if error.message().contains("escape") {
        diagnostic.help("in \"...\" a backslash must be doubled; in '...' it stands for itself")
    } else {
        diagnostic
    }
}

impl Reader<'_> {
    fn spec(&mut self, root: Table) -> Spec {
        let rules_span = root.get("rules").map_or(root.span, |rules| self.span(rules.span()));
        let mut spec = Spec { whitespace: true, own_text: self.file.span(), rules_span, ..Spec::default() };
        if let Some(settings) = root.get("grammar").and_then(|value| self.table(value, &keys::GRAMMAR)) {
            spec.name = self.text(settings, "name").inspect(|name| self.check_file_name(name));
            spec.includes = self.strings(settings.get("include"));
            spec.starts = self.strings(settings.get("start"));
            if let Some(start) =
                settings.get("start").filter(|start| start.get_ref().as_array().is_some_and(|all| all.is_empty()))
            {
                self.error_at(start, "`start` needs at least one rule");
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
        let mut templates = 0;
        for (key, value) in self.entries(root.get("rules")) {
            let rule = self.rule(key, value);
            let has_templates = !rule.parameters.is_empty() || templates > 0;
            templates += usize::from(!rule.parameters.is_empty());
            if let Some(other) = spec.rules.iter().find(|it| has_templates && it.name.value == rule.name.value) {
                let twice = Diagnostic::error(rule.name.span, format!("`{}` is defined twice", rule.name.value));
                self.diagnostics.push(twice.related(other.name.span, "the other one"));
            }
            spec.rules.push(rule);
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

    /// The name of a rule, and for a template its parameters.
    fn heading(&mut self, key: Text) -> (Text, Vec<Text>) {
        let Some((name, parameters)) = body::parse_heading(&key) else {
            match key.value.contains('<') {
                true => {
                    self.diagnostics
                        .push(Diagnostic::error(key.span, format!("`{}` cannot be a name", key.value)).help(
                        "a name has no angle brackets, but a template lists its parameters: \"_list<item, separator>\"",
                    ))
                }
                false => self.check_name(&key),
            }
            return (key, Vec::new());
        };
        for (index, parameter) in parameters.iter().enumerate() {
            if parameters[..index].iter().any(|earlier| earlier.value == parameter.value) {
                self.error(parameter.span, format!("there are two parameters called `{}`", parameter.value));
            }
        }
        (name, parameters)
    }

    fn rule(&mut self, key: Text, value: Value) -> Rule {
        let entry = key.span.to(self.span(value.span()));
        let (name, parameters) = self.heading(key);
        let mut rule = Rule {
            name,
            entry,
            body: entry,
            parameters,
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
        rule.body = self.span(value.span());
        match value.get_ref() {
            DeValue::String(_) => self.alternatives(rule, value, None),
            DeValue::Array(items) if items.is_empty() => {
                self.error_at(
                    value,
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
            span: table.span,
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
