//! Makes a copy of each rule that a restriction such as `expr[-record]` changes.

use super::check::least_costs;
use super::{Alternative, Atom, Expr, ExprKind, Grammar, NodeId, Rule, RuleId, TokenId};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::spec::Repetition;
use crate::support::graph::{Graph, fixpoint};
use crate::support::ids::{Id, IdVec};
use crate::support::sorted::SortedSet;
use std::collections::HashMap;

/// Restrictions within each other multiply the copies.
const MOST_COPIES: usize = 4000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Excluded {
    Node(NodeId),
    Token(TokenId),
}

type Without = SortedSet<Excluded>;

/// A restriction as it is written. Until it is applied, bodies name it by an id beyond the rules'.
pub struct Restriction {
    pub rule: RuleId,
    pub span: Span,
    pub without: Vec<(Excluded, Span)>,
}

pub fn apply(grammar: &mut Grammar, restrictions: &[Restriction], diagnostics: &mut Diagnostics) {
    if restrictions.is_empty() {
        return;
    }
    let written = grammar.rules.clone();
    let mut copier =
        Copier { written: &written, restrictions, reach: IdVec::default(), copies: HashMap::new(), keys: Vec::new() };
    copier.reach = copier.reach();
    copier.keys = written.ids().map(|id| (id, Without::new())).collect();
    grammar.rules.truncate(0);
    while let Some((plain, without)) = copier.keys.get(grammar.rules.len()).cloned() {
        if copier.keys.len() > written.len() + MOST_COPIES {
            let message = format!("the restrictions need more than {MOST_COPIES} copies of rules");
            return diagnostics.push(Diagnostic::error(restrictions[0].span, message));
        }
        let name = copy_name(grammar, &written[plain].name, &without);
        grammar.rules.push(Rule { name, alternatives: copier.alternatives(plain, &without), ..written[plain].clone() });
    }

    let costs = least_costs(grammar, 0);
    let is_gone = |rule: RuleId| rule.index() >= written.len() && costs[rule].is_none();
    for restriction in restrictions {
        let name = &written[restriction.rule].name;
        let without = restriction.without.iter().map(|item| item.0).collect();
        if is_gone(copier.copy(restriction.rule, &without)) && costs[restriction.rule].is_some() {
            let nothing = Diagnostic::error(restriction.span, format!("this restriction leaves nothing of `{name}`"));
            diagnostics.push(nothing.label("each alternative needs something that is left out"));
        }
        for (_, span) in restriction.without.iter().filter(|item| !copier.reach[restriction.rule].contains(&item.0)) {
            let idle = Diagnostic::warning(*span, format!("this leaves nothing out of `{name}`"));
            diagnostics.push(idle.note("between two tokens that are always there, everything is allowed"));
        }
    }
    for rule in grammar.rules.iter_mut().skip(written.len()) {
        rule.alternatives.retain_mut(|alternative| {
            prune(
                &mut alternative.body,
                Walls::NONE,
                &mut |atom, _| !matches!(atom, Atom::Rule(rule) if is_gone(*rule)),
            )
        });
    }
    // What is gone stays in the list, so that ids hold, but nothing uses it.
    for id in costs.ids().filter(|&id| is_gone(id)) {
        let body = Expr { kind: ExprKind::Sequence(Vec::new()), span: grammar.rules[id].span };
        grammar.rules[id].alternatives = vec![Alternative { body, node: None, level: None }];
    }
}

fn copy_name(grammar: &Grammar, name: &str, without: &Without) -> String {
    let items = without.iter().map(|item| match *item {
        Excluded::Node(node) => format!("-{}", grammar.nodes[node].name),
        Excluded::Token(token) => format!("-{}", grammar.written(token)),
    });
    if without.is_empty() { name.to_owned() } else { format!("{name}[{}]", items.collect::<Vec<_>>().join(", ")) }
}

struct Copier<'a> {
    written: &'a IdVec<RuleId, Rule>,
    restrictions: &'a [Restriction],
    /// For each rule, what a restriction can find in it and in those that it reaches.
    reach: IdVec<RuleId, Without>,
    copies: HashMap<(RuleId, Without), RuleId>,
    /// For each rule of the result, what it is made from.
    keys: Vec<(RuleId, Without)>,
}

