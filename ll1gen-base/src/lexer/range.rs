//! A range of characters.

/// The code points from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharRange {
    pub first: u32,
    pub last: u32,
}

impl CharRange {
    pub fn new(first: char, last: char) -> Self {
        CharRange { first: first.into(), last: last.into() }
    }

    pub fn contains(self, c: char) -> bool {
        (self.first..=self.last).contains(&c.into())
    }

    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> {
        (self.first..=self.last).filter_map(char::from_u32)
    }
}
