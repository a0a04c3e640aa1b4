//! Builds a tree with the table parser, and keeps states to go back to.

use super::patch::{Patched, Progress, Seam};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::lexing::input::{Editable, Input, Spot};
use crate::runtime::parsing::driver::Job;
use crate::runtime::parsing::frame::{Frame, Stack};
use crate::runtime::parsing::machine::{Halt, Machine};
use crate::runtime::parsing::parser::{Parsed, Parser};
use crate::runtime::trees::builder::{Builder, Savepoint};
use crate::runtime::trees::sink::Position;
use core::mem::swap;

/// Checkpoints lie at least this many bytes apart, and a text has at most about this many.
const CHECKPOINTS: (usize, usize) = (512, 1024);

/// A state of the parser between two tokens.
pub struct Checkpoint<S: Input> {
    pub frame: Frame,
    pub stack: Vec<Frame>,
    slots: Vec<Position>,
    pub input: (S::Mark, Progress),
    /// The furthest token that it has looked at. It holds for any patch beyond that.
    pub reach: Option<Spot>,
    tree: Savepoint,
}

/// The index of the last that has not seen the token at `spot`. The first has seen none.
pub fn last_before<S: Input>(checkpoints: &[Checkpoint<S>], spot: Spot) -> usize {
    checkpoints.partition_point(|checkpoint| checkpoint.reach < Some(spot)) - 1
}

/// A stack that lets the machine pause for the next checkpoint.
pub struct Paced {
    frames: Vec<Frame>,
    pauses_from: usize,
}

impl Stack for Paced {
    #[inline]
    fn pauses_before(&self, offset: usize) -> bool {
        offset >= self.pauses_from
    }

    #[inline]
    fn push(&mut self, frame: Frame) {
        self.frames.push(frame);
    }

    #[inline]
    fn pop(&mut self) -> Option<Frame> {
        self.frames.pop()
    }
}

pub struct Rewindable<S: Editable> {
    pub p: Parser<Patched<S>, Builder>,
    /// It borrows the source and the tree for a stretch that has no patch, and is a quarter faster there.
    bare: Parser<S, Builder>,
    pub machine: Machine<Paced>,
    pub checkpoints: Vec<Checkpoint<S>>,
    least_stride: usize,
}

impl<S: Editable> Rewindable<S> {
    pub fn new(job: Job<'_, '_>, source: &dyn Fn() -> S, tree: Builder) -> Self {
        let stack = Paced { frames: Vec::new(), pauses_from: 0 };
        let mut this = Rewindable {
            p: job.parser(Patched::new(source()), tree),
            bare: job.parser(source(), Builder::new(job.language, 0)),
            machine: Machine::new(Frame::start(job.language, job.start, job.depth), stack),
            checkpoints: Vec::new(),
            least_stride: CHECKPOINTS.0.max(job.text.len() / CHECKPOINTS.1),
        };
        this.keep_checkpoint();
        this
    }

    /// Parses on to the end of the input.
    pub fn build(&mut self) -> Parsed {
        let mut is_near_stop = false;
        while self.machine.run(&mut self.p)? == Halt::Paused {
            self.keep_checkpoint();
            if !is_near_stop && self.p.input.is_past_patches() {
                self.run_bare();
                is_near_stop = true;
                self.go_back(Spot::NOWHERE);
            }
        }
        self.p.expect_end()
    }

    /// Keeps checkpoints for as long as that goes well. The last stretch is left to the parser that can tell why not.
    fn run_bare(&mut self) {
        self.bare.forget();
        loop {
            self.swap_with_bare();
            let mut halt = self.machine.run(&mut self.bare);
            // A seam is known only just after a token that has some text.
            while halt == Ok(Halt::Paused) && self.bare.input.spot().rank > 0 {
                halt = self.machine.run(&mut self.bare);
            }
            let reach = self.bare.reach();
            self.swap_with_bare();
            if halt != Ok(Halt::Paused) {
                return;
            }
            self.p.input.progress.seam = Seam { offset: self.p.tree.end(), rank: 0 };
            self.p.input.left = self.p.input.left.max(reach);
            self.keep_checkpoint();
        }
    }

    fn swap_with_bare(&mut self) {
        swap(&mut self.p.input.source, &mut self.bare.input);
        swap(&mut self.p.tree, &mut self.bare.tree);
    }

    fn keep_checkpoint(&mut self) {
        let (machine, input) = (&self.machine, &mut self.p.input);
        // Only with: inlined
        input.source.settle();
        let (frame, stack, slots) = (machine.frame, machine.stack.frames.clone(), machine.slots.clone());
        let (reach, input, tree) = (input.reach(), input.mark(), self.p.tree.save());
        self.checkpoints.push(Checkpoint { frame, stack, slots, input, reach, tree });
        self.plan_pause();
    }

    /// A deep stack takes long to copy, so it is copied seldom.
    fn plan_pause(&mut self) {
        let size = self.machine.stack.frames.len() + self.machine.slots.len();
        self.machine.stack.pauses_from = self.p.input.current().start + self.least_stride.max(16 * size);
    }

    /// Goes back to the last checkpoint that has not seen the token at `spot`.
    pub fn go_back(&mut self, spot: Spot) {
        self.checkpoints.truncate(last_before(&self.checkpoints, spot) + 1);
        let Checkpoint { frame, stack, slots, input, reach, tree } = &self.checkpoints[self.checkpoints.len() - 1];
        self.machine.frame = *frame;
        self.machine.stack.frames.clone_from(stack);
        self.machine.slots.clone_from(slots);
        self.p.input.restart(*input, *reach);
        self.p.tree.restore(*tree);
        self.p.forget();
        self.plan_pause();
    }

    /// Goes back to just after the last token that was taken. A machine that has failed may stand amid a decision.
    pub fn stand_after_last_token(&mut self) {
        // The first round counts the tokens, and the second stops after them.
        let mut tokens = usize::MAX;
        for _ in 0..2 {
            self.go_back(Spot::NOWHERE);
            self.machine.stack.pauses_from = 0;
            let most = core::mem::take(&mut tokens);
            while tokens < most && self.machine.run(&mut self.p) == Ok(Halt::Paused) {
                tokens += 1;
            }
        }
    }
}
