//! Notes what a parser would accept in the place of one token.
//!
//! The fast path keeps no record of this. So the same parser runs again with one token, the
//! *horizon*, made invalid. It then passes every choice that it has at that token, and says
//! what each would have taken. A condition there does not fail, but narrows what is offered.

use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::nesting::{Nesting, Open};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::input::Spot;
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::stacks::Stacks;
use crate::runtime::trees::builder::Builder;
use crate::runtime::trees::entry::TokenTag;
use crate::runtime::trees::sink::{Discard, Sink};

/// For each kind of token, whether it is in the set.
pub type Kinds = Vec<bool>;

/// What a probe knows of the tokens that have been taken.
#[derive(Clone, Copy)]
pub struct Trail {
    nesting: Nesting,
    /// Of the current token.
    spot: Spot,
    previous_end: usize,
    /// The current token, if it is the horizon.
    horizon: Option<Raw>,
    /// How many tokens beyond `Probe::sight` the parser has come to.
    unseen: usize,
}

pub struct Probe {
    language: Language,
    horizon: Spot,
    /// Lookahead sees no token beyond this one, so each alternative is guessed there.
    sight: Spot,
    trail: Trail,
    open: Stacks<Open>,
    /// The tokens that this run is about.
    in_question: Kinds,
    /// Those of them that the conditions at the horizon have admitted.
    pub admitted: Kinds,
    /// Those of them for which a try has parsed, if a condition at its end has kept out the others.
    // Only with: tries
    settled: Option<Kinds>,
    offered: Kinds,
    failure: Option<Failure>,
    pub furthest: Spot,
    // Only with: guesses
    pub guessed: Option<usize>,
    // Only with: guesses
    pub forks: super::forks::Forks,
}

impl Probe {
    /// A probe for what could stand at `horizon`.
    pub fn at(language: &Language, horizon: Spot) -> Self {
        let count = language.vocabulary().tokens.len();
        Probe {
            language: language.clone(),
            horizon,
            sight: Spot::NOWHERE,
            trail: Trail { nesting: Nesting::new(), spot: Spot::FIRST, previous_end: 0, horizon: None, unseen: 0 },
            open: Stacks::new(),
            in_question: vec![true; count],
            admitted: Vec::new(),
            // Only with: tries
            settled: None,
            offered: vec![false; count],
            failure: None,
            furthest: Spot::FIRST,
            // Only with: guesses
            guessed: None,
            // Only with: guesses
            forks: Default::default(),
        }
    }

    /// A probe for how far the alternatives get that lookahead has ruled out by a token after `sight`.
    // Only with: lookahead
    pub fn beyond(language: &Language, sight: Spot) -> Self {
        Probe { sight, ..Probe::at(language, Spot::NOWHERE) }
    }

    /// Begins amid the input, at the token at `spot`.
    // Only with: table
    pub fn resume(&mut self, previous_end: usize, spot: Spot) {
        (self.trail.previous_end, self.trail.spot) = (previous_end, spot);
    }

    /// Whether lookahead must not see the token at `spot`.
    // Only with: lookahead
    pub fn hides(&self, spot: Spot) -> bool {
        spot >= self.horizon || spot > self.sight
    }

    /// Notes that `token` has become the current one. Returns whether it must count as invalid.
    #[inline]
    pub fn hides_on_arrival(&mut self, spot: Spot, token: Raw) -> bool {
        self.furthest = self.furthest.max(spot);
        self.trail.unseen += usize::from(spot > self.sight);
        if spot == self.horizon {
            self.reach_horizon(token);
        }
        self.trail.spot = spot;
        spot >= self.horizon || self.trail.unseen >= self.language.lookahead()
    }

