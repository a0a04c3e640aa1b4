//! A grammar without a lexer never tries a token where it cannot stand. `contextual` says the same in a spec.

use super::lift::unused_name;
use super::shape::Shapes;
use crate::import::class::overlap;
use crate::import::model::{Expr, Grammar, Role};
use std::collections::{BTreeMap, HashSet};

/// Marks each token that could take the text of another.
pub fn mark(grammar: &mut Grammar) {
    let (shapes, tokens) = (Shapes::of(grammar), grammar.with_role(Role::Token));
    let rules = grammar.with_role(Role::Rule);
    let in_rules = rules.iter().flat_map(|&id| grammar.definitions[id].body.all());
    let mut literals: BTreeMap<String, Expr> = BTreeMap::new();
    for expr in in_rules {
        if let Some(text) = expr.text() {
            literals.entry(text.to_owned()).or_insert_with(|| expr.clone());
        }
    }
    // A literal that a token spells is that token.
    for token in tokens.iter().map(|&id| &grammar.definitions[id]) {
        literals.retain(|_, literal| literal.kind != token.body.kind);
    }
    let bodies = tokens.iter().map(|&id| &grammar.definitions[id].body).chain(literals.values());
    let all: Vec<_> = bodies.map(|body| (body.text().map(str::to_lowercase), shapes.shape(body).first)).collect();
    let can_take = |own: usize, other: usize| match (&all[own].0, &all[other].0) {
        (Some(own), Some(other)) => own.starts_with(other),
        // The other is contextual, and so wins where this one cannot stand.
        (Some(_), None) => false,
        (None, _) => overlap(&all[own].1, &all[other].1),
    };
    let is_greedy = |own: usize| (0..all.len()).any(|other| other != own && can_take(own, other));
    for (index, &id) in tokens.iter().enumerate() {
        let keys = &mut grammar.definitions[id].keys;
        keys.contextual = !keys.skip && is_greedy(index);
    }
    let mut names: HashSet<String> = grammar.definitions.iter().map(|it| it.name.to_lowercase()).collect();
    for (index, (text, literal)) in literals.into_iter().enumerate() {
        if is_greedy(tokens.len() + index) {
            let wanted =
                if text.starts_with(char::is_alphabetic) { text.to_ascii_uppercase() } else { "SIGN".to_owned() };
            let id = grammar.add(&unused_name(&mut names, &wanted), literal.span, Role::Token, literal);
            grammar.definitions[id].keys.contextual = true;
        }
    }
}
