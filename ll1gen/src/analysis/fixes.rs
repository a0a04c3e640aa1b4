//! Proposes, as spec text, what would resolve a conflict.

use super::Analysis;
use super::conflicts::Clash;
use crate::bnf::Bnf;
use crate::bnf::lookahead::Lookahead;
use crate::bnf::sets::Sets;
use crate::grammar::{Alternative, Atom, Expr, Grammar, Rule, RuleId, TokenId, TokenSet};
use crate::rewrite::expand;
use crate::spec::MOST_LOOKAHEAD;
use crate::support::graph::cycles;

/// A longer body is left out of a proposal.
const LONGEST_BODY: usize = 70;
/// For more tokens than this, the proposal is `greedy = true`.
const MOST_GREEDY_TOKENS: usize = 6;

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
    if clash.by_follow
        && rule.alternatives.iter().any(is_operator)
        && rule.alternatives.iter().any(has_open_operand)
        && can_have_levels(grammar, id)
    {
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
            definition(grammar, rule, body(grammar, rule), &rule.greedy, depth)
        ));
    }
    if clash.by_follow && analysis.table[clash.id].firsts[clash.pair[0]].tokens.contains(clash.token) {
        let mut greedy = clash.tokens();
        greedy.add_all(&rule.greedy);
        let proposal = definition(grammar, rule, body(grammar, rule), &greedy, rule.lookahead);
        fixes.push(format!(
            "to always go on, and give up the reading that ends first, make the rule greedy:\n{proposal}"
        ));
    }
    if fixes.is_empty() {
        fixes.push(format!(
            "neither factoring nor a `lookahead` of up to {MOST_LOOKAHEAD} decides this: make the alternatives differ sooner,\n\
             or give the part that they share one rule and one field name, and tell them apart after parsing"
        ));
    }
    fixes
}

/// Levels rank only operators whose left operand is the rule itself, outside any group.
fn can_have_levels(grammar: &Grammar, rule: RuleId) -> bool {
    let bnf = expand(grammar);
    let is_indirect =
        |members: &Vec<_>| members.len() > 1 && members.iter().any(|&id| bnf.nonterminals[id].rule == rule);
    !cycles(&Sets::of(&bnf).left_corners(&bnf)).iter().any(is_indirect)
}

/// Whether `expr` begins, and whether it ends, with `rule`.
fn edges(expr: &Expr, rule: RuleId) -> [bool; 2] {
    let mut atoms = Vec::new();
    expr.for_each_symbol(&mut |atom, _| atoms.push(*atom));
    [atoms.first(), atoms.last()].map(|atom| atoms.len() > 1 && atom == Some(&Atom::Rule(rule)))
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
    let proposal =
        definition(grammar, rule, format!("[\n{}]", lines.collect::<String>()), &rule.greedy, rule.lookahead);
    format!("give the operators levels (`left`, `right` or `nonassoc`), tightest first:\n{proposal}")
}

fn body(grammar: &Grammar, rule: &Rule) -> String {
    let alternatives: Vec<String> =
        rule.alternatives.iter().map(|alternative| grammar.show_alternative(rule, alternative)).collect();
    let body =
        Some(quoted(&alternatives.join(" | "))).filter(|body| body.len() <= LONGEST_BODY && rule.levels.is_empty());
    body.unwrap_or_else(|| "...".to_owned())
}

/// All of the rule's entry in the spec, so that pasting it loses no setting.
fn definition(grammar: &Grammar, rule: &Rule, body: String, greedy: &TokenSet, lookahead: usize) -> String {
    let tokens: Vec<String> = greedy.iter().map(|token| quoted(grammar.spelling(token))).collect();
    let is_listed = tokens.len() <= MOST_GREEDY_TOKENS && !greedy.contains(TokenId::END);
    let greedy = if is_listed { format!("[{}]", tokens.join(", ")) } else { "true".to_owned() };
    let settings = [
        rule.label.as_deref().map(|label| format!(", label = {}", quoted(label))),
        (!tokens.is_empty()).then(|| format!(", greedy = {greedy}")),
        (lookahead > 1).then(|| format!(", lookahead = {lookahead}")),
    ];
    match settings.into_iter().flatten().collect::<String>() {
        settings if settings.is_empty() => format!("{} = {body}", key(rule)),
        settings => format!("{} = {{ body = {body}{settings} }}", key(rule)),
    }
}

fn key(rule: &Rule) -> String {
    let is_bare = rule.name.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric());
    if is_bare { rule.name.clone() } else { quoted(&rule.name) }
}

/// `text` as a TOML string.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
