//! Turns groups, options and repetitions into helper nonterminals, and nodes
//! and fields into marks.

use super::tidy;
use crate::bnf::{Bnf, Call, Condition, Mark, Nonterminal, NonterminalId, Origin, Production, Slot, Symbol};
use crate::grammar::{Atom, Expr, ExprKind, FieldId, Grammar, NodeId, RuleId};
use crate::spec::Repetition;
use std::collections::HashMap;

/// Production `n` of a rule's nonterminal is its alternative `n`.
pub fn expand(grammar: &Grammar, keeps_unused: bool) -> Bnf {
    let nonterminals = grammar.rules.entries().map(|(id, rule)| Nonterminal {
        name: rule.name.clone(),
        rule: id,
        plain: rule.plain,
        is_helper: false,
        attempt: None,
        parameters: 0,
        productions: Vec::new(),
        greedy: rule.greedy.clone(),
        lookahead: rule.lookahead,
    });
    let mut bnf = Bnf {
        nonterminals: nonterminals.collect(),
        starts: grammar.starts.iter().map(|&rule| nonterminal_of(rule)).collect(),
        soft_keywords: grammar.soft_keywords(),
        token_count: grammar.tokens.len(),
        keeps_unused,
        ..Bnf::default()
    };
    for (id, rule) in grammar.rules.entries().filter(|(_, rule)| rule.is_used || keeps_unused) {
        let mut expander = Expander { grammar, bnf: &mut bnf, rule: id, helpers: HashMap::new(), slots: 0 };
        let productions = rule
            .alternatives
            .iter()
            .map(|alternative| expander.production((&alternative.body, None), alternative.node));
        bnf.nonterminals[nonterminal_of(id)].productions = productions.collect();
    }
    tidy::finish(&mut bnf, grammar, grammar.rules.len());
    bnf
}

fn nonterminal_of(rule: RuleId) -> NonterminalId {
    NonterminalId(rule.0)
}

/// An expression, with the innermost field around it. Fields are pushed down to
/// single symbols, so that equal trees get equal marks.
type Item<'a> = (&'a Expr, Option<FieldId>);

struct Expander<'a> {
    grammar: &'a Grammar,
    bnf: &'a mut Bnf,
    rule: RuleId,
    /// `x+` is `x x*`, and both uses of `x` share its helpers.
    helpers: HashMap<*const Expr, NonterminalId>,
    slots: u32,
}

