//! The input, with the tokens that recovery has skipped and supplied.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::{Contexts, Gaps};
use crate::runtime::lexing::input::{Editable, Input, Spot};
use crate::runtime::lexing::lexeme::{Fault, Raw};

/// A place between two tokens: where the last with any text ends, and how many without have come since.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Seam {
    pub offset: usize,
    pub rank: u32,
}

impl Seam {
    pub const START: Seam = Seam { offset: 0, rank: 0 };
    const NOWHERE: Seam = Seam { offset: usize::MAX, rank: 0 };
}

/// Skips some tokens, and then supplies some.
#[derive(Clone)]
pub struct Patch {
    pub seam: Seam,
    /// Where the token after the seam stands without the patch.
    pub before: Spot,
    pub skipped: Vec<Raw>,
    /// Whether it changes the layout: a skipped indent excuses its block, and a supplied line break begins one.
    pub has_effect: bool,
    pub supplied: Vec<TokenKind>,
}

impl Patch {
    pub fn is_small(&self) -> bool {
        self.skipped.len() <= 1 && self.supplied.len() <= 1
    }

    /// Where the text goes on.
    pub fn resume(&self) -> usize {
        self.skipped.last().map_or(self.seam.offset, |last| last.end)
    }
}

#[derive(Clone, Copy)]
pub struct Progress {
    pub seam: Seam,
    /// The index of the patch that is being made, or else of the next.
    pub patch: usize,
    /// How many of its tokens have been current.
    pub supplied: usize,
    has_begun: bool,
}

pub struct Patched<S> {
    pub source: S,
    /// In the order of the text.
    pub patches: Vec<Patch>,
    pub progress: Progress,
    /// The seam of the patch in `progress`.
    due: Seam,
    /// The furthest token that a rewind has left.
    pub left: Spot,
}

impl<S: Editable> Patched<S> {
    pub fn new(source: S) -> Self {
        let progress = Progress { seam: Seam::START, patch: 0, supplied: 0, has_begun: false };
        Patched { source, patches: Vec::new(), progress, due: Seam::NOWHERE, left: Spot::FIRST }
    }

    /// The furthest token that has been looked at; `None` before the first.
    pub fn reach(&self) -> Option<Spot> {
        self.progress.has_begun.then(|| self.left.max(self.spot()))
    }

    pub fn restart(&mut self, mark: (S::Mark, Progress), reach: Option<Spot>) {
        self.rewind(mark);
        self.left = reach.unwrap_or(Spot::FIRST);
    }

    fn look_ahead_for_patch(&mut self) {
        self.due = self.patches.get(self.progress.patch).map_or(Seam::NOWHERE, |patch| patch.seam);
    }

    /// Whether the source alone gives the same tokens from here on.
    pub fn is_past_patches(&self) -> bool {
        self.progress.patch == self.patches.len() && !self.patches.iter().any(|patch| patch.has_effect)
    }

    /// Goes to the next token without a parser. Returns whether there is one.
    pub fn pass_token(&mut self) -> bool {
        // Once a token has reached across the seam of a patch, all further ones are invalid, without end.
        let has_missed_patch = self.progress.supplied == 0 && self.progress.seam > self.due;
        let goes_on = !has_missed_patch && self.current().kind != TokenKind::EndOfInput;
        if goes_on {
            self.advance(Contexts::NONE);
        }
        goes_on
    }

    /// Reads the next token, where a patch is due.
    fn edit(&mut self, contexts: Contexts) {
        let (patch, progress) = (&self.patches[self.progress.patch], &mut self.progress);
        if progress.supplied == 0 && progress.seam != patch.seam {
            // This reading has cut the text in another way than the one that was mended.
            self.source.scan(contexts);
            return self.source.count_as(TokenKind::Invalid);
        }
        if let Some(&last) = patch.skipped.last().filter(|_| progress.supplied == 0) {
            self.source.pass_over(last, patch.has_effect);
        }
        if let Some(&kind) = patch.supplied.get(progress.supplied) {
            progress.supplied += 1;
            return self.source.supply(kind, patch.has_effect);
        }
        (progress.patch, progress.supplied) = (progress.patch + 1, 0);
        self.look_ahead_for_patch();
        self.source.scan(contexts);
        self.pass_dropped(contexts);
    }

    #[inline]
    fn pass_dropped(&mut self, contexts: Contexts) {
        while self.source.is_dropped() {
            self.source.leave();
            self.source.scan(contexts);
        }
    }
}

