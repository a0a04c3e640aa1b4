//! Left factoring, as a subset construction over *readings*.
//!
//! A reading is what is left of one way to parse the input. Readings that begin
//! with the same symbol read it together; where they overlap in another way, the
//! nonterminal at the head of one is replaced by its productions. Each set of
//! readings becomes a nonterminal, and meeting a set again closes a loop.
//!
//! This need not end, so each overlap is a separate attempt with a budget. One
//! that fails leaves no trace, and the conflict is reported as it was written.

mod attempt;
mod conditions;
mod overlap;
mod reading;

use super::{Leeway, Pass};
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, NonterminalId, Production};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::Grammar;
use attempt::{Attempt, Extent, Factored, GaveUp};
use overlap::Overlaps;
use std::collections::HashSet;

/// Merging an overlap can uncover one in the callers, for the next round.
const MOST_ROUNDS: usize = 16;
/// The symbols that one pass may copy.
const WORK_PER_PASS: usize = 3_000_000;
/// The nonterminals that one pass may add.
const STATES_PER_PASS: usize = 10_000;

/// Returns whether anything changed.
pub fn factor(
    bnf: &mut Bnf,
    grammar: &Grammar,
    (pass, leeway): (Pass, &Leeway),
    work: &mut usize,
    diagnostics: &mut Diagnostics,
) -> bool {
    let mut changed = conditions::merge(bnf);
    let mut factored = Factored::new(bnf.clone(), WORK_PER_PASS, STATES_PER_PASS);
    let mut hopeless: HashSet<(NonterminalId, Vec<Production>)> = HashSet::new();
    for _ in 0..MOST_ROUNDS {
        // A round reads `bnf` and writes `factored`, so that the sets stay true throughout.
        let sets = Sets::of_columns(bnf);
        let overlaps = Overlaps::new(bnf, &sets, pass, leeway);
        let mut round_changed = false;
        for (root, nonterminal) in bnf.nonterminals.entries() {
            let mut productions = Vec::new();
            for group in overlaps.groups(&nonterminal.productions) {
                let key = (root, group);
                if !overlaps.needs_work(root, &key.1) || hopeless.contains(&key) {
                    productions.extend(key.1);
                    continue;
                }
                let mut attempt = |extent| Attempt::new(&overlaps, grammar, &mut factored, root, extent).run(&key.1);
                match attempt(Extent::Whole).or_else(|why| {
                    if key.1.len() > 1 && why == GaveUp::Conflict { attempt(Extent::SharedPart) } else { Err(why) }
                }) {
                    // The overlap is in what the productions do not share.
                    Ok(result) if result == key.1 => {
                        productions.extend(result);
                        hopeless.insert(key);
                    }
                    Ok(result) => {
                        round_changed = true;
                        productions.extend(result);
                    }
                    Err(why) => {
                        if why == GaveUp::OverBudget {
                            let message =
                                format!("factoring `{}` takes too much work", grammar.rules[nonterminal.rule].name);
                            diagnostics.push(
                                Diagnostic::warning(key.1[0].origin.span, message)
                                    .label("this overlap is left as it is"),
                            );
                        }
                        productions.extend(key.1.clone());
                        hopeless.insert(key);
                    }
                }
            }
            factored.bnf.nonterminals[root].productions = productions;
        }
        if !round_changed {
            break;
        }
        changed = true;
        conditions::merge(&mut factored.bnf);
        *bnf = factored.bnf.clone();
    }
    *work = WORK_PER_PASS - factored.work_left;
    changed
}
