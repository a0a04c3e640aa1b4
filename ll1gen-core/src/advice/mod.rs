//! Explains the cells that nothing decides, one diagnostic for each cause, with fixes that have been tried.

mod changes;
mod clashes;
mod examples;
mod explain;
mod proposals;
mod sentences;
mod trial;

use crate::analysis::Analysis;
use crate::bnf::{Bnf, NonterminalId};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TokenId};
use crate::rewrite::Rewriting;
use crate::sources::Sources;
use crate::spec::Spec;
use crate::support::sort::Sort;
use clashes::Clash;
use proposals::Adviser;

/// Each explanation searches the whole grammar.
const MOST_EXPLAINED: usize = 50;

/// A spec, and what the stages up to the table have made of it.
pub struct Subject<'a> {
    pub sources: &'a Sources,
    pub spec: &'a Spec,
    pub grammar: &'a Grammar,
    pub rewriting: &'a Rewriting,
    pub analysis: &'a Analysis,
}

/// One cause, and the cells that it spoils.
#[derive(Debug)]
pub struct Conflict {
    pub cells: Vec<(NonterminalId, TokenId)>,
    pub diagnostic: Diagnostic,
}

/// The kind of each conflict and an example, for a grammar that is not rewritten in full.
pub fn describe(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis) -> Vec<Conflict> {
    let clashes = clashes::find(bnf, analysis).into_iter().take(MOST_EXPLAINED);
    clashes
        .map(|clash| Conflict { diagnostic: explain::explain(grammar, bnf, analysis, &clash).0, cells: clash.cells })
        .collect()
}

pub fn conflicts(subject: &Subject) -> Vec<Conflict> {
    let mut clashes: Vec<Clash> = clashes::find(subject.rewriting.result(), subject.analysis);
    if clashes.is_empty() {
        return Vec::new();
    }
    clashes.truncate(MOST_EXPLAINED);
    let mut adviser = Adviser::new(subject, &clashes);
    let mut advice: Vec<_> = clashes.iter().map(|clash| Some(adviser.advise(clash))).collect();

    // A conflict is held back if the fix for another cures it, and its own does not return the favour.
    let cured: Vec<Vec<usize>> = advice.iter().flatten().map(|it| it.cures.clone()).collect();
    let mut order: Vec<usize> = (0..clashes.len()).collect();
    order.order_by(|&index| {
        (advice[index].as_ref().is_some_and(|it| !it.has_fix), std::cmp::Reverse(cured[index].len()))
    });
    let mut found = Vec::new();
    for index in order {
        let Some(own) = advice[index].take() else { continue };
        let held: Vec<usize> = cured[index].iter().copied().filter(|&other| advice[other].take().is_some()).collect();
        let diagnostic = match held.len() {
            0 => own.diagnostic,
            1 => own.diagnostic.note("one more conflict follows from this one, and is not shown"),
            count => own.diagnostic.note(format!("{count} more conflicts follow from this one, and are not shown")),
        };
        let cells = [index].iter().chain(&held).flat_map(|&each| &clashes[each].cells).copied().collect();
        found.push(Conflict { cells, diagnostic });
    }
    found.order_by(|conflict| conflict.diagnostic.span);
    found
}
