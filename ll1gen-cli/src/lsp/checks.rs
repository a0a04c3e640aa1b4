//! What checking each open document has found, and which documents have to be checked again.

use super::protocol::{Location, Range};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A check cannot be stopped, so one that is out of date must leave room for the next.
const MOST_AT_ONCE: usize = 3;

/// The outcome of checking one document.
#[derive(Default)]
pub struct Report {
    /// By URI. A file that has no entry is not spoken of at all.
    pub diagnostics: BTreeMap<String, Vec<Value>>,
    /// Each code action, with the place where it is offered.
    pub actions: Vec<(Location, Value)>,
    /// The other files that it depends on.
    pub files: Vec<Stamp>,
    /// For the user to see.
    pub complaint: Option<String>,
    /// Whether the colours of documents may have changed, though their text has not.
    pub has_new_colours: bool,
}

impl Report {
    /// Adds a diagnostic, and a quick fix for each title with its edit.
    pub fn add(&mut self, at: &Location, mut diagnostic: Value, fixes: Vec<(String, Location, String)>) {
        diagnostic["range"] = json!(at.range);
        diagnostic["source"] = json!("ll1gen");
        for (number, (title, place, text)) in fixes.into_iter().enumerate() {
            let edit = json!({ "changes": { place.uri: [text_edit(place.range, &text)] } });
            let action = json!({
                "title": capitalised(&title), "kind": "quickfix", "isPreferred": number == 0,
                "diagnostics": [diagnostic], "edit": edit,
            });
            self.actions.push((at.clone(), action));
        }
        self.diagnostics.entry(at.uri.clone()).or_default().push(diagnostic);
    }
}

pub fn text_edit(range: Range, text: &str) -> Value {
    json!({ "range": range, "newText": text })
}

fn capitalised(title: &str) -> String {
    let mut letters = title.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A file as it was at one moment, which may be absent. Take it before the file is read.
#[derive(Clone)]
pub struct Stamp {
    pub path: PathBuf,
    state: Option<(Option<SystemTime>, u64)>,
}

impl Stamp {
    pub fn of(path: &Path) -> Self {
        Stamp { path: path.to_owned(), state: path.metadata().ok().map(|it| (it.modified().ok(), it.len())) }
    }

    pub fn has_changed(&self) -> bool {
        Stamp::of(&self.path).state != self.state
    }
}

/// One run of a check.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Ticket(u64);

#[derive(Default, PartialEq, Eq)]
enum Progress {
    #[default]
    Due,
    Running(Ticket),
    Done,
}

#[derive(Default)]
struct Check {
    progress: Progress,
    /// The last one, if it still holds.
    report: Option<Report>,
    /// The files in which the editor may show diagnostics from this check.
    shown_in: BTreeSet<String>,
}

#[derive(Default)]
pub struct Checks {
    /// By the URI of the open document.
    all: BTreeMap<String, Check>,
    running: usize,
    tickets: u64,
}

impl Checks {
    /// Makes the check of `uri` due, and of each document that may depend on `file`.
    pub fn redo(&mut self, uri: &str, file: Option<&Path>) {
        self.all.entry(uri.to_owned()).or_default();
        self.redo_where(|own, check| {
            let reads = |report: &Report| report.files.iter().any(|stamp| Some(&*stamp.path) == file);
            own == uri || file.is_some() && check.report.as_ref().is_none_or(reads)
        });
    }

    pub fn redo_all_but(&mut self, uri: Option<&str>) {
        self.redo_where(|own, _| Some(own) != uri);
    }

    pub fn redo_where_files_have_changed(&mut self) {
        self.redo_where(|_, check| check.report.iter().flat_map(|report| &report.files).any(Stamp::has_changed));
    }

    fn redo_where(&mut self, is_due: impl Fn(&str, &Check) -> bool) {
        for (_, check) in self.all.iter_mut().filter(|(uri, check)| is_due(uri, check)) {
            (check.progress, check.report) = (Progress::Due, None);
        }
    }

    /// Returns the files whose diagnostics may change by it.
    pub fn close(&mut self, uri: &str) -> BTreeSet<String> {
        self.all.remove(uri).map(|check| check.shown_in).unwrap_or_default()
    }

    pub fn is_pending(&self, uri: &str) -> bool {
        self.all.get(uri).is_some_and(|check| check.progress != Progress::Done)
    }

    /// A document whose check is to start now, `favourite` first.
    pub fn start(&mut self, favourite: &str) -> Option<(String, Ticket)> {
        let due = self.all.iter_mut().filter(|(_, check)| check.progress == Progress::Due);
        let (uri, check) = due.min_by_key(|(uri, _)| *uri != favourite).filter(|_| self.running < MOST_AT_ONCE)?;
        (self.running, self.tickets) = (self.running + 1, self.tickets + 1);
        check.progress = Progress::Running(Ticket(self.tickets));
        Some((uri.clone(), Ticket(self.tickets)))
    }

    /// Takes a report, unless it is out of date. Returns the files whose diagnostics may change by it.
    pub fn accept(&mut self, ticket: Ticket, report: Report, is_final: bool) -> BTreeSet<String> {
        self.running -= usize::from(is_final);
        let Some(check) = self.all.values_mut().find(|check| check.progress == Progress::Running(ticket)) else {
            return BTreeSet::new();
        };
        if is_final {
            check.progress = Progress::Done;
        }
        let earlier = std::mem::replace(&mut check.shown_in, report.diagnostics.keys().cloned().collect());
        check.report = Some(report);
        &earlier | &check.shown_in
    }

    /// Several specs may include one file, and find the same in it.
    pub fn diagnostics(&self, uri: &str) -> Vec<&Value> {
        let mut all = Vec::new();
        for found in self.reports().filter_map(|report| report.diagnostics.get(uri)) {
            let new: Vec<&Value> = found.iter().filter(|it| !all.contains(it)).collect();
            all.extend(new);
        }
        all
    }

    /// Those of the `kinds` that are asked for, or of all.
    pub fn actions(&self, at: &Location, kinds: Option<&[String]>) -> Vec<&Value> {
        let mut all = Vec::new();
        for (place, action) in self.reports().flat_map(|report| &report.actions) {
            let kind = action["kind"].as_str().unwrap_or_default();
            let is_wanted = kinds.is_none_or(|kinds| kinds.iter().any(|wanted| kind.starts_with(wanted.as_str())));
            if place.uri == at.uri && place.range.touches(at.range) && is_wanted && !all.contains(&action) {
                all.push(action);
            }
        }
        all
    }

    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.all.values().filter_map(|check| check.report.as_ref())
    }
}
