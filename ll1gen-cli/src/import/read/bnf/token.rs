//! The pieces of grammar text, which the passes refine in place.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A bare word, until it is known to be a rule or a terminal.
    Word(String),
    /// A name in angle brackets, likewise.
    Bracketed(String),
    /// One character of punctuation. Those left after the `punctuation` pass are notation.
    Mark(char),
    /// A use of the rule with this index.
    Rule(usize),
    /// A terminal written in quotes.
    Quoted(String),
    /// A terminal written without quotes.
    Bare(String),
    /// A character class, as a regex.
    Class(String),
    Empty,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
    /// The width of the indentation, if this is the first token on its line.
    pub indent: Option<usize>,
}

impl Token {
    pub fn with_kind(&self, kind: Kind) -> Token {
        Token { kind, span: self.span.clone(), indent: self.indent }
    }

    pub fn mark(&self) -> Option<char> {
        match self.kind {
            Kind::Mark(mark) => Some(mark),
            _ => None,
        }
    }

    /// Whether this is one of the characters of `marks`.
    pub fn is(&self, marks: &str) -> bool {
        self.mark().is_some_and(|mark| marks.contains(mark))
    }

    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }

    /// The character of a terminal that has just one.
    pub fn single_char(&self) -> Option<char> {
        let (Kind::Quoted(text) | Kind::Bare(text)) = &self.kind else {
            return None;
        };
        let mut chars = text.chars();
        chars.next().filter(|_| chars.next().is_none())
    }

    /// Whether only a grammar that quotes its terminals would write this. Even those that quote
    /// nothing else have to quote `|`.
    pub fn shows_quoting(&self) -> bool {
        match &self.kind {
            Kind::Quoted(text) => text != "|",
            kind => matches!(kind, Kind::Class(_)),
        }
    }

    /// Whether `next` follows with no space between.
    pub fn touches(&self, next: &Token) -> bool {
        self.span.end == next.span.start
    }

    /// Whether an item of a sequence can start here.
    pub fn starts_item(&self) -> bool {
        self.mark().is_none() || self.is(OPENERS)
    }

    /// Whether an item of a sequence can end here, suffixes aside.
    pub fn ends_item(&self) -> bool {
        self.mark().is_none() || self.is(CLOSERS)
    }
}

pub const OPENERS: &str = "([{";
pub const CLOSERS: &str = ")]}";
pub const SUFFIXES: &str = "?*+";

pub fn closer_of(opener: char) -> char {
    match opener {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// The token before `tokens[at]`.
pub fn before(tokens: &[Token], at: usize) -> Option<&Token> {
    tokens[..at].last()
}

/// Whether an alternative ends at this neighbour, or at the lack of one.
pub fn is_edge(neighbour: Option<&Token>) -> bool {
    neighbour.is_none_or(|token| token.is("|"))
}
