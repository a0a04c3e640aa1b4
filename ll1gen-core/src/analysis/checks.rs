//! Finds what is wrong with conditions, tries and contextual tokens, other than a conflict.

use super::row::is_settling_try;
use super::{Analysis, dead_ends, modes};
use crate::bnf::choice::Choice;
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, NonterminalId, Production, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Span, list};
use crate::grammar::{Grammar, TokenSet};
use std::collections::{BTreeMap, BTreeSet};

/// Refuses a condition that holds for no token which could come there. `bnf` is the grammar as written.
pub fn check_conditions(bnf: &Bnf, diagnostics: &mut Diagnostics) -> Result<(), Failed> {
    if bnf.conditions().next().is_none() {
        return Ok(());
    }
    let sets = Sets::of(bnf);
    let follow = sets.follow(bnf);
    // One use of a template or a restricted rule is enough. A rule that nothing can follow is not to blame.
    let mut can_hold: BTreeMap<Span, (bool, &str)> = BTreeMap::new();
    for (id, Production { symbols, .. }) in productions(bnf) {
        sets.for_each_symbol(symbols, |_, symbol, rest| {
            let Some(condition) = symbol.condition() else { return };
            let next = sets.then(rest, &follow[id]);
            let holds = next.is_empty() || !next.without(&sets.barred_by(condition)).is_empty();
            can_hold.entry(condition.origin.span).or_insert((false, &condition.text)).0 |= holds;
        });
    }
    for (span, (_, text)) in can_hold.into_iter().filter(|(_, (holds, _))| !holds) {
        let never = Diagnostic::error(span, format!("the condition `{text}` can never hold"));
        diagnostics.push(never.label("it keeps out every token that could come next"));
    }
    diagnostics.check()
}

/// Checks a grammar that has no conflicts.
pub fn check(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Diagnostics) -> Result<(), Failed> {
    dead_ends::warn(grammar, bnf, analysis, diagnostics);
    modes::warn(grammar, bnf, diagnostics);
    let mut settling = BTreeSet::new();
    for (id, row) in analysis.table.entries() {
        let mut doubtful = TokenSet::default();
        for (_, choice) in &row.branches {
            choice.walk(&mut |choice| match choice {
                Choice::Try { text, .. } if is_settling_try(choice) => settling.extend(bnf.nonterminals[*text].attempt),
                Choice::Peek { context, .. } if context.is_doubtful => _ = doubtful.add_all(&context.tokens),
                _ => {}
            });
        }
        if !doubtful.is_empty() {
            diagnostics.push(doubtful_lookahead(grammar, bnf, id, &doubtful));
        }
    }
    let tries: BTreeSet<Span> = bnf.nonterminals.iter().filter_map(|nonterminal| nonterminal.attempt).collect();
    for &span in tries.difference(&settling).filter(|&&span| grammar.own_text.contains(span)) {
        let idle =
            Diagnostic::warning(span, "this `@try` settles nothing").label("no other reading can begin as this does");
        diagnostics.push(idle.help("write what is in it without `@try`"));
    }
    for (id, production) in productions(bnf) {
        check_nonassoc(grammar, bnf, analysis, (id, production), diagnostics);
    }
    diagnostics.check()
}

fn productions(bnf: &Bnf) -> impl Iterator<Item = (NonterminalId, &Production)> {
    bnf.nonterminals.entries().flat_map(|(id, nonterminal)| nonterminal.productions.iter().map(move |it| (id, it)))
}

fn doubtful_lookahead(grammar: &Grammar, bnf: &Bnf, id: NonterminalId, tokens: &TokenSet) -> Diagnostic {
    let rule = &grammar.rules[bnf.nonterminals[id].rule];
    let own = tokens.intersection(&bnf.contextual.tokens);
    let own = list(own.iter().map(|token| grammar.written(token)));
    Diagnostic::error(
        rule.span,
        format!("the `lookahead` of `{}` cannot tell whether to lex the contextual {own}", rule.name),
    )
    .label("it looks past the rule's end, and that depends on where the rule is used")
    .help("settle the choice with `@try`, or give each use its own rule")
}

/// Whether an operator of a `nonassoc` level can come next depends on the operands before it, which the lexer does not know.
fn check_nonassoc(
    grammar: &Grammar,
    bnf: &Bnf,
    analysis: &Analysis,
    (id, production): (NonterminalId, &Production),
    diagnostics: &mut Diagnostics,
) {
    for (index, symbol) in production.symbols.iter().enumerate() {
        let &Symbol::Forbid(rule, power) = symbol else { continue };
        let rest = &production.symbols[index + 1..];
        let forbidden = analysis.forbidden(bnf, rule, power, rest);
        let loops = rest.iter().filter_map(Symbol::call).map(|call| &analysis.table[call.target]);
        let mut branches = loops.flat_map(|row| &row.branches).filter(|(token, _)| forbidden.contains(*token));
        if let Some((token, _)) = branches.find(|(_, choice)| choice.has(|it| matches!(it, Choice::Try { .. }))) {
            let message = format!(
                "a `@try` chooses an operator at `{}`, which a `nonassoc` level also has",
                grammar.written(*token)
            );
            diagnostics.push(Diagnostic::error(production.origin.span, message).help("make this level `left`"));
        }
        let acceptable = analysis.sets.then(&analysis.sets.first_of(rest), &analysis.follow[id]).without(&forbidden);
        let context = bnf.contextual.context(&acceptable.union(&forbidden));
        let mut in_doubt = context.iter().filter(|&token| forbidden.contains(token));
        if let Some(token) = in_doubt.find(|&token| {
            bnf.contextual.neighbours_of(token).intersects(&acceptable.intersection(&bnf.contextual.tokens))
                || bnf.contextual.tokens.contains(token) && can_stand_in(grammar, bnf, token, &acceptable)
        }) {
            let message = format!(
                "the lexer cannot tell exactly where the `nonassoc` operator `{}` may stand",
                grammar.written(token)
            );
            diagnostics.push(
                Diagnostic::error(production.origin.span, message)
                    .label("after this it may not, and a contextual token would then change how its text is cut")
                    .help("make this level `left`"),
            );
        }
    }
}

/// Whether the text of the contextual `token` can begin with another that is acceptable.
fn can_stand_in(grammar: &Grammar, bnf: &Bnf, token: crate::grammar::TokenId, acceptable: &TokenSet) -> bool {
    let others = bnf.contextual.neighbours_of(token).intersection(acceptable);
    let rivals = bnf.contextual.rivals_of(&[token].into_iter().collect());
    others.iter().any(|other| !rivals.contains(other) || grammar.tokens[other].literal().is_none())
}
