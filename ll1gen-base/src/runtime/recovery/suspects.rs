//! Finds the block that is not closed, or the closer too many, by the indentation of lines.
//!
//! Such a mistake shows only where the text runs out of closers, which may be far away.

use super::patch::Seam;
use super::race::{Runner, Site};
use super::window::Window;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::input::{Editable, Spot};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::lines::last_line;

/// How far back to look: this many bytes, or this part of a longer text.
const FURTHEST: (usize, usize) = (64 << 10, 128);
const MOST_SUSPECTS: usize = 3;
/// Words such as `else` stand level with an opener and do not end its block.
const MOST_ENDS: usize = 3;
/// The cost of a patch here is that of one so many tokens back.
pub const BACK: usize = 11;

/// How many columns a tab counts as.
const TAB: usize = 8;

/// An opener, by its index among the tokens.
struct Block {
    opener: usize,
    pair: u16,
    indentation: usize,
    /// The first tokens of later lines that are not indented under it.
    ends: Vec<usize>,
}

/// A closer that comes before its block ends, and the opener of that, by their indices.
type Early = (usize, usize);

/// How far the line that `token` begins is indented; `None` if the token before it is on its line.
fn indentation(text: &str, previous_end: usize, token: Raw) -> Option<usize> {
    // A line break may be a token.
    let from = previous_end.min(token.start);
    let gap = &text.as_bytes()[from - usize::from(text[..from].ends_with('\n'))..token.start];
    let (line, mut width) = (last_line(gap), 0);
    for byte in line {
        match byte {
            b' ' => width += 1,
            b'\t' => width += TAB,
            _ => break,
        }
    }
    (line.len() < gap.len() || previous_end == 0).then_some(width)
}

impl<S: Editable> Window<'_, S> {
    pub fn add_suspects(&mut self, failure: &Failure, runners: &mut Vec<Runner<S>>) {
        let vocabulary = self.job.language.vocabulary();
        let finds_closer = vocabulary.is_closer(failure.found.kind);
        if !finds_closer && !failure.expects_closer(vocabulary) {
            return;
        }
        let horizon = failure.found.start.saturating_sub(FURTHEST.0.max(self.job.text.len() / FURTHEST.1));
        let horizon = horizon.max(self.input.patches.last().map_or(0, |last| last.resume() + 1));
        let Some(tokens) = self.tokens_since(horizon, failure) else { return };
        let (unclosed, early) = self.misfits(&tokens, horizon == 0);

        // Supplies a token at `index`, or else skips the one there.
        let mut add = |index: usize, opener: usize, supplied: Option<TokenKind>, back: usize| {
            let before =
                |back: usize| if back > index { Raw::new(TokenKind::EndOfInput, 0, 0) } else { tokens[index - back] };
            let (found, previous, suspect) = (tokens[index], before(1), Some(tokens[opener]));
            let (seam, spot) = (Seam { offset: previous.end, rank: 0 }, Spot { offset: found.start, rank: 0 });
            let site = Site { seam, spot, found, previous, before_previous: before(2).kind, back, suspect };
            if (index > 0 || horizon == 0) && vocabulary.token(tokens[opener].kind).role != Role::Quote {
                let patch =
                    if let Some(kind) = supplied { site.patch(&[], &[kind]) } else { site.patch(&[found], &[]) };
                self.qualify(site, patch, failure.spot, runners);
            }
        };
        for outer in 0..unclosed.len().min(MOST_SUSPECTS) {
            let Block { opener, pair, ref ends, .. } = unclosed[outer];
            let closer = vocabulary.tokens.iter().position(|info| info.pairing == Pairing::Closes(pair));
            for later in 0..ends.len() {
                add(ends[later], opener, closer.map(TokenKind::from_index), BACK + outer + later);
            }
            add(opener, opener, None, BACK);
        }
        for back in 0..early.len().min(if finds_closer { MOST_SUSPECTS } else { 0 }) {
            let (closer, opener) = early[early.len() - 1 - back];
            add(closer, opener, None, BACK);
        }
    }

    /// The tokens from `horizon` on, up to the one that is wrong. `None` if indentation has made some, and had its say.
    fn tokens_since(&self, horizon: usize, failure: &Failure) -> Option<Vec<Raw>> {
        let first = self.entries.partition_point(|entry| (entry.end as usize) < horizon);
        let mut tokens = Vec::new();
        for entry in &self.entries[first..] {
            match entry.raw() {
                Some(token) if token.start < horizon || token.end > failure.previous_end => {}
                Some(token) if !token.is_solid() => return None,
                Some(token) => tokens.push(token),
                None => {}
            }
        }
        let is_whole = tokens.last()?.end == failure.previous_end;
        tokens.push(failure.found);
        is_whole.then_some(tokens)
    }

    /// The blocks that end before their closers, the deepest first, and the closers that come before their blocks end.
    fn misfits(&self, tokens: &[Raw], is_from_start: bool) -> (Vec<Block>, Vec<Early>) {
        let (text, vocabulary) = (self.job.text, self.job.language.vocabulary());
        let (mut open, mut unclosed, mut early): (Vec<Block>, Vec<Block>, Vec<Early>) = Default::default();
        // The indentation of this line, and the blocks that it has closed.
        let (mut line, mut closed): (Option<usize>, Vec<(usize, Block)>) = (None, Vec::new());
        let last = tokens.len() - 1;
        for (index, &token) in tokens.iter().enumerate() {
            let previous_end =
                index.checked_sub(1).map_or(if is_from_start { 0 } else { token.start }, |at| tokens[at].end);
            let own =
                if token.kind == TokenKind::EndOfInput { Some(0) } else { indentation(text, previous_end, token) };
            if let Some(width) = own {
                line = own;
                for (closer, block) in core::mem::take(&mut closed) {
                    if width > block.indentation {
                        early.push((closer, block.opener));
                    }
                }
                for (depth, block) in open.iter_mut().rev().enumerate() {
                    if width > block.indentation || depth > MOST_SUSPECTS {
                        break;
                    }
                    let is_paired = |&end: &usize| vocabulary.token(tokens[end].kind).pairing != Pairing::None;
                    if block.ends.len() < MOST_ENDS && !block.ends.last().is_some_and(is_paired) {
                        block.ends.push(index);
                    }
                }
            }
            match (vocabulary.token(token.kind).pairing, line) {
                (Pairing::Opens(pair), Some(indentation)) if index < last => {
                    open.push(Block { opener: index, pair, indentation, ends: Vec::new() })
                }
                (Pairing::Closes(_), Some(width)) if index < last => match open.pop() {
                    Some(block) if width < block.indentation => unclosed.push(block),
                    Some(block) if own > Some(block.indentation) => early.push((index, block.opener)),
                    Some(block) => closed.push((index, block)),
                    None => {}
                },
                _ => {}
            }
        }
        if let Some(block) = open.pop_if(|block| !block.ends.is_empty()) {
            unclosed.push(block);
        }
        // A closer that is missing makes the next one close the wrong block, and so on outwards to the error.
        let mut chain: Vec<Block> = Vec::new();
        while let Some(block) = unclosed.pop() {
            if chain.last().is_none_or(|outer| block.opener > outer.opener) {
                chain.push(block);
            }
        }
        chain.reverse();
        (chain, early)
    }
}
