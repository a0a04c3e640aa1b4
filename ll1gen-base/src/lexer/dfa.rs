//! The deterministic automaton, and the subset construction that makes it.

use super::nfa::{ClassId, Nfa, PlaceId, Transition};
use super::patterns::{Pattern, Rank};
use super::range::CharRange;
use crate::grammar::TokenId;
use crate::support::graph::{Graph, cycles, post_order};
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;
use std::collections::{HashMap, HashSet};

pub const MOST_STATES: usize = 30_000;
/// States on loops are what rustc is slow to compile.
pub const MOST_LOOPING_STATES: usize = 1_000;
/// The moves that the construction may follow.
const MOST_WORK: usize = 6_000_000;

define_id!(
    /// A state of an automaton.
    StateId
);

impl StateId {
    pub const START: Self = Self(0);
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The tokens that come before `accepts` if what stands around them fits, best first.
    pub guarded: Vec<TokenId>,
    pub accepts: Option<TokenId>,
    /// In ascending order of class.
    pub(super) moves: Vec<(ClassId, StateId)>,
}

impl State {
    /// The tokens that a match which ends here can be, best first.
    pub fn candidates(&self) -> impl Iterator<Item = TokenId> {
        self.guarded.iter().copied().chain(self.accepts)
    }
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: IdVec<StateId, State>,
    pub(super) classes: IdVec<ClassId, Vec<CharRange>>,
    /// The ranges of all classes, in ascending order.
    pub(super) class_of: Vec<(CharRange, ClassId)>,
    /// The same for each ASCII character, which spares the interpreter a search.
    pub(super) ascii: Vec<Option<ClassId>>,
}

fn class_in(ranges: &[(CharRange, ClassId)], c: char) -> Option<ClassId> {
    let (range, class) = ranges.get(ranges.partition_point(|(range, _)| range.last < c.into()))?;
    range.contains(c).then_some(*class)
}

impl Automaton {
    pub fn next(&self, state: StateId, c: char) -> Option<StateId> {
        let class = if c.is_ascii() { self.ascii[c as usize] } else { class_in(&self.class_of, c) };
        self.follow(state, class?)
    }

    fn follow(&self, state: StateId, class: ClassId) -> Option<StateId> {
        let moves = &self.states[state].moves;
        moves.binary_search_by_key(&class, |&(class, _)| class).ok().map(|index| moves[index].1)
    }

    /// The longest match at the start of `text` with its length, and how much was read.
    ///
    /// `fits` says whether a guarded token may have a length.
    pub fn longest_match(
        &self,
        text: &str,
        mut fits: impl FnMut(TokenId, usize) -> bool,
    ) -> (Option<(TokenId, usize)>, usize) {
        let (mut state, mut read, mut found) = (StateId::START, 0, None);
        for c in text.chars() {
            let Some(next) = self.next(state, c) else { break };
            (state, read) = (next, read + c.len_utf8());
            let State { guarded, accepts, .. } = &self.states[state];
            let token = guarded.iter().copied().find(|&token| fits(token, read)).or(*accepts);
            found = token.map(|token| (token, read)).or(found);
        }
        (found, read)
    }

    pub(super) fn up_to_first_match(mut self) -> Self {
        self.states.iter_mut().filter(|state| state.accepts.is_some()).for_each(|state| state.moves.clear());
        self
    }

    /// Each state that `state` leads to, with the characters that lead there, in ascending order.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, Vec<CharRange>)> {
        let mut by_target: SortedMap<StateId, Vec<CharRange>> = SortedMap::new();
        for &(class, target) in &self.states[state].moves {
            by_target.or_default(target).extend(&self.classes[class]);
        }
        let mut edges: Vec<_> = by_target.into_iter().map(|(target, ranges)| (target, merged(ranges))).collect();
        edges.order_by(|(_, ranges)| ranges[0]);
        edges
    }

    pub fn graph(&self) -> Graph<StateId> {
        self.states.map(|state| {
            let mut targets: Vec<StateId> = state.moves.iter().map(|&(_, target)| target).collect();
            targets.order();
            targets.dedup();
            targets
        })
    }

    /// A token that is accepted at or after `state`.
    fn token_after(&self, graph: &Graph<StateId>, state: StateId) -> Option<TokenId> {
        post_order(graph, [state]).into_iter().rev().find_map(|state| self.states[state].candidates().next())
    }

    pub(super) fn token_with_too_many_loops(&self) -> Option<TokenId> {
        let graph = self.graph();
        let loops = cycles(&graph);
        let largest = loops.iter().max_by_key(|states| states.len())?;
        self.token_after(&graph, largest[0]).filter(|_| loops.iter().map(Vec::len).sum::<usize>() > MOST_LOOPING_STATES)
    }
}

fn merged(mut ranges: Vec<CharRange>) -> Vec<CharRange> {
    ranges.order();
    ranges.dedup_by(|next, kept| {
        // Surrogates are no characters, so they part nothing.
        let adjoins = CharRange { first: kept.last + 1, last: next.first - 1 }.chars().next().is_none();
        if adjoins {
            kept.last = next.last;
        }
        adjoins
    });
    ranges
}

