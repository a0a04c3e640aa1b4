//! The grammar as its author wrote it: a diagram for each rule.

use super::diagram::diagram;
use super::links::{lines, rule_anchor};
use crate::terminal::visible;
use ll1gen::grammar::{Atom, ExprKind, Grammar, Rule, RuleId};
use ll1gen::support::ids::IdVec;
use maud::{Markup, html};
use std::collections::BTreeSet;

/// A rule with more has a row of the page to itself.
const FEW_ALTERNATIVES: usize = 4;

pub fn diagrams(grammar: &Grammar) -> Markup {
    let users = users(grammar);
    html! {
        p.hint {
            "As the spec has them. Round boxes are tokens and square ones are rules. Each name is a link."
            @if has_part(grammar, |kind| matches!(kind, ExprKind::Condition(_))) {
                " A purple condition takes no input: the way is open only where it holds."
            }
            @if has_part(grammar, |kind| matches!(kind, ExprKind::Try(_))) {
                " The way through a dashed @try is taken if the text in that box parses."
            }
        }
        div.rules {
            @for (id, rule) in grammar.rules.entries() {
                article.card.long[rule.alternatives.len() > FEW_ALTERNATIVES] id=(rule_anchor(rule)) {
                    h3 {
                        code.rule { (visible(&rule.name)) }
                        @for badge in badges(grammar, id) { " " span.badge { (badge) } }
                    }
                    div.diagram { (diagram(grammar, rule)) }
                    pre { (lines(&grammar.show_rule(rule))) }
                    @if rule.plain != id {
                        p { "A copy of " (link(&grammar.rules[rule.plain])) " without what the brackets name" }
                    }
                    @if !users[id].is_empty() {
                        p {
                            "Used by"
                            @for &user in &users[id] { " " (link(&grammar.rules[user])) }
                        }
                    }
                }
            }
        }
    }
}

fn link(rule: &Rule) -> Markup {
    html! { a.rule href={ "#" (rule_anchor(rule)) } { code { (visible(&rule.name)) } } }
}

fn has_part(grammar: &Grammar, is_wanted: fn(&ExprKind) -> bool) -> bool {
    let mut is_found = false;
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.walk(&mut |expr| is_found |= is_wanted(&expr.kind));
    }
    is_found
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
        rule.name[rule.plain_name().len()..].starts_with('<').then(|| "from a template".to_owned()),
        (rule.plain != id).then(|| "restricted".to_owned()),
        (!rule.greedy.is_empty()).then(|| "greedy".to_owned()),
        (rule.lookahead > 1).then(|| format!("lookahead {}", rule.lookahead)),
    ];
    badges.into_iter().flatten()
}
