//! The table parser: a loop over an explicit stack and the table.
//!
//! A round of the loop costs more than most instructions do. So an instruction also takes
//! the one after it where that is a common one.

use super::frame::{Frame, Stack};
use super::parser::{ANY_OPERATOR, Backend, Depth, Level, Parsed, Parser, Stop, stop};
use super::probe::Output;
use super::program::{ACCEPT, Address, CALL, INHERITED, Instruction, Manner, Origin, RowId, START, Sequel, Slot, Take};
use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::language::{Language, Start, TokenKind};
use crate::runtime::lexing::gap::Gaps;
use crate::runtime::lexing::input::Input;
use crate::runtime::trees::entry::FieldBits;
use crate::runtime::trees::sink::{Position, Sink};

pub struct TableDriven;

impl Backend for TableDriven {
    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed {
        Machine::new(Frame::start(&p.language, start, depth), Vec::new()).run(p).map(|_| ())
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
    // Only with: tries
    tries: Vec<usize>,
}

impl<S: Stack> Machine<S> {
    pub fn new(frame: Frame, stack: S) -> Self {
        Machine {
            frame,
            stack,
            slots: Vec::new(),
            // Only with: tries
            tries: Vec::new(),
        }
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
            let table = p.language.table();
            while *table.at(self.frame.address) != Instruction::Tried {
                self.frame = self.pop();
            }
            self.frame.address -= 1;
            let Instruction::Try(_, otherwise) = *table.at(self.frame.address) else { unreachable!() };
            outcome = p.rewind(outcome.map(|_| ())).and_then(|_| {
                self.frame.address = otherwise;
                self.run_on(p)
            });
        }
        outcome
    }

