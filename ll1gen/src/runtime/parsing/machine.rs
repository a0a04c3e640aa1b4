//! The table parser: a loop over an explicit stack and the table.
//!
//! A round of the loop costs more than most instructions do. So an instruction also takes
//! the one after it where that is a common one.

use super::input::Input;
use super::parser::{ANY_OPERATOR, Backend, Depth, Level, Parsed, Parser, Stop};
use super::program::{ACCEPT, INHERITED, Instruction, RowId, Slot, Table};
use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::language::{Language, Start, TokenKind};
use crate::runtime::lexing::gap::Gaps;
use crate::runtime::trees::builder::{Output, Position};

pub struct TableDriven;

impl Backend for TableDriven {
    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed {
        Machine::new(Frame::start(&p.language, start, depth), Vec::new()).run(p).map(|_| ())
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
    /// Whether the machine halts once it has taken the token at `offset` for good, so that its state can be kept.
    #[inline]
    fn pauses_at(&self, _offset: usize) -> bool {
        false
    }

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
    /// The start rule is whole. The input need not be at its end.
    Accepted,
}

pub struct Machine<S> {
    pub frame: Frame,
    pub stack: S,
    pub slots: Vec<Position>,
    /// For each try that has begun, how many slots there were.
    tries: Vec<usize>,
}

impl<S: Stack> Machine<S> {
    pub fn new(frame: Frame, stack: S) -> Self {
        Machine { frame, stack, slots: Vec::new(), tries: Vec::new() }
    }

    /// If this fails, the machine stands at the instruction that failed, outside all tries.
    pub fn run<I: Input, O: Output>(&mut self, p: &mut Parser<I, O>) -> Parsed<Halt> {
        let outcome = self.run_on(p);
        // Only with: tries
        let outcome = self.leave_tries(p, outcome);
        outcome
    }

    /// Goes on after each try that fails.
    // Only with: tries
    fn leave_tries<I: Input, O: Output>(&mut self, p: &mut Parser<I, O>, mut outcome: Parsed<Halt>) -> Parsed<Halt> {
        while let Some(slots) = self.tries.pop() {
            self.slots.truncate(slots);
            let instructions = &p.language.table().instructions;
            while instructions[self.frame.address] != Instruction::Tried {
                self.frame = self.stack.pop().expect("a try has pushed a frame");
            }
            self.frame.address -= 1;
            let Instruction::Try(_, otherwise) = instructions[self.frame.address] else { unreachable!() };
            outcome = p.rewind(outcome.map(|_| ())).and_then(|_| {
                self.frame.address = otherwise as usize;
                self.run_on(p)
            });
        }
        outcome
    }

