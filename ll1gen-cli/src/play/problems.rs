//! What is wrong with the grammar or the input, as the page lists it under each.

use super::units::{Place, Units};
use crate::report::lines;
use ll1gen::diagnostic::{Diagnostics, Severity, Span};
use ll1gen::runtime::Error;
use ll1gen::sources::Sources;
use serde::Serialize;

const MOST_LISTED: usize = 50;

#[derive(Serialize)]
pub struct Problem {
    level: Level,
    /// As a terminal would show it.
    report: String,
    /// `None` if it is not in the text that was typed.
    place: Option<Place>,
    fixes: Vec<Fix>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Error,
    Warning,
    Note,
}

#[derive(Serialize)]
struct Fix {
    title: String,
    place: Place,
    text: String,
}

impl Problem {
    pub fn note(text: &str) -> Self {
        Problem { level: Level::Note, report: lines(&format!("note: {text}")), place: None, fixes: Vec::new() }
    }
}

/// `typed` is the text on the page, from which `sources` were read or imported.
pub fn of_grammar(typed: &str, sources: &Sources, diagnostics: &Diagnostics) -> Vec<Problem> {
    let (units, alone) = (Units::of_spec(typed), Sources::of(typed, ""));
    let place = |span: Span| {
        let (file, bytes) = sources.locate(span);
        (file.text == alone.root().text).then(|| units.place(bytes))
    };
    listed(&diagnostics.sorted(), |found| {
        let fixes = found
            .fixes
            .iter()
            .filter_map(|fix| Some(Fix { title: fix.title.clone(), place: place(fix.span)?, text: fix.text.clone() }));
        Problem {
            level: if found.severity == Severity::Error { Level::Error } else { Level::Warning },
            report: lines(&found.render(sources, false)),
            place: place(sources.as_written(found.span)),
            fixes: fixes.collect(),
        }
    })
}

pub fn of_input(text: &str, units: &Units, errors: &[Error]) -> Vec<Problem> {
    listed(errors, |error| {
        let fixes = error.fixes().map(|fix| Fix {
            title: fix.message().to_owned(),
            place: units.place(fix.span()),
            text: fix.text().to_owned(),
        });
        Problem {
            level: Level::Error,
            report: lines(&error.render(text, "input")),
            place: Some(units.place(error.span())),
            fixes: fixes.collect(),
        }
    })
}

fn listed<T>(all: &[T], describe: impl Fn(&T) -> Problem) -> Vec<Problem> {
    let mut problems: Vec<Problem> = all.iter().take(MOST_LISTED).map(describe).collect();
    if all.len() > MOST_LISTED {
        problems.push(Problem::note(&format!("{} more are not listed", all.len() - MOST_LISTED)));
    }
    problems
}
