//! Goes through the TOML of a file, and tells by the keys that lead to a string what that string holds.

use super::{Entry, Index, Kind, Mention, Name, Notation, Quotes, Scope, Section, Usage};
use crate::editing::Colour;
use crate::editing::statements::Statement;
use ll1gen::diagnostic::Span;
use ll1gen::sources::{FileId, Sources};
use ll1gen::spec::{Piece, Text, split_partly};
use std::ops::Range;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

const LAYOUT_TOKENS: [&str; 3] = ["newline", "indent", "dedent"];

pub struct Walker<'a> {
    index: &'a mut Index,
    sources: &'a Sources,
    file: FileId,
    /// The keys that lead to the current value.
    path: Vec<Text>,
    /// The keys of the last heading, which begin `path`.
    heading: usize,
    /// Where `[indentation]` is, and the tokens that it does not name.
    layout: Option<(Span, Vec<&'static str>)>,
}

pub fn file(index: &mut Index, sources: &Sources, file: FileId, statements: &[Statement]) {
    let mut walker = Walker { index, sources, file, path: Vec::new(), heading: 0, layout: None };
    for statement in statements {
        if statement.is_heading() {
            walker.heading(statement);
            continue;
        }
        walker.table(statement, &statement.table);
        if let Some(section) = walker.index.sections.last_mut().filter(|_| walker.heading > 0) {
            section.extent = section.extent.to(statement.span);
        }
    }
    if let Some((span, unnamed)) = walker.layout.take() {
        unnamed.into_iter().for_each(|key| walker.layout_token(&Text::at(&key.to_uppercase(), span), span));
    }
}

fn written(statement: &Statement, value: &str, bytes: Range<usize>) -> Text {
    let span = Span { start: statement.span.start + bytes.start, end: statement.span.start + bytes.end };
    Text::written(value, span, statement.text.get(bytes).unwrap_or(""))
}

