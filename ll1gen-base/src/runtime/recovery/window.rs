//! Runs the table parser on from the tokens before an error, over input with a trial patch.

use super::checkpoints::{Checkpoint, last_before};
use super::graft::length_at;
use super::patch::{Lent, Patch, Patched, Progress, Seam, Tally};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::nesting::MEMORY;
use crate::runtime::errors::vocabulary::Pairing;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::lexing::input::{Editable, Input, ModeHistory, Spot};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::stacks::{Stacks, Top};
use crate::runtime::parsing::driver::Job;
use crate::runtime::parsing::frame::{Frame, Stack};
use crate::runtime::parsing::locate::{expected_at, locate};
use crate::runtime::parsing::machine::{Halt, Machine};
use crate::runtime::parsing::probe::Probe;
use crate::runtime::trees::entry::{Entry, FieldBits, TokenTag};
use crate::runtime::trees::sink::{Discard, Sink};
use core::ops::Range;

/// The steps that recovery may take: so many, and so many more for each byte.
pub const FUEL: (usize, usize) = (4_000_000, 32);
/// How many tokens before the error can be started from at once.
const STATIONS: usize = 24;

/// How many tokens may be supplied to finish a text.
pub fn most_missing(text: &str) -> usize {
    1000 + 8 * text.len()
}

/// A state of the parser between two tokens, which is kept in constant time.
pub struct Station<S: Input> {
    frame: Frame,
    top: Top,
    pub input: (S::Mark, Progress),
    /// The furthest token that it has looked at.
    pub reach: Option<Spot>,
}

impl<S: Input> Clone for Station<S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: Input> Copy for Station<S> {}

struct Shared<'a> {
    frames: &'a mut Stacks<Frame>,
    top: Top,
    pauses_from: usize,
    steps: usize,
}

impl Stack for Shared<'_> {
    fn pauses_after(&self, offset: usize) -> bool {
        offset >= self.pauses_from
    }

    fn push(&mut self, frame: Frame) {
        self.frames.push(&mut self.top, frame);
    }

    fn pop(&mut self) -> Option<Frame> {
        self.steps += 1;
        self.frames.pop(&mut self.top)
    }
}

pub struct Window<'a, S: Editable> {
    pub job: Job<'a, 'a>,
    pub input: &'a mut Patched<S>,
    checkpoints: &'a [Checkpoint<S>],
    /// The tree up to the error.
    pub entries: &'a [Entry],
    pub work: &'a mut usize,
    pub is_prefix: bool,
    frames: Stacks<Frame>,
    /// The last of them is where the parser stands.
    stations: Vec<Station<S>>,
    /// Trials must not write to it.
    history: Option<ModeHistory>,
}

impl<S: Editable> Drop for Window<'_, S> {
    fn drop(&mut self) {
        *self.input.source.history() = self.history.take();
    }
}

impl<'a, S: Editable> Window<'a, S> {
    pub fn open(
        job: Job<'a, 'a>,
        input: &'a mut Patched<S>,
        checkpoints: &'a [Checkpoint<S>],
        entries: &'a [Entry],
        work: &'a mut usize,
        is_prefix: bool,
        around: Spot,
    ) -> Self {
        let (history, frames, stations) = (input.source.history().take(), Stacks::new(), Vec::new());
        let mut window = Window { job, input, checkpoints, entries, work, is_prefix, frames, stations, history };
        let last = last_before(checkpoints, around);
        window.walk_from(last, around);
        if last > 0 && window.stations.len() < STATIONS {
            window.walk_from(last - 1, around);
        }
        window
    }

    fn walk_from(&mut self, checkpoint: usize, to: Spot) {
        let mut station = self.checkpoint(checkpoint);
        self.stations = Vec::from([station]);
        let mut tally = Tally::from(usize::MAX);
        while self.input.spot() < to && self.run(&mut station, 0, &mut tally) == Some(Halt::Paused) {
            if self.stations.len() == 4 * STATIONS {
                self.stations.drain(1..3 * STATIONS);
            }
            self.stations.push(station);
        }
    }

