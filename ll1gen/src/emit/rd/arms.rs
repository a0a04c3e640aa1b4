//! Sorts the alternatives of a routine into the arms of its `match`.

use crate::bnf::lookahead::Choice;
use crate::grammar::TokenId;
use crate::plan::{Alternative, Routine, Step};
use std::collections::BTreeMap;

/// The code for one alternative, which may serve others that differ only in their first token.
pub struct Arm {
    pub alternative: usize,
    /// Empty for the default, and where the routine peeks.
    pub tokens: Vec<TokenId>,
    /// Whether the match has checked the first token, so that it can just be taken.
    pub knows_token: bool,
}

pub fn peeks(routine: &Routine) -> bool {
    routine.branches.iter().any(|(_, choice)| matches!(choice, Choice::Peek { .. }))
}

/// The default comes last. An alternative that `greedy` has left no token gets no arm.
pub fn of(routine: &Routine) -> Vec<Arm> {
    let bare = |alternative| Arm { alternative, tokens: Vec::new(), knows_token: false };
    let default = routine.default.map(bare);
    if peeks(routine) {
        return (0..routine.alternatives.len())
            .filter(|&index| Some(index) != routine.default)
            .map(bare)
            .chain(default)
            .collect();
    }
    let mut tokens_of: BTreeMap<usize, Vec<TokenId>> = BTreeMap::new();
    for (token, choice) in &routine.branches {
        if let Choice::Take(index) = choice {
            tokens_of.entry(*index).or_default().push(*token);
        }
    }
    let mut arms: Vec<Arm> = Vec::new();
    let mut by_rest = std::collections::HashMap::new();
    for (index, tokens) in tokens_of {
        let alternative = &routine.alternatives[index];
        let first = first_token(alternative)
            .filter(|&at| matches!(tokens[..], [only] if alternative.steps[at] == Step::Token(only)));
        let rest = first.map(|at| (alternative.guard, &alternative.steps[..at], &alternative.steps[at + 1..]));
        let position = rest.map_or(arms.len(), |rest| *by_rest.entry(rest).or_insert(arms.len()));
        match arms.get_mut(position) {
            Some(arm) => arm.tokens.extend(tokens),
            None => arms.push(Arm { alternative: index, tokens, knows_token: first.is_some() }),
        }
    }
    arms.extend(default);
    arms
}

/// The position of the first step that reads input, if that is a token.
pub fn first_token(alternative: &Alternative) -> Option<usize> {
    let first = alternative.steps.iter().position(|step| matches!(step, Step::Token(_) | Step::Call(_)))?;
    matches!(alternative.steps[first], Step::Token(_)).then_some(first)
}
