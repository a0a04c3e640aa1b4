//! Builds the tree of a broken text, going back to a checkpoint after each patch.

use super::checkpoints::Rewindable;
use super::graft::graft;
use super::habits::Habits;
use super::patch::{Patch, Progress};
use super::repair::Repair;
use super::window::{Window, most_missing};
use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::errors::error::Error;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::fix::Fix;
use crate::runtime::errors::message::Reporter;
use crate::runtime::errors::words::has_line_break;
use crate::runtime::language::{Language, NodeKind, TokenKind};
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::lexing::input::{Editable, Input, Spot};
use crate::runtime::lexing::lexeme::{Fault, Marker, Raw};
use crate::runtime::parsing::driver::{Job, Options, Setback};
use crate::runtime::parsing::given::{Given, check};
use crate::runtime::parsing::parser::{Backend, Stop};
use crate::runtime::trees::builder::{Builder, Savepoint};
use crate::runtime::trees::sink::Sink;
use crate::runtime::trees::tree::Tree;
use core::ops::Range;

/// After this many errors, the rest of the input becomes one error node.
pub const MOST_ERRORS: usize = 100;

pub type Mended<'s> = (Tree<'s>, Vec<Error>);

/// `B` is the back end that tries first, since most input is valid.
pub fn parse_resilient<'s, B: Backend>(language: &Language, text: &'s str, options: Options) -> Mended<'s> {
    let mended = Job::new(language, text, options).and_then(|job| mend::<B, _>(job, &|| job.scanner().with_history()));
    mended.unwrap_or_else(|error| nothing(language, text, error))
}

pub fn parse_tokens_resilient<'s, B: Backend>(
    language: &Language,
    text: &'s str,
    tokens: impl IntoIterator<Item = (TokenKind, Range<usize>)>,
    options: Options,
) -> Mended<'s> {
    let mended = Job::new(language, text, options).and_then(|job| {
        let tokens = check(language, text, tokens)?;
        mend::<B, _>(job, &|| Given::new(text, &tokens))
    });
    mended.unwrap_or_else(|error| nothing(language, text, error))
}

/// The tokens that can come at `offset`.
pub fn complete(language: &Language, text: &str, offset: usize, options: Options) -> Vec<TokenKind> {
    let end = text.floor_char_boundary(offset);
    let Ok(job) = Job::new(language, &text[..end], options) else { return Vec::new() };
    let mut mender = Mender::new(job, &|| job.scanner(), Builder::new(language, end), true);
    if !mender.mend() {
        return Vec::new();
    }
    let reach = mender.parser.p.input.spot();
    let mut window = mender.window(reach);
    window.expected_at_end()
}

fn mend<'s, B: Backend, S: Editable>(job: Job<'_, 's>, source: &dyn Fn() -> S) -> Result<Mended<'s>, Error> {
    let mut p = job.parser(source(), Builder::new(job.language, job.text.len()));
    if job.run::<B, _, _>(&mut p).is_ok() {
        return Ok((job.finish(p.tree, job.text.len(), p.input.history().take())?, Vec::new()));
    }
    // Its memory is in place already.
    p.tree.restore(Savepoint::default());
    let mut mender = Mender::new(job, source, p.tree, false);
    if !mender.mend() {
        mender.give_up();
    }
    let Mender { parser: Rewindable { mut p, .. }, errors, .. } = mender;
    graft(job.language, &mut p.tree, &p.input.patches);
    // Where only a condition has failed, no token need be skipped or missing.
    if let Some(root) = p.tree.entries.last_mut().filter(|_| !errors.is_empty()) {
        root.mark_errors();
    }
    Ok((job.finish(p.tree, job.text.len(), p.input.source.history().take())?, errors))
}

/// The result for a text that cannot be parsed at all.
fn nothing<'s>(language: &Language, text: &'s str, error: Error) -> Mended<'s> {
    let mut tree = Builder::new(language, 0);
    tree.left_out();
    debug_assert_eq!(tree.entries[0].node_kind(), NodeKind::Error);
    (tree.finish(text, None).expect("one entry is not too many"), vec![error])
}

struct Mender<'l, 's, S: Editable> {
    job: Job<'l, 's>,
    parser: Rewindable<S>,
    errors: Vec<Error>,
    /// The patches that have done as well as the last one for as far as they were tried.
    reserves: Vec<(Patch, Option<Fix>)>,
    habits: Option<Habits>,
    work: usize,
    /// Whether the text may stop anywhere.
    is_prefix: bool,
}

impl<'l, 's, S: Editable> Mender<'l, 's, S> {
    fn new(job: Job<'l, 's>, source: &dyn Fn() -> S, tree: Builder, is_prefix: bool) -> Self {
        let (errors, reserves, habits, work) = Default::default();
        Mender { job, parser: Rewindable::new(job, source, tree), errors, reserves, habits, work, is_prefix }
    }