    fn checkpoint(&mut self, index: usize) -> Station<S> {
        let (Checkpoint { frame, stack, input, reach, .. }, mut top) = (&self.checkpoints[index], Top::default());
        for &frame in stack {
            self.frames.push(&mut top, frame);
        }
        self.frames.keep();
        *self.work += stack.len();
        self.input.restart(*input, *reach);
        Station { frame: *frame, top, input: *input, reach: *reach }
    }

    pub fn has_fuel(&self) -> bool {
        *self.work < FUEL.0.saturating_add(FUEL.1.saturating_mul(self.job.text.len()))
            && self.input.spent_at().is_none()
    }

    /// The last state that has not seen the token at `spot`.
    pub fn before(&mut self, spot: Spot) -> Station<S> {
        match self.stations.iter().rfind(|station| station.reach < Some(spot)) {
            Some(&near) => near,
            None => self.checkpoint(last_before(self.checkpoints, spot)),
        }
    }

    /// Where the token stands that the parser could not take, or that began the try or the lookahead which failed.
    pub fn standing(&mut self) -> (Station<S>, Spot) {
        let mut station = self.stations[self.stations.len() - 1];
        self.input.restart(station.input, station.reach);
        if station.reach.is_none() {
            self.input.scan(Contexts::NONE);
            station.reach = Some(self.input.spot());
        }
        (station, self.input.spot())
    }

    /// Moves `station` past the first token from `offset` on. `None` if it fails, and then it only keeps its reach.
    pub fn run(&mut self, station: &mut Station<S>, offset: usize, tally: &mut Tally) -> Option<Halt> {
        self.input.restart(station.input, station.reach);
        let mut p = self.job.parser(Lent { input: &mut *self.input, work: &mut *self.work, tally: *tally }, Discard);
        let mut machine = Machine::new(
            station.frame,
            Shared { frames: &mut self.frames, top: station.top, pauses_from: offset, steps: 0 },
        );
        let halt = machine.run(&mut p).ok().filter(|&halt| halt == Halt::Paused || p.expect_end().is_ok());
        let (frame, top, steps) = (machine.frame, machine.stack.top, machine.stack.steps);
        *tally = p.input.tally;
        *self.work += steps;
        station.reach = self.input.reach();
        if halt.is_some() {
            self.frames.keep();
            *station = Station { frame, top, input: self.input.mark(), reach: station.reach };
        }
        halt
    }

    /// Makes `patch` for a trial. It is hollow until it is taken off again.
    pub fn put_on(&mut self, patch: &mut Patch) {
        let hollow = Patch { skipped: Vec::new(), supplied: Vec::new(), ..*patch };
        self.input.patches.push(core::mem::replace(patch, hollow));
    }

    pub fn take_off(&mut self, patch: &mut Patch) {
        *patch = self.input.patches.pop().expect("it has been put on");
    }

    pub fn gets_beyond(&mut self, patch: &mut Patch, reach: Spot) -> bool {
        let mut station = self.before(patch.before);
        self.put_on(patch);
        let halt = self.run(&mut station, reach.offset + 1, &mut Tally::from(usize::MAX));
        self.take_off(patch);
        halt.is_some() || matches!(station.reach, Some(own) if own.offset > reach.offset)
    }

    /// Whether two states will treat all further input alike.
    pub fn are_alike(&mut self, one: &Station<S>, other: &Station<S>) -> bool {
        one.frame == other.frame
            && self.input.source.are_alike(&one.input.0, &other.input.0, self.work)
            && self.frames.are_equal(one.top, other.top, self.work)
    }

    /// The fewest tokens that would finish the input, or about as many as may be supplied.
    pub fn completion(&mut self, station: Station<S>) -> Vec<TokenKind> {
        struct Completion(Vec<TokenKind>);

        impl Sink for Completion {
            type Mark = ();

            fn mark(&mut self) {}

            fn rewind(&mut self, (): ()) {}

            fn missing(&mut self, kind: TokenKind) {
                self.0.push(kind);
            }
        }

        let mut completion = Completion(Vec::new());
        let stack = Shared { frames: &mut self.frames, top: station.top, pauses_from: 0, steps: 0 };
        Machine::new(station.frame, stack).finish(self.job.language, &mut completion, most_missing(self.job.text));
        *self.work += completion.0.len();
        completion.0
    }