impl<S: Editable> Input for Patched<S> {
    type Mark = (S::Mark, Progress);

    #[inline]
    fn current(&self) -> Raw {
        self.source.current()
    }

    #[inline]
    fn spot(&self) -> Spot {
        Spot { offset: self.current().start, rank: self.progress.seam.rank }
    }

    // Only with: gaps
    #[inline]
    fn gap(&mut self) -> Gaps {
        // A fix may write a token with or without a space before it.
        let is_made_up = self.progress.supplied > 0 && self.patches[self.progress.patch].skipped.is_empty();
        if is_made_up { Gaps::NOT_NEWLINE } else { self.source.gap() }
    }

    fn scan(&mut self, contexts: Contexts) {
        let is_first = !core::mem::replace(&mut self.progress.has_begun, true);
        if self.progress.supplied == 0 {
            self.source.scan(contexts);
        }
        if is_first && self.due == Seam::START {
            self.edit(contexts);
        }
    }

    #[inline(never)]
    fn advance(&mut self, contexts: Contexts) {
        let (token, seam) = (self.current(), &mut self.progress.seam);
        *seam =
            if token.is_solid() { Seam { offset: token.end, rank: 0 } } else { Seam { rank: seam.rank + 1, ..*seam } };
        if *seam >= self.due {
            self.source.leave();
            return self.edit(contexts);
        }
        self.source.advance(contexts);
        self.pass_dropped(contexts);
    }

    #[inline]
    fn count_as(&mut self, kind: TokenKind) {
        self.source.count_as(kind);
    }

    #[inline]
    fn mark(&mut self) -> Self::Mark {
        (self.source.mark(), self.progress)
    }

    #[inline]
    fn rewind(&mut self, (mark, progress): Self::Mark) {
        self.left = self.left.max(self.spot());
        self.source.rewind(mark);
        self.progress = progress;
        self.look_ahead_for_patch();
    }

    fn spent_at(&self) -> Option<usize> {
        self.source.spent_at()
    }
}

/// How a trial has fared beyond its patch.
#[derive(Clone, Copy)]
pub struct Tally {
    /// How many real tokens it has passed from the offset `from` on.
    pub passed: usize,
    pub from: usize,
    /// The first two tokens after the last patch.
    pub next: [Option<Raw>; 2],
}

impl Tally {
    pub fn from(offset: usize) -> Self {
        Tally { passed: 0, from: offset, next: [None; 2] }
    }
}

/// The input as a trial sees it. It counts the work, and keeps the lexer's code out of the trial's.
pub struct Lent<'a, S> {
    pub input: &'a mut Patched<S>,
    pub work: &'a mut usize,
    pub tally: Tally,
}

impl<S: Editable> Lent<'_, S> {
    fn note_arrival(&mut self) {
        let token = self.input.current();
        *self.work += 1 + (token.end - token.start) / 32;
        if self.input.progress.patch == self.input.patches.len() && self.input.spot() >= self.input.left {
            if let [next @ None, _] | [_, next @ None] = &mut self.tally.next {
                *next = Some(token);
            }
        }
    }
}

impl<S: Editable> Input for Lent<'_, S> {
    type Mark = (S::Mark, Progress);

    fn current(&self) -> Raw {
        self.input.current()
    }

    fn spot(&self) -> Spot {
        self.input.spot()
    }

    // Only with: gaps
    fn gap(&mut self) -> Gaps {
        self.input.gap()
    }

    fn scan(&mut self, contexts: Contexts) {
        self.input.scan(contexts);
        self.note_arrival();
    }

    #[inline(never)]
    fn advance(&mut self, contexts: Contexts) {
        let (token, is_new) = (self.input.current(), self.input.spot() >= self.input.left);
        let is_real = self.input.progress.supplied == 0 && (token.is_solid() || token.fault != Fault::Missing);
        self.tally.passed += usize::from(is_new && is_real && token.start >= self.tally.from);
        self.input.advance(contexts);
        if is_new {
            self.note_arrival();
        } else {
            *self.work += 1;
        }
    }

    fn count_as(&mut self, kind: TokenKind) {
        self.input.count_as(kind);
    }

    fn mark(&mut self) -> Self::Mark {
        self.input.mark()
    }

    fn rewind(&mut self, mark: Self::Mark) {
        self.input.rewind(mark);
    }

    fn spent_at(&self) -> Option<usize> {
        self.input.spent_at()
    }
}
