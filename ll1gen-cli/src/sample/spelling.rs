//! Makes up text for a token, by a walk of the lexer's automaton.
//!
//! The automaton knows which token wins a tie, so a name never comes out as a keyword.

use super::pick;
use fastrand::Rng;
use ll1gen::grammar::{Grammar, ModeId, TokenId};
use ll1gen::lexer::{Automaton, CharRange, Lexer, MatcherId, StateId};
use ll1gen::pipeline::Compiled;
use ll1gen::spec::{Delimited, Pattern};
use ll1gen::support::graph::{Graph, reversed};
use ll1gen::support::ids::IdVec;
use std::cell::OnceCell;
use std::collections::VecDeque;

/// After at most this many characters, a walk takes the shortest way to its end.
const USUAL_LENGTH: u64 = 7;
/// Characters of two, three and four bytes that most fonts have.
const BEYOND_ASCII: [char; 8] = ['é', 'ß', 'λ', 'Ж', '中', '€', '→', '😀'];

pub struct Speller<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    matchers: IdVec<MatcherId, Paths<'a>>,
    skipped: IdVec<ModeId, Vec<TokenId>>,
}

/// The ways through one automaton, each worked out when it is first needed.
struct Paths<'a> {
    automaton: &'a Automaton,
    sources: Graph<StateId>,
    edges: IdVec<StateId, OnceCell<Vec<(StateId, Characters)>>>,
    /// For each token, how far each state is from accepting it.
    distances: IdVec<TokenId, OnceCell<IdVec<StateId, Option<u32>>>>,
}

impl<'a> Speller<'a> {
    pub fn new(Compiled { grammar, lexer, .. }: &'a Compiled) -> Self {
        let matchers = lexer.matchers.iter().map(|matcher| Paths {
            automaton: &matcher.full,
            sources: reversed(&matcher.full.graph()),
            edges: matcher.full.states.map(|_| OnceCell::new()),
            distances: grammar.tokens.map(|_| OnceCell::new()),
        });
        let skipped = grammar.modes.ids().map(|mode| {
            grammar
                .tokens
                .entries()
                .filter(|(_, token)| token.skip && token.modes.contains(&mode))
                .map(|(id, _)| id)
                .collect()
        });
        Speller { grammar, lexer, matchers: matchers.collect(), skipped: skipped.collect() }
    }

    /// The tokens with `skip` that a mode has.
    pub fn skipped(&self, mode: ModeId) -> &[TokenId] {
        &self.skipped[mode]
    }

    /// Text that is likely to lex as `token`. `None` if nothing does in this mode.
    pub fn spell(&self, mode: ModeId, token: TokenId, random: &mut Rng) -> Option<String> {
        let declared = &self.grammar.tokens[token];
        let in_contexts = self.lexer.contexts.iter().filter(|((_, own), _)| *own == mode && declared.contextual);
        let mut matchers = in_contexts.map(|(_, found)| found.with_rivals).chain([mode.into()]);
        let mut walk = |random: &mut Rng| matchers.find_map(|matcher| self.matchers[matcher].walk(token, random));
        match declared.pattern.as_ref()? {
            Pattern::Literal(text) if !declared.ignore_case || random.u32(..4) > 0 => Some(text.value.clone()),
            Pattern::Literal(_) | Pattern::Regex(_) => walk(random),
            Pattern::Delimited(delimited) => Some(enclose(delimited, &walk(random)?, random)),
        }
    }
}

impl Paths<'_> {
    fn walk(&self, token: TokenId, random: &mut Rng) -> Option<String> {
        let distances = self.distances[token].get_or_init(|| self.distances_to(token));
        let length = random.u64(1..=USUAL_LENGTH);
        let (mut state, mut text) = (StateId::START, String::new());
        for count in 0.. {
            let here = distances[state]?;
            let may_go_to = |target| distances[target].is_some_and(|there| count < length || there < here);
            let onward = self.edges(state).iter().filter(|(target, _)| may_go_to(*target));
            let drawn = onward.min_by_key(|(_, characters)| random.u32(..) / characters.weight());
            let Some((target, characters)) = drawn else { break };
            text.push(characters.any(random)?);
            state = *target;
        }
        Some(text)
    }

    fn edges(&self, state: StateId) -> &[(StateId, Characters)] {
        self.edges[state].get_or_init(|| {
            self.automaton.edges(state).into_iter().map(|(target, ranges)| (target, Characters::of(ranges))).collect()
        })
    }

    fn distances_to(&self, token: TokenId) -> IdVec<StateId, Option<u32>> {
        let mut distances = self.automaton.states.map(|state| state.candidates().any(|own| own == token).then_some(0));
        let mut queue: VecDeque<StateId> = distances.ids().filter(|&state| distances[state].is_some()).collect();
        while let Some(state) = queue.pop_front() {
            for &source in &self.sources[state] {
                if distances[source].is_none() {
                    distances[source] = distances[state].map(|distance| distance + 1);
                    queue.push_back(source);
                }
            }
        }
        distances
    }
}

/// A set of characters, sorted by how well they read.
struct Characters {
    plain: Vec<char>,
    printable: Vec<char>,
    beyond_ascii: Vec<char>,
    all: Vec<CharRange>,
}

impl Characters {
    fn of(all: Vec<CharRange>) -> Self {
        let is_member = |c: &char| all.iter().any(|range| range.contains(*c));
        Characters {
            plain: ('a'..='z').chain('0'..='9').filter(is_member).collect(),
            printable: (' '..='~').filter(is_member).collect(),
            beyond_ascii: BEYOND_ASCII.into_iter().filter(is_member).collect(),
            all,
        }
    }

    /// Large sets are likelier, but not so much that an escape or a sign is never seen.
    fn weight(&self) -> u32 {
        1 + 8 * (self.printable.len() as u32).isqrt()
    }

    fn any(&self, random: &mut Rng) -> Option<char> {
        let preferred = match random.u32(..20) {
            0 => &self.beyond_ascii,
            1..=3 => &self.printable,
            _ => &self.plain,
        };
        let readable = [preferred, &self.printable, &self.beyond_ascii].into_iter().find(|set| !set.is_empty());
        match readable {
            Some(set) => pick(set, random).copied(),
            None => {
                let range = pick(&self.all, random)?;
                char::from_u32(random.u32(range.first..=range.last)).or(range.chars().next())
            }
        }
    }
}

/// A whole token that begins with `opener`. Its body may by chance close it early.
fn enclose(delimited: &Delimited, opener: &str, random: &mut Rng) -> String {
    let (open, close) = (delimited.split(&delimited.open), delimited.split(&delimited.close));
    let fence = &opener[open.0.len()..opener.len() - open.1.len()];
    let closer = [close.0, fence, close.1].concat();
    let characters = Characters::of(vec![CharRange::new(' ', char::MAX)]);
    let mut text = opener.to_owned();
    for _ in 0..random.u64(0..=USUAL_LENGTH) {
        match (random.u32(..10), &delimited.escape) {
            (0, Some(escape)) => text.extend(escape.value.chars().chain(closer.chars().take(1))),
            (1, _) if delimited.nested => text.extend([opener, " ", &closer]),
            // Without its fence, the closer is ordinary text.
            (2, _) if !fence.is_empty() => text.extend([close.0, close.1]),
            _ => text.extend(characters.any(random)),
        }
    }
    text + &closer
}
