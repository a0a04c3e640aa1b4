//! Looks for a change that resolves a conflict. Each is tried before it is proposed.

use super::changes::{self, Change};
use super::clashes::{Cause, Clash};
use super::examples::Context;
use super::explain::{explain, show_input};
use super::trial::{self, Parser, Trial};
use super::{Subject, sentences};
use crate::bnf::lookahead::Lookahead;
use crate::bnf::sets::Sets;
use crate::bnf::{Bnf, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Atom, Expr, ExprKind, Gaps, RuleId, TokenId};
use crate::spec::{self, MOST_LOOKAHEAD};
use crate::support::graph::reachable;
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;

/// What all trials together may cost, in symbols that are copied or analysed.
const WORK: usize = 1_000_000;
/// What a trial costs however small the grammar is.
const LEAST_COST: usize = 10_000;
const LEAST_TRIALS: usize = 3;
/// A `@try` is proposed for at most this many parts of an alternative.
const LONGEST_TRY: usize = 6;

pub struct Advice {
    pub diagnostic: Diagnostic,
    pub has_fix: bool,
    /// The other clashes that go with this one, by index.
    pub cures: Vec<usize>,
}

pub struct Adviser<'a> {
    subject: &'a Subject<'a>,
    bnf: &'a Bnf,
    clashes: &'a [Clash],
    known: SortedMap<Cause, Vec<String>>,
    lookahead: Lookahead<'a>,
    trials_left: usize,
}

impl<'a> Adviser<'a> {
    pub fn new(subject: &'a Subject<'a>, clashes: &'a [Clash]) -> Self {
        let bnf = subject.rewriting.result();
        let cost = subject.rewriting.work
            + 20 * bnf.symbols().count()
            + subject.analysis.table.iter().map(|row| row.cells.len()).sum::<usize>();
        let known = trial::left(subject.grammar, subject.rewriting, subject.analysis);
        Adviser {
            subject,
            bnf,
            clashes,
            known,
            lookahead: Lookahead::new(bnf),
            trials_left: (WORK / (cost + LEAST_COST)).max(LEAST_TRIALS),
        }
    }

    pub fn advise(&mut self, clash: &Clash) -> Advice {
        let (diagnostic, context) = explain(self.subject.grammar, self.bnf, self.subject.analysis, clash);
        let mut advice = Advice { diagnostic, has_fix: false, cures: Vec::new() };
        if advice.diagnostic.help.is_empty() {
            self.look_for_fixes(clash, &context, &mut advice);
        } else if matches!(clash.cause, Cause::Alike(one, other) if one == other) {
            // An option that overlaps with what follows it is expanded, and so shows as two alternatives.
            let general = std::mem::take(&mut advice.diagnostic.help);
            self.propose_greedy(clash, &context, "to take the option wherever it can come", &mut advice);
            if !advice.has_fix {
                advice.diagnostic.help = general;
            }
        }
        if advice.diagnostic.help.is_empty() {
            advice.diagnostic.help.push(
                "make the alternatives differ sooner, or give the part that they share one rule and one field name,\n\
                 and tell them apart after parsing"
                    .to_owned(),
            );
        }
        if !advice.has_fix && self.clashes.len() > 1 && !matches!(clash.cause, Cause::OpenEnded(_)) {
            let removal = Change::Remove(clash.productions(self.bnf)[1].origin.span);
            advice.cures = self.resolving(clash, &removal).map(|trial| self.cured_by(&trial)).unwrap_or_default();
        }
        advice
    }

    /// The rule of the spec in which `clash` lies.
    fn rule_of(&self, clash: &Clash) -> RuleId {
        self.subject.grammar.rules[self.bnf.nonterminals[clash.id].rule].plain
    }

    fn look_for_fixes(&mut self, clash: &Clash, context: &Context, advice: &mut Advice) {
        let id = self.rule_of(clash);
        let rule = &self.subject.grammar.rules[id];
        let title =
            "give the operators levels (`left`, `right` or `nonassoc`), tightest first; this order is only a guess";
        if self.lacks_levels(id) && self.propose(clash, &Change::Levels(id), title, advice) {
            return;
        }
        let decides = |depth: usize| {
            clash.cells.iter().all(|&(id, token)| {
                let rivals = &self.subject.analysis.table[id].cells[&token].rivals;
                self.lookahead.decide_productions(id, rivals, (token, Gaps::ANY), depth).is_some()
            })
        };
        if let Some(lookahead) = (2..=MOST_LOOKAHEAD).find(|&depth| decides(depth)) {
            let change = Change::Settings { rule: id, greedy: rule.greedy.clone(), lookahead };
            self.propose(clash, &change, &format!("{lookahead} tokens decide this"), advice);
        }
        if matches!(clash.cause, Cause::OpenEnded(_)) {
            self.propose_greedy(clash, context, "to always go on, and give up the reading that ends first", advice);
            let title = "leave it out there; between brackets it is still allowed";
            if !advice.has_fix
                && self.restrictions(clash).iter().any(|change| self.propose(clash, change, title, advice))
            {
                return;
            }
        }
        let mut inputs = None;
        for change in self.tries(clash).iter().filter(|_| !advice.has_fix).collect::<Vec<_>>() {
            let Some(trial) = self.resolving(clash, change) else { continue };
            if self.lost_by(&trial, context, inputs.get_or_insert_with(|| self.inputs(clash, context))).is_none() {
                return self.add(change, &trial, "to prefer this reading wherever it fits, try it first", advice);
            }
        }
    }

