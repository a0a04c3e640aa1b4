//! The keys that a spec may have, and typed access to TOML values.

use super::Text;
use super::body_lexer::is_name;
use crate::diagnostic::{Diagnostic, Diagnostics, Span, list};
use crate::sources::File;
use crate::support::sort::Sort;
use crate::support::suggest::nearest;
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// A kind of TOML table in a spec.
pub struct Section {
    /// Its name among the definitions of the JSON Schema.
    pub name: &'static str,
    pub keys: &'static [&'static str],
}

pub const SPEC: Section =
    Section { name: "spec", keys: &["grammar", "patterns", "tokens", "modes", "indentation", "rules", "examples"] };
pub const GRAMMAR: Section =
    Section { name: "grammar", keys: &["name", "include", "start", "start_mode", "ignore_case", "whitespace"] };
pub const TOKEN: Section = Section {
    name: "token",
    keys: &[
        "regex",
        "literal",
        "open",
        "close",
        "nested",
        "escape",
        "fence",
        "skip",
        "external",
        "invalid",
        "help",
        "label",
        "soft",
        "mode",
        "push",
        "pop",
        "switch",
        "contextual",
        "after",
        "before",
        "not_before",
        "ignore_case",
    ],
};
pub const MODE: Section = Section { name: "mode", keys: &["whitespace"] };
pub const INDENTATION: Section =
    Section { name: "indentation", keys: &["newline", "indent", "dedent", "brackets", "continuation", "tab_width"] };
pub const RULE: Section = Section { name: "rule", keys: &["body", "label", "greedy", "lookahead"] };
pub const LEVEL: Section = Section { name: "level", keys: &["left", "right", "nonassoc"] };
pub const EXAMPLE: Section =
    Section { name: "example", keys: &["text", "start", "tree", "error_at", "expected", "errors_at"] };

/// Every section that the reader knows.
pub const SECTIONS: [Section; 8] = [SPEC, GRAMMAR, TOKEN, MODE, INDENTATION, RULE, LEVEL, EXAMPLE];

pub type Value<'a> = &'a Spanned<DeValue<'a>>;

/// A table whose keys have been checked.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    entries: &'a DeTable<'a>,
    pub span: Span,
    /// A misspelt key explains a missing one, which then needs no report.
    pub has_unknown_key: bool,
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries.get(key)
    }
}

/// Reads values, reporting those of the wrong type.
pub struct Reader<'a> {
    pub file: &'a File,
    pub diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    /// The span of some bytes of this file.
    pub fn span(&self, bytes: Range<usize>) -> Span {
        Span { start: self.file.start + bytes.start, end: self.file.start + bytes.end }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(span, message));
    }

    pub fn error_at(&mut self, value: Value, message: impl Into<String>) {
        self.error(self.span(value.span()), message);
    }

    pub fn mistyped<T>(&mut self, value: Value, wanted: &str) -> Option<T> {
        let found = value.get_ref().type_str();
        let article = if found.starts_with(['a', 'i']) { "an" } else { "a" };
        self.error_at(value, format!("expected {wanted}, found {article} {found}"));
        None
    }

    pub fn table<'v>(&mut self, value: Value<'v>, section: &Section) -> Option<Table<'v>> {
        let entries = value.get_ref().as_table().or_else(|| self.mistyped(value, "a table"))?;
        let mut has_unknown_key = false;
        for key in entries.keys().filter(|key| !section.keys.contains(&key.get_ref().as_ref())) {
            has_unknown_key = true;
            let unknown = Diagnostic::error(self.span(key.span()), format!("unknown key `{}`", key.get_ref()));
            self.diagnostics.push(match nearest(key.get_ref(), section.keys.iter().copied()) {
                None => unknown.help(format!("the keys here are {}", list(section.keys))),
                candidate => unknown.suggest(candidate),
            });
        }
        Some(Table { entries, span: self.span(value.span()), has_unknown_key })
    }

    /// The entries of a table whose keys the author chooses, in the order written.
    pub fn entries<'v>(&mut self, value: Option<Value<'v>>) -> Vec<(Text, Value<'v>)> {
        let table = value.and_then(|value| value.get_ref().as_table().or_else(|| self.mistyped(value, "a table")));
        let mut entries: Vec<(Text, Value)> =
            table.into_iter().flatten().map(|(key, value)| (self.written(key.get_ref(), key.span()), value)).collect();
        entries.order_by(|(name, _)| name.span);
        entries
    }

    /// Like `entries`, where each key is a name.
    pub fn named<'v>(&mut self, value: Option<Value<'v>>) -> Vec<(Text, Value<'v>)> {
        let entries = self.entries(value);
        entries.iter().for_each(|(name, _)| self.check_name(name));
        entries
    }

    fn written(&self, value: &str, bytes: Range<usize>) -> Text {
        Text::written(value, self.span(bytes.clone()), &self.file.text[bytes])
    }

    pub fn check_name(&mut self, name: &Text) {
        if !is_name(&name.value) {
            self.diagnostics.push(
                Diagnostic::error(name.span, format!("`{}` cannot be a name", name.value)).help(
                    "a name is made of letters, digits and `_`, does not start with a digit, and may end in primes",
                ),
            );
        }
    }

    pub fn string(&mut self, value: Value) -> Option<Text> {
        let text = value.get_ref().as_str().or_else(|| self.mistyped(value, "a string"))?;
        Some(self.written(text, value.span()))
    }

    /// The string under `key`, which may be absent but not empty.
    pub fn text(&mut self, table: Table, key: &str) -> Option<Text> {
        let text = self.string(table.get(key)?)?;
        if text.value.is_empty() {
            self.error(text.span, format!("`{key}` cannot be empty"));
        }
        Some(text)
    }

    /// One string, or an array of them.
    pub fn strings(&mut self, value: Option<Value>) -> Vec<Text> {
        let Some(value) = value else { return Vec::new() };
        match value.get_ref() {
            DeValue::Array(items) => items.iter().filter_map(|item| self.string(item)).collect(),
            _ => self.string(value).into_iter().collect(),
        }
    }

    pub fn array<'v>(&mut self, value: Value<'v>) -> Vec<Value<'v>> {
        let items = value.get_ref().as_array().or_else(|| self.mistyped(value, "an array"));
        items.into_iter().flatten().collect()
    }

    pub fn flag(&mut self, table: Table, key: &str) -> Option<bool> {
        let value = table.get(key)?;
        value.get_ref().as_bool().or_else(|| self.mistyped(value, "`true` or `false`"))
    }

    pub fn number(&mut self, value: Value, range: std::ops::RangeInclusive<usize>) -> Option<usize> {
        let integer = value.get_ref().as_integer().or_else(|| self.mistyped(value, "an integer"))?;
        let number =
            usize::from_str_radix(integer.as_str(), integer.radix()).ok().filter(|number| range.contains(number));
        if number.is_none() {
            self.error_at(value, format!("expected a number from {} to {}", range.start(), range.end()));
        }
        number
    }
}
