//! Finds all that is wrong with a half-written spec.
//!
//! A stage that reports an error ends the pipeline. So the entries that hold the errors are set aside, and
//! the stages run again, until they reach the conflicts and the examples.

use super::index::{Entry, Index, Kind, Mention, Name, Scope, Usage};
use super::stand_ins::{self, StandIns};
use super::{is_word_character, statements};
use ll1gen::diagnostic::{Diagnostic, Diagnostics, Severity, Span};
use ll1gen::grammar::{self, Grammar};
use ll1gen::interpreter::Interpreter;
use ll1gen::settle::settle;
use ll1gen::sources::Sources;
use ll1gen::spec::{self, Spec};
use ll1gen::{emit, pipeline};
use std::collections::HashSet;

/// More than the stages have steps that can fail.
const MOST_ROUNDS: usize = 12;

pub struct Draft<'a> {
    index: &'a Index,
    /// Without the statements that are no TOML.
    sources: Sources,
    /// What could be read, with its templates as they are written.
    written: Spec,
    stand_ins: StandIns,
    errors: Vec<Diagnostic>,
    /// Those of the last round.
    warnings: Vec<Diagnostic>,
    /// With the stand-ins.
    resolved: Option<(Spec, Grammar)>,
}

impl<'a> Draft<'a> {
    /// Runs the quick stages, up to the names.
    pub fn read(sources: &Sources, index: &'a Index) -> Self {
        let mut sources = sources.clone();
        for file in sources.files.iter_mut() {
            file.text = statements::blanked(file, &index.unusable);
        }
        let mut found = Diagnostics::default();
        let written = spec::read_partly(&sources, &mut found);
        let (stand_ins, errors, warnings) = (StandIns::default(), index.faults.clone(), Vec::new());
        let mut draft = Draft { index, sources, written, stand_ins, errors, warnings, resolved: None };
        draft.set_aside_unread(&found);
        draft.resolve();
        draft
    }

    /// `None` if the errors are beyond what stand-ins can cover.
    pub fn grammar(&self) -> Option<&Grammar> {
        self.resolved.as_ref().map(|(_, grammar)| grammar)
    }

    pub fn is_set_aside(&self, name: &Name) -> bool {
        self.stand_ins.has(name)
    }

    /// Runs the slow stages and the examples. Gives a parser if no error can have changed the language.
    pub fn finish(&mut self) -> Option<Interpreter> {
        for _ in 0..MOST_ROUNDS {
            self.set_aside_users_of_templates();
            let (spec, grammar) = self.resolved.as_ref()?;
            let mut found = Diagnostics::default();
            spec::expand_templates(&mut self.with_stand_ins(), &mut found);
            if let Ok(compiled) = pipeline::compile_spec(&self.sources, spec, &mut found) {
                return self.run_examples(Interpreter::new(compiled), found);
            }
            // Conflicts are reported all at once, so they need no further round.
            let is_of_lexer = |it: &&Diagnostic| self.owner(it.span).is_some_and(|entry| !is_rule(entry));
            let is_last = !errors_of(&found).iter().any(is_of_lexer)
                && settle(grammar, &Default::default(), &mut Diagnostics::default()).is_ok();
            self.keep(&found);
            if is_last || !self.set_aside(&errors_of(&found)) {
                break;
            }
            self.resolve();
        }
        None
    }