    fn propose_greedy(&mut self, clash: &Clash, context: &Context, purpose: &str, advice: &mut Advice) {
        let id = self.rule_of(clash);
        let rule = &self.subject.grammar.rules[id];
        let change =
            Change::Settings { rule: id, greedy: clash.tokens().union(&rule.greedy), lookahead: rule.lookahead };
        let Some(trial) = self.resolving(clash, &change) else { return };
        match self.lost_by(&trial, context, &self.inputs(clash, context)) {
            Some(lost) => advice
                .diagnostic
                .notes
                .push(format!("`greedy` would not do, since it refuses this valid input:\n{lost}")),
            None => self.add(&change, &trial, &format!("{purpose}, make the rule greedy"), advice),
        }
    }

    /// The trial of `change`, if that resolves `clash` and makes no new conflict of its tokens.
    fn resolving(&mut self, clash: &Clash, change: &Change) -> Option<Trial> {
        self.trials_left = self.trials_left.checked_sub(1)?;
        let trial = Trial::of(&change.applied_to(self.subject))?;
        // A change can make factoring far harder than it was.
        let excess = trial.work().saturating_sub(self.subject.rewriting.work);
        self.trials_left = self.trials_left.saturating_sub(excess / LEAST_COST);
        let own = &self.known[&clash.cause];
        let is_moved = |(cause, tokens): (&Cause, &Vec<String>)| {
            (*cause == clash.cause || !self.known.contains_key(cause)) && tokens.iter().any(|token| own.contains(token))
        };
        let is_resolved = !trial.left.iter().any(is_moved);
        is_resolved.then_some(trial)
    }

    fn cured_by(&self, trial: &Trial) -> Vec<usize> {
        (0..self.clashes.len()).filter(|&index| !trial.left.contains_key(&self.clashes[index].cause)).collect()
    }

    fn propose(&mut self, clash: &Clash, change: &Change, title: &str, advice: &mut Advice) -> bool {
        self.resolving(clash, change).map(|trial| self.add(change, &trial, title, advice)).is_some()
    }

    fn add(&self, change: &Change, trial: &Trial, title: &str, advice: &mut Advice) {
        let (shown, edit) = change.text(self.subject);
        advice.diagnostic.help.push(format!("{title}:\n{shown}"));
        if let Some((span, text)) = edit {
            advice.diagnostic.fixes.push(crate::diagnostic::Fix { title: title.to_owned(), span, text });
        }
        if !std::mem::replace(&mut advice.has_fix, true) {
            advice.cures = self.cured_by(trial);
        }
    }

    fn lacks_levels(&self, id: RuleId) -> bool {
        self.subject.grammar.rules[id].alternatives.iter().any(|alternative| {
            let mut atoms = Vec::new();
            alternative.body.for_each_symbol(&mut |atom, _| atoms.push(*atom == Atom::Rule(id)));
            alternative.level.is_none() && atoms.len() > 1 && atoms.last() == Some(&true)
        }) && self.subject.grammar.rules[id].alternatives.iter().any(|it| {
            it.body.parts().first().is_some_and(|first| {
                let mut is_own = None;
                first.for_each_symbol(&mut |atom, _| _ = is_own.get_or_insert(*atom == Atom::Rule(id)));
                is_own == Some(true)
            })
        })
    }

    /// What comes after the dot in valid inputs, for either reading.
    fn inputs(&self, clash: &Clash, context: &Context) -> Vec<Vec<TokenId>> {
        let Subject { grammar, rewriting, analysis, .. } = self.subject;
        let mut inputs = Vec::new();
        for production in clash.productions(self.bnf) {
            let symbols: Vec<&Symbol> =
                production.symbols.iter().chain(&context.after).filter(|it| it.origin().is_some()).collect();
            let parser = Parser::new(grammar, rewriting, production.origin.span);
            let found = sentences::beginning_with(self.bnf, analysis, &symbols, clash.token).into_iter();
            inputs.extend(
                found.filter(|rest| parser.accepts(grammar, context.start, &[&context.before[..], rest].concat())),
            );
        }
        inputs.order_by(Vec::len);
        inputs
    }

