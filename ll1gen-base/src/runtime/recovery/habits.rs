//! How common runs of tokens are in a text, as a measure of what its author would write.
//!
//! The chance of a run is that of its triples of kinds. Two things refine it for each pair: whether a
//! line break usually parts such tokens, and what usually stands beside that very name or value.

use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::errors::words::has_line_break;
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::meter::Meter;

const SLOTS: usize = 1 << 16;
/// How many sightings a guess from a shorter context is worth.
const SMOOTHING: f32 = 4.0;
/// What each use of a token in the rules is worth in sightings, and how many uses count.
const PRIOR: (f32, u8) = (0.2, 20);
/// A text of fewer tokens than this shows no habits.
const LEAST_SAMPLE: usize = 100;
/// A word's first bytes are enough to tell it from others.
const LONGEST_WORD: usize = 64;

/// Stands for a kind of token, a word, a line break or nothing, in a run that is counted.
type Key = u32;

const NOTHING: Key = 1 << 30;
const LINE_BREAK: Key = NOTHING + 1;
/// The hash of each word has this bit.
const WORD: Key = 1 << 31;

/// A token, as far as habits go.
#[derive(Clone, Copy)]
pub struct Symbol {
    kind: Key,
    /// `NOTHING` if its text is fixed or unknown.
    word: Key,
    pub starts_line: bool,
}

/// A few runs share their counts, which does no harm.
pub struct Habits {
    counts: Vec<u16>,
    total: usize,
    /// For each kind of token, the kind that it counts as.
    kinds: Vec<Key>,
    /// For each kind, the sightings that the grammar alone is worth, and their sum.
    priors: (Vec<f32>, f32),
}

impl Habits {
    pub fn new(language: &Language) -> Self {
        let (vocabulary, lexicon) = (language.vocabulary(), language.lexicon());
        let mut habits = Habits { counts: vec![0; SLOTS], total: 0, kinds: Vec::new(), priors: (Vec::new(), 0.0) };
        for info in &vocabulary.tokens[..] {
            let mut kind = TokenKind::from_index(habits.kinds.len());
            // A word must count the same whatever an edit puts before it.
            // Only with: contexts
            if lexicon.is_contextual(kind) && vocabulary.is_class(kind) {
                let plain = lexicon.scan(0, TokenKind::EndOfInput, &info.text, 0, &mut Meter::for_text(&info.text));
                if plain.end == info.text.len() && plain.kind > TokenKind::Whitespace && vocabulary.is_class(plain.kind)
                {
                    kind = plain.kind;
                }
            }
            let prior = PRIOR.0 * f32::from(info.uses.clamp(1, PRIOR.1));
            habits.kinds.push(kind.index() as Key);
            habits.priors.0.push(prior);
            habits.priors.1 += prior;
        }
        habits
    }

    /// `token`, after one that ends at `previous_end`.
    pub fn symbol(&self, language: &Language, text: &str, previous_end: usize, token: Raw) -> Symbol {
        let mut word = NOTHING;
        if token.is_solid() && language.vocabulary().is_class(token.kind) {
            for &byte in &text.as_bytes()[token.start..token.end.min(token.start + LONGEST_WORD)] {
                word = mix(word, byte.into()) | WORD;
            }
        }
        let starts_line = previous_end < token.start && has_line_break(&text[previous_end..token.start]);
        Symbol { word, starts_line, ..self.any(token.kind) }
    }

    /// A token of which only the kind is known.
    pub fn any(&self, kind: TokenKind) -> Symbol {
        Symbol { kind: self.kinds[kind.index()], word: NOTHING, starts_line: false }
    }

