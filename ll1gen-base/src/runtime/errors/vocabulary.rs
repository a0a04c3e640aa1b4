//! What data and messages call the symbols of a grammar.

use crate::runtime::language::{List, Text, TokenKind};

pub struct Vocabulary {
    pub tokens: List<TokenInfo>,
    pub nodes: List<Text>,
    pub fields: List<Text>,
    /// Those that cover the most tokens come first.
    pub labels: List<Label>,
    /// Sorted by keyword.
    pub constructs: List<Construct>,
}

impl Vocabulary {
    pub fn token(&self, kind: TokenKind) -> &TokenInfo {
        &self.tokens[kind.index()]
    }

    /// If `quote` begins a string, the character that lets one stand inside, if there is any.
    pub fn escape_within(&self, quote: char) -> Option<Option<char>> {
        // A token is known by one of its quotes, and many have both of these.
        let is_plain = |c: char| matches!(c, '"' | '\'');
        for info in &self.tokens[..] {
            match info.role {
                Role::Quoted(own, escape) if own == quote || is_plain(own) && is_plain(quote) => return Some(escape),
                _ => {}
            }
        }
        None
    }

    /// The first character of `text` that begins a string.
    pub fn first_quote(&self, text: &str) -> Option<char> {
        text.chars().find(|&c| self.escape_within(c).is_some())
    }

    pub fn is_class(&self, kind: TokenKind) -> bool {
        matches!(self.token(kind).role, Role::Class | Role::Quoted(..))
    }

    pub fn is_closer(&self, kind: TokenKind) -> bool {
        matches!(self.token(kind).pairing, Pairing::Closes(_))
    }

    /// The construct that `keyword` begins after `previous`.
    // Only with: constructs
    pub fn construct(&self, keyword: TokenKind, previous: TokenKind) -> Option<&Construct> {
        let constructs = &self.constructs[self.constructs.partition_point(|it| it.keyword < keyword)..];
        let mut own = constructs.iter().take_while(|it| it.keyword == keyword);
        own.find(|it| it.after.is_empty() || it.after.contains(&previous))
    }
}

pub struct TokenInfo {
    /// The spelling in data: `NAME`, `'literal'` or `$`.
    pub name: Text,
    /// The words in messages.
    pub shown: Text,
    pub role: Role,
    pub pairing: Pairing,
    /// What a fix writes for it: its literal, or a short example. For an invalid token, its help.
    pub text: Text,
    /// How often the rules spell it, which hints at how common it is.
    pub uses: u8,
}

impl TokenInfo {
    pub const fn new(name: Text, shown: Text, role: Role, pairing: Pairing, text: Text, uses: u8) -> Self {
        TokenInfo { name, shown, role, pairing, text, uses }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Its text varies.
    Class,
    /// Like `Class`, and it begins and ends with this quote. The other character lets a quote stand inside.
    Quoted(char, Option<char>),
    /// A literal that opens or closes a string whose parts are tokens.
    Quote,
    Literal,
    /// It is there only to be rejected.
    Invalid,
    /// A word that would otherwise be this token.
    Reserved(TokenKind),
}

/// The rules nest the tokens of each pair properly. Several may open or close the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    None,
    Opens(u16),
    Closes(u16),
}

/// A keyword after which some token has to come in the end, as `then` after `if`.
pub struct Construct {
    pub keyword: TokenKind,
    pub awaits: TokenKind,
    /// What it waits for next, as `do` after `for` and `in`.
    pub then: Option<TokenKind>,
    /// If the keyword has other uses, the tokens that this one can come after.
    pub after: List<TokenKind>,
}

/// Words that stand for a whole set of expected tokens.
pub struct Label {
    pub text: Text,
    pub first: List<TokenKind>,
    /// The tokens that it can come after; the end of input stands for the start.
    pub after: List<TokenKind>,
}
