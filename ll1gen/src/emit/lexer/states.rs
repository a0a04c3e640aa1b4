//! Puts an automaton in the form that its code will have.

use super::classes::Class;
use crate::grammar::{Grammar, TokenId};
use crate::lexer::{Automaton, StateId};
use crate::runtime::lexing::meter::FREE_BYTES;
use crate::support::graph::{Graph, cycles, reachable, reversed};
use crate::support::ids::IdVec;

pub struct Prepared {
    /// `None` too where guards have a say. Such a state saves its match, and falls back on it.
    pub accepts: Option<TokenId>,
    /// What a match that ends here can be, if guards have a say. The last is `None` if all have guards.
    pub guarded: Option<(Vec<TokenId>, Option<TokenId>)>,
    /// The characters that stay in this state, and are skipped in one loop.
    pub run: Option<Class>,
    pub moves: Vec<(Test, StateId)>,
    /// Whether it accepts, and the next state may not.
    pub saves: bool,
}

pub enum Test {
    Ascii(Vec<(u8, u8)>),
    /// `None` for any character beyond ASCII.
    Wide(Option<Vec<(u32, u32)>>),
    /// Several characters that have no alternative. It is a state's only move.
    Text(String),
}

impl Prepared {
    /// Whether the token is complete, so that its code is a `return` wherever it is reached.
    pub fn is_final(&self) -> bool {
        self.moves.is_empty() && self.run.is_none() && self.guarded.is_none()
    }
}

pub fn prepare(grammar: &Grammar, automaton: &Automaton) -> IdVec<StateId, Prepared> {
    let graph = automaton.graph();
    let sources = reversed(&graph);
    let accepts = |id: StateId| automaton.states[id].accepts;
    let can_accept = |id: StateId| automaton.states[id].candidates().next().is_some();
    let edges: IdVec<StateId, Vec<(StateId, Class)>> = graph
        .ids()
        .map(|id| automaton.edges(id).iter().map(|(to, ranges)| (*to, Class::new(ranges))).collect())
        .collect();
    let forced = |id: StateId| match &edges[id][..] {
        [(to, class)] if !can_accept(id) && id != StateId::START => Some((class.only_char()?, *to)),
        _ => None,
    };
    let is_inside_text =
        |id: StateId| matches!(sources[id][..], [source] if forced(source).is_some()) && forced(id).is_some();

    let states = graph.ids().map(|id| {
        let saves = accepts(id).is_some() && graph[id].iter().any(|&next| accepts(next).is_none());
        let own = &automaton.states[id].guarded;
        let guarded = (!own.is_empty()).then(|| (own.clone(), accepts(id)));
        let accepts = accepts(id).filter(|_| guarded.is_none());
        let mut state = Prepared { accepts, guarded, run: None, moves: Vec::new(), saves };
        // What comes after a token has to be asked at each character.
        let can_run = !own.iter().any(|&token| grammar.tokens[token].looks_ahead());
        if let Some((first, mut to)) = forced(id).filter(|&(_, to)| !is_inside_text(id) && is_inside_text(to)) {
            let mut text = String::from(first);
            while let Some((next, after)) = forced(to).filter(|_| is_inside_text(to)) {
                text.push(next);
                to = after;
            }
            state.moves.push((Test::Text(text), to));
            return state;
        }
        for (to, class) in &edges[id] {
            let mut rest = class.clone();
            if *to == id && can_run && (!class.ascii.is_empty() || class.has_all_wide()) {
                let wide = if class.has_all_wide() { std::mem::take(&mut rest.wide) } else { Vec::new() };
                state.run = Some(Class { ascii: std::mem::take(&mut rest.ascii), wide });
            }
            let wide = (!rest.wide.is_empty()).then(|| Test::Wide((!rest.has_all_wide()).then(|| rest.wide.clone())));
            let ascii = (!rest.ascii.is_empty()).then_some(Test::Ascii(rest.ascii));
            state.moves.extend(ascii.into_iter().chain(wide).map(|test| (test, *to)));
        }
        state
    });
    states.collect()
}

/// One edge for each jump in the code.
pub fn jumps(states: &IdVec<StateId, Prepared>) -> Graph<StateId> {
    states.map(|state| state.moves.iter().map(|&(_, to)| to).filter(|&to| !states[to].is_final()).collect())
}

/// For each state, whether a valid token can end there or further on.
pub fn can_be_valid(grammar: &Grammar, automaton: &Automaton) -> IdVec<StateId, bool> {
    let is_valid = |id: &StateId| automaton.states[*id].candidates().any(|token| !grammar.tokens[token].invalid);
    reachable(&reversed(&automaton.graph()), automaton.states.ids().filter(is_valid))
}

/// Whether it can read more after a match, and find no longer one, than the meter leaves free.
pub fn reads_far_in_vain(automaton: &Automaton) -> bool {
    let is_sure = |id: &StateId| automaton.states[*id].accepts.is_some();
    let graph: Graph<StateId> = automaton.graph().map(|next| next.iter().copied().filter(|id| !is_sure(id)).collect());
    let matches = graph.ids().filter(|&id| automaton.states[id].candidates().next().is_some());
    let is_in_vain = reachable(&graph, matches.flat_map(|id| graph[id].iter().copied()));
    let count = is_in_vain.iter().filter(|&&is_in_vain| is_in_vain).count();
    count * char::MAX.len_utf8() > FREE_BYTES || cycles(&graph).iter().flatten().any(|&id| is_in_vain[id])
}
