//! Merges the states that no input tells apart, by Hopcroft's refinement.

use super::dfa::{Automaton, State, StateId};
use super::nfa::ClassId;
use crate::grammar::TokenId;
use crate::support::graph::{reachable, reversed};
use crate::support::ids::{Id, IdVec};
use crate::support::sort::Sort;
use std::collections::BTreeMap;

/// The minimal automaton that accepts `rename(token)` where `automaton` accepts `token`.
pub fn minimize(automaton: &Automaton, rename: impl Fn(TokenId) -> TokenId) -> Automaton {
    let accepting =
        automaton.states.entries().filter(|(_, state)| state.candidates().next().is_some()).map(|(id, _)| id);
    let is_live = reachable(&reversed(&automaton.graph()), accepting);
    let states = automaton.states.map(|state| State {
        accepts: state.accepts.map(&rename),
        guarded: state.guarded.clone(),
        moves: state.moves.iter().copied().filter(|&(_, target)| is_live[target]).collect(),
    });
    let block_of = refine(&states);

    // Numbering the blocks as they are reached keeps the start first.
    let mut numbers: Vec<Option<StateId>> = vec![None; states.len()];
    numbers[block_of[StateId::START]] = Some(StateId::START);
    let mut members = vec![StateId::START];
    let mut merged = IdVec::default();
    while let Some(&member) = members.get(merged.len()) {
        let mut state = states[member].clone();
        for (_, target) in &mut state.moves {
            *target = *numbers[block_of[*target]].get_or_insert_with(|| {
                members.push(*target);
                StateId::new(members.len() - 1)
            });
        }
        merged.push(state);
    }
    let (classes, class_of, ascii) = (automaton.classes.clone(), automaton.class_of.clone(), automaton.ascii.clone());
    Automaton { states: merged, classes, class_of, ascii }
}

/// The block of equivalent states that each state belongs to.
fn refine(states: &IdVec<StateId, State>) -> IdVec<StateId, usize> {
    let mut incoming: IdVec<StateId, Vec<(StateId, ClassId)>> = states.map(|_| Vec::new());
    // The start stays alone, so that no loop leads back to it.
    let mut by_token: BTreeMap<_, Vec<StateId>> = BTreeMap::new();
    for (id, state) in states.entries() {
        state.moves.iter().for_each(|&(class, target)| incoming[target].push((id, class)));
        by_token.entry((id == StateId::START, state.accepts, &state.guarded)).or_default().push(id);
    }
    // A block keeps the states that have left it until it is next used.
    let mut blocks: Vec<Vec<StateId>> = by_token.into_values().collect();
    let mut sizes: Vec<usize> = blocks.iter().map(Vec::len).collect();
    let mut block_of = states.map(|_| 0);
    for (block, members) in blocks.iter().enumerate() {
        members.iter().for_each(|&member| block_of[member] = block);
    }

    let mut pending: Vec<usize> = (0..blocks.len()).collect();
    while let Some(splitter) = pending.pop() {
        blocks[splitter].retain(|&member| block_of[member] == splitter);
        let mut moves: Vec<(StateId, ClassId)> =
            blocks[splitter].iter().flat_map(|&member| &incoming[member]).copied().collect();
        moves.order();
        let mut parts: BTreeMap<(usize, Vec<ClassId>), Vec<StateId>> = BTreeMap::new();
        for moves in moves.chunk_by(|a, b| a.0 == b.0) {
            let source = moves[0].0;
            parts.entry((block_of[source], moves.iter().map(|&(_, class)| class).collect())).or_default().push(source);
        }
        for ((block, _), part) in parts {
            if part.len() < sizes[block] {
                sizes[block] -= part.len();
                part.iter().for_each(|&member| block_of[member] = blocks.len());
                pending.push(blocks.len());
                sizes.push(part.len());
                blocks.push(part);
            }
        }
    }
    block_of
}
