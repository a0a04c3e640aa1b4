//! Removes left recursion, direct and indirect, by the left-corner transform.
//!
//! For a goal `A` and each `X` that is left-recursive with it, a tail means "an
//! `X` has been read, on the way to an `A`". With one rule this is the classroom
//! recipe, `A -> β A'` and `A' -> α A' | ε`. All nodes that a tail closes begin
//! where the goal does, so that position is its one parameter.

use super::recursion_check::rule_names;
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, Call, Level, Mark, NonterminalId, Origin, Production, Slot, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::Grammar;
use crate::support::graph::{cycles, membership};

/// Where the goal began.
pub const START: Slot = Slot(0);

/// Each goal gets a copy of all the rules that are left-recursive with it.
const MOST_SYMBOLS: usize = 200_000;

/// The nonterminal that a production begins with.
pub fn head_of(production: &Production) -> Option<NonterminalId> {
    Some(production.symbols.iter().find(|symbol| !symbol.is_mark())?.call()?.target)
}

/// `production` with [`START`] as its parameter, in place of the save that it may begin with.
fn from_start(production: &Production) -> Production {
    let mut production = production.clone();
    if production.symbols.first() == Some(&Symbol::Mark(Mark::Save(START))) {
        production.symbols.remove(0);
    } else {
        production.symbols.iter_mut().for_each(|symbol| symbol.for_each_slot(|slot| slot.0 += 1));
    }
    production
}

/// What is left of a production once its head has been read from [`START`].
pub fn after_head(production: &Production) -> Production {
    let mut production = from_start(production);
    production.symbols.remove(0);
    production
}

pub fn ending_in(mut production: Production, call: Call) -> Production {
    production.symbols.push(Symbol::Call(call));
    production
}

pub fn remove(bnf: &mut Bnf, grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<bool, Failed> {
    let corners = Sets::of(bnf).left_corners(bnf);
    let components = cycles(&corners);
    let component_of = membership(&corners, &components);
    let mut is_goal = bnf.nonterminals.map(|_| false);
    bnf.starts.iter().for_each(|&start| is_goal[start] = true);
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for production in &nonterminal.productions {
            let is_recursive = head_of(production)
                .is_some_and(|head| component_of[head].is_some() && component_of[head] == component_of[id]);
            for call in production.symbols.iter().filter_map(Symbol::call).skip(usize::from(is_recursive)) {
                is_goal[call.target] = true;
            }
        }
    }

    let original = bnf.clone();
    let mut symbols = 0;
    for members in &components {
        let productions = members.iter().flat_map(|&id| &original.nonterminals[id].productions);
        let size: usize = productions.map(|production| production.symbols.len() + 1).sum();
        for &goal in members.iter().filter(|&&id| is_goal[id]) {
            symbols += size;
            if symbols > MOST_SYMBOLS {
                let names = rule_names(grammar, &original, members);
                let message =
                    format!("removing the left recursion of {names} would take more than {MOST_SYMBOLS} symbols");
                let span = grammar.rules[original.nonterminals[goal].rule].span;
                return Err(diagnostics.fail(Diagnostic::error(span, message).help("write some of them with `*`")));
            }
            transform(bnf, &original, grammar, goal, members);
        }
    }
    Ok(!components.is_empty())
}

fn transform(bnf: &mut Bnf, original: &Bnf, grammar: &Grammar, goal: NonterminalId, members: &[NonterminalId]) {
    let mut tail = original.nonterminals[goal].helper(1);
    for member in members.iter().map(|&id| &original.nonterminals[id]) {
        tail.greedy.add_all(&member.greedy);
        tail.lookahead = tail.lookahead.max(member.lookahead);
    }
    let origin = Origin { rule: tail.rule, span: grammar.rules[tail.rule].span };
    let tails: Vec<NonterminalId> = members.iter().map(|_| bnf.nonterminals.push(tail.clone())).collect();
    let tail_of = |id: NonterminalId| members.binary_search(&id).ok().map(|index| tails[index]);

    bnf.nonterminals[goal].productions.clear();
    for (&member, &target) in members.iter().zip(&tails) {
        let call = Call { target, arguments: vec![START], level: Level::Any, origin };
        for production in &original.nonterminals[member].productions {
            let (owner, body) = match head_of(production).and_then(tail_of) {
                Some(after_corner) => (after_corner, after_head(production)),
                None => {
                    let mut first = from_start(production);
                    first.symbols.insert(0, Symbol::Mark(Mark::Save(START)));
                    (goal, first)
                }
            };
            bnf.nonterminals[owner].productions.push(ending_in(body, call.clone()));
        }
    }
    if let Some(done) = tail_of(goal) {
        bnf.nonterminals[done].productions.push(Production::new(Vec::new(), origin));
    }
}
