//! Readings, and what happens to their marks when several read a symbol together.
//!
//! Take `s = key '=' -> pair | NAME ':' -> label` with `key = NAME`. Once `key` is opened, the readings are
//!
//! ```text
//! save(a) NAME close(key, a) '=' close(pair, a)
//! save(a) NAME ':' close(label, a)
//! ```
//!
//! They share `save(a) NAME`. If they went on with the same token too, they would have to read it
//! before `close(key, a)` is known to be due. So the shared part keeps a hole for the node, and the
//! mark runs *late*, in the reading that turns out to be right:
//!
//! ```text
//! save(a) NAME save(b) hole '='    and then    close(key, a, in b) ...    or    ...
//! ```
//!
//! Slots that are already saved are numbered in the order of their saving. Since
//! nodes nest, a mark that starts at an earlier slot than a later mark does also
//! ends before that one starts, and the two can run in either order.

use crate::bnf::{Call, Mark, Origin, Production, Slot, Symbol, tidy_slots};
use std::collections::HashSet;

/// When a slot of a reading is saved. Each has its own range of numbers, so that none clash.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Saved {
    /// By the caller, or by the part that readings share.
    Already,
    /// By a mark of the reading itself.
    Later,
    /// By a production that is being put in the place of its head.
    InHead,
}

impl Saved {
    const RANGE: u32 = 1 << 24;

    fn first(self) -> u32 {
        self as u32 * Saved::RANGE
    }

