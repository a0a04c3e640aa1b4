//! Runs the table parser on from any earlier token, over edited input.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::parsing::input::Input;
use crate::runtime::parsing::machine::{Frame, Halt, Machine, Stack};
use crate::runtime::parsing::parser::{Parsed, Parser};
use crate::runtime::trees::builder::{Discard, Output};

/// Some tokens, and then the input from some index on.
#[derive(Clone)]
pub struct Spliced<'a> {
    language: &'a Language,
    head: Vec<Raw>,
    /// How many tokens of the head have been taken.
    taken: usize,
    input: &'a [Raw],
    /// The index of the first token of the input that has not been taken.
    pub next: usize,
    /// The indices of tokens that are left out, in order.
    pub dropped: Vec<usize>,
}

impl<'a> Spliced<'a> {
    /// `input` ends with the end of input.
    pub fn new(language: &'a Language, head: Vec<Raw>, input: &'a [Raw], resume: usize, dropped: Vec<usize>) -> Self {
        Spliced { language, head, taken: 0, input, next: first_kept(resume, &dropped), dropped }
    }

    pub fn get(&self, ahead: usize) -> Raw {
        match (self.taken + ahead).checked_sub(self.head.len()) {
            Some(beyond) => {
                let index = (0..beyond).fold(self.next, |index, _| first_kept(index + 1, &self.dropped));
                self.input[index.min(self.input.len() - 1)]
            }
            None => self.head[self.taken + ahead],
        }
    }

    /// The index of the current token in the input; `None` within the head.
    pub fn index(&self) -> Option<usize> {
        (self.taken == self.head.len()).then_some(self.next)
    }
}

/// The first index from `index` on that is not in `dropped`.
pub fn first_kept(mut index: usize, dropped: &[usize]) -> usize {
    while dropped.binary_search(&index).is_ok() {
        index += 1;
    }
    index
}

impl Input for Spliced<'_> {
    fn language(&self) -> &Language {
        self.language
    }

    fn current(&self) -> Raw {
        self.get(0)
    }

    fn advance(&mut self) {
        match self.index() {
            Some(index) => self.next = first_kept(index + 1, &self.dropped),
            None => self.taken += 1,
        }
    }

    fn peek(&mut self, ahead: usize) -> TokenKind {
        self.get(ahead).kind
    }
}

/// The table parser between two tokens.
#[derive(Clone, Copy)]
pub struct State {
    frame: Frame,
    /// The top of its stack, in [`Frames`].
    top: Option<u32>,
}

impl State {
    pub fn new(frame: Frame) -> Self {
        State { frame, top: None }
    }
}

/// The stacks of many states. Each frame points to the one under it, so a state is kept in constant time.
#[derive(Default)]
pub struct Frames {
    /// Each with the state that a return to it gives.
    pub states: Vec<State>,
    /// Counts steps, to bound recovery in a way that repeats.
    pub work: usize,
}

struct SharedStack<'a> {
    frames: &'a mut Frames,
    top: Option<u32>,
}

impl Stack for SharedStack<'_> {
    const PAUSES: bool = true;

    fn push(&mut self, frame: Frame) {
        self.frames.work += 1;
        self.frames.states.push(State { frame, top: self.top });
        self.top = Some(self.frames.states.len() as u32 - 1);
    }

    fn pop(&mut self) -> Option<Frame> {
        self.frames.work += 1;
        let below = self.frames.states[self.top? as usize];
        self.top = below.top;
        Some(below.frame)
    }
}

impl Frames {
    fn machine(&mut self, state: State) -> Machine<SharedStack<'_>> {
        self.work += 1;
        Machine::new(state.frame, SharedStack { frames: self, top: state.top })
    }

    /// Moves `state` past one token. If that fails, it stays as it was.
    pub fn step<I: Input>(&mut self, state: &mut State, p: &mut Parser<I, Discard>) -> Parsed<Halt> {
        let mut machine = self.machine(*state);
        let halt = machine.run(p)?;
        *state = State { frame: machine.frame, top: machine.stack.top };
        Ok(halt)
    }

    /// The state after the last token that can be taken.
    pub fn run<I: Input>(&mut self, mut state: State, p: &mut Parser<I, Discard>) -> State {
        while self.step(&mut state, p) == Ok(Halt::Paused) {}
        state
    }

    /// The fewest tokens that would finish the input, or about `most` of them.
    pub fn completion(&mut self, language: &Language, state: State, most: usize) -> Vec<TokenKind> {
        struct Completion(Vec<TokenKind>);

        impl Output for Completion {
            fn missing(&mut self, kind: TokenKind) {
                self.0.push(kind);
            }
        }

        let mut completion = Completion(Vec::new());
        self.machine(state).finish(language, &mut completion, most);
        completion.0
    }

    /// Whether two states will treat all further input alike.
    pub fn are_alike(&mut self, mut one: State, mut other: State) -> bool {
        while one.frame == other.frame {
            self.work += 1;
            match (one.top, other.top) {
                (Some(ours), Some(theirs)) if ours != theirs => {
                    (one, other) = (self.states[ours as usize], self.states[theirs as usize]);
                }
                (ours, theirs) => return ours == theirs,
            }
        }
        false
    }
}