    fn window(&mut self, around: Spot) -> Window<'_, S> {
        let Mender { job, parser: Rewindable { p, checkpoints, .. }, work, is_prefix, .. } = self;
        Window::open(*job, &mut p.input, checkpoints, &p.tree.entries, work, *is_prefix, around)
    }

    /// Patches the input until it is accepted. Returns whether it has come to that.
    fn mend(&mut self) -> bool {
        let (job, mut reporter) = (self.job, Reporter::new(self.job.language, self.job.text));
        while let Err(stop) = self.parser.build() {
            let (setback, standing, reach) =
                (Setback::of(stop, &mut self.parser.p), self.parser.p.input.spot(), self.parser.p.input.reach());
            if stop != Stop::Syntax || setback.spent_at.is_some() {
                self.errors.push(job.report(&mut reporter, setback, None));
                return false;
            }
            if self.take_reserve(standing, reach) {
                continue;
            }
            let is_last = self.errors.len() + 1 >= MOST_ERRORS;
            let mut habits = self.habits.take();
            let mut window = self.window(standing);
            let failure = window.locate(standing, setback.furthest);
            if window.is_prefix && failure.as_ref().is_some_and(|failure| failure.spot.offset == job.text.len()) {
                return true;
            }
            let repair = failure.as_ref().filter(|_| !is_last).and_then(|failure| window.repair(failure, &mut habits));
            drop(window);
            self.habits = habits;
            let mut shown = failure.clone();
            // Only with: indentation
            if let (Some(failure), Some(repair), false) = (&failure, &repair, self.errors.is_empty()) {
                shown = self.at_line_end(failure, &repair.patch).or(shown);
            }
            let mut error = job.report(&mut reporter, setback, shown.as_ref());
            let Some(Repair { patch, fixes, reserves }) = repair else {
                self.errors.push(error);
                return false;
            };
            (error.0.fixes, self.reserves) = (fixes, reserves);
            // Only with: indentation
            if failure.is_some_and(|failure| self.is_echo(&failure)) {
                self.reserves.iter_mut().for_each(|reserve| reserve.1 = None);
                self.apply(patch);
                continue;
            }
            self.errors.push(error);
            self.apply(patch);
        }
        true
    }

    fn apply(&mut self, patch: Patch) {
        let before = patch.before;
        debug_assert!(self.parser.p.input.patches.last().is_none_or(|last| last.seam < patch.seam));
        self.parser.p.input.patches.push(patch);
        self.parser.go_back(before);
    }

    /// Puts another patch in the place of the last, if that gets the parse beyond `reach`.
    fn take_reserve(&mut self, standing: Spot, reach: Option<Spot>) -> bool {
        let mut reserves = core::mem::take(&mut self.reserves);
        let Some(last) = self.parser.p.input.patches.pop_if(|_| !reserves.is_empty()) else { return false };
        let mut earliest = last.before;
        for (patch, _) in &reserves {
            earliest = earliest.min(patch.before);
        }
        let mut window = self.window(earliest);
        let better = reserves.iter_mut().position(|(patch, _)| window.gets_beyond(patch, reach.unwrap_or(standing)));
        drop(window);
        let Some(index) = better else {
            self.parser.p.input.patches.push(last);
            return false;
        };
        self.reserves = reserves.split_off(index + 1);
        let (patch, fix) = reserves.swap_remove(index);
        if let Some((error, fix)) = self.errors.last_mut().zip(fix) {
            error.0.fixes = vec![fix];
        }
        self.parser.go_back(last.before);
        self.apply(patch);
        true
    }

    /// Where an open bracket has hidden the end of a line, the error is there. The first error stays that of `parse`.
    // Only with: indentation
    fn at_line_end(&self, failure: &Failure, patch: &Patch) -> Option<Failure> {
        let closes = |&kind: &TokenKind| self.job.language.vocabulary().is_closer(kind);
        if patch.before != failure.spot || !patch.skipped.is_empty() || !patch.supplied.iter().all(closes) {
            return None;
        }
        let newline = self.job.language.lexicon().indentation()?.newline;
        let gap = self.job.text.get(failure.previous_end..failure.found.start)?;
        let at = failure.previous_end + gap.find(['\n', '\r'])?;
        Some(Failure { found: Raw::new(newline, at, at + 1), ..failure.clone() })
    }

    /// How the line after a broken one should be indented is not known, so that is no error of its own.
    // Only with: indentation
    fn is_echo(&self, failure: &Failure) -> bool {
        let is_indentation = matches!(failure.found.fault, Fault::UnknownIndentation | Fault::MixedIndentation)
            || self.job.language.lexicon().marker(failure.found.kind) == Some(Marker::Indent);
        let since_error =
            self.errors.last().and_then(|last| self.job.text.get(last.span().start..failure.previous_end));
        is_indentation && since_error.is_some_and(|text| !has_line_break(text.trim_end()))
    }

    /// Finishes the tree where the parser stands, and skips all the rest.
    fn give_up(&mut self) {
        self.parser.stand_after_last_token();
        let input = &mut self.parser.p.input;
        let Progress { seam, patch: made, supplied, .. } = input.progress;
        input.patches.truncate(made + usize::from(supplied > 0));
        if let Some(last) = input.patches.last_mut().filter(|_| supplied > 0) {
            last.supplied.truncate(supplied - 1);
        }
        let earlier = input.patches.pop_if(|last| last.seam == seam);
        let mut skipped = earlier.map_or_else(Vec::new, |last| last.skipped);
        input.source.scan(Contexts::NONE);
        while input.current().kind != TokenKind::EndOfInput {
            skipped.push(input.current());
            input.source.leave();
            input.source.scan(Contexts::NONE);
        }
        input.patches.push(Patch { seam, before: Spot::NOWHERE, skipped, has_effect: false, supplied: Vec::new() });
        self.parser.machine.finish(self.job.language, &mut self.parser.p.tree, most_missing(self.job.text));
    }
}
