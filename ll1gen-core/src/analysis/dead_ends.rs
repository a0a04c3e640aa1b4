//! Warns where `greedy` always takes a token that an alternative needs next.

use super::{Analysis, Resolution};
use crate::bnf::choice::Choice;
use crate::bnf::{Bnf, Level, Production, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, list};
use crate::grammar::{Grammar, TokenSet};
use crate::support::graph::fixpoint;

pub fn warn(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let taken = analysis.table.map(|row| {
        let greedy = row.cells.iter().filter(|(_, cell)| cell.resolved_by == Some(Resolution::Greedy));
        greedy
            .filter(|(_, cell)| matches!(cell.choice, Some(Choice::Take(_))))
            .map(|(&token, _)| token)
            .collect::<TokenSet>()
    });
    // The tokens that each nonterminal never ends before. The sets start full and shrink.
    let all: TokenSet = taken.iter().flat_map(TokenSet::iter).collect();
    let mut never_before = bnf.nonterminals.map(|_| all.clone());
    fixpoint(&bnf.call_graph(), |id| {
        let ends = bnf.nonterminals[id].productions.iter().map(|production| {
            match production.symbols.iter().rfind(|symbol| symbol.origin().is_some()) {
                None => taken[id].clone(),
                Some(Symbol::Call(call)) if !matches!(call.level, Level::Operand(_)) => {
                    never_before[call.target].clone()
                }
                Some(_) => TokenSet::default(),
            }
        });
        let common = ends.fold(never_before[id].clone(), |common, end| common.intersection(&end));
        std::mem::replace(&mut never_before[id], common.clone()) != common
    });

    for Production { symbols, .. } in bnf.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
        analysis.sets.for_each_call(symbols, |_, call, rest| {
            let needs_token = !rest.nullable && !rest.tokens.is_empty();
            if call.level == Level::Any && needs_token && rest.tokens.without(&never_before[call.target]).is_empty() {
                let tokens = list(rest.tokens.iter().map(|token| grammar.written(token)));
                let warning =
                    Diagnostic::warning(call.origin.span, "`greedy` keeps this alternative from ever finishing")
                        .label(format!("this always takes the {tokens} that must come after it"))
                        .help("use a rule here that cannot go on with that token");
                diagnostics.push(warning);
            }
        });
    }
}
