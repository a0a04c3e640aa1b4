//! Parses any text, reporting each mistake once.
//!
//! First the list of tokens is edited until the table parser accepts it. Then the
//! tree is built from that list, and the skipped tokens are put back.

use super::graft::graft;
use super::repair::Edit;
use super::tokens::Tokens;
use super::trial::{Frames, Spliced, State, first_kept};
use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::errors::error::{Error, ErrorKind};
use crate::runtime::errors::message::Reporter;
use crate::runtime::errors::probe::locate;
use crate::runtime::language::{Language, NodeKind};
use crate::runtime::lexing::lexeme::{Fault, Raw};
use crate::runtime::parsing::driver::{Options, parse};
use crate::runtime::parsing::machine::{Frame, Halt, Machine};
use crate::runtime::parsing::parser::{Backend, Parsed, Parser, Stop};
use crate::runtime::trees::builder::{Builder, Discard, Output};
use crate::runtime::trees::tree::Tree;

/// After this many errors, the rest of the input becomes one error node.
pub const MOST_ERRORS: usize = 100;
/// The steps that recovery may take: so many, and so many more for each token.
const FUEL: (usize, usize) = (4_000_000, 200);
/// How far back a message looks for a bracket that is still open.
const CONTEXT_TOKENS: usize = 10_000;
/// How many edited tokens are as bad as one more error.
const TOKENS_PER_ERROR: usize = 20;

/// `B` is the back end that tries first, since most input is valid.
pub fn parse_resilient<'s, B: Backend>(language: &Language, text: &'s str, options: Options) -> (Tree<'s>, Vec<Error>) {
    let first = match parse::<B>(language, text, options) {
        Ok(tree) => return (tree, Vec::new()),
        Err(error) => error,
    };
    let recovered = (first.kind() != ErrorKind::TOO_LARGE).then(|| recover(language, text, options, first));
    recovered.flatten().unwrap_or_else(|| {
        let mut tree = Builder::new(language, 0);
        tree.close(NodeKind::Error, tree.position());
        tree.entries[0].mark_errors();
        let tree = tree.finish(text, Vec::new()).expect("one entry is not too many");
        (tree, vec![Reporter::new(language, text).too_large()])
    })
}

fn recover<'s>(language: &Language, text: &'s str, options: Options, first: Error) -> Option<(Tree<'s>, Vec<Error>)> {
    let (start, depth) = options.resolve(language);
    let frame = Frame::start(language, start, depth);
    let readings = Tokens::readings(language, text);
    let mended = readings.iter().map(|tokens| {
        let mut recovery = Recovery::new(language, tokens, frame);
        (recovery.mend(&mut Reporter::new(language, text), depth.0), recovery)
    });
    let (mut errors, recovery) = mended.min_by_key(|(errors, recovery)| recovery.damage(errors.len()))?;
    let tokens = recovery.tokens;
    // Recovery scans broken brackets and strings more leniently, which can move the first error.
    errors.drain(..errors.len().min(1));
    errors.retain(|error| error.span().start > first.span().start);
    errors.insert(0, first);

    let most_missing = recovery.most_missing();
    let (mut edited, origins) = recovery.into_accepted();
    edited.push(tokens.list[tokens.end()]);
    let mut p = Parser {
        input: Spliced::new(language, Vec::new(), &edited, 0, Vec::new()),
        tree: Builder::new(language, text.len()),
    };
    let mut machine = Machine::new(frame, Vec::new());
    if machine.run(&mut p).is_err() {
        machine.finish(language, &mut p.tree, most_missing);
    }
    let leaves = origins.into_iter().zip(edited.iter().copied());
    let tree = graft(Builder::new(language, text.len()), &p.tree.entries, leaves, &tokens.list[..tokens.end()]);
    Some((tree.finish(text, tokens.modes.clone())?, errors))
}

pub struct Recovery<'a> {
    pub(super) language: &'a Language,
    pub(super) tokens: &'a Tokens,
    /// The index of the first token that is neither accepted nor skipped.
    pub(super) next: usize,
    /// The edited input up to there.
    accepted: Vec<Raw>,
    /// The index of each accepted token; for a supplied one, that of the next real one.
    origins: Vec<usize>,
    /// The state before each accepted token, and after the last.
    states: Vec<State>,
    /// How many tokens have been accepted since the last edit.
    pub(super) unedited: usize,
    /// The dedents of skipped indents, in order. They are skipped in their turn.
    dropped: Vec<usize>,
    pub(super) frames: Frames,
}

impl<'a> Recovery<'a> {
    fn new(language: &'a Language, tokens: &'a Tokens, start: Frame) -> Self {
        let (accepted, origins, dropped, frames) = Default::default();
        let states = vec![State::new(start)];
        Recovery { language, tokens, next: 0, accepted, origins, states, unedited: 0, dropped, frames }
    }

