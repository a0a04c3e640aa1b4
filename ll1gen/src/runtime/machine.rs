//! The table parser: a loop over an explicit stack and the table.

use super::alloc::vec::Vec;
use super::builder::{Output, Position};
use super::input::Input;
use super::language::{Language, Start};
use super::parser::{ANY_OPERATOR, Backend, Depth, Level, Parsed, Parser, Stop};
use super::program::{Address, INHERITED, RowId, Slot, Step};

pub struct TableDriven;

impl Backend for TableDriven {
    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed {
        Machine::new(Frame::start(p.input.language(), start, depth), Vec::new()).run(p).map(|_| ())
    }
}

/// A place in a production, and the limits that hold there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Frame {
    address: Address,
    depth: Depth,
    level: Level,
}

impl Frame {
    pub fn start(language: &Language, start: Start, depth: Depth) -> Self {
        Frame { address: language.table().starts[start.index()], depth, level: ANY_OPERATOR }
    }
}

/// Holds what is left of the productions that have been entered.
pub trait Stack {
    /// Whether the machine halts after each token, so that its state can be kept.
    const PAUSES: bool = false;

    fn push(&mut self, frame: Frame);

    fn pop(&mut self) -> Option<Frame>;
}

impl Stack for Vec<Frame> {
    #[inline]
    fn push(&mut self, frame: Frame) {
        Vec::push(self, frame);
    }

    #[inline]
    fn pop(&mut self) -> Option<Frame> {
        Vec::pop(self)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Paused,
    Accepted,
}

pub struct Machine<S> {
    pub frame: Frame,
    pub stack: S,
    slots: Vec<Position>,
}

impl<S: Stack> Machine<S> {
    pub fn new(frame: Frame, stack: S) -> Self {
        Machine { frame, stack, slots: Vec::new() }
    }

    /// If this fails, the machine stands at the step that failed.
    pub fn run<I: Input, O: Output>(&mut self, p: &mut Parser<I, O>) -> Parsed<Halt> {
        let language = p.input.language().clone();
        let table = language.table();
        loop {
            let next = self.frame.address + 1;
            self.frame.address = match table.steps[self.frame.address as usize] {
                Step::Expect(kind) => {
                    p.expect(kind)?;
                    if S::PAUSES {
                        self.frame.address = next;
                        return Ok(Halt::Paused);
                    }
                    next
                }
                Step::Call(row, level) => {
                    self.enter(level, self.frame.depth);
                    self.predict(&language, row, p)
                }
                Step::Recurse(row, level) => {
                    self.frame.depth.deeper().check()?;
                    self.enter(level, self.frame.depth.deeper());
                    self.predict(&language, row, p)
                }
                Step::Tail(row) if O::BUILDS => {
                    self.enter(INHERITED, self.frame.depth);
                    self.predict(&language, row, p)
                }
                Step::Tail(row) | Step::Jump(row) => self.predict(&language, row, p),
                Step::Return(slots) => self.leave::<O>(slots),
                Step::Guard(power, _) if self.frame.level <= power => next,
                Step::Guard(_, address) | Step::Goto(address) => address,
                Step::Peek(row, ahead) => language.predict(row, p.peek(usize::from(ahead))),
                Step::Guess(_, count) => next + p.input.guess(count as usize).ok_or(Stop::Syntax)? as Address,
                Step::Fail(_) => return Err(Stop::Syntax),
                Step::Forbid(row) => {
                    table.rows[row as usize].cells.iter().try_for_each(|cell| p.forbid(&[cell.0]))?;
                    next
                }
                Step::Accept => return p.expect_end().map(|()| Halt::Accepted),
                mark => {
                    self.build(mark, &mut p.tree);
                    next
                }
            };
        }
    }

    /// Finishes all that is open as soon as it can, with each token missing.
    ///
    /// After `most` tokens it leaves out whole rules, since a grammar's shortest sentence can be huge.
    pub fn finish<O: Output>(&mut self, language: &Language, tree: &mut O, mut most: usize) {
        let table = language.table();
        let shortest = |row: RowId| table.rows[row as usize].shortest;
        let mut has_arguments = true;
        loop {
            let (step, next) = (table.steps[self.frame.address as usize], self.frame.address + 1);
            self.frame.address = match step {
                Step::Expect(kind) => {
                    tree.missing(kind);
                    most = most.saturating_sub(1);
                    next
                }
                Step::Call(..) | Step::Recurse(..) if most == 0 && !has_arguments => next,
                Step::Call(row, _) | Step::Recurse(row, _) | Step::Tail(row) => {
                    self.enter(INHERITED, self.frame.depth);
                    shortest(row)
                }
                Step::Jump(row) | Step::Peek(row, _) | Step::Guess(row, _) | Step::Fail(row) => shortest(row),
                Step::Return(slots) => self.leave::<O>(slots),
                Step::Goto(address) => address,
                Step::Guard(..) | Step::Forbid(_) => next,
                Step::Accept => return,
                mark => {
                    self.build(mark, tree);
                    next
                }
            };
            has_arguments = matches!(step, Step::Pass(_));
        }
    }

    #[inline]
    fn enter(&mut self, level: Level, depth: Depth) {
        self.stack.push(Frame { address: self.frame.address + 1, ..self.frame });
        self.frame.depth = depth;
        if level != INHERITED {
            self.frame.level = level;
        }
    }

    /// Returns the address to go on from.
    #[inline]
    fn leave<O: Output>(&mut self, slots: u32) -> Address {
        if O::BUILDS {
            self.slots.truncate(self.slots.len() - slots as usize);
        }
        self.frame = self.stack.pop().expect("every production is entered by a call");
        self.frame.address
    }

    #[inline]
    fn predict<I: Input, O: Output>(&self, language: &Language, row: RowId, p: &mut Parser<I, O>) -> Address {
        if I::TAKES_OFFERS {
            for &(kind, _, power) in language.table().rows[row as usize].cells.iter() {
                p.pass_operators(self.frame.level, &[(kind, power)]);
            }
        }
        language.predict(row, p.kind())
    }

    #[inline]
    fn slot(&self, slot: Slot) -> Position {
        self.slots[self.slots.len() - 1 - slot as usize]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build<O: Output>(&mut self, mark: Step, tree: &mut O) {
        if !O::BUILDS {
            return;
        }
        match mark {
            Step::Save => self.slots.push(tree.position()),
            Step::Pass(slot) => self.slots.push(self.slot(slot)),
            Step::Slide(kept, dropped) => {
                let first_kept = self.slots.len() - kept as usize;
                self.slots.drain(first_kept - dropped as usize..first_kept);
            }
            Step::Close(kind, from) => tree.close(kind, self.slot(from)),
            Step::CloseLate(kind, from, hole) => tree.close_late(kind, self.slot(from), self.slot(hole)),
            Step::Hole => tree.hole(),
            Step::TagLast(field) => tree.tag_last(field),
            Step::Tag(field, from) => tree.tag(field, self.slot(from)),
            Step::TagLate(field, from, to) => tree.tag_late(field, self.slot(from), self.slot(to)),
            _ => {}
        }
    }
}
