//! Finds the block that is not closed, or the closer too many, by the indentation of lines.
//!
//! Such a mistake shows only where the text runs out of closers, which may be far away.

use super::patch::Seam;
use super::race::{Runner, Site};
use super::window::Window;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::probe::Failure;
use crate::runtime::errors::vocabulary::Pairing;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::parsing::input::{Editable, Spot};

/// How far back to look: this many bytes, or this part of a longer text.
const FURTHEST: (usize, usize) = (64 << 10, 128);
const MOST_SUSPECTS: usize = 3;
/// Words such as `else` stand level with an opener and do not end its block.
const MOST_ENDS: usize = 3;
/// The cost of a patch here is that of one so many tokens back.
pub const BACK: usize = 11;

/// An opener, by its index among the tokens.
struct Block {
    opener: usize,
    pair: u16,
    indentation: usize,
    /// The first tokens of later lines that are not indented under it.
    ends: Vec<usize>,
}

/// How far the line that `token` begins is indented; `None` if the token before it is on its line.
fn indentation(text: &str, previous_end: usize, token: Raw) -> Option<usize> {
    // A line break may be a token.
    let from = previous_end.min(token.start);
    let gap = &text[from - usize::from(text[..from].ends_with('\n'))..token.start];
    let line = &gap[gap.rfind(['\n', '\r']).map(|at| at + 1).or(Some(0).filter(|_| previous_end == 0))?..];
    Some(line.bytes().map_while(|byte| [1, 8].get(b" \t".iter().position(|&blank| blank == byte)?).copied()).sum())
}

impl<S: Editable> Window<'_, S> {
    pub fn suspects(&mut self, failure: &Failure) -> Vec<Runner<S>> {
        let (text, vocabulary) = (self.job.text, self.job.language.vocabulary());
        let pairing = |kind| vocabulary.token(kind).pairing;
        let is_closer = |kind| matches!(pairing(kind), Pairing::Closes(_));
        if !is_closer(failure.found.kind) && !failure.expected.iter().any(|&kind| is_closer(kind)) {
            return Vec::new();
        }
        let horizon = failure.found.start.saturating_sub(FURTHEST.0.max(text.len() / FURTHEST.1));
        let horizon = horizon.max(self.input.patches.last().map_or(0, |last| last.resume() + 1));
        let before = self
            .entries
            .iter()
            .rev()
            .filter_map(|entry| entry.raw())
            .skip_while(|token| token.end > failure.previous_end);
        let mut tokens: Vec<Raw> = before.take_while(|token| token.start >= horizon).collect();
        // Where indentation makes tokens, it has had its say.
        if tokens.iter().any(|token| !token.is_solid())
            || tokens.first().is_none_or(|last| last.end != failure.previous_end)
        {
            return Vec::new();
        }
        tokens.reverse();
        tokens.push(failure.found);
        let (unclosed, early) = self.misfits(&tokens, horizon == 0);

        let site = |index: usize, suspect: usize| {
            let before =
                |back: usize| index.checked_sub(back).map_or(Raw::new(TokenKind::EndOfInput, 0, 0), |at| tokens[at]);
            let (found, previous, suspect) = (tokens[index], before(1), Some(tokens[suspect]));
            let (seam, spot) = (Seam { offset: previous.end, rank: 0 }, Spot { offset: found.start, rank: 0 });
            let site = Site { seam, spot, found, previous, before_previous: before(2).kind, back: BACK, suspect };
            (index > 0 || horizon == 0).then_some(site)
        };
        let mut patches = Vec::new();
        for (outer, block) in unclosed.iter().take(MOST_SUSPECTS).enumerate() {
            let closer = (0..vocabulary.tokens.len())
                .map(TokenKind::from_index)
                .find(|&kind| pairing(kind) == Pairing::Closes(block.pair));
            let ends = block.ends.iter().filter_map(|&end| site(end, block.opener));
            let ends = ends.enumerate().map(|(later, site)| Site { back: BACK + outer + later, ..site });
            patches.extend(ends.map(|site| (site, site.patch(&[], closer.as_slice()))));
            patches.extend(site(block.opener, block.opener).map(|site| (site, site.patch(&[site.found], &[]))));
        }
        let early = early.iter().rev().take(MOST_SUSPECTS).filter(|_| is_closer(failure.found.kind));
        patches.extend(
            early
                .filter_map(|&(closer, opener)| site(closer, opener))
                .map(|site| (site, site.patch(&[site.found], &[]))),
        );
        patches.into_iter().filter_map(|(site, patch)| self.qualify(site, patch, failure.spot)).collect()
    }

    /// The blocks that end before their closers, the deepest first, and the closers that come before their blocks end.
    fn misfits(&self, tokens: &[Raw], is_from_start: bool) -> (Vec<Block>, Vec<(usize, usize)>) {
        let (text, vocabulary) = (self.job.text, self.job.language.vocabulary());
        let (mut open, mut unclosed, mut early): (Vec<Block>, Vec<Block>, _) = Default::default();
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
                let too_soon = closed.drain(..).filter(|(_, block)| width > block.indentation);
                Vec::extend(&mut early, too_soon.map(|(closer, block)| (closer, block.opener)));
                for block in
                    open.iter_mut().rev().take_while(|block| width <= block.indentation).take(MOST_SUSPECTS + 1)
                {
                    if block.ends.len() < MOST_ENDS
                        && block
                            .ends
                            .last()
                            .is_none_or(|&end| vocabulary.token(tokens[end].kind).pairing == Pairing::None)
                    {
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
                    block => closed.extend(block.map(|block| (index, block))),
                },
                _ => {}
            }
        }
        unclosed.extend(open.pop().filter(|block| !block.ends.is_empty()));
        // A closer that is missing makes the next one close the wrong block, and so on outwards to the error.
        let mut chain: Vec<Block> = Vec::new();
        for block in unclosed.into_iter().rev() {
            if chain.last().is_none_or(|outer| block.opener > outer.opener) {
                chain.push(block);
            }
        }
        chain.reverse();
        (chain, early)
    }
}