    /// Ranks the outcomes of `mend`: an error weighs as much as many skipped or supplied tokens.
    fn damage(&self, errors: usize) -> usize {
        let supplied = self.accepted.iter().filter(|token| token.fault == Fault::Missing).count();
        let skipped = self.tokens.end().saturating_sub(self.accepted.len() - supplied);
        errors * TOKENS_PER_ERROR + supplied + skipped
    }

    /// Edits the input until it is accepted, or no more can be done.
    fn mend(&mut self, reporter: &mut Reporter<'_>, depth_limit: i32) -> Vec<Error> {
        let mut errors = Vec::new();
        let (mut edit, mut echoes) = (Edit::default(), 0..0);
        while let Err(stop) = self.apply(&edit) {
            if stop == Stop::TooDeep {
                errors.push(reporter.too_deep(self.tokens.list[self.next], depth_limit));
                break;
            }
            let kept_frames = self.frames.states.len();
            let (state, input) = self.restart(&Edit::default());
            let frames = &mut self.frames;
            let failure = locate(|| input.clone(), |p| _ = frames.run(state, p));
            // With lookahead the parser can stop short of the error. No trial restarts from these tokens.
            (self.rewound(0)..failure.taken).for_each(|_| self.accept_next());
            if !(echoes.contains(&self.next) && self.tokens.is_indentation(self.language, self.next)) {
                let context = &self.accepted[self.accepted.len().saturating_sub(CONTEXT_TOKENS)..];
                errors.push(reporter.syntax(&failure, context.iter().copied()));
                // How the line after a broken one should be indented is not known.
                echoes = self.tokens.up_to_next_line(self.language, self.next + 1);
            }
            match (errors.len() < MOST_ERRORS).then(|| self.choose_edit(&failure)).flatten() {
                Some(chosen) => edit = chosen,
                None => break,
            }
            self.frames.states.truncate(kept_frames);
        }
        errors
    }

    /// Makes `edit`, and parses on as far as that goes.
    fn apply(&mut self, edit: &Edit) -> Parsed {
        let (mut state, input) = self.restart(edit);
        let (edited_at, rewound) = (self.accepted.len() - edit.back, self.rewound(edit.back));
        (self.next, self.unedited) = (input.next, 0);
        self.dropped.clone_from(&input.dropped);
        self.states.truncate(edited_at - rewound + 1);
        self.accepted.splice(edited_at.., (0..edit.supplied.len()).map(|index| input.get(rewound + index)));
        self.origins.truncate(edited_at);
        self.origins.resize(self.accepted.len(), self.next);

        let mut p = Parser { input, tree: Discard };
        while self.frames.step(&mut state, &mut p)? == Halt::Paused {
            if self.states.len() > self.accepted.len() {
                self.accept_next();
            }
            self.states.push(state);
        }
        Ok(())
    }

    /// Frees the states before the tree is built.
    fn into_accepted(self) -> (Vec<Raw>, Vec<usize>) {
        (self.accepted, self.origins)
    }

    fn accept_next(&mut self) {
        self.accepted.push(self.tokens.list[self.next]);
        self.origins.push(self.next);
        let next = first_kept(self.next + 1, &self.dropped);
        self.unedited = if next == self.next + 1 { self.unedited + 1 } else { 0 };
        self.next = next;
    }

    /// How many tokens before an edit must be parsed again, because their lookahead reached it.
    pub(super) fn rewound(&self, back: usize) -> usize {
        (self.language.lookahead() - 1).min(self.accepted.len() - back)
    }

    /// The state and the input to try `edit` with.
    pub(super) fn restart(&self, edit: &Edit) -> (State, Spliced<'a>) {
        let (edited_at, index) = (self.accepted.len() - edit.back, self.next - edit.back);
        let restart = edited_at - self.rewound(edit.back);
        let offset = self.tokens.list[index].start;
        let supplied =
            edit.supplied.iter().map(|&kind| Raw { kind, fault: Fault::Missing, start: offset, end: offset });
        let head = self.accepted[restart..edited_at].iter().copied().chain(supplied).collect();
        let resume = index + edit.skipped;
        let owed = self.dropped.iter().copied().filter(|&dedent| dedent >= resume);
        let mut dropped: Vec<usize> = owed.chain(self.tokens.dedents_beyond(index..resume)).collect();
        dropped.sort_unstable();
        (self.states[restart], Spliced::new(self.language, head, &self.tokens.list, resume, dropped))
    }

    pub(super) fn has_fuel(&self) -> bool {
        self.frames.work < FUEL.0.saturating_add(FUEL.1.saturating_mul(self.tokens.list.len()))
    }

    /// How many tokens may be supplied to finish the input.
    pub(super) fn most_missing(&self) -> usize {
        1000 + 8 * self.tokens.list.len()
    }
}
