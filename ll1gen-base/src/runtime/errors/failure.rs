//! What is known about the place where a parse has failed.

use super::nesting::Nesting;
use super::vocabulary::Vocabulary;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::input::Spot;
use crate::runtime::lexing::lexeme::Raw;

/// What a parser makes of one token of its input.
#[derive(Clone)]
pub struct Failure {
    pub spot: Spot,
    pub found: Raw,
    /// In ascending order.
    pub expected: Vec<TokenKind>,
    /// Whether it is an operator that does not chain with the one before.
    pub is_forbidden: bool,
    pub nesting: Nesting,
    /// Where the token before it stands.
    pub previous_spot: Spot,
    /// Where the last token that has any text ends.
    pub previous_end: usize,
    /// The innermost bracket, or the like, that is open.
    pub opener: Option<Raw>,
    /// The keyword of the construct around it, and the token that this waits for.
    pub construct: Option<(Raw, TokenKind)>,
}

impl Failure {
    pub fn expects(&self, kind: TokenKind) -> bool {
        self.expected.contains(&kind)
    }

    // Only with: table
    pub fn expects_closer(&self, vocabulary: &Vocabulary) -> bool {
        self.expected.iter().any(|&kind| vocabulary.is_closer(kind))
    }
}