    /// Up to `most` tokens before `seam`, in order.
    pub fn tokens_before(&self, seam: Seam, most: usize) -> Vec<Raw> {
        let (mut tokens, mut rest) = (Vec::new(), &self.entries[..length_at(self.entries, seam)]);
        while let ([earlier @ .., last], true) = (rest, tokens.len() < most) {
            if let Some(token) = last.raw() {
                tokens.push(token);
            }
            rest = earlier;
        }
        tokens.reverse();
        tokens
    }

    /// Runs a probe from `station`, after it has been told of the `memory` tokens before that.
    fn replay(&mut self, station: Station<S>, memory: usize, mut probe: Probe) -> Probe {
        for token in self.tokens_before(station.input.1.seam, memory) {
            probe.token(token, TokenTag::new(token.kind, FieldBits::NONE));
        }
        self.input.restart(station.input, station.reach);
        if station.reach.is_some() {
            probe.resume(station.input.1.seam.offset, self.input.spot());
        }
        let tally = Tally::from(usize::MAX);
        let mut p = self.job.parser(Lent { input: &mut *self.input, work: &mut *self.work, tally }, probe);
        let stack = Shared { frames: &mut self.frames, top: station.top, pauses_from: usize::MAX, steps: 0 };
        let mut machine = Machine::new(station.frame, stack);
        _ = machine.run(&mut p).and_then(|_| p.expect_end());
        *p.input.work += machine.stack.steps;
        p.tree
    }

    /// The error, for a parser that stands at `standing`, and has come as far as `furthest`.
    pub fn locate(&mut self, standing: Spot, furthest: Spot) -> Option<Failure> {
        let (station, language) = (self.before(standing), self.job.language);
        let mut failure = locate(language, furthest, &mut |probe| self.replay(station, MEMORY + 1, probe))?;
        let is_due = failure.found.kind == TokenKind::EndOfInput || failure.expects_closer(language.vocabulary());
        if failure.opener.is_none() && is_due {
            failure.opener =
                self.opener_before(station.input.1.seam, MEMORY + 1..usize::MAX, failure.nesting.closed_outside);
        }
        Some(failure)
    }

    /// The innermost opener among the tokens that lie so far `back` from `seam`, once so many have been `closed`.
    pub fn opener_before(&self, seam: Seam, back: Range<usize>, mut closed: usize) -> Option<Raw> {
        let mut passed = 0;
        for entry in self.entries[..length_at(self.entries, seam)].iter().rev() {
            let Some(token) = entry.raw() else { continue };
            passed += 1;
            match self.job.language.vocabulary().token(token.kind).pairing {
                _ if passed <= back.start => {}
                _ if passed > back.end => break,
                Pairing::Opens(_) if closed == 0 => return Some(token),
                Pairing::Opens(_) => closed -= 1,
                Pairing::Closes(_) => closed += 1,
                Pairing::None => {}
            }
        }
        None
    }

    /// What could stand at `spot`, asking from a state that has not seen the token at `unseen`.
    pub fn expected_at(&mut self, spot: Spot, unseen: Spot) -> Option<Failure> {
        let station = self.before(unseen);
        expected_at(self.job.language, spot, &mut |probe| self.replay(station, 2, probe))
    }

    pub fn expected_at_end(&mut self) -> Vec<TokenKind> {
        let end = self.job.text.len();
        let station = self.before(Spot { offset: end, rank: 0 });
        self.input.restart(station.input, station.reach);
        self.input.scan(Contexts::NONE);
        while (self.input.current().start < end || self.input.progress.supplied > 0) && self.input.pass_token() {}
        let spot = self.input.spot();
        self.expected_at(spot, spot).map_or_else(Vec::new, |failure| failure.expected)
    }
}
