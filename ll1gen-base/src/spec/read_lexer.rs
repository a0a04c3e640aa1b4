//! Reads the sections that describe the lexer: tokens, modes and indentation.

use super::keys::{self, Reader, Table, Value};
use super::{Atom, Delimited, Indentation, Mode, ModeChange, Pattern, Text, Token};
use crate::diagnostic::Span;

const DEFAULT_TAB_WIDTH: usize = 8;

impl Reader<'_> {
    pub(super) fn token(&mut self, name: Text, value: Value) -> Option<Token> {
        if value.get_ref().is_str() {
            return Some(Token { name, pattern: Some(Pattern::Regex(self.string(value)?)), ..Token::default() });
        }
        if !value.get_ref().is_table() {
            return self.mistyped(value, "a regex or a table");
        }
        let table = self.table(value, &keys::TOKEN)?;
        let is_external = self.flag(table, "external").unwrap_or(false);
        Some(Token {
            help: self.help(table),
            skip: self.flag(table, "skip").unwrap_or(false),
            invalid: self.flag(table, "invalid").unwrap_or(false),
            label: self.text(table, "label"),
            soft: self.strings(table.get("soft")),
            modes: self.strings(table.get("mode")),
            mode_change: self.mode_change(table),
            contextual: self.flag(table, "contextual").unwrap_or(false),
            after: table.get("after").map(|tokens| self.after(tokens)),
            before: self.text(table, "before"),
            not_before: self.text(table, "not_before"),
            ignore_case: self.flag(table, "ignore_case"),
            pattern: if is_external { self.no_pattern(table) } else { Some(self.pattern(&name, table)?) },
            name,
        })
    }

    fn help(&mut self, table: Table) -> Option<Text> {
        let help = self.text(table, "help")?;
        if table.get("invalid").and_then(|invalid| invalid.get_ref().as_bool()) != Some(true) {
            self.error(help.span, "`help` goes only with `invalid = true`");
        }
        Some(help)
    }

    fn no_pattern(&mut self, table: Table) -> Option<Pattern> {
        let of_the_parser = ["external", "label", "skip", "invalid", "help", "soft"];
        for key in keys::TOKEN.keys.iter().filter(|key| !of_the_parser.contains(key)) {
            if let Some(value) = table.get(key) {
                self.error_at(value, format!("an external token is never lexed, so it has no `{key}`"));
            }
        }
        None
    }

    fn after(&mut self, tokens: Value) -> Vec<(Atom, Span)> {
        if tokens.get_ref().as_array().is_some_and(|all| all.is_empty()) {
            self.error_at(tokens, "`after` needs at least one token");
        }
        self.token_list(Some(tokens))
    }

    fn pattern(&mut self, name: &Text, table: Table) -> Option<Pattern> {
        let pattern = match ["regex", "literal", "open", "close"].map(|key| table.get(key).is_some()) {
            [true, false, false, false] => Pattern::Regex(self.text(table, "regex")?),
            [false, true, false, false] => Pattern::Literal(self.text(table, "literal")?),
            [false, false, true, true] => return Some(Pattern::Delimited(Box::new(self.delimited(table)?))),
            _ if table.has_unknown_key => return None,
            _ => {
                self.error(
                    name.span,
                    format!("token `{}` needs exactly one of `regex`, `literal`, or `open` with `close`", name.value),
                );
                return None;
            }
        };
        for key in ["nested", "escape", "fence"] {
            if let Some(value) = table.get(key) {
                self.error_at(value, format!("`{key}` goes only with `open` and `close`"));
            }
        }
        Some(pattern)
    }

    fn delimited(&mut self, table: Table) -> Option<Delimited> {
        let delimited = Delimited {
            nested: self.flag(table, "nested").unwrap_or(false),
            escape: self.text(table, "escape"),
            fence: self.text(table, "fence"),
            open: self.text(table, "open")?,
            close: self.text(table, "close")?,
        };
        for delimiter in [&delimited.open, &delimited.close] {
            if delimited.fence.is_some() && delimiter.value.matches("{}").count() != 1 {
                self.error(
                    delimiter.span,
                    "with `fence`, `open` and `close` each need one `{}` to say where it stands",
                );
            }
        }
        if delimited.nested && delimited.open.value == delimited.close.value {
            self.error(delimited.close.span, "a pair cannot nest when `open` and `close` are the same");
        }
        Some(delimited)
    }

    fn mode_change(&mut self, table: Table) -> Option<ModeChange<Text>> {
        let changes = [
            self.text(table, "push").map(ModeChange::Push),
            self.text(table, "switch").map(ModeChange::Switch),
            self.flag(table, "pop").unwrap_or(false).then_some(ModeChange::Pop),
        ];
        if changes.iter().flatten().count() > 1 {
            self.error(table.span, "a token has at most one of `push`, `pop` and `switch`");
        }
        changes.into_iter().flatten().next()
    }

    pub(super) fn mode(&mut self, name: Text, value: Value) -> Option<Mode> {
        let table = self.table(value, &keys::MODE)?;
        Some(Mode { name, whitespace: self.flag(table, "whitespace") })
    }

    pub(super) fn indentation(&mut self, value: Value) -> Option<Indentation> {
        let table = self.table(value, &keys::INDENTATION)?;
        let [newline, indent, dedent] = ["newline", "indent", "dedent"].map(|key| {
            let name = self.text(table, key).inspect(|name| self.check_name(name));
            name.unwrap_or_else(|| Text::at(&key.to_uppercase(), table.span))
        });
        let mut brackets = Vec::new();
        for pair in table.get("brackets").map(|pairs| self.array(pairs)).unwrap_or_default() {
            match <[Text; 2]>::try_from(self.strings(Some(pair))) {
                Ok([open, close]) if open.value == close.value => {
                    self.error_at(pair, "a bracket's opener and closer must differ, or nothing tells which is meant");
                }
                Ok([open, close]) => brackets.push((open, close)),
                Err(_) => self.error_at(pair, "expected a pair of brackets, such as [\"(\", \")\"]"),
            }
        }
        let tab_width =
            table.get("tab_width").and_then(|width| self.number(width, 1..=64)).unwrap_or(DEFAULT_TAB_WIDTH);
        Some(Indentation {
            span: table.span,
            newline,
            indent,
            dedent,
            brackets,
            continuation: self.text(table, "continuation"),
            tab_width: tab_width as u32,
        })
    }
}
