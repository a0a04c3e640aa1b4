//! Turns grammar text, as books, slides and standards print it, into a spec.
//!
//! The text never says which notation it is in, so each pass settles one question from what the
//! whole grammar shows. A choice that a reader might not expect leaves a note, and one that the
//! text does not settle is a [`Problem`].

mod body;
mod brackets;
mod class;
mod comments;
mod lexer;
mod names;
mod print;
mod punctuation;
mod quoted;
mod ranges;
mod regex;
mod rules;
#[cfg(test)]
mod tests;
mod token;
mod unsupported;
mod words;
mod yacc;

use ll1gen::diagnostic::{Diagnostic, Diagnostics, Failed};
use ll1gen::sources::Sources;
use std::ops::Range;
use std::path::Path;

/// A grammar that was understood.
#[derive(Debug)]
pub struct Imported {
    /// The spec, as TOML.
    pub spec: String,
    /// The readings that were chosen, for the author to check.
    pub notes: Vec<String>,
}

/// Text that is wrong, ambiguous, or beyond what a spec can say.
#[derive(Debug)]
pub struct Problem {
    /// Byte offsets into the text.
    pub span: Range<usize>,
    pub message: String,
    /// What to write instead.
    pub help: Option<String>,
}

impl Problem {
    fn new(span: Range<usize>, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: Some(help.into()) }
    }
}

/// Whether `text` is meant as a spec, however wrong.
pub fn is_spec(text: &str, path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "toml")
        || text.lines().any(|line| matches!(line.trim(), "[rules]" | "[tokens]" | "[grammar]"))
        || import(text).is_err()
}

/// The spec for `text` and the notes on it, or else `text` itself, for the errors to point into.
pub fn as_sources(text: &str, name: &str, diagnostics: &mut Diagnostics) -> (Sources, Result<Vec<String>, Failed>) {
    let written = Sources::of(text, name);
    match import(&written.root().text) {
        Ok(imported) => (Sources::of(&imported.spec, name), Ok(imported.notes)),
        Err(problems) => {
            for problem in problems {
                let error = Diagnostic::error(problem.span.into(), problem.message);
                diagnostics.push(Diagnostic { help: problem.help.into_iter().collect(), ..error });
            }
            (written, diagnostics.check().map(|()| Vec::new()))
        }
    }
}

/// Reads BNF or EBNF text and writes the spec for it, which need not be LL(1).
pub fn import(text: &str) -> Result<Imported, Vec<Problem>> {
    let mut report = Report::default();
    let layout = yacc::Layout::of(text, &mut report);
    let tokens = lexer::tokenize(text, &layout, &mut report).map_err(|problem| vec![problem])?;
    let mut rules = rules::split(text, tokens, &mut report);
    report.stop_at_problems()?;
    let vocabulary = words::resolve(&mut rules, &mut report);
    punctuation::decide(&mut rules, &vocabulary, &mut report);
    report.stop_at_problems()?;
    let bodies = body::parse(&rules, &vocabulary, &mut report);
    let start = layout.start_rule(text, &vocabulary, &mut report);
    report.stop_at_problems()?;
    let spec = print::spec(&vocabulary.names, &bodies, start, &mut report);
    Ok(Imported { spec, notes: report.notes })
}

/// What the passes have to tell the author.
#[derive(Default)]
struct Report {
    notes: Vec<String>,
    problems: Vec<Problem>,
}

impl Report {
    fn note(&mut self, note: impl Into<String>) {
        let note = note.into();
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Notes `intro` followed by the distinct `items`, unless there are none.
    fn note_list(&mut self, intro: &str, items: impl IntoIterator<Item = String>) {
        const MAX_SHOWN: usize = 12;
        let mut shown = Vec::new();
        for item in items {
            if shown.contains(&item) {
                continue;
            }
            if shown.len() == MAX_SHOWN {
                shown.push("...".to_owned());
                break;
            }
            shown.push(item);
        }
        if !shown.is_empty() {
            self.note(format!("{intro}: {}", shown.join(", ")));
        }
    }

    fn problem(&mut self, span: Range<usize>, message: impl Into<String>, help: impl Into<String>) {
        self.problems.push(Problem::new(span, message, help));
    }

    /// A pass run on what an earlier one misread would only add noise.
    fn stop_at_problems(&mut self) -> Result<(), Vec<Problem>> {
        if self.problems.is_empty() {
            return Ok(());
        }
        self.problems.sort_by_key(|problem| problem.span.start);
        Err(std::mem::take(&mut self.problems))
    }
}
