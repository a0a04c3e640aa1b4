//! A set of tokens, as bits.

use super::ids::{Id, define_id};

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

/// A set of tokens. The last word is never zero, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenSet(Vec<u64>);

impl TokenSet {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, token: TokenId) -> bool {
        self.0.get(token.index() / 64).is_some_and(|word| word >> (token.index() % 64) & 1 == 1)
    }

    /// Returns whether the set grew.
    pub fn insert(&mut self, token: TokenId) -> bool {
        let is_new = !self.contains(token);
        if self.0.len() <= token.index() / 64 {
            self.0.resize(token.index() / 64 + 1, 0);
        }
        self.0[token.index() / 64] |= 1 << (token.index() % 64);
        is_new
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

    pub fn intersects(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(ours, theirs)| ours & theirs != 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours & theirs)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours & !theirs)
    }

    fn combine(&self, other: &Self, bits: fn(u64, u64) -> u64) -> Self {
        let theirs = other.0.iter().copied().chain(std::iter::repeat(0));
        let mut words: Vec<u64> = self.0.iter().zip(theirs).map(|(&ours, theirs)| bits(ours, theirs)).collect();
        while words.last() == Some(&0) {
            words.pop();
        }
        Self(words)
    }

    /// The tokens in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + '_ {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(TokenId::new(index * 64 + bit))
            })
        })
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<Tokens: IntoIterator<Item = TokenId>>(tokens: Tokens) -> Self {
        let mut set = Self::default();
        for token in tokens {
            set.insert(token);
        }
        set
    }
}
