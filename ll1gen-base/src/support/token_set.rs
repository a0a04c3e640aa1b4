//! A set of tokens, as bits.

use super::ids::{Id, define_id};
pub use crate::runtime::lexing::gap::Gaps;

define_id!(
    /// A token of the grammar. The built-in ones come first.
    TokenId
);

impl TokenId {
    pub const END: Self = Self(0);
    pub const INVALID: Self = Self(1);
    pub const WHITESPACE: Self = Self(2);

    pub fn is_built_in(self) -> bool {
        self <= Self::WHITESPACE
    }
}

/// Each token has a bit for each kind of gap, and one to spare.
const BITS: usize = 4;
const PER_WORD: usize = 64 / BITS;
/// The lowest bit of each token.
const LOWEST: u64 = 0x1111_1111_1111_1111;

/// A set of tokens, each with the gaps that can come before it. Only conditions tell those apart.
///
/// The last word is never zero, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    /// The first `count` tokens of a grammar.
    pub fn all(count: usize) -> Self {
        (0..count).map(TokenId::new).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it has `token` after any gap.
    pub fn contains(&self, token: TokenId) -> bool {
        self.gaps(token) != Gaps::NONE
    }

    pub fn has(&self, token: TokenId, gap: Gaps) -> bool {
        self.gaps(token).meets(gap)
    }

    pub fn gaps(&self, token: TokenId) -> Gaps {
        let word = self.0.get(token.index() / PER_WORD).copied().unwrap_or(0);
        Gaps((word >> (token.index() % PER_WORD * BITS)) as u8 & Gaps::ANY.0)
    }

    pub fn insert(&mut self, token: TokenId) {
        self.insert_after(token, Gaps::ANY);
    }

    pub fn insert_after(&mut self, token: TokenId, gaps: Gaps) {
        if gaps != Gaps::NONE {
            let index = token.index() / PER_WORD;
            self.0.resize(self.0.len().max(index + 1), 0);
            self.0[index] |= u64::from(gaps.0) << (token.index() % PER_WORD * BITS);
        }
    }

    /// Returns whether the set grew.
    pub fn add_all(&mut self, other: &Self) -> bool {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0);
        }
        let mut grew = false;
        for (word, added) in self.0.iter_mut().zip(&other.0) {
            grew |= added & !*word != 0;
            *word |= added;
        }
        grew
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        union.add_all(other);
        union
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self::trimmed(self.0.iter().zip(&other.0).map(|(ours, theirs)| ours & theirs).collect())
    }

    pub fn without(&self, other: &Self) -> Self {
        let mut words = self.0.clone();
        words.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours &= !theirs);
        Self::trimmed(words)
    }

    /// Its tokens as far as they come after one of `gaps`.
    pub fn after(&self, gaps: Gaps) -> Self {
        Self::trimmed(self.0.iter().map(|word| word & (LOWEST * u64::from(gaps.0))).collect())
    }

    fn trimmed(mut words: Vec<u64>) -> Self {
        while words.pop_if(|word| *word == 0).is_some() {}
        Self(words)
    }

    /// The tokens in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = (word | word >> 1 | word >> 2) & LOWEST;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(TokenId::new(index * PER_WORD + bit / BITS))
            })
        })
    }

    /// Taking these as barred: the gaps that admit most of `count` tokens, after the tokens for which they differ.
    pub fn admitted(&self, count: usize) -> (Vec<(TokenId, Gaps)>, Gaps) {
        let usual = self.gaps(TokenId::INVALID).others();
        let each = (0..count).map(TokenId::new).map(|token| (token, self.gaps(token).others()));
        (each.filter(|&(_, gaps)| gaps != usual).collect(), usual)
    }

    pub fn entries(&self) -> impl Iterator<Item = (TokenId, Gaps)> + '_ {
        self.iter().map(|token| (token, self.gaps(token)))
    }
}

impl FromIterator<(TokenId, Gaps)> for TokenSet {
    fn from_iter<Entries: IntoIterator<Item = (TokenId, Gaps)>>(entries: Entries) -> Self {
        let mut set = Self::default();
        entries.into_iter().for_each(|(token, gaps)| set.insert_after(token, gaps));
        set
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<Tokens: IntoIterator<Item = TokenId>>(tokens: Tokens) -> Self {
        tokens.into_iter().map(|token| (token, Gaps::ANY)).collect()
    }
}