    fn lost_by(&self, trial: &Trial, context: &Context, inputs: &[Vec<TokenId>]) -> Option<String> {
        let (parser, grammar) = (trial.parser(), self.subject.grammar);
        let lost = inputs
            .iter()
            .find(|rest| !parser.accepts(grammar, context.start, &[&context.before[..], rest].concat()))?;
        Some(show_input(grammar, &context.before, lost))
    }

    /// Restrictions for the uses of rules that the token of `clash` is written straight after.
    fn restrictions(&self, clash: &Clash) -> Vec<Change> {
        let (grammar, written) = (self.subject.grammar, self.subject.rewriting.expanded());
        let (sets, tokens, owner) = (Sets::of(written), clash.tokens(), self.bnf.nonterminals[clash.id].rule);
        let ends = sets.ends(written).map(|calls| calls.iter().map(|call| call.target).collect());
        let can_end_in_owner = reachable(
            &crate::support::graph::reversed(&ends),
            written.nonterminals.ids().filter(|&id| written.nonterminals[id].rule == owner),
        );
        let mut places = Vec::new();
        for production in written.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions) {
            let head = production.symbols.iter().position(|symbol| symbol.origin().is_some());
            sets.for_each_call(&production.symbols, |index, call, rest| {
                let callee = &written.nonterminals[call.target];
                let is_left_operand = Some(index) == head && callee.rule == call.origin.rule;
                if !callee.is_helper
                    && !is_left_operand
                    && can_end_in_owner[call.target]
                    && rest.tokens.intersects(&tokens)
                {
                    places.push(call.origin.span);
                }
            });
        }
        places.order();
        places.dedup();
        let origin = clash.productions(self.bnf)[0].origin;
        let own =
            grammar.rules[origin.rule].alternatives.iter().find(|alternative| alternative.body.span == origin.span);
        // Leaving out a node that other alternatives make too would take those away with it.
        let makers = |node| {
            grammar.plain_rules().flat_map(|(_, rule)| &rule.alternatives).filter(|it| it.node == Some(node)).count()
        };
        let node = own.and_then(|alternative| alternative.node).filter(|&node| makers(node) == 1);
        let node = node.map(|node| spec::Atom::Name(grammar.nodes[node].name.clone()));
        let items = node.into_iter().chain([changes::atom(self.subject, clash.token)]);
        items.filter(|_| !places.is_empty()).map(|item| Change::Restrict(places.clone(), item)).collect()
    }

    /// Tries for ever more of either reading: from where the choice is made, or from where its alternative begins.
    fn tries(&self, clash: &Clash) -> Vec<Change> {
        let mut spans: Vec<(usize, Span)> = Vec::new();
        for production in clash.productions(self.bnf) {
            let Some(first) = production.symbols.iter().find_map(Symbol::origin) else { continue };
            let mut parts: &[Expr] = &[];
            for alternative in &self.subject.grammar.rules[first.rule].alternatives {
                alternative.body.walk(&mut |expr| {
                    let all = if matches!(expr.kind, ExprKind::Sequence(_)) {
                        expr.parts()
                    } else {
                        std::slice::from_ref(expr)
                    };
                    let is_head = |part: &Expr| {
                        part.span.end == first.span.end
                            && matches!(part.kind, ExprKind::Symbol(_) | ExprKind::Field(..))
                            || part.span == first.span
                    };
                    if let Some(head) = all.iter().position(is_head).filter(|&head| all.len() - head > parts.len()) {
                        parts = &all[head..];
                    }
                });
            }
            spans.extend(parts.iter().take(LONGEST_TRY).map(|last| parts[0].span.to(last.span)).enumerate());
        }
        spans.order_by(|span| span.0);
        for origin in clash.productions(self.bnf).map(|it| it.origin) {
            let alternatives = &self.subject.grammar.rules[origin.rule].alternatives;
            let bodies = alternatives.iter().map(|it| &it.body).filter(|body| body.span.contains(origin.span));
            for parts in bodies.filter(|body| matches!(body.kind, ExprKind::Sequence(_))).map(Expr::parts) {
                let prefixes = parts.iter().take(LONGEST_TRY).map(|last| parts[0].span.to(last.span));
                let new: Vec<_> = prefixes.filter(|span| spans.iter().all(|it| it.1 != *span)).enumerate().collect();
                spans.extend(new);
            }
        }
        spans.into_iter().map(|(_, span)| Change::Try(span)).collect()
    }
}
