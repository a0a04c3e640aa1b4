//! Sorts the alternatives of a routine into the arms of its `match`.

use crate::bnf::NonterminalId;
use crate::bnf::choice::Choice;
use crate::grammar::{Gaps, TokenId};
use crate::plan::{Alternative, Routine, Step};
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;
use std::collections::HashMap;

/// The code for one alternative, which may serve others that differ only in their first token.
pub struct Arm {
    pub alternative: usize,
    /// Empty for the default, and where the alternative is picked by its number.
    pub tokens: Vec<TokenId>,
    pub test: Option<Test>,
    /// Whether the match has checked the first token, so that it can just be taken.
    pub knows_token: bool,
}

/// What an arm asks beside its token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Test {
    Gap(Gaps),
    Try(NonterminalId),
}

/// The default comes last. An alternative that `greedy` has left no token gets no arm.
pub fn of(routine: &Routine) -> Vec<Arm> {
    let bare = |alternative| Arm { alternative, tokens: Vec::new(), test: None, knows_token: false };
    let numbered =
        || (0..routine.alternatives.len()).filter(|&index| Some(index) != routine.default).map(bare).collect();
    let mut arms: Vec<Arm> = by_token(routine).unwrap_or_else(numbered);
    arms.extend(routine.default.map(bare));
    arms
}

/// Whether one `match` cannot say it all, so that a first one works out the number of the alternative.
pub fn are_numbered(routine: &Routine, arms: &[Arm]) -> bool {
    arms.iter().any(|arm| arm.tokens.is_empty() && Some(arm.alternative) != routine.default)
}

/// The tests that `choice` makes in turn, each with the alternative that it leads to.
fn chain(mut choice: &Choice) -> Option<Vec<(Option<Test>, usize)>> {
    let mut links = Vec::new();
    loop {
        let (test, then, otherwise) = match choice {
            Choice::Other => return Some(links),
            Choice::Take(index) => return Some([links, vec![(None, *index)]].concat()),
            Choice::Gap { gaps, then, otherwise } => (Test::Gap(*gaps), then, otherwise),
            Choice::Try { text, then, otherwise } => (Test::Try(*text), then, otherwise),
            _ => return None,
        };
        let Choice::Take(index) = **then else { return None };
        links.push((Some(test), index));
        choice = otherwise;
    }
}

fn by_token(routine: &Routine) -> Option<Vec<Arm>> {
    let chains: Vec<_> =
        routine.branches.iter().map(|(token, choice)| Some((*token, chain(choice)?))).collect::<Option<_>>()?;
    // For each alternative its test, its tokens, and how late in a chain it can come.
    let mut ways: SortedMap<usize, (Option<Test>, Vec<TokenId>, usize)> = SortedMap::new();
    for (token, links) in &chains {
        for (position, &(test, index)) in links.iter().enumerate() {
            let way = ways.or_insert_with(index, || (test, Vec::new(), position));
            // An operator that fails its guard must not fall to a later arm.
            if way.0 != test || position + 1 < links.len() && routine.alternatives[index].guard.is_some() {
                return None;
            }
            way.1.push(*token);
            way.2 = way.2.max(position);
        }
    }
    let rank = |index: usize| (ways[&index].0.is_none(), ways[&index].0.map(|_| ways[&index].2), index);
    if !routine.endings.is_empty() || !chains.iter().all(|(_, links)| links.is_sorted_by_key(|link| rank(link.1))) {
        return None;
    }
    let mut order: Vec<usize> = ways.keys().copied().collect();
    order.order_by(|&index| rank(index));
    let (mut arms, mut by_rest): (Vec<Arm>, _) = (Vec::new(), HashMap::new());
    for index in order {
        let (alternative, (test, tokens, _)) = (&routine.alternatives[index], &ways[&index]);
        let first = first_token(alternative).and_then(|at| match alternative.steps[at] {
            Step::Token(token, contexts) if tokens[..] == [token] => Some((at, contexts)),
            _ => None,
        });
        let rest = first.filter(|_| test.is_none()).map(|(at, contexts)| {
            (alternative.guard, contexts, &alternative.steps[..at], &alternative.steps[at + 1..])
        });
        let position = rest.map_or(arms.len(), |rest| *by_rest.entry(rest).or_insert(arms.len()));
        match arms.get_mut(position) {
            Some(arm) => arm.tokens.extend(tokens),
            None => {
                arms.push(Arm { alternative: index, tokens: tokens.clone(), test: *test, knows_token: first.is_some() })
            }
        }
    }
    Some(arms)
}

/// The position of the first step that reads input, if that is a token.
pub fn first_token(alternative: &Alternative) -> Option<usize> {
    let first =
        alternative.steps.iter().position(|step| matches!(step, Step::Token(..) | Step::Call(_) | Step::Forbid(_)))?;
    matches!(alternative.steps[first], Step::Token(..)).then_some(first)
}
