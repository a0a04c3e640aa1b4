//! One HTML page on a grammar, which loads nothing else.
//!
//! The templates escape all that they are given, and the player builds only text nodes.
//! Before that, [`visible`] spells out the characters that a browser would drop or hide.

mod conflicts;
mod diagram;
mod links;
pub mod player;
mod rules;
mod sets;
mod table;
mod tokens;

pub use links::lines;

use crate::method::trace::Machine;
use crate::method::{Form, Method};
use crate::terminal::{count, visible};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::sources::Sources;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::path::Path;

/// The browser itself holds the page to its promise.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub const PAGE_STYLE: &str = include_str!("page.css");
pub const PLAYER_STYLE: &str = include_str!("player.css");
pub const PLAYER_SCRIPT: &str = concat!(include_str!("tree.js"), include_str!("player.js"));

pub struct Report<'a> {
    pub sources: &'a Sources,
    pub method: &'a Method,
    pub diagnostics: &'a Diagnostics,
    pub marks_synch: bool,
}

pub struct Section {
    pub id: &'static str,
    pub title: &'static str,
    pub body: Markup,
}

/// `has_player` puts the table first, since the player marks the cell in use.
pub fn sections(&Report { sources, method, diagnostics, marks_synch }: &Report, has_player: bool) -> Vec<Section> {
    // A file's folder means nothing where the page is read.
    let spec = &mut sources.clone();
    spec.files.iter_mut().for_each(|file| {
        file.name = Path::new(&file.name).file_name().unwrap_or_default().to_string_lossy().into_owned()
    });
    let conflicts = conflicts::Explanations::of(method);
    let section = |id, title, body| Section { id, title, body };

    let mut sections = vec![
        section("rules", "Rules", rules::diagrams(&method.grammar)),
        section("tokens", "Tokens", tokens::table(&method.grammar)),
        section("rewriting", "Rewriting", sets::rewriting(method)),
        section("sets", "FIRST and FOLLOW", sets::first_and_follow(method)),
        section("productions", "Productions", table::productions(method)),
    ];
    // Conflicts are among the diagnostics, and have a section of their own.
    if method.conflicts.is_empty() && diagnostics.check().is_err() {
        sections.insert(0, section("errors", "Errors", conflicts::errors(spec, diagnostics)));
    }
    let mut last = vec![section("table", "Table", table::grid(method, &conflicts, marks_synch))];
    if method.analysis.has_conflicts() {
        last.push(section("conflicts", "Conflicts", conflicts.render(spec)));
    }
    let place = if has_player { 0 } else { sections.len() };
    sections.splice(place..place, last);
    sections
}

/// With a `machine` that has made no move yet, the page has a player.
pub fn page(report: &Report, machine: Option<Machine>) -> String {
    let (method, sections) = (report.method, sections(report, machine.is_some()));
    let stem = Path::new(&report.sources.root().name).file_stem().unwrap_or_default().to_string_lossy();
    let name = visible(method.grammar.name.as_deref().unwrap_or(&stem));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (name) " – ll1gen report" }
                style { (PreEscaped(PAGE_STYLE)) }
                @if machine.is_some() { style { (PreEscaped(PLAYER_STYLE)) } }
            }
            body {
                header {
                    h1 { (name) }
                    (verdict(method))
                    nav {
                        @if machine.is_some() { a href="#player" { "Parse" } }
                        @for section in &sections { a href={ "#" (section.id) } { (section.title) } }
                    }
                }
                main {
                    @if machine.is_some() { (player::panels()) }
                    @for section in &sections { section id=(section.id) { h2 { (section.title) } (section.body) } }
                }
                @if let Some(machine) = machine { (player::scripts(machine)) }
            }
        }
    };
    page.into_string() + "\n"
}

pub fn verdict(method: &Method) -> Markup {
    let conflicts = method.analysis.conflicts().count();
    let form = match method.form {
        Form::AsWritten => " as written",
        _ if method.is_rewritten() && conflicts == 0 => " once rewritten",
        _ => "",
    };
    html! {
        @if conflicts > 0 {
            a.badge.conflict href="#conflicts" { "Not LL(1)" (form) ": " (count(conflicts, "cell")) " in conflict" }
        } @else if method.analysis.is_ll1() {
            span.badge.good { "LL(1)" (form) }
        } @else {
            span.badge.good { "No conflict" (form) }
        }
    }
}