    fn of(slot: Slot) -> Self {
        [Saved::Already, Saved::Later, Saved::InHead][(slot.0 / Saved::RANGE) as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Reading {
    pub symbols: Vec<Symbol>,
    pub origin: Origin,
}

impl Reading {
    /// Equal readings get equal slot numbers.
    pub fn new(mut symbols: Vec<Symbol>, origin: Origin) -> Self {
        tidy_slots(&mut symbols, Saved::Later.first());
        Reading { symbols, origin }
    }

    /// How many marks come before the head.
    fn lead(&self) -> usize {
        self.symbols.iter().take_while(|symbol| symbol.is_mark()).count()
    }

    fn marks(&self) -> impl Iterator<Item = Mark> {
        self.symbols.iter().map_while(|symbol| if let Symbol::Mark(mark) = symbol { Some(*mark) } else { None })
    }

    /// How many of all its marks make a node or a field that an earlier one makes too.
    pub fn repeated_marks(&self) -> usize {
        let (mut nodes, mut fields) = (HashSet::new(), HashSet::new());
        let repeats = self.symbols.iter().filter(|symbol| match symbol {
            Symbol::Mark(Mark::Close { node, .. }) => !nodes.insert(*node),
            Symbol::Mark(Mark::Field { field, .. }) => !fields.insert(*field),
            _ => false,
        });
        repeats.count()
    }

    /// The first symbol that is not a mark; `None` if the reading is finished.
    pub fn head(&self) -> Option<&Symbol> {
        self.symbols.get(self.lead())
    }

    pub fn head_call_mut(&mut self) -> Option<&mut Call> {
        let lead = self.lead();
        if let Some(Symbol::Call(call)) = self.symbols.get_mut(lead) { Some(call) } else { None }
    }

    pub fn after_head(&self) -> &[Symbol] {
        self.symbols.get(self.lead() + 1..).unwrap_or(&[])
    }

    /// The reading in which `head` takes `production`.
    pub fn expanded(&self, head: &Call, production: &Production) -> Reading {
        let inner = head.splice(production, Saved::InHead.first());
        Reading::new([&self.symbols[..self.lead()], &inner, self.after_head()].concat(), self.origin)
    }

    /// Calls `visit` on each slot that was saved before this reading begins.
    pub fn for_each_saved_slot(&mut self, mut visit: impl FnMut(&mut Slot)) {
        for symbol in &mut self.symbols {
            symbol.for_each_slot(|slot| {
                if Saved::of(*slot) == Saved::Already {
                    visit(slot);
                }
            });
        }
    }

    /// Drops the saves of the present position, in favour of `present`.
    fn adopt(&mut self, present: Slot) {
        let save =
            self.marks().take_while(|mark| !mark.moves_position()).enumerate().find_map(|(index, mark)| match mark {
                Mark::Save(slot) => Some((index, slot)),
                _ => None,
            });
        if let Some((index, own)) = save {
            self.symbols.remove(index);
            for symbol in &mut self.symbols {
                symbol.for_each_slot(|slot| *slot = if *slot == own { present } else { *slot });
            }
        }
        // A field on nothing must not tell two readings apart.
        let mut is_here = true;
        self.symbols.retain(|symbol| {
            is_here &= matches!(symbol, Symbol::Mark(mark) if !mark.moves_position());
            !(is_here && matches!(symbol, Symbol::Mark(Mark::Field { from, .. }) if *from == present))
        });
    }

    /// Where `mark` stands among the leading marks, if it can run before those ahead of it.
    fn position_of_ready(&self, mark: Mark) -> Option<usize> {
        let can_pass = |earlier: Mark| {
            earlier.is_late() && !mark.is_late() && (mark == Mark::Hole || earlier.start() < mark.start())
        };
        let index = self.marks().position(|own| own == mark || !can_pass(own))?;
        (self.symbols[index] == Symbol::Mark(mark)).then_some(index)
    }

    /// Makes the marks of the present position late. Returns whether one of them needs a hole.
    fn delay(&mut self, present: Slot) -> bool {
        for index in 0..self.lead() {
            match &mut self.symbols[index] {
                Symbol::Mark(Mark::Field { to: to @ None, .. }) => *to = Some(present),
                Symbol::Mark(Mark::Close { at: at @ None, .. }) => {
                    *at = Some(present);
                    return true;
                }
                Symbol::Mark(Mark::Hole) => {
                    self.symbols.remove(index);
                    return true;
                }
                _ => {}
            }
        }
        false
    }
}

/// The symbols that some readings have in common so far.
pub struct Shared {
    pub symbols: Vec<Symbol>,
    next_slot: u32,
    /// The slot that holds the position after `symbols`, if one does.
    present: Option<Slot>,
}

impl Shared {
    pub fn new(parameters: u32) -> Self {
        Shared { symbols: Vec::new(), next_slot: parameters, present: None }
    }

    fn save(&mut self, readings: &mut [Reading]) -> Slot {
        let present = *self.present.get_or_insert_with(|| {
            self.symbols.push(Symbol::Mark(Mark::Save(Slot(self.next_slot))));
            self.next_slot += 1;
            Slot(self.next_slot - 1)
        });
        readings.iter_mut().for_each(|reading| reading.adopt(present));
        present
    }

    fn push(&mut self, symbol: Symbol) {
        self.present = self.present.filter(|_| matches!(symbol, Symbol::Mark(mark) if !mark.moves_position()));
        self.symbols.push(symbol);
    }

    /// `readings` as a new state begins with them. Each saves the present position for
    /// itself: as a parameter it would differ from a save that opening a head uncovers.
    pub fn hand_over(&mut self, mut readings: Vec<Reading>) -> Vec<Reading> {
        self.take_marks(&mut readings);
        let save = self.present.map(|present| Symbol::Mark(Mark::Save(present)));
        let with_save =
            |Reading { symbols, origin }| Reading::new(save.iter().cloned().chain(symbols).collect(), origin);
        readings.into_iter().map(with_save).collect()
    }

    /// Takes over the leading marks that all readings agree on.
    fn take_marks(&mut self, readings: &mut [Reading]) {
        self.save(readings);
        loop {
            let candidates = [readings[0].marks().next(), readings[0].marks().find(|mark| !mark.is_late())];
            let agreed = candidates.into_iter().flatten().find_map(|mark| {
                let positions: Option<Vec<usize>> =
                    readings.iter().map(|reading| reading.position_of_ready(mark)).collect();
                Some((mark, positions?))
            });
            let Some((mark, positions)) = agreed else { return };
            for (reading, position) in readings.iter_mut().zip(positions) {
                reading.symbols.remove(position);
            }
            self.push(Symbol::Mark(mark));
            if mark.moves_position() {
                self.save(readings);
            }
        }
    }

    /// Takes over the head, and leaves the marks before it to run late.
    ///
    /// Returns `false`, with the head still in place, if the readings disagree
    /// on it or it would build on a node that is not settled yet.
    pub fn take_head(&mut self, readings: &mut [Reading]) -> bool {
        self.take_marks(readings);
        // Until the marks are delayed, a slot that one of them saves has no shared name.
        let builds_on_unsettled = |reading: &Reading| {
            let first_argument = reading.head().and_then(Symbol::call).and_then(|call| call.arguments.first());
            first_argument.is_some_and(|&argument| {
                Saved::of(argument) == Saved::Later
                    || reading.marks().any(|mark| mark.start().is_some_and(|start| start >= argument))
            })
        };
        let Some(head) = readings[0].head().cloned() else { return false };
        if readings.iter().any(|reading| reading.head() != Some(&head) || builds_on_unsettled(reading)) {
            return false;
        }
        let last_is_unsaved =
            head.call().and_then(|call| call.arguments.last()).is_some_and(|&last| Saved::of(last) == Saved::Later);
        if last_is_unsaved {
            return false;
        }
        loop {
            let present = self.save(readings);
            let holes =
                readings.iter_mut().map(|reading| reading.delay(present)).filter(|&needs_hole| needs_hole).count();
            if holes == 0 {
                break;
            }
            self.push(Symbol::Mark(Mark::Hole));
        }
        self.push(head);
        for reading in readings {
            reading.symbols.remove(reading.lead());
            tidy_slots(&mut reading.symbols, Saved::Later.first());
        }
        true
    }

    /// Takes over all that the readings have in common, marks included, up to `most` symbols.
    ///
    /// Head by head, a long prefix would take quadratic time.
    pub fn take_equal_start(&mut self, readings: &mut [Reading], most: usize) {
        let is_equal =
            |&(index, symbol): &(usize, &Symbol)| readings.iter().all(|other| other.symbols.get(index) == Some(symbol));
        let equal = readings[0].symbols.iter().enumerate().take(most).take_while(is_equal);
        let Some((last, _)) = equal.filter(|(_, symbol)| !symbol.is_mark()).last() else { return };
        let saves = readings[0].symbols[..=last].iter().filter(|symbol| matches!(symbol, Symbol::Mark(Mark::Save(_))));
        let saved = Saved::Later.first()..Saved::Later.first() + saves.count() as u32;
        let mut start = Vec::new();
        for reading in readings {
            for symbol in &mut reading.symbols {
                symbol.for_each_slot(|slot| {
                    if saved.contains(&slot.0) {
                        slot.0 = slot.0 - saved.start + self.next_slot;
                    }
                });
            }
            start = reading.symbols.drain(..=last).collect();
            tidy_slots(&mut reading.symbols, Saved::Later.first());
        }
        self.next_slot += saved.end - saved.start;
        start.into_iter().for_each(|symbol| self.push(symbol));
    }

    /// The production that goes on with `rest`.
    pub fn into_production(self, rest: Vec<Symbol>, parameters: u32, origin: Origin) -> Production {
        let mut symbols = [self.symbols, rest].concat();
        tidy_slots(&mut symbols, parameters);
        Production::new(symbols, origin)
    }
}
