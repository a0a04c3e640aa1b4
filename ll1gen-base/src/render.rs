//! Shows diagnostics with their excerpts of the spec.

use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Span};
use crate::runtime::errors::words::is_unprintable;
use crate::sources::Sources;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// More than this many diagnostics help nobody, and each costs a scan of the spec.
const MOST_SHOWN: usize = 50;

impl Diagnostic {
    /// The report, ending in a newline.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let related =
            self.related.iter().map(|(span, label)| (AnnotationKind::Context, sources.as_written(*span), label));
        let marks: Vec<(AnnotationKind, Span, &String)> =
            [(AnnotationKind::Primary, sources.as_written(self.span), &self.label)]
                .into_iter()
                .chain(related)
                .collect();
        let mut files = Vec::new();
        for file in marks.iter().map(|mark| sources.file_of(mark.1)) {
            files.extend(Some(file).filter(|file| !files.contains(file)));
        }
        let snippets = files.into_iter().map(|id| {
            let file = &sources.files[id];
            let annotations = marks.iter().filter(|mark| sources.file_of(mark.1) == id).map(|(kind, span, label)| {
                kind.span(sources.locate(*span).1).label((!label.is_empty()).then_some(label.as_str()))
            });
            // An empty file has no line to show, and so would get no place either.
            let text = if file.text.is_empty() { " " } else { &file.text };
            Snippet::source(text).path(&file.name).annotations(annotations)
        });
        let group = level
            .primary_title(&self.message)
            .elements(snippets)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(inert(note, &['\n']))))
            .elements(self.help.iter().map(|help| Level::HELP.message(inert(help, &['\n']))));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        // The renderer has replaced the author's escapes, so those that are left are its own colours.
        inert(&renderer.render(&[group]), &['\n', '\u{1b}']) + "\n"
    }
}

impl Diagnostics {
    /// Errors, then warnings.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let sorted = self.sorted();
        let mut reports: Vec<String> =
            sorted.iter().take(MOST_SHOWN).map(|found| found.render(sources, colour)).collect();
        if sorted.len() > MOST_SHOWN {
            reports.push(format!("... and {} more\n", sorted.len() - MOST_SHOWN));
        }
        reports.join("\n")
    }
}

/// `text` without the characters that a terminal would act on, but for those that are `kept`.
fn inert(text: &str, kept: &[char]) -> String {
    text.replace(|c: char| is_unprintable(c) && !kept.contains(&c), "\u{fffd}")
}
