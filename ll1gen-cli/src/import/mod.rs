//! Turns a grammar in another notation into a spec. Nothing here does I/O.
//!
//! 1. `fences` and `notation` find the grammar in the text, and what it is written in.
//! 2. A reader in `read` makes a [`model::Grammar`] of it.
//! 3. `start` picks the entry point.
//! 4. `lexical` settles what is a token, so that each body is either a regex or a rule.
//! 5. `print` writes the spec, and what each piece of it stands for.
//!
//! A choice that a reader might not expect leaves a note. One that the text does not settle is a [`Problem`].

mod class;
mod fences;
mod lexical;
mod model;
mod names;
mod notation;
mod print;
mod read;
mod regex;
mod report;
mod start;
#[cfg(test)]
mod tests;

pub use notation::{Notation, is_named_as_grammar, is_spec};

use ll1gen::diagnostic::{Diagnostic, Diagnostics, Failed, Span};
use ll1gen::sources::Sources;
use print::Printed;
use report::{Problem, Report};
use std::path::Path;

/// What the user has said, which is then not worked out from the text.
#[derive(Clone, Copy, Default)]
pub struct Choices<'a> {
    pub notation: Option<Notation>,
    pub start: Option<&'a str>,
}

/// The spec for `text` and the notes on it, or else `text` itself, for the errors to point into.
///
/// The spec is the root, and diagnostics about it are shown in `text`. The extension of `name` may tell the notation.
pub fn as_sources(text: &str, name: &str, diagnostics: &mut Diagnostics) -> (Sources, Result<Vec<String>, Failed>) {
    as_sources_with(text, name, Choices::default(), diagnostics)
}

pub fn as_sources_with(
    text: &str,
    name: &str,
    choices: Choices,
    diagnostics: &mut Diagnostics,
) -> (Sources, Result<Vec<String>, Failed>) {
    let written = Sources::of(text, name);
    let choices = Choices { notation: choices.notation.or(Notation::of_path(Path::new(name))), ..choices };
    let mut report = Report::default();
    let imported = import(&written.root().text, choices, &mut report);
    let notes = report.notes(&written.root().text, name);
    match imported {
        Ok(printed) => (with_origins(&printed, text, name), Ok(notes)),
        Err(problems) => {
            for Problem { span, message, help } in problems {
                let error = Diagnostic::error(span, message).help(help);
                diagnostics.push(Diagnostic { notes: report.notation.iter().cloned().collect(), ..error });
            }
            (written, Err(Failed))
        }
    }
}

fn with_origins(printed: &Printed, text: &str, name: &str) -> Sources {
    let mut sources = Sources::of(&printed.spec, name);
    let original = sources.add(text, name, None);
    let offset = sources.files[original].start;
    let moved = |span: Span| Span { start: span.start + offset, end: span.end + offset };
    // What stands for nothing in particular points at the top of the file.
    let rest = (sources.root().span(), Span::default());
    sources.origins = printed.origins.iter().chain([&rest]).map(|&(made, origin)| (made, moved(origin))).collect();
    sources
}

/// The spec need not be LL(1).
fn import(text: &str, choices: Choices, report: &mut Report) -> Result<Printed, Vec<Problem>> {
    let (text, tagged) = fences::unwrap(text, report);
    let notation = choices.notation.or(tagged).unwrap_or_else(|| Notation::of_text(&text, report));
    let mut grammar = read::grammar(&text, notation, report)?;
    start::choose(&mut grammar, choices.start, report).map_err(|problem| vec![problem])?;
    lexical::settle(&mut grammar, report)?;
    let printed = print::spec(&grammar, report);
    report.stop_at_problems().map(|()| printed)
}