    /// What has been found so far: errors, then warnings.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = Diagnostics::default();
        for found in self.errors.iter().chain(self.warnings.iter().filter(|it| self.is_sure(it))) {
            let mut found = with_suggestion_as_fix(found.clone(), &self.sources);
            found.fixes.retain(|fix| found.span.contains(fix.span) || !self.is_in_stand_in(fix.span));
            all.push(found);
        }
        all.sorted().into_iter().cloned().collect()
    }

    fn set_aside_unread(&mut self, found: &Diagnostics) {
        let index = self.index;
        // What is missing from a table may be in the statement that was left out of it.
        let is_damaged = |table: Span| {
            let sections = index.sections.iter().filter(|it| it.heading.contains(table) && it.path != ["rules"]);
            let mut extents = sections.map(|it| it.extent).chain(index.entry_around(table).map(|it| it.extent));
            extents.any(|extent| index.unusable.iter().any(|span| extent.contains(*span)))
        };
        self.errors.extend(errors_of(found).into_iter().filter(|error| !is_damaged(error.span)).cloned());
        self.written.examples.retain(|example| !is_damaged(example.span));
        let is_in_example =
            |span: &Span| index.sections.iter().any(|it| it.path == ["examples"] && it.extent.contains(*span));
        if index.unusable.iter().any(|span| !is_in_example(span) && self.owner(*span).is_none()) {
            self.written.examples.clear();
        }

        let spec = &self.written;
        let symbols = spec.rules.iter().map(|it| &it.name).chain(spec.tokens.iter().map(|it| &it.name));
        let mut read: HashSet<Name> = symbols.map(|name| Name::new(Scope::Symbols, &name.value)).collect();
        read.extend(spec.patterns.iter().map(|it| Name::new(Scope::Patterns, &it.name.value)));
        let is_unread = |entry: &&Entry| {
            entry.kind != Kind::Mode && !read.contains(&entry.name) && !(entry.is_layout && spec.indentation.is_some())
        };
        let places = errors_of(found).into_iter().chain(&index.faults).map(|error| error.span);
        let broken = index.in_force().filter(is_unread).chain(places.filter_map(|span| self.owner(span)));
        self.stand_ins.add(broken.map(|entry| &entry.name).collect());

        let has_heading = index.keys.iter().any(|path| *path == ["rules"] || *path == ["examples"]);
        if !index.entries.iter().any(|entry| entry.kind == Kind::Rule) && has_heading && self.errors.is_empty() {
            let mut found = Diagnostics::default();
            _ = spec::read(&self.sources, &mut found);
            self.errors.extend(errors_of(&found).into_iter().cloned());
        }
    }

    fn with_stand_ins(&self) -> Spec {
        let mut spec = self.written.clone();
        self.stand_ins.put_into(&mut spec, self.index);
        if spec.rules.iter().all(|rule| !rule.parameters.is_empty()) {
            spec.rules.push(stand_ins::only_rule());
            // None of it can be in use.
            (spec.own_text, spec.examples) = (Span { start: usize::MAX, end: usize::MAX }, Vec::new());
        }
        spec
    }

    fn resolve(&mut self) {
        for _ in 0..MOST_ROUNDS {
            let (mut spec, mut found) = (self.with_stand_ins(), Diagnostics::default());
            spec::expand_templates(&mut spec, &mut found);
            let grammar = found.check().and_then(|()| grammar::resolve(&spec, &mut found));
            self.keep(&found);
            self.resolved = grammar.ok().map(|grammar| (spec, grammar));
            if self.resolved.is_some() || !self.set_aside(&errors_of(&found)) {
                return;
            }
        }
    }

    /// All uses of a template's stand-in begin alike, which could make a conflict where there is none.
    fn set_aside_users_of_templates(&mut self) {
        let index = self.index;
        let mut has_changed = false;
        loop {
            let is_broken = |name| self.stand_ins.has(name) && index.kind(name) == Some(Kind::Template);
            let uses = index.mentions.iter().filter(|mention| is_broken(&mention.name));
            let users = uses.filter_map(|mention| self.owner(mention.span)).map(|entry| &entry.name);
            if !self.stand_ins.add(users.filter(|name| !self.stand_ins.has(name)).collect()) {
                break;
            }
            has_changed = true;
        }
        if has_changed {
            self.resolve();
        }
    }

    fn run_examples(&mut self, interpreter: Interpreter, mut found: Diagnostics) -> Option<Interpreter> {
        let grammar = interpreter.grammar();
        let is_unused = |name: &Name| {
            self.index.entry(name).is_some_and(is_rule) && grammar.used_rules().all(|it| it.1.plain_name() != name.text)
        };
        let is_faithful = self.stand_ins.names().all(is_unused);
        if self.stand_ins.is_empty() && self.index.entries.iter().any(|entry| entry.kind == Kind::Rule) {
            emit::check_names(grammar, &mut found);
        }
        if is_faithful {
            interpreter.check_examples(&mut found);
        }
        self.keep(&found);
        is_faithful.then_some(interpreter)
    }

    /// Takes the findings of a round, but for those that a stand-in may have caused.
    fn keep(&mut self, found: &Diagnostics) {
        let is_own = |error: &&Diagnostic| {
            !self.is_in_stand_in(error.span) && !self.may_rest_on_stand_in(error.span) && !self.may_be_settled(error)
        };
        let errors: Vec<Diagnostic> = errors_of(found).into_iter().filter(is_own).cloned().collect();
        self.errors.extend(errors);
        self.warnings = found.sorted().into_iter().filter(|it| it.severity == Severity::Warning).cloned().collect();
    }

    /// Leaves out whatever holds one of `errors`. Returns whether that is anything new.
    fn set_aside(&mut self, errors: &[&Diagnostic]) -> bool {
        let names = errors.iter().filter_map(|error| self.owner(error.span)).map(|entry| &entry.name).collect();
        let mut has_changed = self.stand_ins.add(names);
        let mut is_sound = |text: &spec::Text| {
            let is_wrong = errors.iter().any(|error| error.span == text.span);
            has_changed |= is_wrong;
            !is_wrong
        };
        let spec = &mut self.written;
        spec.starts.retain(&mut is_sound);
        spec.start_mode.take_if(|mode| !is_sound(mode));
        spec.examples.retain(|example| example.start.as_ref().is_none_or(&mut is_sound));
        if let Some(indentation) = &mut spec.indentation {
            indentation.brackets.retain(|(open, close)| is_sound(open) && is_sound(close));
        }
        if errors.iter().any(|error| self.index.strings.iter().any(|(_, text)| is_setting(self.index, text, error))) {
            self.written.examples.clear();
        }
        has_changed
    }

    /// The entry around `span`, if it is in force and can have a stand-in.
    fn owner(&self, span: Span) -> Option<&'a Entry> {
        let around = self.index.entry_around(span).filter(|entry| entry.kind != Kind::Mode && !entry.is_layout)?;
        let counts = self.index.entry(&around.name)?;
        (self.sources.file_of(counts.name_span) == self.sources.file_of(span)).then_some(counts)
    }

    fn is_in_stand_in(&self, span: Span) -> bool {
        !self.stand_ins.is_empty() && self.owner(span).is_some_and(|entry| self.stand_ins.has(&entry.name))
    }

    /// Whether `span` is a condition, or an item of a restriction. What those do depends on other rules.
    fn may_rest_on_stand_in(&self, span: Span) -> bool {
        let is_condition =
            ["$", "&", "!", "@newline", "@touching"].iter().any(|it| self.sources.text(span).starts_with(it));
        let item = self.index.mention_at(span.start).filter(|it| it.usage == Usage::Excluded);
        let exists = |item: &Mention| self.index.mentions_of(&item.name).any(|it| it.usage != Usage::Excluded);
        !self.stand_ins.is_empty() && (is_condition || item.is_some_and(exists))
    }

    /// Whether `conflict` is on the token of a stand-in, or has in its example one that has lost its `greedy`.
    fn may_be_settled(&self, conflict: &Diagnostic) -> bool {
        self.stand_ins.names().filter_map(|name| self.index.entry(name)).any(|entry| {
            let first = stand_ins::first_token(&entry.name.text);
            let is_in_example = || conflict.notes.iter().any(|note| note.contains(&first));
            conflict.message.contains(&format!("`{first}`")) || entry.is_greedy && is_in_example()
        })
    }

    /// While anything is set aside, the only warning that is sure is about a name that nothing mentions.
    fn is_sure(&self, warning: &Diagnostic) -> bool {
        if self.stand_ins.is_empty() && self.index.unusable.is_empty() && self.errors.is_empty() {
            return true;
        }
        let Some(entry) = self.owner(warning.span).filter(|entry| warning.span.contains(entry.name_span)) else {
            return self.stand_ins.is_empty() && self.index.unusable.is_empty();
        };
        let is_mentioned = self.index.mentions_of(&entry.name).any(|it| it.usage == Usage::Use);
        let is_misspelt = self.errors.iter().any(|error| error.suggestion.as_ref() == Some(&entry.name.text));
        !self.stand_ins.has(&entry.name) && !is_mentioned && !is_misspelt && entry.literal.is_none()
    }
}

