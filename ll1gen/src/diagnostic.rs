//! What the stages report about a spec, and how it is shown.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::ops::Range;

/// More than this many diagnostics help nobody, and each costs a scan of the spec.
const MOST_SHOWN: usize = 50;

/// A range of bytes in the spec.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.start <= inner.start && inner.end <= self.end
    }

    /// This span, moved onto character boundaries inside `text`.
    fn within(self, text: &str) -> Range<usize> {
        let start = text.floor_char_boundary(self.start);
        start..text.ceil_char_boundary(self.end).max(start)
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Span { start: range.start, end: range.end }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// One finding, with the places it concerns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Diagnostic { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Adds "did you mean" if there is a candidate.
    pub fn suggest(self, candidate: Option<&str>) -> Self {
        match candidate {
            Some(candidate) => self.help(format!("did you mean `{candidate}`?")),
            None => self,
        }
    }

    /// The report with its excerpt of `text`, ending in a newline.
    pub fn render(&self, text: &str, file_name: &str, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        // An empty file has no line to show, and so would get no place either.
        let text = if text.is_empty() { " " } else { text };
        let mut primary = AnnotationKind::Primary.span(self.span.within(text));
        if !self.label.is_empty() {
            primary = primary.label(&self.label);
        }
        let related =
            self.related.iter().map(|(span, label)| AnnotationKind::Context.span(span.within(text)).label(label));
        let snippet = Snippet::source(text).path(file_name).annotation(primary).annotations(related);
        let group = level
            .primary_title(&self.message)
            .element(snippet)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(printable(note))))
            .elements(self.help.iter().map(|help| Level::HELP.message(printable(help))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + "\n"
    }
}

/// The renderer passes notes through as they are, terminal escapes included.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// Marks that a stage has reported at least one error.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

/// All that has been found so far.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.push(diagnostic);
    }

    /// Reports an error that ends the stage.
    pub fn fail(&mut self, diagnostic: Diagnostic) -> Failed {
        self.push(diagnostic);
        Failed
    }

    /// Fails if any error has been reported.
    pub fn check(&self) -> Result<(), Failed> {
        if self.0.iter().any(|found| found.severity == Severity::Error) { Err(Failed) } else { Ok(()) }
    }

    /// Errors, then warnings, each in the order of the spec.
    pub fn render(&self, text: &str, file_name: &str, colour: bool) -> String {
        let mut sorted: Vec<&Diagnostic> = self.0.iter().collect();
        sorted.sort_by_key(|found| (found.severity == Severity::Warning, found.span.start));
        sorted.dedup();
        let mut reports: Vec<String> =
            sorted.iter().take(MOST_SHOWN).map(|found| found.render(text, file_name, colour)).collect();
        if sorted.len() > MOST_SHOWN {
            reports.push(format!("... and {} more\n", sorted.len() - MOST_SHOWN));
        }
        reports.join("\n")
    }
}

/// Joins names as "`a`, `b` and `c`", cutting a long list short.
pub fn list<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST_NAMED: usize = 8;
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{}`", name.as_ref())).collect();
    if names.len() > MOST_NAMED + 1 {
        let others = names.split_off(MOST_NAMED).len();
        names.push(format!("{others} more"));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