impl Copier<'_> {
    /// The rule that an id in a body stands for, and what that use leaves out.
    fn used(&self, id: RuleId) -> (RuleId, Without) {
        match id.index().checked_sub(self.written.len()).map(|index| &self.restrictions[index]) {
            Some(restriction) => (restriction.rule, restriction.without.iter().map(|item| item.0).collect()),
            None => (id, Without::new()),
        }
    }

    fn reach(&self) -> IdVec<RuleId, Without> {
        let asked: Without = self.restrictions.iter().flat_map(|it| &it.without).map(|item| item.0).collect();
        let mut reach = self.written.map(|_| Without::new());
        let mut calls: Graph<RuleId> = self.written.map(|_| Vec::new());
        for (id, rule) in self.written.entries() {
            for Alternative { mut body, node, .. } in rule.alternatives.iter().cloned() {
                reach[id].extend(node.map(Excluded::Node));
                prune(&mut body, Walls::NONE, &mut |atom, is_enclosed| {
                    match *atom {
                        _ if is_enclosed => {}
                        Atom::Token(token) => _ = reach[id].insert(Excluded::Token(token)),
                        Atom::Rule(used) => calls[id].push(self.used(used).0),
                    }
                    true
                });
            }
            reach[id].retain(|item| asked.contains(item));
        }
        fixpoint(&calls, |id| {
            let known = reach[id].len();
            let inner: Without = calls[id].iter().flat_map(|&used| &reach[used]).copied().collect();
            reach[id].extend(inner);
            reach[id].len() > known
        });
        reach
    }

    fn copy(&mut self, rule: RuleId, without: &Without) -> RuleId {
        let key = (rule, without.iter().copied().filter(|item| self.reach[rule].contains(item)).collect::<Without>());
        if key.1.is_empty() {
            return rule;
        }
        *self.copies.entry(key.clone()).or_insert_with(|| {
            self.keys.push(key);
            RuleId::new(self.keys.len() - 1)
        })
    }

    fn alternatives(&mut self, plain: RuleId, without: &Without) -> Vec<Alternative> {
        let mut alternatives = self.written[plain].alternatives.clone();
        alternatives
            .retain(|alternative| !alternative.node.is_some_and(|node| without.contains(&Excluded::Node(node))));
        alternatives.retain_mut(|alternative| {
            prune(&mut alternative.body, Walls::NONE, &mut |atom, is_enclosed| match atom {
                Atom::Token(token) => is_enclosed || !without.contains(&Excluded::Token(*token)),
                Atom::Rule(id) => {
                    let (rule, mut own) = self.used(*id);
                    own.extend(without.iter().filter(|_| !is_enclosed));
                    *id = self.copy(rule, &own);
                    true
                }
            })
        });
        alternatives
    }
}

/// Whether a token that is always there stands before, and after, a place in an alternative.
#[derive(Clone, Copy)]
struct Walls {
    before: bool,
    after: bool,
}

impl Walls {
    const NONE: Self = Walls { before: false, after: false };
}

/// Takes out of `expr` what needs a symbol that `keep` refuses. Returns whether anything is left.
///
/// `keep` is told whether the symbol stands between two walls.
fn prune(expr: &mut Expr, walls: Walls, keep: &mut impl FnMut(&mut Atom, bool) -> bool) -> bool {
    match &mut expr.kind {
        ExprKind::Symbol(atom) => keep(atom, walls.before && walls.after),
        ExprKind::Condition(_) => true,
        ExprKind::Sequence(parts) => {
            let (first, last) = (parts.iter().position(always_has_token), parts.iter().rposition(always_has_token));
            parts.iter_mut().enumerate().all(|(index, part)| {
                let before = walls.before || first.is_some_and(|first| first < index);
                prune(part, Walls { before, after: walls.after || last > Some(index) }, keep)
            })
        }
        ExprKind::Choice(parts) => {
            parts.retain_mut(|part| prune(part, walls, keep));
            !parts.is_empty()
        }
        ExprKind::Repeat(inner, Repetition::Optional | Repetition::ZeroOrMore) => {
            if !prune(inner, walls, keep) {
                expr.kind = ExprKind::Sequence(Vec::new());
            }
            true
        }
        ExprKind::Repeat(inner, _) | ExprKind::Field(_, inner) | ExprKind::Try(inner) => prune(inner, walls, keep),
    }
}

fn always_has_token(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Symbol(atom) => matches!(atom, Atom::Token(_)),
        ExprKind::Repeat(_, Repetition::Optional | Repetition::ZeroOrMore) => false,
        ExprKind::Choice(parts) => parts.iter().all(always_has_token),
        _ => expr.parts().iter().any(always_has_token),
    }
}