    fn run_on<I: Input, O: Output>(&mut self, p: &mut Parser<I, O>) -> Parsed<Halt> {
        let language = p.language.clone();
        let table = language.table();
        // A local copy stays in registers.
        let mut frame = self.frame;
        let outcome = loop {
            let next = frame.address + 1;
            frame.address = match table.instructions[frame.address] {
                Instruction::Expect(kind) | Instruction::Only(kind) => {
                    let pauses = self.pauses(p);
                    match p.expect(kind) {
                        Ok(()) if pauses => {
                            frame.address = next;
                            break Ok(Halt::Paused);
                        }
                        Ok(()) => after_child(table, next, &mut p.tree),
                        Err(stop) => break Err(stop),
                    }
                }
                Instruction::Call(row, call) => {
                    let depth = Depth(frame.depth.0 - i32::from(call.is_counted));
                    if let Err(stop) = depth.check() {
                        break Err(stop);
                    }
                    let keeps_level = !language.has_levels() || call.level == INHERITED;
                    let level = if keeps_level { frame.level } else { call.level.into() };
                    let address = predict(&language, row, level, p);
                    match table.instructions[address] {
                        Instruction::Only(kind) if p.kind() == kind && !self.pauses(p) => {
                            p.bump();
                            after_child(table, next, &mut p.tree)
                        }
                        ref first => {
                            if !call.is_last {
                                self.stack.push(Frame { address: next, ..frame });
                            }
                            (frame.depth, frame.level) = (depth, level);
                            if let Instruction::Save = first {
                                self.build(&Instruction::Save, &mut p.tree);
                                address + 1
                            } else {
                                address
                            }
                        }
                    }
                }
                Instruction::Tail(row) if O::BUILDS => {
                    self.stack.push(Frame { address: next, ..frame });
                    predict(&language, row, frame.level, p)
                }
                Instruction::Tail(row) | Instruction::Jump(row) => {
                    let address = predict(&language, row, frame.level, p);
                    match table.instructions[address] {
                        Instruction::Expect(kind) if p.kind() == kind && !self.pauses(p) => {
                            p.bump();
                            after_child(table, address + 1, &mut p.tree)
                        }
                        Instruction::Return(slots) => self.leave(table, slots, &mut frame, &mut p.tree),
                        _ => address,
                    }
                }
                Instruction::Close(kind, from) => {
                    self.build(&Instruction::Close(kind, from), &mut p.tree);
                    match table.instructions[next] {
                        Instruction::Return(slots) => self.leave(table, slots, &mut frame, &mut p.tree),
                        _ => next,
                    }
                }
                Instruction::Return(slots) => self.leave(table, slots, &mut frame, &mut p.tree),
                // Only with: levels
                Instruction::Guard(power, _) if frame.level <= power.into() => next,
                // Only with: levels
                Instruction::Guard(_, address) => address as usize,
                Instruction::Goto(address) => address as usize,
                // Only with: contexts
                Instruction::Then(contexts) => {
                    p.then(contexts);
                    next
                }
                Instruction::Accept => break Ok(Halt::Accepted),
                Instruction::Fail(_) => break Err(Stop::Syntax),
                ref mark if mark.is_mark() => {
                    self.build(mark, &mut p.tree);
                    next
                }
                _ => {
                    self.frame = frame;
                    self.frame.address = self.decide(p)?;
                    frame = self.frame;
                    frame.address
                }
            };
        };
        self.frame = frame;
        outcome
    }

    #[inline]
    fn pauses<I: Input, O: Output>(&self, p: &Parser<I, O>) -> bool {
        self.stack.pauses_at(p.input.current().start) && self.tries.is_empty()
    }

    /// Carries out one of the rarer instructions, and gives the address to go on from.
    fn decide<I: Input, O: Output>(&mut self, p: &mut Parser<I, O>) -> Parsed<usize> {
        let (language, frame, next) = (p.language.clone(), self.frame, self.frame.address + 1);
        // Only with: conditions, levels
        let admits = |row: RowId| {
            let language = &language;
            move |kind: TokenKind| Gaps(language.predict(row, kind) as u8)
        };
        Ok(match language.table().instructions[frame.address] {
            Instruction::Scan => {
                p.scan();
                next
            }
            // Only with: contexts
            Instruction::Rescan(row) => language.predict(row, p.scan()) as usize,
            // Only with: conditions
            Instruction::Require(row) => p.require(admits(row)).map(|()| next)?,
            // Only with: levels
            Instruction::Forbid(row) => p.forbid(admits(row)).map(|()| next)?,
            // Only with: lookahead
            Instruction::Peek(row, ahead) => language.predict(row, p.peek(usize::from(ahead))) as usize,
            // Only with: guesses
            Instruction::Guess(_, count) => {
                p.guess(next..next + count as usize, |p| {
                    let (address, halt) = (p.guessed().ok_or(Stop::Syntax)?, ACCEPT as usize);
                    Machine::new(Frame { address, ..frame }, vec![Frame { address: halt, ..frame }]).run(p).map(|_| ())
                })?;
                self.frame = self.stack.pop().expect("every production is entered by a call");
                self.frame.address
            }
            // Only with: gaps
            Instruction::After(gaps, 0, _) if p.is_after(gaps) => next,
            // Only with: gaps ahead
            Instruction::After(gaps, ahead @ 1.., _) if p.is_ahead_after(usize::from(ahead), gaps) => next,
            // Only with: gaps
            Instruction::After(_, _, otherwise) => otherwise as usize,
            // Only with: gaps
            Instruction::Offer(row) => {
                predict(&language, row, frame.level, p);
                next
            }
            // Only with: tries
            Instruction::Try(row, otherwise) => match p.mark(row) {
                Some(true) => next + 1,
                Some(false) => otherwise as usize,
                None => {
                    self.tries.push(self.slots.len());
                    self.stack.push(Frame { address: next, ..frame });
                    (self.frame.depth, self.frame.level) = (frame.depth.deeper(), ANY_OPERATOR.into());
                    self.frame.depth.check()?;
                    predict(&language, row, self.frame.level, p)
                }
            },
            // Only with: tries
            Instruction::Tried => {
                self.tries.pop();
                // If the rewind fails, so has the try, and an enclosing one must not take this place for its own.
                self.frame.address -= 1;
                p.rewind(Ok(())).map(|_| next)?
            }
            _ => unreachable!("the loop carries out the others"),
        })
    }

