//! Finds what is wrong with a grammar before any rewriting.

use super::shape::Shapes;
use super::{Atom, Expr, ExprKind, Grammar, RuleId, TokenSet};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Severity, Span, list};
use crate::spec::Repetition;
use crate::support::graph::{Graph, cycles, fixpoint};
use crate::support::ids::IdVec;

/// Kinds and fields have to fit in the tag of a tree entry.
const MOST_NAMES: usize = 8000;
const MOST_MODES: usize = 64;
const MOST_LEVELS: usize = 200;
/// Recovery builds a rule's smallest tree, which can double with each rule.
const LARGEST_SMALLEST_TREE: u64 = 100_000;

/// `if_endless` is what a rule counts as that no input can finish.
pub fn check(grammar: &Grammar, if_endless: Severity, diagnostics: &mut Diagnostics) -> Result<(), Failed> {
    check_counts(grammar, diagnostics);
    diagnostics.check()?;
    check_finishing(grammar, if_endless, diagnostics);
    diagnostics.check()?;
    check_progress(grammar, diagnostics);
    check_starts(grammar, diagnostics);
    warn_of_unused(grammar, diagnostics);
    diagnostics.check()
}

fn check_counts(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut limit = |what: &str, most: usize, first_too_many: Option<Span>| {
        if let Some(span) = first_too_many {
            diagnostics.push(Diagnostic::error(span, format!("too many {what}: the limit is {most}")));
        }
    };
    limit("tokens", MOST_NAMES, grammar.tokens.get(MOST_NAMES).map(|token| token.span));
    limit("rules", MOST_NAMES, grammar.rules.get(MOST_NAMES).map(|rule| rule.span));
    limit("kinds of node", MOST_NAMES, grammar.nodes.get(MOST_NAMES).map(|node| node.span));
    limit("fields", MOST_NAMES, grammar.fields.get(MOST_NAMES).map(|field| field.span));
    limit("modes", MOST_MODES, grammar.modes.get(MOST_MODES).map(|_| Span::default()));
    limit(
        "levels in a rule",
        MOST_LEVELS,
        grammar.rules.iter().find(|rule| rule.levels.len() > MOST_LEVELS).map(|rule| rule.span),
    );
}

/// The least that each rule can cost, where a token costs 1 and the use of a
/// rule `rule_cost`. It is `None` for a rule that no input can finish.
pub(super) fn least_costs(grammar: &Grammar, rule_cost: u64) -> IdVec<RuleId, Option<u64>> {
    let mut costs = grammar.rules.map(|_| None);
    fixpoint(&grammar.uses(), |rule| {
        let alternatives = grammar.rules[rule].alternatives.iter();
        let cost = alternatives
            .filter_map(|alternative| least_cost(&alternative.body, &costs))
            .min()
            .map(|cost| cost.saturating_add(rule_cost));
        std::mem::replace(&mut costs[rule], cost) != cost
    });
    costs
}

fn least_cost(expr: &Expr, rules: &IdVec<RuleId, Option<u64>>) -> Option<u64> {
    let mut parts = expr.parts().iter().map(|part| least_cost(part, rules));
    match &expr.kind {
        ExprKind::Symbol(Atom::Token(_)) => Some(1),
        ExprKind::Symbol(Atom::Rule(rule)) => rules[*rule],
        ExprKind::Repeat(_, Repetition::Optional | Repetition::ZeroOrMore) => Some(0),
        ExprKind::Choice(_) => parts.flatten().min(),
        _ => parts.try_fold(0, |sum: u64, part| Some(sum.saturating_add(part?))),
    }
}

fn check_finishing(grammar: &Grammar, severity: Severity, diagnostics: &mut Diagnostics) {
    let sizes = least_costs(grammar, 1);
    // Only the rules that wait on each other are the cause; their users just inherit it.
    let waits_on: Graph<RuleId> = (grammar.uses().entries())
        .map(|(rule, used)| {
            used.iter().copied().filter(|&used| sizes[rule].is_none() && sizes[used].is_none()).collect()
        })
        .collect();
    for members in cycles(&waits_on) {
        let names = list(members.iter().map(|&rule| &grammar.rules[rule].name));
        let endless = Diagnostic::error(grammar.rules[members[0]].span, format!("no input can finish {names}"));
        diagnostics.push(
            Diagnostic { severity, ..endless }
                .label("every alternative leads back here")
                .help("add an alternative that ends the recursion"),
        );
    }
    let too_large = sizes.entries().filter(|(_, size)| **size > Some(LARGEST_SMALLEST_TREE));
    if let Some((rule, _)) = too_large.min_by_key(|(_, size)| **size) {
        let rule = &grammar.rules[rule];
        let message = format!("even the smallest tree of `{}` has more than {LARGEST_SMALLEST_TREE} parts", rule.name);
        diagnostics.push(Diagnostic::error(rule.span, message));
    }
}

