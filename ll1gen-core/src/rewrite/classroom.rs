//! The textbook's two algorithms and no more, a step at a time. The result is only shown, so it has no marks.

use super::{Rewriting, tidy};
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, Call, NonterminalId, Production, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::Grammar;
use crate::support::graph::cycles;
use crate::support::ids::Id;
use crate::support::sort::Sort;

/// Substitution can double a grammar with each rule, and every step is kept.
const MOST_SYMBOLS: usize = 1_000_000;

pub fn classroom(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Rewriting, Failed> {
    let mut lesson = Lesson { grammar, rewriting: Rewriting::as_written(grammar) };
    let all = lesson.rewriting.steps[0].1.nonterminals.iter_mut().flat_map(|nonterminal| &mut nonterminal.productions);
    all.for_each(|production| production.symbols.retain(|symbol| !symbol.is_mark()));
    lesson.remove_left_recursion().and_then(|()| lesson.factor()).map_err(|id| {
        let message = format!("the textbook's rewriting would take more than {MOST_SYMBOLS} symbols to show");
        let place = grammar.rules[lesson.rewriting.result().nonterminals[id].rule].span;
        diagnostics.fail(Diagnostic::error(place, message).help("leave out `--classroom`"))
    })?;
    Ok(lesson.rewriting)
}

struct Lesson<'a> {
    grammar: &'a Grammar,
    rewriting: Rewriting,
}

fn starts_with(production: &Production, id: NonterminalId) -> bool {
    production.symbols.first().and_then(Symbol::call).is_some_and(|call| call.target == id)
}

fn joined(production: &Production, first: &[Symbol], second: &[Symbol]) -> Production {
    Production::new([first, second].concat(), production.origin)
}

/// Each step fails with the nonterminal at which the grammar has grown too large.
impl Lesson<'_> {
    /// A step numbers the nonterminals anew, and leaves their names.
    fn id(&self, name: &str) -> NonterminalId {
        NonterminalId::new(
            self.rewriting.result().nonterminals.iter().position(|it| it.name == name).expect("none is dropped"),
        )
    }

    fn step(&mut self, title: String, id: NonterminalId, change: impl FnOnce(&mut Bnf)) -> Result<(), NonterminalId> {
        let mut bnf = self.rewriting.result().clone();
        let known = bnf.nonterminals.len();
        change(&mut bnf);
        self.rewriting.work += bnf.symbols().count();
        if self.rewriting.work > MOST_SYMBOLS {
            return Err(id);
        }
        tidy::finish(&mut bnf, self.grammar, known);
        self.rewriting.steps.push((title, bnf));
        Ok(())
    }

    fn remove_left_recursion(&mut self) -> Result<(), NonterminalId> {
        let bnf = self.rewriting.result();
        if cycles(&Sets::of(bnf).left_corners(bnf)).is_empty() {
            return Ok(());
        }
        let order: Vec<String> =
            bnf.nonterminals.iter().filter(|it| it.attempt.is_none()).map(|it| it.name.clone()).collect();
        for (position, name) in order.iter().enumerate() {
            order[..position].iter().try_for_each(|earlier| self.substitute(earlier, name))?;
            self.remove_direct_recursion(name)?;
        }
        Ok(())
    }

    fn substitute(&mut self, earlier: &str, name: &str) -> Result<(), NonterminalId> {
        let (source, id, all) = (self.id(earlier), self.id(name), &self.rewriting.result().nonterminals);
        let uses = all[id].productions.iter().filter(|production| starts_with(production, source)).count();
        if uses == 0 || uses * all[source].productions.len() > MOST_SYMBOLS {
            return if uses == 0 { Ok(()) } else { Err(id) };
        }
        let substituted = all[id].productions.iter().flat_map(|production| match starts_with(production, source) {
            true => all[source]
                .productions
                .iter()
                .map(|head| joined(production, &head.symbols, &production.symbols[1..]))
                .collect(),
            false => vec![production.clone()],
        });
        let productions = substituted.collect();
        self.step(format!("Substitute {earlier} in {name}"), id, |bnf| bnf.nonterminals[id].productions = productions)
    }

    fn remove_direct_recursion(&mut self, name: &str) -> Result<(), NonterminalId> {
        let id = self.id(name);
        let own = self.rewriting.result().nonterminals[id].clone();
        let (recursive, others): (Vec<_>, Vec<_>) =
            own.productions.iter().partition(|production| starts_with(production, id));
        if recursive.is_empty() || others.is_empty() {
            return Ok(());
        }
        self.step(format!("Remove the direct left recursion of {name}"), id, |bnf| {
            let tail = bnf.nonterminals.push(own.helper(0));
            let call = [Symbol::Call(Call::plain(tail, recursive[0].origin))];
            bnf.nonterminals[id].productions = others.iter().map(|it| joined(it, &it.symbols, &call)).collect();
            // `A -> A` adds no sentence.
            let rounds =
                recursive.iter().filter(|it| it.symbols.len() > 1).map(|it| joined(it, &it.symbols[1..], &call));
            bnf.nonterminals[tail].productions = rounds.chain([joined(recursive[0], &[], &[])]).collect();
        })
    }

    fn factor(&mut self) -> Result<(), NonterminalId> {
        let mut index = 0;
        while let Some(own) = self.rewriting.result().nonterminals.get(index).cloned() {
            let (id, prefix) = (NonterminalId::new(index), longest_shared_prefix(&own.productions));
            if prefix.is_empty() {
                index += 1;
                continue;
            }
            let shown = self.rewriting.result().show_symbols(self.grammar, prefix);
            self.step(format!("Factor {shown} out of {}", own.name), id, |bnf| {
                let rest = bnf.nonterminals.push(own.helper(0));
                let mut productions = Vec::new();
                for production in &own.productions {
                    let Some(suffix) = production.symbols.strip_prefix(prefix) else {
                        productions.push(production.clone());
                        continue;
                    };
                    let call = [Symbol::Call(Call::plain(rest, production.origin))];
                    productions.extend(
                        bnf.nonterminals[rest].productions.is_empty().then(|| joined(production, prefix, &call)),
                    );
                    bnf.nonterminals[rest].productions.push(joined(production, suffix, &[]));
                }
                bnf.nonterminals[id].productions = productions;
            })?;
        }
        Ok(())
    }
}

/// The longest that two or more begin with.
fn longest_shared_prefix(productions: &[Production]) -> &[Symbol] {
    let mut sorted: Vec<&[Symbol]> = productions.iter().map(|production| &production.symbols[..]).collect();
    sorted.order();
    let shared =
        sorted.windows(2).map(|pair| &pair[0][..pair[0].iter().zip(pair[1]).take_while(|(a, b)| a == b).count()]);
    shared.rev().max_by_key(|prefix| prefix.len()).unwrap_or(&[])
}