    /// Finishes all that is open as soon as it can, with each token missing. It has paused, so it is amid no decision.
    ///
    /// After `most` tokens it leaves out whole rules, since a grammar's shortest sentence can be huge.
    pub fn finish<O: Output>(&mut self, language: &Language, tree: &mut O, mut most: usize) {
        let table = language.table();
        let shortest = |row: RowId| table.rows[row as usize].shortest as usize;
        let (mut frame, mut has_arguments) = (self.frame, true);
        loop {
            let (instruction, next) = (table.instructions[frame.address], frame.address + 1);
            frame.address = match instruction {
                Instruction::Expect(kind) | Instruction::Only(kind) => {
                    tree.missing(kind);
                    most = most.saturating_sub(1);
                    next
                }
                Instruction::Call(..) if most == 0 && !has_arguments => {
                    tree.left_out();
                    next
                }
                Instruction::Call(row, _) | Instruction::Tail(row) => {
                    self.stack.push(Frame { address: next, ..frame });
                    shortest(row)
                }
                Instruction::Jump(row) => shortest(row),
                Instruction::Return(slots) => self.leave(table, slots, &mut frame, tree),
                Instruction::Accept => return,
                mark => {
                    self.build(&mark, tree);
                    next
                }
            };
            has_arguments = matches!(instruction, Instruction::Pass(_));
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
    fn build<O: Output>(&mut self, mark: &Instruction, tree: &mut O) {
        if !O::BUILDS {
            return;
        }
        match *mark {
            Instruction::Save => self.slots.push(tree.position()),
            Instruction::Pass(slot) => self.slots.push(self.slot(slot)),
            Instruction::Slide(kept, dropped) => {
                let first_kept = self.slots.len() - kept as usize;
                self.slots.drain(first_kept - dropped as usize..first_kept);
            }
            Instruction::Close(kind, from) => tree.close(kind, self.slot(from)),
            Instruction::CloseLate(kind, from, hole) => tree.close_late(kind, self.slot(from), self.slot(hole)),
            Instruction::Hole => tree.hole(),
            Instruction::TagLast(field) => tree.tag_last(field),
            Instruction::Tag(field, from) => tree.tag(field, self.slot(from)),
            Instruction::TagLate(field, from, to) => tree.tag_late(field, self.slot(from), self.slot(to)),
            _ => {}
        }
    }
}

#[inline]
fn predict<I: Input, O: Output>(language: &Language, row: RowId, level: u32, p: &mut Parser<I, O>) -> usize {
    if p.is_asked() {
        let cells = language.table().rows[row as usize].cells.iter();
        cells.filter(|cell| level as Level <= cell.2).for_each(|cell| p.pass(&[cell.0]));
    }
    language.predict(row, p.kind()) as usize
}

/// Takes the instruction at `address` at once if it gives the child its field.
#[cfg_attr(not(debug_assertions), inline(always))]
fn after_child(table: &Table, address: usize, tree: &mut impl Output) -> usize {
    let Instruction::TagLast(field) = table.instructions[address] else { return address };
    tree.tag_last(field);
    address + 1
}