impl Expander<'_> {
    fn origin(&self, expr: &Expr) -> Origin {
        Origin { rule: self.rule, span: expr.span }
    }

    fn save(&mut self, symbols: &mut Vec<Symbol>) -> Slot {
        self.slots += 1;
        symbols.push(Symbol::Mark(Mark::Save(Slot(self.slots))));
        Slot(self.slots)
    }

    fn production(&mut self, item: Item, node: Option<NodeId>) -> Production {
        let mut symbols = Vec::new();
        let from = self.save(&mut symbols);
        self.append(item, &mut symbols);
        symbols.extend(node.map(|node| Symbol::Mark(Mark::Close { node, from, at: None })));
        Production::new(symbols, self.origin(item.0))
    }

    fn append(&mut self, (expr, field): Item, symbols: &mut Vec<Symbol>) {
        let origin = self.origin(expr);
        match &expr.kind {
            ExprKind::Symbol(atom) => {
                let from = self.save(symbols);
                symbols.push(match atom {
                    Atom::Token(token) => Symbol::Token(*token, origin),
                    Atom::Rule(rule) => Symbol::Call(Call::plain(nonterminal_of(*rule), origin)),
                });
                symbols.extend(field.map(|field| Symbol::Mark(Mark::Field { field, from, to: None })));
            }
            ExprKind::Condition(written) => {
                let condition = Condition::new(self.grammar, written, origin);
                match symbols.last_mut() {
                    Some(Symbol::Require(earlier)) => **earlier = earlier.and(&condition),
                    _ => symbols.push(Symbol::Require(Box::new(condition))),
                }
            }
            ExprKind::Try(inner) => symbols.push(self.helper(expr, None, choices((inner, field)))),
            ExprKind::Sequence(parts) => parts.iter().for_each(|part| self.append((part, field), symbols)),
            ExprKind::Field(inner_field, inner) => self.append((inner, Some(*inner_field)), symbols),
            ExprKind::Choice(_) => symbols.push(self.helper(expr, None, choices((expr, field)))),
            ExprKind::Repeat(inner, Repetition::Optional) if is_optional(inner) => self.append((inner, field), symbols),
            ExprKind::Repeat(inner, Repetition::Optional) => {
                symbols.push(self.helper(expr, Some(Repetition::Optional), choices((inner, field))));
            }
            ExprKind::Repeat(inner, repetition) => {
                if *repetition == Repetition::OneOrMore && !is_optional(inner) {
                    self.append((inner, field), symbols);
                }
                let rounds = rounds((inner, field));
                if !rounds.is_empty() {
                    symbols.push(self.helper(expr, Some(Repetition::ZeroOrMore), rounds));
                }
            }
        }
    }

    /// A call to the helper for `expr`, which chooses one of `items`.
    fn helper(&mut self, expr: &Expr, repetition: Option<Repetition>, items: Vec<Item>) -> Symbol {
        let origin = self.origin(expr);
        if let Some(&id) = self.helpers.get(&(expr as *const Expr)) {
            return Symbol::Call(Call::plain(id, origin));
        }
        let mut helper = self.bnf.nonterminals[nonterminal_of(self.rule)].helper(0);
        helper.attempt = matches!(expr.kind, ExprKind::Try(_)).then_some(expr.span);
        let suffix = match repetition {
            None if helper.attempt.is_some() => "try",
            None => "group",
            Some(Repetition::Optional) => "opt",
            Some(_) => "rep",
        };
        helper.name = format!("{}_{suffix}", helper.name.trim_end_matches('\''));
        let id = self.bnf.nonterminals.push(helper);
        self.helpers.insert(expr, id);
        let call = Symbol::Call(Call::plain(id, origin));
        let mut productions: Vec<Production> = items.into_iter().map(|item| self.production(item, None)).collect();
        if repetition == Some(Repetition::ZeroOrMore) {
            productions.iter_mut().for_each(|production| production.symbols.push(call.clone()));
        }
        productions.extend(repetition.map(|_| Production::new(Vec::new(), origin)));
        self.bnf.nonterminals[id].productions = productions;
        call
    }
}

/// Whether `expr` can match nothing, whatever its rules do.
fn is_optional(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Symbol(_) | ExprKind::Condition(_) | ExprKind::Try(_) => false,
        ExprKind::Repeat(_, Repetition::Optional | Repetition::ZeroOrMore) => true,
        ExprKind::Choice(parts) => parts.iter().any(is_optional),
        _ => expr.parts().iter().all(is_optional),
    }
}

/// The alternatives of an item, with nested choices flattened.
fn choices((expr, field): Item) -> Vec<Item> {
    match &expr.kind {
        ExprKind::Choice(parts) => parts.iter().flat_map(|part| choices((part, field))).collect(),
        ExprKind::Field(inner_field, inner) if matches!(inner.kind, ExprKind::Choice(_)) => {
            choices((inner, Some(*inner_field)))
        }
        _ => vec![(expr, field)],
    }
}

/// What one round of a repetition can be, never nothing: `(x? y*)*` is `(x | y)*`.
fn rounds(item: Item) -> Vec<Item> {
    let flatten = |(expr, field): Item<'_>| match &expr.kind {
        ExprKind::Field(inner_field, _) => Some(*inner_field),
        _ => field,
    };
    let mut found = Vec::new();
    for choice in choices(item) {
        if is_optional(choice.0) || matches!(choice.0.kind, ExprKind::Repeat(..)) {
            found.extend(choice.0.parts().iter().flat_map(|part| rounds((part, flatten(choice)))));
        } else {
            found.push(choice);
        }
    }
    found
}