impl Walker<'_> {
    fn heading(&mut self, statement: &Statement) {
        self.path.clear();
        let mut table = Some(&statement.table);
        while let Some((key, value)) = table.and_then(|table| table.iter().next()) {
            self.enter(written(statement, key.get_ref(), key.span()), statement.span);
            table = value.get_ref().as_table();
        }
        self.heading = self.path.len();
        let path = self.path.iter().map(|key| key.value.clone()).collect();
        self.index.sections.push(Section { path, heading: statement.span, extent: statement.span });
    }

    fn table(&mut self, statement: &Statement, table: &DeTable) {
        let mut pairs: Vec<_> = table.iter().collect();
        pairs.sort_by_key(|(key, _)| key.span().start);
        for (key, value) in pairs {
            let key = written(statement, key.get_ref(), key.span());
            // A broken value may be cut short, and that of a dotted key has no end of its own.
            let is_whole = statement.fault.is_some() || self.path.len() == self.heading && value.get_ref().is_table();
            let end = if is_whole { statement.span.end } else { statement.span.start + value.span().end };
            self.enter(key.clone(), Span { start: key.span.start, end: end.max(key.span.end) });
            self.value(statement, value);
            self.path.pop();
        }
    }

    fn value(&mut self, statement: &Statement, value: &Spanned<DeValue>) {
        match value.get_ref() {
            DeValue::Table(table) => self.table(statement, table),
            DeValue::Array(items) => items.iter().for_each(|item| self.value(statement, item)),
            DeValue::String(string) => self.string(written(statement, string, value.span())),
            _ => {}
        }
    }

    /// Goes down one key. With its value, that covers `extent`.
    fn enter(&mut self, key: Text, extent: Span) {
        self.path.push(key.clone());
        if self.file == FileId::ROOT && self.path.len() <= 2 {
            self.index.keys.push(self.path.iter().map(|key| key.value.clone()).collect());
        }
        let (kind, scope) = match self.path[0].value.as_str() {
            "rules" => (Kind::Rule, Scope::Symbols),
            "tokens" => (Kind::Token, Scope::Symbols),
            "patterns" => (Kind::Pattern, Scope::Patterns),
            "modes" => (Kind::Mode, Scope::Modes),
            "indentation" => {
                self.layout.get_or_insert((key.span, LAYOUT_TOKENS.to_vec()));
                return;
            }
            _ => return,
        };
        match self.path.len() {
            1 => {}
            2 => self.define(kind, scope, &key, extent),
            _ => {
                if let Some(entry) = self.index.entries.last_mut() {
                    entry.extent.end = entry.extent.end.max(extent.end);
                    entry.is_greedy |= self.sources.text(extent).contains("greedy");
                }
            }
        }
    }

    fn define(&mut self, kind: Kind, scope: Scope, key: &Text, extent: Span) {
        let mut names = vec![Text::at(&key.value, key.span_of(0..key.value.len()))];
        if kind == Kind::Rule && key.value.contains('<') {
            let name = |(piece, span)| if let Piece::Name(name) = piece { Some(Text::at(&name, span)) } else { None };
            names = split_partly(key).0.into_iter().filter_map(name).collect();
        }
        let Some((name, parameters)) = names.split_first() else { return };
        self.mention(key, Name::new(scope, &name.value), name.span, Usage::Definition);
        let kind = if parameters.is_empty() { kind } else { Kind::Template };
        let own = self.sources.files[self.file].span();
        let is_same = |it: &&mut Entry| it.kind == kind && it.name.text == name.value && own.contains(it.name_span);
        let name_span = match self.index.entries.last_mut().filter(is_same) {
            Some(begun) => {
                begun.extent = begun.extent.to(extent);
                begun.name_span
            }
            None => {
                let (name_span, name, parameters) = (name.span, Name::new(scope, &name.value), parameters.to_vec());
                let entry = Entry {
                    kind,
                    name,
                    name_span,
                    extent,
                    parameters,
                    literal: None,
                    is_layout: false,
                    is_greedy: self.sources.text(extent).contains("greedy"),
                };
                self.index.entries.push(entry);
                name_span
            }
        };
        for parameter in parameters {
            let name = Name::new(Scope::Parameters(name_span), &parameter.value);
            self.mention(key, name, parameter.span, Usage::Definition);
        }
    }

    fn layout_token(&mut self, name: &Text, span: Span) {
        self.index.entries.push(Entry {
            kind: Kind::Token,
            name: Name::new(Scope::Symbols, &name.value),
            name_span: span,
            extent: span,
            parameters: Vec::new(),
            literal: None,
            is_layout: true,
            is_greedy: false,
        });
    }

    fn string(&mut self, text: Text) {
        let path: Vec<String> = self.path.iter().map(|key| key.value.clone()).collect();
        let path: Vec<&str> = path.iter().map(String::as_str).collect();
        let content = text.span_of(0..text.value.len());
        let notation = match path[..] {
            ["rules", _, "greedy"] | ["tokens", _, "after"] | ["examples", "expected"] => Notation::Token,
            ["rules", _] | ["rules", _, .., "body" | "left" | "right" | "nonassoc"] => Notation::Body,
            ["patterns" | "tokens", _] | ["tokens", _, "regex" | "fence" | "before" | "not_before"] => Notation::Regex,
            ["grammar" | "examples", "start"] => Notation::Start,
            ["grammar", "start_mode"] | ["tokens", _, "mode" | "push" | "switch"] => Notation::Mode,
            ["grammar", "include"] => Notation::Include,
            ["examples", "tree"] => return self.tree(&text),
            ["tokens", _, "literal"] => {
                return self.index.entries.last_mut().into_iter().for_each(|it| it.literal = Some(text.value.clone()));
            }
            ["indentation", "brackets"] if ll1gen::spec::is_name(&text.value) => Notation::Token,
            ["indentation", key] if LAYOUT_TOKENS.contains(&key) => {
                self.layout.iter_mut().for_each(|(_, unnamed)| unnamed.retain(|it| *it != key));
                self.mention(&text, Name::new(Scope::Symbols, &text.value), content, Usage::Definition);
                return self.layout_token(&text, content);
            }
            _ => return,
        };
        match notation {
            Notation::Body | Notation::Token => self.body(&text, path[0] == "rules"),
            Notation::Regex => self.regex(&text),
            Notation::Start => self.mention(&text, Name::new(Scope::Symbols, &text.value), content, Usage::Use),
            Notation::Mode => {
                let usage = if path.last() == Some(&"mode") { Usage::Label } else { Usage::Use };
                self.mention(&text, Name::new(Scope::Modes, &text.value), content, usage);
            }
            Notation::Include => {}
        }
        self.index.strings.push((notation, text));
    }

    /// The scope of `name`, if it is a parameter of the template that is being read.
    pub(super) fn parameter_scope(&self, name: &str) -> Option<Scope> {
        let entry = self.index.entries.last()?;
        entry.parameters.iter().any(|it| it.value == name).then_some(Scope::Parameters(entry.name_span))
    }

    pub(super) fn mention(&mut self, within: &Text, name: Name, mut span: Span, usage: Usage) {
        // A span runs up to the next character, which may lie beyond a `\` that continues the line.
        if name.scope != Scope::Literals && self.sources.text(span).starts_with(&name.text) {
            span.end = span.start + name.text.len();
        }
        let quotes = match self.sources.text(within.span).as_bytes() {
            [b'"', ..] | [b'\'', b'\'', b'\'', ..] => Quotes::Other,
            [b'\'', ..] => Quotes::Single,
            _ => Quotes::None,
        };
        if !name.text.is_empty() {
            self.index.mentions.push(Mention { name, span, usage, quotes });
        }
    }

    pub(super) fn colour(&mut self, span: Span, colour: Colour) {
        match self.index.colours.last_mut() {
            Some((last, same)) if *same == colour && last.end == span.start => last.end = span.end,
            _ => self.index.colours.push((span, colour)),
        }
    }
}
