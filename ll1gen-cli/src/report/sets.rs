//! The way to the table: the rewriting steps, then FIRST and FOLLOW.

use super::links::nonterminal;
use crate::method::steps::Rule;
use crate::method::{Form, Method};
use crate::terminal::visible;
use maud::{Markup, html};

/// A longer rule gets a line for each alternative.
const LINE_WIDTH: usize = 64;

pub fn rewriting(method: &Method) -> Markup {
    let steps = method.steps();
    html! {
        p.hint {
            @match (method.form, steps.is_empty()) {
                (Form::AsWritten, _) => "This is the grammar as written, with no more than ? * + and groups expanded.",
                (Form::Rewritten, true) => "Nothing has been rewritten.",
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
    let set = |members: Vec<&str>| html! { td { code.set { (visible(&members.join(" "))) } } };
    html! {
        p.hint {
            "FIRST holds the tokens that a rule can begin with, and ε if it can match nothing. "
            "FOLLOW holds those that can come after it, where $ is the end of input."
        }
        div.card.scroll { table {
            thead { tr { th { "Rule" } th { "FIRST" } th { "FOLLOW" } } }
            tbody {
                @for id in method.bnf().nonterminals.ids() {
                    tr { th { code { (nonterminal(method, id)) } } (set(method.first(id))) (set(method.follow(id))) }
                }
            }
        } }
    }
}
