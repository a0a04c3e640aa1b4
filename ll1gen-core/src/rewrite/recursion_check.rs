//! Refuses the kinds of recursion that no rewriting can remove.

use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, NonterminalId, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, list};
use crate::grammar::{Grammar, RuleId};
use crate::support::graph::{Graph, cycles, membership};
use crate::support::sorted::SortedSet;

pub fn check(grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) -> Result<(), Failed> {
    let sets = Sets::of(bnf);
    check_cycles(grammar, bnf, &sets, diagnostics);
    diagnostics.check()?;
    check_hidden_left_recursion(grammar, bnf, &sets, diagnostics);
    diagnostics.check()
}

/// The author's rules behind these nonterminals, for a message.
pub fn rule_names(grammar: &Grammar, bnf: &Bnf, members: &[NonterminalId]) -> String {
    let rules: SortedSet<RuleId> = members.iter().map(|&id| bnf.nonterminals[id].rule).collect();
    list(rules.iter().map(|&rule| &grammar.rules[rule].name))
}

/// A rule that can be just itself gives one input endlessly many trees.
fn check_cycles(grammar: &Grammar, bnf: &Bnf, sets: &Sets, diagnostics: &mut Diagnostics) {
    let alone = |id: NonterminalId| {
        bnf.nonterminals[id].productions.iter().flat_map(|production| {
            let solid = production.symbols.iter().filter(|symbol| !sets.is_nullable(symbol)).count();
            let can_be_alone = move |symbol: &&Symbol| solid == usize::from(!sets.is_nullable(symbol));
            production.symbols.iter().filter(can_be_alone).filter_map(Symbol::call)
        })
    };
    let can_be: Graph<NonterminalId> =
        bnf.nonterminals.ids().map(|id| alone(id).map(|call| call.target).collect()).collect();
    for members in cycles(&can_be) {
        let mut links = members.iter().filter_map(|&id| alone(id).find(|call| members.contains(&call.target)));
        let Some(first) = links.next() else { continue };
        let message = format!(
            "a cycle through {} reads no input, so one input has endlessly many trees",
            rule_names(grammar, bnf, &members)
        );
        let cycle = Diagnostic::error(first.origin.span, message)
            .label("this can be all that the rule matches")
            .help("remove this alternative, or make it match at least one more token");
        diagnostics.push(links.take(4).fold(cycle, |cycle, call| cycle.related(call.origin.span, "and so can this")));
    }
}

/// In `a = 'x'? a 'y'`, the number of `a`s that an `x` is inside is known only at the end.
fn check_hidden_left_recursion(grammar: &Grammar, bnf: &Bnf, sets: &Sets, diagnostics: &mut Diagnostics) {
    let corners = sets.left_corners(bnf);
    let component = membership(&corners, &cycles(&corners));
    for (id, nonterminal) in bnf.nonterminals.entries().filter(|(id, _)| component[*id].is_some()) {
        if let Some(span) = nonterminal.attempt {
            let name = &grammar.rules[nonterminal.rule].name;
            diagnostics.push(
                Diagnostic::error(span, format!("this `@try` leads back to `{name}` with no token read"))
                    .help("let it begin after the left operand, as in: e @try('<' type '>') arguments"),
            );
        }
        for production in &nonterminal.productions {
            let leading = sets.leading(&production.symbols);
            let mut recursions =
                leading.iter().skip_while(|symbol| symbol.condition().is_none()).filter_map(Symbol::call);
            if let Some(call) = recursions.find(|call| component[call.target] == component[id]) {
                let name = &grammar.rules[nonterminal.rule].name;
                diagnostics.push(
                    Diagnostic::error(call.origin.span, format!("`{name}` is left-recursive behind a condition"))
                        .label(format!("this leads back to `{name}` with no token read"))
                        .help("put the condition after it, or before the rule's use"),
                );
                continue;
            }
            let mut leading = leading.iter().filter_map(Symbol::call);
            let Some(optional) = leading.next() else { continue };
            if let Some(call) = leading.find(|call| component[call.target] == component[id]) {
                let name = &grammar.rules[nonterminal.rule].name;
                diagnostics.push(
                    Diagnostic::error(call.origin.span, format!("`{name}` is left-recursive behind something that can match nothing"))
                        .label(format!("this leads back to `{name}` with no token read"))
                        .related(optional.origin.span, "when this matches nothing")
                        .help("write two alternatives, one with the optional part and one without; give them levels if both remain"),
                );
            }
        }
    }
}