fn is_rule(entry: &Entry) -> bool {
    matches!(entry.kind, Kind::Rule | Kind::Template)
}

/// Whether `error` is about `text`, and that is a value in `[grammar]`, without which the examples mean nothing.
fn is_setting(index: &Index, text: &spec::Text, error: &Diagnostic) -> bool {
    text.span == error.span && index.sections.iter().any(|it| it.path == ["grammar"] && it.extent.contains(text.span))
}

fn errors_of(found: &Diagnostics) -> Vec<&Diagnostic> {
    found.sorted().into_iter().filter(|it| it.severity == Severity::Error).collect()
}

/// "Did you mean" is about the first word of the span.
fn with_suggestion_as_fix(found: Diagnostic, sources: &Sources) -> Diagnostic {
    let meant = found.suggestion.as_deref();
    let text = sources.text(found.span);
    let (Some(meant), Some(start), []) = (meant, text.find(|c| is_word_character(c) || c == '@'), &found.fixes[..])
    else {
        return found;
    };
    let mut rest = text[start..].trim_start_matches(|c| is_word_character(c) || matches!(c, '@' | '-' | ' '));
    if !text.starts_with('\'') {
        rest = rest.trim_start_matches('\'');
    }
    let span = Span { start: found.span.start + start, end: found.span.end - rest.len() };
    let meant = meant.to_owned();
    found.fix(format!("Write `{meant}`"), span, meant)
}
