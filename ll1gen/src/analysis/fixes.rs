//! Proposes, as spec text, what would resolve a conflict.

use super::Analysis;
use super::conflicts::Clash;
use crate::bnf::Bnf;
use crate::bnf::lookahead::Lookahead;
use crate::grammar::{Alternative, Atom, Expr, ExprKind, Grammar, Rule, RuleId};
use crate::spec::MOST_LOOKAHEAD;

/// A longer body is left out of a proposal.
const LONGEST_BODY: usize = 70;

pub(super) fn propose(
    grammar: &Grammar,
    bnf: &Bnf,
    analysis: &Analysis,
    lookahead: &Lookahead,
    clash: &Clash,
) -> Vec<String> {
    let id = bnf.nonterminals[clash.id].rule;
    let rule = &grammar.rules[id];
    let first = &bnf.nonterminals[clash.id].productions[clash.pair[0]];
    let is_operator =
        |alternative: &Alternative| alternative.body.span == first.origin.span && edges(&alternative.body, id)[0];
    let has_open_operand = |alternative: &Alternative| alternative.level.is_none() && edges(&alternative.body, id)[1];
    if clash.by_follow && rule.alternatives.iter().any(is_operator) && rule.alternatives.iter().any(has_open_operand) {
        return vec![levels(grammar, id, rule)];
    }

    let mut fixes = Vec::new();
    let decides = |depth: usize| {
        let cell_is_decided = |&(id, token)| {
            lookahead.decide_productions(id, &analysis.table[id].cells[&token].rivals, token, depth).is_some()
        };
        clash.cells.iter().all(cell_is_decided)
    };
    if let Some(depth) = (2..=MOST_LOOKAHEAD).find(|&depth| decides(depth)) {
        fixes.push(format!(
            "{depth} tokens decide this:\n{}",
            with_setting(grammar, rule, &format!("lookahead = {depth}"))
        ));
    }
    if clash.by_follow && analysis.table[clash.id].firsts[clash.pair[0]].tokens.contains(clash.token) {
        let tokens: Vec<String> = clash.tokens().iter().map(|token| quoted(grammar.spelling(token))).collect();
        let setting =
            if tokens.len() > 6 { "greedy = true".to_owned() } else { format!("greedy = [{}]", tokens.join(", ")) };
        fixes.push(format!("to always go on, make the rule greedy:\n{}", with_setting(grammar, rule, &setting)));
    }
    if fixes.is_empty() {
        fixes.push(format!(
            "neither factoring nor a `lookahead` of up to {MOST_LOOKAHEAD} decides this: make the alternatives differ sooner,\n\
             or give the part that they share one rule and one field name, and tell them apart after parsing"
        ));
    }
    fixes
}

/// Whether `expr` begins, and whether it ends, with `rule`.
fn edges(expr: &Expr, rule: RuleId) -> [bool; 2] {
    let mut atoms = Vec::new();
    expr.for_each_symbol(&mut |atom, _| atoms.push(*atom));
    let is_sequence = matches!(expr.kind, ExprKind::Sequence(_));
    [atoms.first(), atoms.last()].map(|atom| is_sequence && atom == Some(&Atom::Rule(rule)))
}

fn levels(grammar: &Grammar, id: RuleId, rule: &Rule) -> String {
    let lines = rule.alternatives.iter().map(|alternative| {
        let body = quoted(&grammar.show_alternative(rule, alternative));
        match (alternative.level, edges(&alternative.body, id)) {
            (Some(level), _) => format!("  {{ {} = {body} }},\n", rule.levels[level].key()),
            (None, [true, _]) => format!("  {{ left = {body} }},\n"),
            (None, [false, true]) => format!("  {{ right = {body} }},\n"),
            (None, [false, false]) => format!("  {body},\n"),
        }
    });
    format!(
        "give the operators levels (`left`, `right` or `nonassoc`), tightest first:\n{} = [\n{}]",
        key(rule),
        lines.collect::<String>()
    )
}

fn with_setting(grammar: &Grammar, rule: &Rule, setting: &str) -> String {
    let alternatives: Vec<String> =
        rule.alternatives.iter().map(|alternative| grammar.show_alternative(rule, alternative)).collect();
    let body =
        Some(quoted(&alternatives.join(" | "))).filter(|body| body.len() <= LONGEST_BODY && rule.levels.is_empty());
    format!("{} = {{ body = {}, {setting} }}", key(rule), body.as_deref().unwrap_or("..."))
}

fn key(rule: &Rule) -> String {
    let is_bare = rule.name.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
    if is_bare { rule.name.clone() } else { quoted(&rule.name) }
}

/// `text` as a TOML string.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
