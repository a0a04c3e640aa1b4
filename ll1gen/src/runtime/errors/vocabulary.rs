//! What data and messages call the symbols of a grammar.

use crate::runtime::language::{List, Text, TokenKind};

pub struct Vocabulary {
    pub tokens: List<TokenInfo>,
    pub nodes: List<Text>,
    pub fields: List<Text>,
    /// Those that cover the most tokens come first.
    pub labels: List<Label>,
}

impl Vocabulary {
    pub fn token(&self, kind: TokenKind) -> &TokenInfo {
        &self.tokens[kind.index()]
    }
}

pub struct TokenInfo {
    /// The spelling in data: `NAME`, `'literal'` or `$`.
    pub name: Text,
    /// The words in messages.
    pub shown: Text,
    pub role: Role,
}

impl TokenInfo {
    pub const fn new(name: Text, shown: Text, role: Role) -> Self {
        TokenInfo { name, shown, role }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its text varies.
    Class,
    Literal,
    /// It is there only to be rejected.
    Invalid,
    /// A word that would otherwise be this token.
    Reserved(TokenKind),
    Opens(Bracket),
    Closes(Bracket),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Indentation,
}

/// Words that stand for a whole set of expected tokens.
pub struct Label {
    pub text: Text,
    pub first: List<TokenKind>,
    /// The tokens that it can come after; the end of input stands for the start.
    pub after: List<TokenKind>,
}