    fn reach_horizon(&mut self, token: Raw) {
        self.trail.horizon = Some(token);
        self.admitted.clone_from(&self.in_question);
        // Readings may cut the text differently. The last that finds a token names it.
        let is_named = matches!(&self.failure, Some(known) if known.found.kind != TokenKind::Invalid);
        if token.kind != TokenKind::Invalid || !is_named {
            self.failure = Some(Failure {
                spot: self.horizon,
                found: token,
                expected: Vec::new(),
                is_forbidden: matches!(self.failure, Some(Failure { is_forbidden: true, .. })),
                nesting: self.trail.nesting,
                previous_spot: self.trail.spot,
                previous_end: self.trail.previous_end,
                opener: self.trail.nesting.opener(&self.open),
                construct: self.trail.nesting.construct(&self.open),
            });
        }
    }

    #[inline]
    pub fn is_at_horizon(&self) -> bool {
        self.trail.horizon.is_some()
    }

    /// What the token at the horizon really is.
    // Only with: levels
    pub fn hidden(&self) -> TokenKind {
        self.trail.horizon.map_or(TokenKind::Invalid, |token| token.kind)
    }

    #[inline(never)]
    pub fn offer(&mut self, kinds: &[TokenKind]) {
        for &kind in kinds {
            self.offered[kind.index()] |= self.admitted[kind.index()];
            // A condition may admit a name only as one of its soft keywords.
            // Only with: soft
            if !self.admitted[kind.index()] {
                for index in 0..self.offered.len() {
                    let name = self.language.lexicon().softened(TokenKind::from_index(index));
                    self.offered[index] |= self.admitted[index] && name == Some(kind);
                }
            }
        }
    }

    /// Returns whether any token is left.
    // Only with: conditions, levels
    pub fn narrow(&mut self, admits: &dyn Fn(TokenKind) -> bool) -> bool {
        for (index, admitted) in self.admitted.iter_mut().enumerate() {
            *admitted &= admits(TokenKind::from_index(index));
        }
        self.admitted.contains(&true)
    }

    // Only with: levels
    pub fn note_forbidden(&mut self, is_forbidden: bool) {
        self.failure.iter_mut().for_each(|failure| failure.is_forbidden |= is_forbidden);
    }

    /// Notes that the text of a try has parsed. If a condition at the horizon has ended it, that is
    /// so only for some tokens, and the others need a run of their own.
    // Only with: tries
    pub fn settle_try(&mut self) {
        if self.is_at_horizon() && self.admitted != self.in_question {
            let in_question = &self.in_question;
            self.settled.get_or_insert_with(|| in_question.clone());
            self.in_question.clone_from(&self.admitted);
        }
    }

    /// Turns to the tokens that this run has not been about. Returns whether there are any.
    // Only with: tries
    pub fn turn_to_others(&mut self) -> bool {
        self.settled.take().is_some_and(|all| {
            self.in_question.iter_mut().zip(all).for_each(|(is_in, was_in)| *is_in = was_in && !*is_in);
            true
        })
    }

    /// `None` if no run has come to the horizon.
    pub fn failure(self) -> Option<Failure> {
        let mut failure = self.failure?;
        for index in 0..self.offered.len() {
            if self.offered[index] {
                failure.expected.push(TokenKind::from_index(index));
            }
        }
        Some(failure)
    }
}

impl Sink for Probe {
    type Mark = Trail;

    #[inline]
    fn token(&mut self, token: Raw, tag: TokenTag) {
        self.trail.nesting.take(self.language.vocabulary(), &mut self.open, Raw { kind: tag.kind(), ..token });
        if token.is_solid() {
            self.trail.previous_end = token.end;
        }
    }

    fn mark(&mut self) -> Trail {
        self.open.keep();
        self.trail
    }

    fn rewind(&mut self, mark: Trail) {
        self.trail = mark;
    }
}

/// Where a parser puts what it recognizes: a tree, nothing, or a probe.
pub trait Output: Sink {
    const PROBES: bool = false;

    /// Itself, if it is a probe.
    #[inline]
    fn probe(&mut self) -> Option<&mut Probe> {
        None
    }
}

impl Output for Builder {}

impl Output for Discard {}

impl Output for Probe {
    const PROBES: bool = true;

    #[inline]
    fn probe(&mut self) -> Option<&mut Probe> {
        Some(self)
    }
}