    #[inline(never)]
    fn run_on<I: Input, O: Output>(&mut self, p: &mut Parser<I, O>) -> Parsed<Halt> {
        // A local copy stays in registers.
        let mut frame = self.frame;
        let outcome = self.run_from(&mut frame, p);
        self.frame = frame;
        outcome
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_from<I: Input, O: Output>(&mut self, frame: &mut Frame, p: &mut Parser<I, O>) -> Parsed<Halt> {
        let language = p.language.clone();
        let table = language.table();
        loop {
            let instruction = table.at(frame.address);
            frame.address += 1;
            // Each arm comes to a token to take, or else goes round again.
            let (take, field) = match instruction {
                Instruction::Expect(take) => self.taking(take, frame),
                Instruction::Call(row, call) => {
                    let is_last = call.sequel == Sequel::Nothing || !O::BUILDS && call.sequel == Sequel::Marks;
                    let mut callee = self.callee(call, frame, &p.tree);
                    callee.field = if is_last { callee.field.or(frame.field) } else { callee.field };
                    // A probe must hear of no token that a call would have offered.
                    if O::PROBES {
                        callee.depth.check()?;
                    }
                    callee.address = predict(&language, *row, callee.level(), p);
                    match table.at(callee.address) {
                        Instruction::Expect(take) => {
                            callee.depth.less(take.depth).check()?;
                            if take.sequel == Sequel::Nothing {
                                if is_last {
                                    *frame = self.pop();
                                }
                                (take, take.field.or(callee.field))
                            } else {
                                self.enter(Frame { address: callee.address + 1, ..callee }, is_last, frame);
                                (take, take.field)
                            }
                        }
                        Instruction::Empty(needed) => {
                            callee.depth.less(*needed).check()?;
                            p.tree.tag_last(callee.field);
                            if is_last {
                                *frame = self.pop();
                            }
                            continue;
                        }
                        _ => {
                            callee.depth.check()?;
                            self.enter(callee, is_last, frame);
                            continue;
                        }
                    }
                }
                Instruction::Jump(row) => {
                    frame.address = predict(&language, *row, frame.level(), p);
                    match table.at(frame.address) {
                        Instruction::Expect(take) => {
                            frame.depth.less(take.depth).check()?;
                            frame.address += 1;
                            self.taking(take, frame)
                        }
                        Instruction::Empty(needed) => {
                            frame.depth.less(*needed).check()?;
                            self.leave(frame, &mut p.tree);
                            continue;
                        }
                        _ => continue,
                    }
                }
                Instruction::Close(kind, from, field, sequel) => {
                    let returns = *sequel == Sequel::Nothing;
                    if O::BUILDS {
                        p.tree.close_as(
                            *kind,
                            self.slot(*from, frame),
                            if returns { field.or(frame.field) } else { *field },
                        );
                    }
                    if returns {
                        *frame = self.pop();
                    }
                    continue;
                }
                Instruction::Return | Instruction::Empty(_) => {
                    self.leave(frame, &mut p.tree);
                    continue;
                }
                // Only with: tagging
                Instruction::Tag(field, from) => {
                    if O::BUILDS {
                        p.tree.tag(*field, self.slot(*from, frame));
                    }
                    let Instruction::Expect(take) = table.at(frame.address) else { continue };
                    frame.address += 1;
                    self.taking(take, frame)
                }
                // Only with: levels
                Instruction::Guard(power, otherwise) => {
                    frame.address = if frame.level() <= *power { frame.address } else { *otherwise };
                    continue;
                }
                Instruction::Accept => return Ok(Halt::Accepted),
                _ => {
                    self.frame = *frame;
                    let outcome = self.decide(instruction, p);
                    *frame = self.frame;
                    outcome?;
                    continue;
                }
            };
            let pauses = self.stack.pauses_after(p.input.current().start);
            if !p.counts_as(take.kind) {
                return stop(Stop::Syntax);
            }
            p.take(take.kind, field, take.contexts);
            if (pauses || self.stack.pauses_before(p.input.current().start)) && self.is_outside_tries() {
                return Ok(Halt::Paused);
            }
        }
    }

    #[inline]
    fn is_outside_tries(&self) -> bool {
        let is_outside = true;
        // Only with: tries
        let is_outside = self.tries.is_empty();
        is_outside
    }

    /// Carries out one of the rarer instructions. The machine stands after it.
    #[inline(never)]
    fn decide<I: Input, O: Output>(&mut self, instruction: &Instruction, p: &mut Parser<I, O>) -> Parsed {
        let (language, frame, next) = (p.language.clone(), self.frame, self.frame.address);
        // If it fails, so may a try, which must not take the place after it for its own.
        self.frame.address -= 1;
        // Only with: conditions, levels
        let admits = |row: RowId| {
            let language = &language;
            move |kind: TokenKind| Gaps(language.predict(row, kind) as u8)
        };
        self.frame.address = match *instruction {
            Instruction::Goto(address) => address,
            Instruction::Fail(_) => return Err(Stop::Syntax),
            Instruction::Scan(contexts) => {
                p.scan(contexts);
                next
            }
            // Only with: contexts
            Instruction::Rescan(row, contexts) => language.predict(row, p.scan(contexts)),
            // Only with: conditions
            Instruction::Require(row) => p.require(admits(row)).map(|()| next)?,
            // Only with: levels
            Instruction::Forbid(row) => p.forbid(admits(row)).map(|()| next)?,
            // Only with: lookahead
            Instruction::Peek(row, ahead, contexts) => language.predict(row, p.peek(usize::from(ahead), contexts)),
            // Only with: guesses
            Instruction::Guess(_, count) => {
                p.guess(next as usize..(next + count) as usize, |p| {
                    let guessed = Frame { address: p.guessed().ok_or(Stop::Syntax)? as Address, ..frame };
                    Machine::new(guessed, vec![Frame { address: ACCEPT, ..frame }]).run(p).map(|_| ())
                })?;
                self.frame = self.pop();
                self.frame.address
            }
            // Only with: gaps
            Instruction::After(gaps, 0, _) if p.is_after(gaps) => next,
            // Only with: gaps ahead
            Instruction::After(gaps, ahead @ 1.., _) if p.is_ahead_after(usize::from(ahead), gaps) => next,
            // Only with: gaps
            Instruction::After(_, _, otherwise) => otherwise,
            // Only with: gaps
            Instruction::Offer(row) => {
                predict(&language, row, frame.level(), p);
                next
            }
            // Only with: tries
            Instruction::Try(row, otherwise) => match p.mark(row) {
                Some(true) => next + 1,
                Some(false) => otherwise,
                None => {
                    self.tries.push(self.slots.len());
                    self.stack.push(frame);
                    self.frame = Frame {
                        address: frame.address - 1,
                        ..self.callee(&Manner { depth: 1, ..CALL }, &frame, &p.tree)
                    };
                    self.frame.depth.check()?;
                    let address = predict(&language, row, ANY_OPERATOR, p);
                    self.frame.depth.less(language.table().at(address).depth()).check()?;
                    address
                }
            },
            // Only with: tries
            Instruction::Tried => {
                self.tries.pop();
                self.frame.address -= 1;
                p.rewind(Ok(())).map(|_| next)?
            }
            _ => {
                self.build(instruction, &frame, &mut p.tree);
                next
            }
        };
        Ok(())
    }

    /// Finishes all that is open as soon as it can, with each token missing. It has paused, so it is amid no decision.
    ///
    /// After `most` tokens it leaves out whole rules, since a grammar's shortest sentence can be huge.
    pub fn finish<O: Sink>(&mut self, language: &Language, tree: &mut O, mut most: usize) {
        let (table, mut frame) = (language.table(), self.frame);
        loop {
            let instruction = table.at(frame.address);
            frame.address += 1;
            match *instruction {
                Instruction::Expect(take) => {
                    tree.missing(take.kind);
                    tree.tag_last(take.field);
                    most = most.saturating_sub(1);
                }
                Instruction::Call(_, call) if most == 0 && call.start == Origin::Here => {
                    tree.left_out();
                    tree.tag_last(call.field);
                }
                Instruction::Call(row, call) => {
                    let callee =
                        Frame { address: table.rows[row as usize].shortest, ..self.callee(&call, &frame, tree) };
                    self.enter(callee, false, &mut frame);
                }
                Instruction::Return | Instruction::Empty(_) => self.leave(&mut frame, tree),
                Instruction::Jump(row) => frame.address = table.rows[row as usize].shortest,
                Instruction::Accept => return,
                _ => self.build(instruction, &frame, tree),
            }
        }
    }

    /// With the field that the token gets. If the production ends with it, it is left at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn taking<'t>(&mut self, take: &'t Take, frame: &mut Frame) -> (&'t Take, FieldBits) {
        if take.sequel != Sequel::Nothing {
            return (take, take.field);
        }
        (take, take.field.or(core::mem::replace(frame, self.pop()).field))
    }

