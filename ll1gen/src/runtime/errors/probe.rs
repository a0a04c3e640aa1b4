//! Works out exactly where a parse fails and what it would have accepted.
//!
//! The fast path keeps no record of this. So the same parser runs again with one
//! token, the *horizon*, made invalid. It then passes every choice that it has at
//! that token, and says what each would have taken.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::parsing::input::Input;
use crate::runtime::parsing::parser::Parser;
use crate::runtime::trees::builder::Discard;

/// Where lookahead fits nothing, each alternative is tried, up to this many runs.
const MOST_RUNS: usize = 256;

/// The alternative taken at a guess, and how many there were.
type Guess = (usize, usize);

pub struct Probe<I> {
    inner: I,
    /// How many tokens have been taken.
    taken: usize,
    horizon: usize,
    offered: Vec<TokenKind>,
    excluded: Vec<TokenKind>,
    guesses: Vec<Guess>,
    guessed: usize,
}

impl<I: Input> Probe<I> {
    pub fn parser(inner: I, horizon: usize, guesses: Vec<Guess>) -> Parser<Self, Discard> {
        let (offered, excluded) = Default::default();
        Parser { input: Probe { inner, taken: 0, horizon, offered, excluded, guesses, guessed: 0 }, tree: Discard }
    }
}

impl<I: Input> Input for Probe<I> {
    const TAKES_OFFERS: bool = true;

    fn language(&self) -> &Language {
        self.inner.language()
    }

    fn current(&self) -> Raw {
        let token = self.inner.current();
        if self.taken == self.horizon { Raw { kind: TokenKind::Invalid, ..token } } else { token }
    }

    #[inline(never)]
    fn advance(&mut self) {
        self.taken += 1;
        self.inner.advance();
    }

    fn peek(&mut self, ahead: usize) -> TokenKind {
        if self.taken + ahead >= self.horizon { TokenKind::Invalid } else { self.inner.peek(ahead) }
    }

    #[inline(never)]
    fn offer(&mut self, kind: TokenKind) {
        if self.taken == self.horizon && !self.excluded.contains(&kind) {
            add(&mut self.offered, kind);
        }
    }

    fn exclude(&mut self, kinds: &[TokenKind]) {
        if self.taken == self.horizon {
            kinds.iter().for_each(|&kind| add(&mut self.excluded, kind));
        }
    }

    fn guess(&mut self, alternatives: usize) -> Option<usize> {
        if self.guessed == self.guesses.len() {
            self.guesses.push((0, alternatives));
        }
        self.guessed += 1;
        Some(self.guesses[self.guessed - 1].0)
    }
}

fn add(sorted: &mut Vec<TokenKind>, kind: TokenKind) {
    if let Err(position) = sorted.binary_search(&kind) {
        sorted.insert(position, kind);
    }
}

/// What a parser makes of one token of its input.
pub struct Failure {
    /// How many tokens come before it.
    pub taken: usize,
    pub found: Raw,
    /// In ascending order.
    pub expected: Vec<TokenKind>,
    /// Whether it is an operator that does not chain with the one before.
    pub is_forbidden: bool,
    /// Guesses that lead the parser to it.
    pub guesses: Vec<Guess>,
}

/// Finds the first token of `input()` that no valid input could have in its place.
pub fn locate<I: Input>(input: impl Fn() -> I, mut run: impl FnMut(&mut Parser<Probe<I>, Discard>)) -> Failure {
    let mut parser = Probe::parser(input(), usize::MAX, Vec::new());
    run(&mut parser);
    let Probe { inner, taken, guesses, .. } = parser.input;
    let mut failure = Failure { taken, found: inner.current(), expected: Vec::new(), is_forbidden: false, guesses };
    // Lookahead may have picked an alternative that fails sooner than another would.
    for horizon in taken..taken + inner.language().lookahead() {
        match expected_at(horizon, &input, &mut run) {
            Some(further) => failure = further,
            None => break,
        }
    }
    failure
}

/// What could come after the first `horizon` tokens; `None` if those are wrong already.
pub fn expected_at<I: Input>(
    horizon: usize,
    input: impl Fn() -> I,
    mut run: impl FnMut(&mut Parser<Probe<I>, Discard>),
) -> Option<Failure> {
    let mut failure: Option<Failure> = None;
    let mut guesses = Vec::new();
    for _ in 0..MOST_RUNS {
        let mut parser = Probe::parser(input(), horizon, guesses);
        run(&mut parser);
        let probe = parser.input;
        guesses = probe.guesses;
        if probe.taken == horizon {
            let found = probe.inner.current();
            let failure = failure.get_or_insert_with(|| Failure {
                taken: horizon,
                found,
                expected: Vec::new(),
                is_forbidden: false,
                guesses: guesses.clone(),
            });
            failure.is_forbidden |= probe.excluded.contains(&found.kind);
            probe.offered.into_iter().for_each(|kind| add(&mut failure.expected, kind));
        }
        while guesses.pop_if(|(taken, alternatives)| *taken + 1 == *alternatives).is_some() {}
        match guesses.last_mut() {
            Some((taken, _)) => *taken += 1,
            None => break,
        }
    }
    failure
}
