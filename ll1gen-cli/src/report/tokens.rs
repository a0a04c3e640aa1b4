//! The tokens as the spec declares them, and the patterns that they share.

use super::links::{lines, token_anchor};
use crate::terminal::visible;
use ll1gen::grammar::{Grammar, ModeId, Token, TokenId};
use ll1gen::spec::{Delimited, ModeChange, Pattern};
use maud::{Markup, html};

pub fn table(grammar: &Grammar) -> Markup {
    let written = grammar.tokens.entries().filter(|(id, _)| !id.is_built_in());
    let (literals, named): (Vec<_>, Vec<_>) = written.partition(|(_, token)| token.is_anonymous());
    html! {
        p.hint {
            "The longest match wins. On a tie a literal beats a regex, then the earlier token wins."
            @if grammar.ignore_case { " Literals match in any letter case." }
            @if grammar.tokens.iter().any(|token| token.contextual) {
                " A contextual token is tried only where the parser can take it."
            }
            @if grammar.start_mode != ModeId::MAIN {
                " Lexing starts in mode " (visible(&grammar.modes[grammar.start_mode].name)) "."
            }
        }
        div.card.scroll { table {
            thead { tr { th { "Token" } th { "Matches" } th { "Notes" } } }
            tbody {
                @for (id, token) in named {
                    tr id=[token_anchor(token)] {
                        th { code.token { (visible(&token.spelling)) } }
                        td { (pattern(token)) (surroundings(grammar, token)) }
                        td.faint { (visible(&notes(grammar, id).join("; "))) }
                    }
                }
                @for pattern in &grammar.patterns {
                    tr {
                        th { code { "(?&" (visible(&pattern.name.value)) ")" } }
                        td { (code(&pattern.regex.value)) }
                        td.faint { "a pattern, for other regexes to use" }
                    }
                }
                @if !literals.is_empty() {
                    tr {
                        th.faint { "Literals" }
                        td.literals colspan="2" {
                            @for (_, token) in literals { code.token { (visible(&token.spelling)) } " " }
                        }
                    }
                }
            }
        } }
    }
}

fn code(text: &str) -> Markup {
    html! { code.verbatim { (lines(text)) } }
}

fn pattern(token: &Token) -> Markup {
    match &token.pattern {
        None if token.is_external => html! { "no text: it comes only from " code { "parse_tokens" } },
        None => html! { "made from line breaks and indentation" },
        Some(Pattern::Regex(regex)) => code(&regex.value),
        Some(Pattern::Literal(text)) => html! { "the text " (code(&visible(&text.value))) },
        Some(Pattern::Delimited(delimited)) => {
            let Delimited { open, close, nested, escape, fence } = &**delimited;
            html! {
                "from " (code(&visible(&open.value))) " to " (code(&visible(&close.value)))
                @if *nested { ", nested" }
                @if let Some(fence) = fence { ", with the fence " (code(&fence.value)) }
                @if let Some(escape) = escape { ", with the escape " (code(&visible(&escape.value))) }
            }
        }
    }
}

/// What must stand around the token for it to match.
fn surroundings(grammar: &Grammar, token: &Token) -> Markup {
    html! {
        @if let Some(after) = &token.after {
            div {
                " only after"
                @for earlier in after.iter() { " " code.token { (visible(grammar.spelling(earlier))) } }
            }
        }
        @if let Some(regex) = &token.before { div { " only before " (code(&regex.value)) } }
        @if let Some(regex) = &token.not_before { div { " not before " (code(&regex.value)) } }
    }
}

fn notes(grammar: &Grammar, id: TokenId) -> Vec<String> {
    let token = &grammar.tokens[id];
    let mode = |&mode: &ModeId| grammar.modes[mode].name.as_str();
    let soft = grammar.tokens.iter().filter(|keyword| keyword.softens_to == Some(id));
    let soft: Vec<&str> = soft.map(|keyword| keyword.spelling.as_str()).collect();
    let modes: Vec<&str> = token.modes.iter().map(mode).collect();
    // For a literal, the grammar's key is the default.
    let is_case_usual = token.ignore_case == (grammar.ignore_case && token.literal().is_some());
    let case = if token.ignore_case { "in any letter case" } else { "in this letter case only" };
    let notes = [
        token.contextual.then(|| "contextual".to_owned()),
        (!is_case_usual).then(|| case.to_owned()),
        token.skip.then(|| "skipped".to_owned()),
        token.invalid.then(|| "always an error".to_owned()),
        token.help.as_ref().map(|help| format!("with the help “{help}”")),
        token.label.as_ref().map(|label| format!("called “{label}”")),
        (!soft.is_empty()).then(|| format!("soft keywords {}", soft.join(" "))),
        (grammar.modes.len() > 1 && !modes.is_empty()).then(|| format!("in mode {}", modes.join(", "))),
        token.mode_change.map(|change| match change {
            ModeChange::Push(inner) => format!("pushes {}", mode(&inner)),
            ModeChange::Switch(other) => format!("switches to {}", mode(&other)),
            ModeChange::Pop => "pops its mode".to_owned(),
        }),
    ];
    notes.into_iter().flatten().collect()
}
