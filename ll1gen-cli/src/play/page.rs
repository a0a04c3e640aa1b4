//! The page before its script has filled it in.

use super::http::MOST_BODY_BYTES;
use super::menu::Entry;
use crate::report::{PAGE_STYLE, PLAYER_SCRIPT, PLAYER_STYLE, player};
use crate::terminal::visible;
use maud::{DOCTYPE, Markup, html};
use serde_json::json;

pub const STYLES: [&str; 3] = [PAGE_STYLE, PLAYER_STYLE, include_str!("page/play.css")];
/// Together they are one module. Each uses only those before it.
pub const SCRIPTS: [&str; 6] = [
    PLAYER_SCRIPT,
    include_str!("page/editor.js"),
    include_str!("page/syntax.js"),
    include_str!("page/tabs.js"),
    include_str!("page/address.js"),
    include_str!("page/main.js"),
];

const GRAMMAR_HINT: &str = "A spec, or a grammar as a book prints it:\n\nS -> a S b | ε";
const TABS: [&str; 6] = ["Tree", "Player", "Diagrams", "Rewriting", "Sets", "Table"];
/// The report's sections, each with the tabs that show it. The first of those is where a link leads.
const SECTIONS: [(&str, &str); 7] = [
    ("rules", "diagrams"),
    ("tokens", "diagrams"),
    ("rewriting", "rewriting"),
    ("sets", "sets"),
    ("table", "table player"),
    ("conflicts", "table"),
    ("productions", "table"),
];

pub fn html(menu: &[Entry]) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "ll1gen playground" }
                link rel="icon" href="data:,";
                link rel="stylesheet" href="/play.css";
                script type="module" src="/play.js" {}
            }
            body aria-busy="true" {
                (header(menu))
                noscript { p.hint { "The playground needs JavaScript." } }
                main {
                    (editor("grammar", "Grammar", GRAMMAR_HINT, html! { span #notation .faint {} }))
                    (editor("text", "Input", "Text for the grammar to parse", html! {
                        label #entry hidden { "Start at " select #start {} }
                    }))
                    (results())
                }
                div #failure role="alert" hidden { pre {} button type="button" { "Close" } }
                script #setup type="application/json" {
                    (player::embedded(&json!({ "menu": menu, "mostBytes": MOST_BODY_BYTES })))
                }
            }
        }
    };
    page.into_string()
}

fn header(menu: &[Entry]) -> Markup {
    let group_of = |entry: &Entry| match entry.name.starts_with("textbook/") {
        _ if entry.is_own => "Yours",
        true => "Textbook",
        false => "Languages",
    };
    html! {
        header {
            h1 { "ll1gen" }
            select #menu aria-label="Open a grammar" {
                option value="" hidden { "Open a grammar…" }
                @for group in ["Yours", "Textbook", "Languages"] {
                    @if menu.iter().any(|entry| group_of(entry) == group) {
                        optgroup label=(group) {
                            @for (index, entry) in menu.iter().enumerate().filter(|(_, it)| group_of(it) == group) {
                                option value=(index) {
                                    (visible(entry.name.trim_start_matches("textbook/").trim_end_matches(".toml")))
                                }
                            }
                        }
                    }
                }
            }
            select #form aria-label="Rewriting" {
                option value="rewritten" { "Rewrite fully" }
                option value="classroom" { "Rewrite as a textbook" }
                option value="as-written" { "Keep as written" }
            }
            span #verdict aria-live="polite" {}
            div.actions {
                button #copy type="button" { "Copy link" }
                button #save-spec type="button" { "Download spec" }
                button #save-rust type="button" { "Download Rust" }
            }
        }
    }
}

fn editor(id: &str, title: &str, placeholder: &str, extra: Markup) -> Markup {
    html! {
        section.pane id=(id) {
            div.bar { h2 { (title) } (extra) span.status {} }
            div.editor { div.sheet {
                div.mirror aria-hidden="true" {}
                textarea aria-label=(title) placeholder=(placeholder) spellcheck="false" autocapitalize="off"
                    autocomplete="off" autocorrect="off" {}
            } }
            div.problems {}
        }
    }
}

fn results() -> Markup {
    html! {
        section.pane #results {
            div.bar {
                div #tabs role="tablist" {
                    @for tab in TABS { button type="button" role="tab" value=(tab.to_lowercase()) { (tab) } }
                }
                label data-tabs="player table" { input #recover type="checkbox"; " Panic mode" }
            }
            p #stale hidden {}
            div #views role="tabpanel" {
                section #syntax data-tabs="tree" {
                    div #syntax-tree { div #syntax-canvas .canvas {} }
                    div #path {}
                }
                div.contents data-tabs="player" { (player::panels()) }
                @for (id, tabs) in SECTIONS { section.report id=(id) data-tabs=(tabs) {} }
            }
        }
    }
}
