//! The diagnostics of a spec, and its code actions.

use super::project::Project;
use super::workspace::Workspace;
use crate::editing::bless::{Blessing, blessings};
use crate::editing::draft::Draft;
use crate::editing::index::Notation;
use crate::lsp::checks::Report;
use crate::lsp::document::Document;
use crate::lsp::protocol::{ERROR, WARNING};
use ll1gen::diagnostic::{Diagnostic, Severity, Span};
use ll1gen::sources::FileId;
use ll1gen::support::graph::reachable;
use serde_json::{Value, json};
use std::sync::Arc;

pub const QUICK_FIX: &str = "quickfix";
pub const REWRITE: &str = "refactor.rewrite";
pub const BLESS: &str = "source.bless";

/// More would only slow the editor down.
const MOST_DIAGNOSTICS: usize = 500;

pub fn check(workspace: &Workspace, document: &Arc<Document>, early: &dyn Fn(Report)) -> Report {
    let projects = workspace.projects_of(document);
    let mut drafts: Vec<Draft> = projects.iter().map(|project| Draft::read(&project.sources, &project.index)).collect();
    let report_of = |drafts: &[Draft]| {
        let mut report = Report { files: workspace.stamps(), ..Report::default() };
        for (project, draft) in projects.iter().zip(drafts) {
            add_diagnostics(&mut report, project, document, draft.diagnostics());
        }
        report
    };
    let so_far = report_of(&drafts);
    if so_far.diagnostics.values().flatten().any(|found| found["severity"] == ERROR) {
        early(so_far);
    }
    let interpreters: Vec<_> = drafts.iter_mut().map(Draft::finish).collect();
    let mut report = report_of(&drafts);
    if let ([project], [Some(interpreter)]) = (&projects[..], &interpreters[..])
        && project.file_of(document) == Some(FileId::ROOT)
    {
        add_blessings(&mut report, project, &blessings(&project.sources, interpreter));
    }
    report
}

/// A spec speaks for all that it includes, and an included file only for itself.
fn add_diagnostics(report: &mut Report, project: &Project, document: &Document, mut found: Vec<Diagnostic>) {
    match project.file_of(document) {
        Some(FileId::ROOT) => found.extend(about_includes(project, &found)),
        own => found.retain(|it| Some(project.sources.file_of(it.span)) == own),
    }
    let known = report.diagnostics.entry(document.uri.clone()).or_default().clone();
    for found in found.iter().take(MOST_DIAGNOSTICS) {
        let (at, diagnostic) = (project.location(found.span), to_json(project, found));
        if known.iter().any(|it| it["message"] == diagnostic["message"] && it["range"] == json!(at.range)) {
            continue;
        }
        let fixes = found.fixes.iter();
        let fixes =
            fixes.map(|fix| (fix.title.clone(), project.location(fix.span), project.in_style(fix.span, &fix.text)));
        report.add(&at, diagnostic, fixes.collect());
    }
}

/// An error at each include that leads to one, since the file that has it may not be open.
fn about_includes(project: &Project, found: &[Diagnostic]) -> Vec<Diagnostic> {
    let Project { sources, index, .. } = project;
    let includes = sources.includes();
    let mut pointers = Vec::new();
    for (_, path) in
        index.strings.iter().filter(|(it, path)| *it == Notation::Include && sources.root().span().contains(path.span))
    {
        let Some(&Ok(file)) = sources.root().includes.get(&path.value) else { continue };
        let below = reachable(&includes, [file]);
        let is_below = |span| sources.file_of(span) != FileId::ROOT && below[sources.file_of(span)];
        if let Some(first) = found.iter().find(|it| it.severity == Severity::Error && is_below(it.span)) {
            let pointer = Diagnostic::error(path.span, format!("`{}` brings an error: {}", path.value, first.message));
            pointers.push(pointer.related(first.span, "the error"));
        }
    }
    pointers
}

fn to_json(project: &Project, found: &Diagnostic) -> Value {
    let mut lines = vec![found.message.clone()];
    lines.extend(Some(found.label.clone()).filter(|label| !label.is_empty()));
    lines.extend(found.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(found.help.iter().map(|help| format!("help: {help}")));
    let related =
        found.related.iter().map(|(span, label)| json!({ "location": project.location(*span), "message": label }));
    json!({
        "severity": if found.severity == Severity::Error { ERROR } else { WARNING },
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}

fn add_blessings(report: &mut Report, project: &Project, blessings: &[Blessing]) {
    let uri = &project.documents[FileId::ROOT].uri;
    let mut offer = |span: Span, title: &str, kind: &str, blessings: &[&Blessing]| {
        let edits: Vec<Value> = blessings.iter().map(|it| project.edit(it.span, &it.text)).collect();
        let action = json!({ "title": title, "kind": kind, "edit": { "changes": { uri: edits } } });
        report.actions.push((project.location(span), action));
    };
    for blessing in blessings {
        let section = project.index.sections.iter().find(|section| section.heading.contains(blessing.example));
        let kind = if blessing.span.start == blessing.span.end { REWRITE } else { QUICK_FIX };
        offer(section.map_or(blessing.example, |it| it.extent), "Write the `tree` of this example", kind, &[blessing]);
    }
    let all: Vec<&Blessing> = blessings.iter().filter(|blessing| !blessing.is_optional).collect();
    if let [first, .., last] = all[..] {
        let examples = first.example.to(if last.span.end > last.example.end { last.span } else { last.example });
        offer(examples, "Write the `tree` of every example", BLESS, &all);
    }
}
