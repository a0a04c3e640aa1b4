//! The table parser: a loop over an explicit stack and the table.
//!
//! A round of the loop costs more than most steps do. So a step also takes the
//! one after it where that is a common one.

use super::input::Input;
use super::parser::{ANY_OPERATOR, Backend, Depth, Level, Parsed, Parser, Stop};
use super::program::{INHERITED, RowId, Slot, Step, Table};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Language, Start};
use crate::runtime::trees::builder::{Output, Position};

pub struct TableDriven;

impl Backend for TableDriven {
    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed {
        Machine::new(Frame::start(p.input.language(), start, depth), Vec::new()).run(p).map(|_| ())
    }
}

/// A place in a production, and the limits that hold there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Frame {
    address: usize,
    depth: Depth,
    /// A [`Level`], widened so that a frame has no padding to copy.
    level: u32,
}

impl Frame {
    pub fn start(language: &Language, start: Start, depth: Depth) -> Self {
        Frame { address: language.table().starts[start.index()] as usize, depth, level: ANY_OPERATOR.into() }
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
        // A local copy stays in registers.
        let mut frame = self.frame;
        let outcome = loop {
            let next = frame.address + 1;
            frame.address = match table.steps[frame.address] {
                Step::Expect(kind) | Step::Only(kind) => match p.expect(kind) {
                    Ok(()) if S::PAUSES => {
                        frame.address = next;
                        break Ok(Halt::Paused);
                    }
                    Ok(()) => after_child(table, next, &mut p.tree),
                    Err(stop) => break Err(stop),
                },
                Step::Call(row, call) => {
                    let depth = Depth(frame.depth.0 - i32::from(call.is_counted));
                    if let Err(stop) = depth.check() {
                        break Err(stop);
                    }
                    let keeps_level = !language.has_levels() || call.level == INHERITED;
                    let level = if keeps_level { frame.level } else { call.level.into() };
                    let address = predict(&language, row, level, p);
                    match table.steps[address] {
                        Step::Only(kind) if !S::PAUSES && p.kind() == kind => {
                            p.bump();
                            after_child(table, next, &mut p.tree)
                        }
                        ref first => {
                            if !call.is_last {
                                self.stack.push(Frame { address: next, ..frame });
                            }
                            (frame.depth, frame.level) = (depth, level);
                            if let Step::Save = first {
                                self.build(&Step::Save, &mut p.tree);
                                address + 1
                            } else {
                                address
                            }
                        }
                    }
                }
                Step::Tail(row) if O::BUILDS => {
                    self.stack.push(Frame { address: next, ..frame });
                    predict(&language, row, frame.level, p)
                }
                Step::Tail(row) | Step::Jump(row) => {
                    let address = predict(&language, row, frame.level, p);
                    match table.steps[address] {
                        Step::Expect(kind) if !S::PAUSES && p.kind() == kind => {
                            p.bump();
                            after_child(table, address + 1, &mut p.tree)
                        }
                        Step::Return(slots) => self.leave(table, slots, &mut frame, &mut p.tree),
                        _ => address,
                    }
                }
                Step::Close(kind, from) => {
                    self.build(&Step::Close(kind, from), &mut p.tree);
                    match table.steps[next] {
                        Step::Return(slots) => self.leave(table, slots, &mut frame, &mut p.tree),
                        _ => next,
                    }
                }
                Step::Return(slots) => self.leave(table, slots, &mut frame, &mut p.tree),
                Step::Guard(power, _) if frame.level <= power.into() => next,
                Step::Guard(_, address) | Step::Goto(address) => address as usize,
                Step::Peek(row, ahead) => language.predict(row, p.peek(usize::from(ahead))) as usize,
                Step::Guess(_, count) => match p.input.guess(count as usize) {
                    Some(index) => next + index,
                    None => break Err(Stop::Syntax),
                },
                Step::Forbid(row) if table.rows[row as usize].cells.iter().all(|cell| p.forbid(&[cell.0]).is_ok()) => {
                    next
                }
                Step::Forbid(_) | Step::Fail(_) => break Err(Stop::Syntax),
                Step::Accept => break p.expect_end().map(|()| Halt::Accepted),
                ref mark => {
                    self.build(mark, &mut p.tree);
                    next
                }
            };
        };
        self.frame = frame;
        outcome
    }

    /// Finishes all that is open as soon as it can, with each token missing.
    ///
    /// After `most` tokens it leaves out whole rules, since a grammar's shortest sentence can be huge.
    pub fn finish<O: Output>(&mut self, language: &Language, tree: &mut O, mut most: usize) {
        let table = language.table();
        let shortest = |row: RowId| table.rows[row as usize].shortest as usize;
        let (mut frame, mut has_arguments) = (self.frame, true);
        loop {
            let (step, next) = (table.steps[frame.address], frame.address + 1);
            frame.address = match step {
                Step::Expect(kind) | Step::Only(kind) => {
                    tree.missing(kind);
                    most = most.saturating_sub(1);
                    next
                }
                Step::Call(..) if most == 0 && !has_arguments => next,
                Step::Call(row, _) | Step::Tail(row) => {
                    self.stack.push(Frame { address: next, ..frame });
                    shortest(row)
                }
                Step::Jump(row) | Step::Peek(row, _) | Step::Guess(row, _) | Step::Fail(row) => shortest(row),
                Step::Return(slots) => self.leave(table, slots, &mut frame, tree),
                Step::Goto(address) => address as usize,
                Step::Guard(..) | Step::Forbid(_) => next,
                Step::Accept => return,
                mark => {
                    self.build(&mark, tree);
                    next
                }
            };
            has_arguments = matches!(step, Step::Pass(_));
        }
    }

    /// Returns to the caller's `frame`, and gives the address to go on from.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave<O: Output>(&mut self, table: &Table, slots: u32, frame: &mut Frame, tree: &mut O) -> usize {
        if O::BUILDS {
            self.slots.truncate(self.slots.len() - slots as usize);
        }
        *frame = self.stack.pop().expect("every production is entered by a call");
        after_child(table, frame.address, tree)
    }

    #[inline]
    fn slot(&self, slot: Slot) -> Position {
        self.slots[self.slots.len() - 1 - slot as usize]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn build<O: Output>(&mut self, mark: &Step, tree: &mut O) {
        if !O::BUILDS {
            return;
        }
        match *mark {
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

#[inline]
fn predict<I: Input, O: Output>(language: &Language, row: RowId, level: u32, p: &mut Parser<I, O>) -> usize {
    if I::TAKES_OFFERS {
        for &(kind, _, power) in language.table().rows[row as usize].cells.iter() {
            p.pass_operators(level as Level, &[(kind, power)]);
        }
    }
    language.predict(row, p.kind()) as usize
}

/// Takes the step at `address` at once if it gives the child its field.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after_child(table: &Table, address: usize, tree: &mut impl Output) -> usize {
    let Step::TagLast(field) = table.steps[address] else { return address };
    tree.tag_last(field);
    address + 1
}