    pub fn learn(&mut self, language: &Language, text: &str, tokens: &[Raw]) {
        let [mut first, mut second] = [Symbol { kind: NOTHING + 2, word: NOTHING, starts_line: false }; 2];
        let mut previous_end = text.len();
        for &token in tokens {
            let third = self.symbol(language, text, previous_end, token);
            let mut add = |run| self.counts[slot(run)] = self.counts[slot(run)].saturating_add(1);
            add([third.kind, NOTHING, NOTHING]);
            add([second.kind, third.kind, NOTHING]);
            add([first.kind, second.kind, third.kind]);
            if third.starts_line {
                add([second.kind, LINE_BREAK, NOTHING]);
                add([LINE_BREAK, third.kind, NOTHING]);
                add([second.kind, LINE_BREAK, third.kind]);
            }
            if third.word != NOTHING {
                add([third.word, NOTHING, NOTHING]);
                add([second.kind, third.word, NOTHING]);
            }
            if second.word != NOTHING {
                add([second.word, third.kind, NOTHING]);
            }
            (first, second, previous_end) = (second, third, token.end);
        }
        self.total += tokens.len();
    }

    /// Whether the text is long enough to show any.
    pub fn are_known(&self) -> bool {
        self.total >= LEAST_SAMPLE
    }

    pub fn has_seen(&self, first: Symbol, second: Symbol) -> bool {
        self.count(first.kind, second.kind, NOTHING) > 0.0
    }

    fn count(&self, first: Key, second: Key, third: Key) -> f32 {
        f32::from(self.counts[slot([first, second, third])])
    }

    fn count_of(&self, key: Key) -> f32 {
        self.count(key, NOTHING, NOTHING)
    }

    pub fn share(&self, symbol: Symbol) -> f32 {
        (self.count_of(symbol.kind) + self.priors.0[symbol.kind as usize]) / (self.total as f32 + self.priors.1)
    }

    /// The chance of the rest of `run` after its first two.
    pub fn chance(&self, run: &[Symbol]) -> f32 {
        let mut chance = 1.0;
        for index in 2..run.len() {
            let (first, second, third) = (run[index - 2].kind, run[index - 1], run[index]);
            let pairs = self.count(second.kind, third.kind, NOTHING);
            let after_one = estimate(pairs, self.count_of(second.kind), self.share(third));
            chance *= estimate(
                self.count(first, second.kind, third.kind),
                self.count(first, second.kind, NOTHING),
                after_one,
            );
            if !self.are_known() {
                continue;
            }
            let before_one = estimate(pairs, self.count_of(third.kind), self.share(second));
            chance *= self.fit_of_word(second.word, self.count(second.word, third.kind, NOTHING), after_one);
            chance *= self.fit_of_word(third.word, self.count(second.kind, third.word, NOTHING), before_one);
            chance *= self.chance_of_gap(second, third, pairs);
        }
        chance
    }

    /// How much likelier a neighbour is beside `word`, where it has been `seen`, than is `usual` for the word's kind.
    fn fit_of_word(&self, word: Key, seen: f32, usual: f32) -> f32 {
        if word == NOTHING { 1.0 } else { estimate(seen, self.count_of(word), usual) / usual }
    }

    fn chance_of_gap(&self, first: Symbol, second: Symbol, pairs: f32) -> f32 {
        const USUAL: f32 = 0.15;
        let after = estimate(self.count(first.kind, LINE_BREAK, NOTHING), self.count_of(first.kind), USUAL);
        let before = estimate(self.count(LINE_BREAK, second.kind, NOTHING), self.count_of(second.kind), USUAL);
        let of_break = estimate(self.count(first.kind, LINE_BREAK, second.kind), pairs, (after + before) / 2.0);
        (if second.starts_line { of_break } else { 1.0 - of_break }).clamp(0.01, 1.0)
    }
}

/// The chance of what has been `seen` on so many `occasions`, drawn towards a `guess`.
fn estimate(seen: f32, occasions: f32, guess: f32) -> f32 {
    (seen + SMOOTHING * guess) / (occasions + SMOOTHING)
}

fn mix(hash: u32, key: Key) -> u32 {
    (hash ^ key).wrapping_mul(0x9e37_79b1).rotate_left(15)
}

fn slot([first, second, third]: [Key; 3]) -> usize {
    mix(mix(mix(1 << 29, first), second), third).wrapping_mul(0x85eb_ca6b) as usize / (u32::MAX as usize / SLOTS + 1)
}