/// Each round of a repetition, and each try, has to take input.
fn check_progress(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let lengths = least_costs(grammar, 0);
    for (_, rule) in grammar.plain_rules() {
        let mut pending: Vec<&Expr> = rule.alternatives.iter().map(|alternative| &alternative.body).collect();
        while let Some(expr) = pending.pop() {
            let fault = match &expr.kind {
                ExprKind::Repeat(inner, Repetition::ZeroOrMore | Repetition::OneOrMore) => {
                    empty_part(inner, &lengths).map(|empty| endless_repetition(grammar, expr, empty))
                }
                ExprKind::Try(inner) if least_cost(inner, &lengths) == Some(0) => Some(
                    Diagnostic::error(expr.span, "this `@try` can match nothing, so it would not tell readings apart")
                        .help("put into it the text that only this reading has, with at least one token"),
                ),
                _ => None,
            };
            match fault {
                Some(fault) => diagnostics.push(fault),
                None => pending.extend(expr.parts()),
            }
        }
    }
}

fn endless_repetition(grammar: &Grammar, repetition: &Expr, empty: &Expr) -> Diagnostic {
    let because =
        |cause: &str| Diagnostic::error(repetition.span, format!("this repetition would never end, because {cause}"));
    let ExprKind::Symbol(Atom::Rule(rule)) = empty.kind else {
        return because("conditions alone can make a round of it")
            .related(empty.span, "takes no input")
            .help("make each round match at least one token");
    };
    let rule = &grammar.rules[rule];
    because(&format!("`{}` can match nothing", rule.name))
        .related(rule.span, "can match nothing")
        .help(format!("make `{}` match at least one token", rule.name))
}

/// A rule or a condition that `expr` can go through while matching nothing.
fn empty_part<'a>(expr: &'a Expr, lengths: &IdVec<RuleId, Option<u64>>) -> Option<&'a Expr> {
    match &expr.kind {
        _ if least_cost(expr, lengths) != Some(0) => None,
        ExprKind::Symbol(Atom::Rule(_)) | ExprKind::Condition(_) => Some(expr),
        _ => expr.parts().iter().find_map(|part| empty_part(part, lengths)),
    }
}

fn check_starts(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let shapes = Shapes::of(grammar);
    for &start in &grammar.starts {
        let rule = &grammar.rules[start];
        if !shapes.yields_one_node(start) {
            diagnostics.push(
                Diagnostic::error(
                    rule.span,
                    format!("the start rule `{}` must make a node, to be the root of the tree", rule.name),
                )
                .help("drop the leading `_` or the `-> _`, or name another rule as `start` in `[grammar]`"),
            );
        }
    }
    for name in grammar.examples.iter().filter_map(|example| example.start.as_ref()) {
        if grammar.start_named(&name.value).is_none() {
            let unknown = Diagnostic::error(name.span, format!("`{}` is not an entry point", name.value));
            diagnostics.push(unknown.help("list it under `start` in `[grammar]`"));
        }
    }
}

fn warn_of_unused(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    let mut mentioned = TokenSet::default();
    let mut mention = |atom| {
        if let Atom::Token(token) = atom {
            mentioned.insert(token);
        }
    };
    for rule in grammar.rules.iter() {
        if !rule.is_used && rule.name == rule.plain_name() && grammar.own_text.contains(rule.span) {
            diagnostics.push(Diagnostic::warning(rule.span, format!("rule `{}` is never used", rule.name)));
        }
        for alternative in &rule.alternatives {
            alternative.body.walk(&mut |expr| match &expr.kind {
                ExprKind::Symbol(atom) => mention(*atom),
                ExprKind::Condition(condition) => condition.symbols().iter().for_each(|(atom, _)| mention(*atom)),
                _ => {}
            });
        }
    }
    for (id, token) in grammar.tokens.entries() {
        let is_own = (token.pattern.is_some() || token.is_external) && grammar.own_text.contains(token.span);
        if is_own && !token.skip && !token.invalid && !mentioned.contains(id) {
            let unused = Diagnostic::warning(token.span, format!("token `{}` is never used", token.spelling));
            diagnostics
                .push(unused.help("if the parser should ignore it, add `skip = true`; to reject it, `invalid = true`"));
        }
    }
}
