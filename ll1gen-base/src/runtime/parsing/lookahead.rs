//! Looks at the tokens after the current one.

use super::parser::Parser;
use super::probe::Output;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::{Contexts, Gaps};
use crate::runtime::lexing::input::{Input, Spot};

/// How many tokens after the current one a rule can look at.
pub const MOST_AHEAD: usize = 3;

/// What has led to a token: the token before it, and what the lexer tried.
type Approach = (Spot, TokenKind, Contexts);

/// A token that has been looked at. It is kept, since many nested rules may look past the same long comment.
#[derive(Clone, Copy)]
pub struct Peeked<M> {
    approach: Approach,
    mark: M,
    spot: Spot,
    kind: TokenKind,
    // Only with: gaps ahead
    gap: Gaps,
}

impl<I: Input, O: Output> Parser<I, O> {
    /// The token `ahead` places after the current one. A decision asks for 1, then 2, then 3.
    #[inline]
    pub fn peek(&mut self, ahead: usize, contexts: Contexts) -> TokenKind {
        let before = ahead.checked_sub(2).and_then(|index| self.ahead[index]);
        let approach = match before {
            Some(before) => (before.spot, before.kind, contexts),
            None => (self.input.spot(), self.kind(), contexts),
        };
        let peeked = match self.ahead[ahead - 1] {
            Some(known) if known.approach == approach => known,
            _ => self.look_past(before, approach),
        };
        self.ahead[ahead - 1] = Some(peeked);
        let is_hidden = self.tree.probe().is_some_and(|probe| probe.hides(peeked.spot));
        if is_hidden { TokenKind::Invalid } else { peeked.kind }
    }

    /// Whether the token that `peek(ahead)` has just given comes after one of `gaps`.
    // Only with: gaps ahead
    #[inline]
    pub fn is_ahead_after(&self, ahead: usize, gaps: Gaps) -> bool {
        self.ahead[ahead - 1].is_some_and(|peeked| gaps.meets(peeked.gap))
    }

    #[inline(never)]
    fn look_past(&mut self, before: Option<Peeked<I::Mark>>, approach: Approach) -> Peeked<I::Mark> {
        let input = &mut self.input;
        let here = input.mark();
        if let Some(before) = before {
            input.rewind(before.mark);
        }
        input.advance_in_line(approach.2);
        let peeked = Peeked {
            approach,
            mark: input.mark(),
            spot: input.spot(),
            kind: input.current().kind,
            // Only with: gaps ahead
            gap: input.gap(),
        };
        input.rewind(here);
        self.sighted = self.sighted.max(peeked.spot);
        peeked
    }
}
