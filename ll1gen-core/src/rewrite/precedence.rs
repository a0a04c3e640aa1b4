//! Splits a rule with levels into an operand and a loop over operators:
//!
//! ```text
//! e  -> e_operand e'
//! e' -> '+' e e' | '*' e e' | ε
//! ```
//!
//! Each production of `e'` is guarded by its operator's power, and each operand
//! says which powers it takes in. That is precedence climbing, as a grammar.

use super::left_recursion::{START, after_head, ending_in, head_of};
use super::recursion_check::rule_names;
use super::{Leeway, operands};
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, Call, Level, Mark, NonterminalId, Origin, Production, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::Grammar;
use crate::spec::Associativity;
use crate::support::graph::cycles;

pub fn split(bnf: &mut Bnf, grammar: &Grammar, leeway: &Leeway, diagnostics: &mut Diagnostics) -> Result<bool, Failed> {
    let has_levels = |bnf: &Bnf, id: NonterminalId| {
        let nonterminal = &bnf.nonterminals[id];
        !nonterminal.is_helper && !grammar.rules[nonterminal.rule].levels.is_empty()
    };
    let ranked: Vec<NonterminalId> = bnf.nonterminals.ids().filter(|&id| has_levels(bnf, id)).collect();
    if ranked.is_empty() {
        return Ok(false);
    }
    operands::mark(bnf, grammar, &ranked, leeway);
    for &id in &ranked {
        split_rule(bnf, grammar, id);
    }
    for members in cycles(&Sets::of(bnf).left_corners(bnf)) {
        if let Some(&id) = members.iter().find(|&&id| has_levels(bnf, id)) {
            diagnostics.push(unranked_recursion(bnf, grammar, id, &members));
        }
    }
    diagnostics.check().map(|()| true)
}

fn unranked_recursion(bnf: &Bnf, grammar: &Grammar, id: NonterminalId, members: &[NonterminalId]) -> Diagnostic {
    let rule = &grammar.rules[bnf.nonterminals[id].rule];
    let productions = members.iter().flat_map(|&member| &bnf.nonterminals[member].productions);
    let culprit = productions.into_iter().find(|production| head_of(production) == Some(id));
    Diagnostic::error(
        culprit.map_or(rule.span, |production| production.origin.span),
        format!("`{}` has levels of precedence, but this operator is in none", rule.name),
    )
    .label(format!("left recursion through {}", rule_names(grammar, bnf, members)))
    .help(format!(
        "make it an alternative of a level of `{0}` that starts with `{0}`: {{ left = \"{0} ...\" }}",
        rule.name
    ))
}

fn split_rule(bnf: &mut Bnf, grammar: &Grammar, id: NonterminalId) {
    let rule_id = bnf.nonterminals[id].rule;
    let rule = &grammar.rules[rule_id];
    let origin = Origin { rule: rule_id, span: rule.span };
    let (mut operand, mut tail) = (bnf.nonterminals[id].helper(0), bnf.nonterminals[id].helper(1));
    operand.name = format!("{}_operand", rule.name.trim_end_matches('\''));
    let (operand_id, tail_id) = (bnf.nonterminals.push(operand), NonterminalId(bnf.nonterminals.len() as u32));
    let again = Call { target: tail_id, arguments: vec![START], level: Level::Inherited, origin };

    let mut operands = Vec::new();
    for (production, alternative) in
        std::mem::take(&mut bnf.nonterminals[id].productions).into_iter().zip(&rule.alternatives)
    {
        let Some(level) = alternative.level.filter(|_| head_of(&production) == Some(id)) else {
            operands.push(production);
            continue;
        };
        let power = operands::power_of(rule, level);
        let mut operator = Production { guard: Some(power), ..after_head(&production) };
        operator
            .symbols
            .extend((rule.levels[level] == Associativity::Nonassoc).then_some(Symbol::Forbid(rule_id, power)));
        tail.productions.push(ending_in(operator, again.clone()));
    }
    if tail.productions.is_empty() {
        bnf.nonterminals[id].productions = operands;
        return;
    }
    tail.productions.push(Production::new(Vec::new(), origin));
    bnf.nonterminals.push(tail);
    bnf.nonterminals[operand_id].productions = operands;
    let symbols =
        vec![Symbol::Mark(Mark::Save(START)), Symbol::Call(Call::plain(operand_id, origin)), Symbol::Call(again)];
    bnf.nonterminals[id].productions = vec![Production::new(symbols, origin)];
}