pub struct Determinized {
    pub automaton: Automaton,
    /// The patterns that end in each state, by index.
    pub ended: IdVec<StateId, Vec<usize>>,
}

/// What makes an automaton too large.
#[derive(Clone, Copy)]
pub enum TooLarge {
    Token(TokenId),
    /// Many tokens, of which this is the largest.
    Together(TokenId),
}

/// `patterns` are in the order in which they win ties.
pub fn determinize(patterns: &[&Pattern]) -> Result<Determinized, TooLarge> {
    let nfa = Nfa::new(patterns).map_err(|index| match Nfa::new(&patterns[index..=index]) {
        Ok(_) => TooLarge::Together(patterns[index].token),
        Err(_) => TooLarge::Token(patterns[index].token),
    })?;
    let alphabet = nfa.alphabet();
    let mut kernels: IdVec<StateId, Vec<PlaceId>> = IdVec::default();
    let mut known: HashMap<Vec<PlaceId>, StateId> = HashMap::new();
    let (mut states, mut all_ended) = (IdVec::default(), IdVec::default());
    let mut work = 0;
    kernels.push(nfa.starts.clone());
    while let Some(kernel) = kernels.get(states.len()) {
        let mut places = closure(&nfa, kernel, &mut work);
        let ends = places
            .iter()
            .map(|&place| &nfa.places[place])
            .filter(|place| matches!(place.transition, Transition::Accept));
        let ended: Vec<usize> = ends.map(|place| place.pattern).collect();
        let mut candidates = ended.iter().map(|&index| patterns[index]);
        let guarded = candidates.clone().take_while(|it| it.is_guarded).map(|pattern| pattern.token).collect();
        let winner = candidates.find(|pattern| !pattern.is_guarded);
        all_ended.push(ended);
        if winner.is_some_and(|winner| winner.rank == Rank::Opener) {
            places.retain(|&place| patterns[nfa.places[place].pattern].rank == Rank::Opener);
        }

        let mut after: Vec<(ClassId, PlaceId)> = Vec::new();
        for &place in &places {
            if let Transition::Read(set, next) = nfa.places[place].transition {
                after.extend(alphabet.classes_of[set].iter().map(|&class| (class, next)));
            }
        }
        work += after.len();
        after.order();
        after.dedup();
        let mut kernel = Vec::new();
        let moves = after.chunk_by(|a, b| a.0 == b.0).map(|moves| {
            kernel.clear();
            kernel.extend(moves.iter().map(|&(_, next)| next));
            let target = known.get(&kernel).copied().unwrap_or_else(|| {
                known.insert(kernel.clone(), StateId::new(kernels.len()));
                kernels.push(kernel.clone())
            });
            (moves[0].0, target)
        });
        states.push(State { guarded, accepts: winner.map(|winner| winner.token), moves: moves.collect() });
        if kernels.len() > MOST_STATES || work > MOST_WORK {
            let (pattern, share) = most_varied_pattern(&nfa, &kernels);
            let is_one_of_many = patterns[pattern].rank == Rank::Literal && share * 10 < kernels.len();
            return Err(if is_one_of_many { TooLarge::Together } else { TooLarge::Token }(patterns[pattern].token));
        }
    }
    let classes = alphabet.ranges.entries();
    let mut class_of: Vec<_> =
        classes.flat_map(|(class, ranges)| ranges.iter().map(move |&range| (range, class))).collect();
    class_of.order();
    let ascii = ('\0'..='\x7f').map(|c| class_in(&class_of, c)).collect();
    Ok(Determinized { automaton: Automaton { states, classes: alphabet.ranges, class_of, ascii }, ended: all_ended })
}

/// The places that `kernel` leads to without reading, in the order of their patterns.
fn closure(nfa: &Nfa, kernel: &[PlaceId], work: &mut usize) -> Vec<PlaceId> {
    let mut pending = kernel.to_vec();
    let mut passed = HashSet::new();
    let mut places = Vec::new();
    while let Some(place) = pending.pop() {
        *work += 1;
        match &nfa.places[place].transition {
            Transition::Split(ways) if passed.insert(place) => pending.extend(ways),
            Transition::Split(_) => {}
            Transition::Read(..) | Transition::Accept => places.push(place),
        }
    }
    places.order();
    places.dedup();
    places
}

/// The pattern whose own share of the states differs most often, and how often.
fn most_varied_pattern(nfa: &Nfa, kernels: &[Vec<PlaceId>]) -> (usize, usize) {
    let pattern_of = |place: &PlaceId| nfa.places[*place].pattern;
    let shares: HashSet<&[PlaceId]> =
        kernels.iter().flat_map(|kernel| kernel.chunk_by(|a, b| pattern_of(a) == pattern_of(b))).collect();
    let mut counts = vec![0; nfa.starts.len()];
    shares.iter().for_each(|share| counts[pattern_of(&share[0])] += 1);
    counts.into_iter().enumerate().rev().max_by_key(|&(_, count)| count).unwrap_or_default()
}
