//! Turns a production into the steps that a parser takes.

use super::calls::Calls;
use super::{Call, CallKind, ContextTable, Step};
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Mark, NonterminalId, Production, Slot, Symbol};
use crate::grammar::shape::Shapes;
use crate::runtime::lexing::gap::Contexts;
use crate::support::sorted::SortedSet;

pub struct Lowering<'a> {
    pub bnf: &'a Bnf,
    pub analysis: &'a Analysis,
    pub calls: &'a Calls,
    pub shapes: Shapes<'a>,
    pub contexts: ContextTable,
}

impl Lowering<'_> {
    /// For each token of `production`, what the lexer is to try after it.
    fn contexts(&mut self, owner: NonterminalId, production: &Production) -> Vec<Contexts> {
        let (Analysis { sets, follow, .. }, mut found) =
            (self.analysis, vec![Contexts::NONE; production.symbols.len()]);
        if self.bnf.has_contextual_tokens() {
            sets.for_each_symbol(&production.symbols, |index, symbol, rest| {
                if matches!(symbol, Symbol::Token(..)) {
                    found[index] = self.contexts.add(&self.bnf.contextual.context(&sets.then(rest, &follow[owner])));
                }
            });
        }
        found
    }

    /// `is_chosen`: the parser comes here only by a token that `production` can begin with.
    pub fn steps(&mut self, owner: NonterminalId, production: &Production, is_chosen: bool) -> Vec<Step> {
        let contexts = self.contexts(owner, production);
        let mut steps: Vec<Step> = Vec::new();
        for (index, symbol) in production.symbols.iter().enumerate() {
            steps.push(match symbol {
                Symbol::Token(token, _) => Step::Token(*token, contexts[index]),
                Symbol::Require(_) if is_chosen && steps.iter().all(|step| matches!(step, Step::Mark(_))) => continue,
                Symbol::Require(condition) => Step::Require(condition.barred.clone()),
                Symbol::Call(call) => Step::Call(Call {
                    target: call.target,
                    arguments: call.arguments.clone(),
                    level: call.level,
                    kind: self.calls.kind(owner, production, call),
                }),
                Symbol::Mark(Mark::Field { field, from, to: None }) if self.is_one_child(&steps, *from) => {
                    Step::TagLast(*field)
                }
                Symbol::Mark(mark) => Step::Mark(*mark),
                Symbol::Forbid(rule, power) => {
                    Step::Forbid(self.analysis.forbidden(self.bnf, *rule, *power, &production.symbols[index + 1..]))
                }
            });
        }
        let read: SortedSet<Slot> = steps.iter().flat_map(slots_read).collect();
        steps.retain(|step| !matches!(step, Step::Mark(Mark::Save(slot)) if !read.contains(slot)));
        steps
    }

    /// Whether `steps` have made exactly one child since they saved `from`.
    fn is_one_child(&self, steps: &[Step], from: Slot) -> bool {
        let Some((last, before)) = steps.split_last() else { return false };
        let makes_one = match last {
            Step::Token(..) => true,
            Step::Call(call) => {
                let callee = &self.bnf.nonterminals[call.target];
                call.kind != CallKind::Jump && !callee.is_helper && self.shapes.single_kinds(callee.rule).is_some()
            }
            _ => false,
        };
        let keeps_position = |step: &&Step| {
            matches!(step, Step::TagLast(_)) || matches!(step, Step::Mark(mark) if !mark.moves_position())
        };
        makes_one && before.iter().rev().take_while(keeps_position).any(|step| *step == Step::Mark(Mark::Save(from)))
    }
}

fn slots_read(step: &Step) -> Vec<Slot> {
    match step {
        Step::Call(call) => call.arguments.clone(),
        Step::Mark(Mark::Close { from, at: end, .. } | Mark::Field { from, to: end, .. }) => {
            [*from].into_iter().chain(*end).collect()
        }
        _ => Vec::new(),
    }
}
