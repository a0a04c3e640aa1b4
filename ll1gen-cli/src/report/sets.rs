//! The way to the table: the rewriting steps, then FIRST and FOLLOW.

use super::links::nonterminal;
use crate::method::reasons::{Reasons, Set};
use crate::method::steps::Rule;
use crate::method::{Form, Method};
use crate::terminal::visible;
use maud::{Markup, html};

/// A longer rule gets a line for each alternative.
const LINE_WIDTH: usize = 64;
/// Reasons for more tokens than this would be most of the page.
const MOST_REASONS: usize = 20_000;

pub fn rewriting(method: &Method) -> Markup {
    let steps = method.steps();
    html! {
        p.hint {
            @match (method.form, steps.is_empty()) {
                (Form::AsWritten, _) => "This is the grammar as written, with no more than ? * + and groups expanded.",
                (_, true) => "Nothing has been rewritten.",
                (Form::Classroom, false) => "These are the textbook's steps: substitution in the order of the rules, then factoring.",
                (Form::Rewritten, false) => "The parser follows the new rules, but builds the tree as written.",
            }
        }
        @for (number, step) in (1..).zip(&steps) {
            article.card {
                h3 { "Step " (number) ": " (step.title) }
                table.halves {
                    thead { tr { th { "Before" } th { "After" } } }
                    tbody {
                        @for change in &step.changes {
                            tr {
                                td { (rules(&change.before, "new")) }
                                td { (rules(&change.after, "no longer needed")) }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn rules(rules: &[Rule], if_none: &str) -> Markup {
    html! {
        @if rules.is_empty() { span.faint { (if_none) } }
        @for rule in rules {
            @let separator = if rule.on_one_line().chars().count() > LINE_WIDTH { "\n  | " } else { " | " };
            @let alternatives: Vec<String> = rule.alternatives.iter().map(|side| visible(side)).collect();
            code.verbatim {
                span.rule { (visible(&rule.name)) }
                " " (rule.arrow.replace("->", "→")) " " (alternatives.join(separator))
            }
        }
    }
}

pub fn first_and_follow(method: &Method) -> Markup {
    let ids = || method.bnf().nonterminals.ids();
    let members: usize = ids().map(|id| method.first(id).len() + method.follow(id).len()).sum();
    let reasons = (members <= MOST_REASONS).then(|| Reasons::of(method));
    let set = |set: Set, members: Vec<&str>| {
        html! {
            td { code.set {
                @if let Some(reasons) = &reasons {
                    @for (index, (member, why)) in reasons.members(set).iter().enumerate() {
                        @if index > 0 { " " }
                        span.why tabindex="0" data-why=(visible(why)) { (visible(member)) }
                    }
                } @else { (visible(&members.join(" "))) }
            } }
        }
    };
    html! {
        p.hint {
            "FIRST holds the tokens that a rule can begin with, and ε if it can match nothing. "
            "FOLLOW holds those that can come after it, where $ is the end of input."
            @if reasons.is_some() { " Point at a token to see why it is there." } @else {
                " These sets are too large to carry their reasons; " code { "ll1gen analyze --why" } " gives them."
            }
        }
        div.card.scroll { table {
            thead { tr { th { "Rule" } th { "FIRST" } th { "FOLLOW" } } }
            tbody {
                @for id in method.bnf().nonterminals.ids() {
                    tr {
                        th { code { (nonterminal(method, id)) } }
                        (set(Set::First(id), method.first(id)))
                        (set(Set::Follow(id), method.follow(id)))
                    }
                }
            }
        } }
    }
}
