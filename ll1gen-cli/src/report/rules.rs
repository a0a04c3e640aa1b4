//! The grammar as its author wrote it: a diagram for each rule, and the tokens.

use super::diagram::diagram;
use super::links::{lines, rule_anchor, token_anchor};
use crate::terminal::visible;
use ll1gen::grammar::{Atom, Grammar, ModeId, RuleId, Token, TokenId};
use ll1gen::spec::{Delimited, ModeChange, Pattern};
use ll1gen::support::ids::IdVec;
use maud::{Markup, html};
use std::collections::BTreeSet;

/// A rule with more has a row of the page to itself.
const FEW_ALTERNATIVES: usize = 4;

pub fn diagrams(grammar: &Grammar) -> Markup {
    let users = users(grammar);
    html! {
        p.hint { "As the spec has them. Round boxes are tokens and square ones are rules. Each name is a link." }
        div.rules {
            @for (id, rule) in grammar.rules.entries() {
                article.card.long[rule.alternatives.len() > FEW_ALTERNATIVES] id=(rule_anchor(rule)) {
                    h3 {
                        code.rule { (visible(&rule.name)) }
                        @for badge in badges(grammar, id) { " " span.badge { (badge) } }
                    }
                    div.diagram { (diagram(grammar, rule)) }
                    pre { (lines(&grammar.show_rule(rule))) }
                    @if !users[id].is_empty() {
                        p {
                            "Used by"
                            @for user in users[id].iter().map(|&user| &grammar.rules[user]) {
                                " " a.rule href={ "#" (rule_anchor(user)) } { code { (visible(&user.name)) } }
                            }
                        }
                    }
                }
            }
        }
    }
}

/// For each rule, the other rules that name it.
fn users(grammar: &Grammar) -> IdVec<RuleId, BTreeSet<RuleId>> {
    let mut users = grammar.rules.map(|_| BTreeSet::new());
    for (user, rule) in grammar.rules.entries() {
        for alternative in &rule.alternatives {
            alternative.body.for_each_symbol(&mut |atom, _| match *atom {
                Atom::Rule(used) if used != user => _ = users[used].insert(user),
                _ => {}
            });
        }
    }
    users
}

fn badges(grammar: &Grammar, id: RuleId) -> impl Iterator<Item = String> {
    let rule = &grammar.rules[id];
    let badges = [
        grammar.starts.contains(&id).then(|| "start".to_owned()),
        (!rule.is_used).then(|| "unused".to_owned()),
        (!rule.greedy.is_empty()).then(|| "greedy".to_owned()),
        (rule.lookahead > 1).then(|| format!("lookahead {}", rule.lookahead)),
    ];
    badges.into_iter().flatten()
}

pub fn tokens(grammar: &Grammar) -> Markup {
    let written = grammar.tokens.entries().filter(|(id, _)| !id.is_built_in());
    let (literals, named): (Vec<_>, Vec<_>) = written.partition(|(_, token)| token.is_anonymous());
    html! {
        p.hint {
            "The longest match wins. On a tie a literal beats a regex, then the earlier token wins."
            @if grammar.ignore_case { " Literals match in any letter case." }
        }
        div.card.scroll { table {
            thead { tr { th { "Token" } th { "Matches" } th { "Notes" } } }
            tbody {
                @for (id, token) in named {
                    tr id=[token_anchor(token)] {
                        th { code.token { (visible(&token.spelling)) } }
                        td { (pattern(token)) }
                        td.faint { (visible(&token_notes(grammar, id).join("; "))) }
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

fn pattern(token: &Token) -> Markup {
    let code = |text: &str| html! { code.verbatim { (lines(text)) } };
    match &token.pattern {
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

fn token_notes(grammar: &Grammar, id: TokenId) -> Vec<String> {
    let token = &grammar.tokens[id];
    let mode = |&mode: &ModeId| grammar.modes[mode].name.as_str();
    let soft = grammar.tokens.iter().filter(|keyword| keyword.softens_to == Some(id));
    let soft: Vec<&str> = soft.map(|keyword| keyword.spelling.as_str()).collect();
    let modes: Vec<&str> = token.modes.iter().map(mode).collect();
    let notes = [
        token.skip.then(|| "skipped".to_owned()),
        token.invalid.then(|| "always an error".to_owned()),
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