    /// The frame for a call from `frame`, as yet without its address.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn callee<O: Sink>(&mut self, call: &Manner, frame: &Frame, tree: &O) -> Frame {
        let start = tree.position().0 as u32;
        // Only with: arguments
        let start = match call.start {
            Origin::Passed if O::BUILDS => self.slots.pop().map_or(start, |passed| passed.0 as u32),
            origin => core::hint::select_unpredictable(origin == Origin::Here, start, frame.start),
        };
        Frame {
            depth: frame.depth.less(call.depth),
            // Only with: levels
            level: if call.level == INHERITED { frame.level } else { call.level.into() },
            field: call.field,
            start,
            ..*frame
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, callee: Frame, is_last: bool, frame: &mut Frame) {
        if !is_last {
            self.stack.push(*frame);
        }
        *frame = callee;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leave(&mut self, frame: &mut Frame, tree: &mut impl Sink) {
        tree.tag_last(frame.field);
        *frame = self.pop();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop(&mut self) -> Frame {
        self.stack.pop().expect("every production is entered by a call")
    }

    #[inline]
    fn slot(&self, slot: Slot, frame: &Frame) -> Position {
        if slot == START { Position(frame.start as usize) } else { self.slots[self.slots.len() - slot as usize] }
    }

    /// Carries out an instruction that only builds the tree, and ignores any other.
    fn build<O: Sink>(&mut self, mark: &Instruction, frame: &Frame, tree: &mut O) {
        if !O::BUILDS {
            return;
        }
        match *mark {
            Instruction::Save => self.slots.push(tree.position()),
            Instruction::Pass(slot) => self.slots.push(self.slot(slot, frame)),
            Instruction::Slide(kept, dropped) => {
                let (length, dropped) = (self.slots.len() - dropped as usize, dropped as usize);
                (length - kept as usize..length).for_each(|index| self.slots[index] = self.slots[index + dropped]);
                self.slots.truncate(length);
            }
            Instruction::Close(kind, from, field, _) => tree.close_as(kind, self.slot(from, frame), field),
            // Only with: holes
            Instruction::CloseLate(kind, from, hole) => {
                tree.close_late(kind, self.slot(from, frame), self.slot(hole, frame))
            }
            // Only with: holes
            Instruction::Hole => tree.hole(),
            Instruction::TagLast(field) => tree.tag_last(field),
            // Only with: tagging
            Instruction::Tag(field, from) => tree.tag(field, self.slot(from, frame)),
            // Only with: tagging
            Instruction::TagLate(field, from, to) => tree.tag_late(field, self.slot(from, frame), self.slot(to, frame)),
            _ => {}
        }
    }
}

#[inline]
fn predict<I: Input, O: Output>(language: &Language, row: RowId, level: Level, p: &mut Parser<I, O>) -> Address {
    if p.is_asked() {
        let cells = language.table().rows[row as usize].cells.iter();
        cells.filter(|cell| level <= cell.2).for_each(|cell| p.pass(&[cell.0]));
    }
    language.predict(row, p.kind())
}
