//! Warns of tokens that can make the lexer read the same text again and again.
//!
//! That takes a loop in which nothing is accepted, and a text that both goes
//! round it and leads into it from the start, past a shorter token. On that
//! text repeated, each attempt runs to the end and falls back.

use super::dfa::{Automaton, StateId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, TokenId};
use crate::support::graph::{Graph, cycles, reachable};
use std::collections::{HashSet, VecDeque};

/// The pairs of moves that the search may try.
const MOST_WORK: usize = 1_000_000;

pub fn warn(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Diagnostics) {
    let graph = automaton.graph();
    let accepts = |state: StateId| automaton.states[state].accepts.is_some();
    let is_after_match = reachable(&graph, graph.ids().filter(|&state| accepts(state)));
    let fruitless: Graph<StateId> = graph.map(|targets| targets.iter().copied().filter(|&to| !accepts(to)).collect());
    let mut work = 0;
    for members in cycles(&fruitless).iter().filter(|members| is_after_match[members[0]]) {
        let short = members.iter().find_map(|&state| fallback_into(automaton, state, &mut work));
        if let Some((short, long)) = short.zip(automaton.token_after(&graph, members[0])) {
            let (short, long) = (grammar.spelling(short), &grammar.tokens[long]);
            diagnostics.push(
                Diagnostic::warning(long.span, format!("`{}` can make the lexer rescan without bound", long.spelling))
                    .label(format!("when this fails far on, the lexer falls back to `{short}` and may try again"))
                    .note("time can then grow with the square of the input")
                    .help("keep the repetition from matching the token's own start, or use `open` and `close`"),
            );
        }
    }
}

/// The token that is fallen back to, if some text leads both from the start and from `looping` to `looping`.
fn fallback_into(automaton: &Automaton, looping: StateId, work: &mut usize) -> Option<TokenId> {
    let mut pending = VecDeque::from([(StateId::START, looping, None)]);
    let mut seen = HashSet::new();
    while let Some((fresh, old, matched)) = pending.pop_front().filter(|_| *work < MOST_WORK) {
        if fresh == looping && old == looping && matched.is_some() {
            return matched;
        }
        for &(class, fresh) in &automaton.states[fresh].moves {
            *work += 1;
            let matched = automaton.states[fresh].accepts.or(matched);
            let old = automaton.follow(old, class).filter(|&old| automaton.states[old].accepts.is_none());
            pending.extend(
                old.filter(|&old| seen.insert((fresh, old, matched.is_some()))).map(|old| (fresh, old, matched)),
            );
        }
    }
    None
}
