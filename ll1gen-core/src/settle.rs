//! Rewrites and analyses a grammar, and does so again with some leeway if that removes conflicts.

use crate::analysis::{self, Analysis};
use crate::bnf::Level;
use crate::diagnostic::{Diagnostics, Failed};
use crate::grammar::{Grammar, RuleId};
use crate::lexer::Contextual;
use crate::rewrite::{self, Leeway, Rewriting};
use crate::support::sorted::SortedSet;

struct Candidate {
    rewriting: Rewriting,
    analysis: Analysis,
    warnings: Diagnostics,
}

pub fn settle(
    grammar: &Grammar,
    contextual: &Contextual,
    diagnostics: &mut Diagnostics,
) -> Result<(Rewriting, Analysis), Failed> {
    let attempt = |leeway: &Leeway| {
        let mut warnings = Diagnostics::default();
        match rewrite::rewrite(grammar, contextual, leeway, &mut warnings) {
            Ok(rewriting) => Ok(Candidate { analysis: analysis::analyze(rewriting.result()), rewriting, warnings }),
            Err(Failed) => Err(warnings),
        }
    };
    let mut best = attempt(&Leeway::default()).map_err(|errors| {
        diagnostics.append(errors);
        Failed
    })?;
    analysis::check_conditions(best.rewriting.expanded(), diagnostics)?;
    let count = |attempt: &Candidate| attempt.analysis.conflicts().count();
    if count(&best) > 0 && has_operands_elsewhere(grammar, &best.rewriting) {
        let plain = attempt(&Leeway { has_plain_operands: true, ..Leeway::default() });
        best = plain.ok().filter(|plain| count(plain) == 0).unwrap_or(best);
    }
    let greedy_first = greedy_rules(&best);
    if !greedy_first.is_empty() {
        let greedy = attempt(&Leeway { greedy_first, ..Leeway::default() });
        best = greedy.ok().filter(|greedy| count(greedy) < count(&best)).unwrap_or(best);
    }
    diagnostics.append(best.warnings);
    Ok((best.rewriting, best.analysis))
}

/// The rules in which factoring has made a conflict of a token that they are greedy for.
fn greedy_rules(Candidate { rewriting, analysis, .. }: &Candidate) -> SortedSet<RuleId> {
    let mut rules = SortedSet::new();
    for (id, token, cell) in analysis.conflicts() {
        let nonterminal = &rewriting.result().nonterminals[id];
        if nonterminal.greedy.contains(token) {
            rules.extend(
                cell.rivals.iter().map(|&index| nonterminal.productions[index].origin.rule).chain([nonterminal.rule]),
            );
        }
    }
    rules
}

/// Whether an operator has its operand in another rule. Marking that copies the rule, and a copy can be in the way of factoring.
fn has_operands_elsewhere(grammar: &Grammar, rewriting: &Rewriting) -> bool {
    let bnf = rewriting.result();
    let mut operands =
        bnf.nonterminals.iter().flat_map(|it| it.calls()).filter(|call| matches!(call.level, Level::Operand(_)));
    operands.any(|call| grammar.rules[call.origin.rule].plain != bnf.nonterminals[call.target].plain)
}
