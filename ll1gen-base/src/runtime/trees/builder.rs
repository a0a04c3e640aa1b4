//! Builds the tree as the parser goes.

use super::entry::{Entry, FieldBits, LARGE, LargeNodes, TokenTag};
use super::sink::{Deferred, Position, Sink};
use super::store::Store;
use super::tree::Tree;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Field, Language, NodeKind, TokenKind};
use crate::runtime::lexing::input::ModeHistory;
use crate::runtime::lexing::lexeme::{Marker, Raw};
use core::ops::Range;

#[derive(Clone, Copy, Default)]
pub struct Savepoint {
    length: usize,
    journal: usize,
}

/// Tagging more children than this at once is remembered, so that a recursive
/// list is not walked again for each of its items.
const LONG_TAGGING: usize = 16;

pub struct Builder {
    language: Language,
    pub(in crate::runtime) entries: Vec<Entry>,
    /// Where the last token ended. Reading that back from the entries is a tenth slower on dense input.
    end: u32,
    text_len: usize,
    pub(in crate::runtime) large: LargeNodes,
    /// Changes to the entries before this one are noted in `journal`, so that recovery can undo them.
    settled: usize,
    journal: Vec<(usize, Entry)>,
    /// Stretches in which every child has a field.
    tagged: Vec<Range<usize>>,
    deferred: Vec<Deferred>,
}

impl Builder {
    pub fn new(language: &Language, text_len: usize) -> Self {
        let entries = Vec::with_capacity((text_len / 2 + 8).min(8192));
        let (large, journal, tagged, deferred) = Default::default();
        Builder { language: language.clone(), entries, end: 0, text_len, large, settled: 0, journal, tagged, deferred }
    }

    pub fn end(&self) -> usize {
        self.end as usize
    }

    /// A state to come back to, whatever is built after it.
    // Only with: table
    pub fn save(&mut self) -> Savepoint {
        self.settled = self.entries.len();
        let journal = self.journal.len();
        // The next step may give the last child a field without asking.
        self.journal.extend(self.entries.last().map(|&last| (self.entries.len() - 1, last)));
        Savepoint { length: self.settled, journal }
    }

    // Only with: table
    pub fn restore(&mut self, Savepoint { length, journal }: Savepoint) {
        self.tagged.clear();
        for (index, entry) in self.journal.drain(journal..).rev().filter(|&(index, _)| index < length) {
            self.entries[index] = entry;
            if entry.is_hole() {
                self.large.remove(index);
            }
        }
        self.rewind((Position(length), 0));
        self.save();
    }

    /// An entry that is about to change.
    // Only with: holes, tagging
    #[inline]
    fn edit(&mut self, index: usize) -> &mut Entry {
        if index < self.settled {
            self.note(index);
        }
        &mut self.entries[index]
    }

    // Only with: holes, tagging
    #[cold]
    fn note(&mut self, index: usize) {
        self.journal.push((index, self.entries[index]));
    }

    #[inline]
    fn push(&mut self, entry: Entry) {
        if self.is_full() {
            self.grow();
        }
        self.entries.push(entry);
    }

    /// Makes room for the rest of the text, if it is as dense as the part so far.
    #[cold]
    fn grow(&mut self) {
        let (len, read) = (self.entries.len(), self.end as usize + 1);
        let to_come = len as f64 / read as f64 * self.text_len.saturating_sub(read) as f64;
        self.entries.reserve_exact(((to_come * 1.1) as usize).clamp(len / 8, len.saturating_mul(256)) + 8);
    }

    // Only with: holes
    #[cold]
    fn tag_before_holes(&mut self, field: FieldBits) {
        if let Some(index) = self.entries.iter().rposition(|entry| !entry.is_hole()) {
            self.edit(index).set_field(field);
        }
    }

    // Only with: tagging
    #[inline(never)]
    fn tag_many(&mut self, field: Field, from: usize, to: usize) {
        let (mut at, mut children) = (to, 0);
        while at > from {
            match self.tagged.pop_if(|done| done.end >= at) {
                Some(done) if done.end == at => (at, children) = (done.start, LONG_TAGGING),
                Some(_) => {}
                None => {
                    self.edit(at - 1).tag_with(field);
                    (at, children) = (self.entries[at - 1].first(at - 1), children + 1);
                }
            }
        }
        if children >= LONG_TAGGING {
            self.tagged.push(from..to);
        }
    }

    // Only with: deferring
    #[inline(never)]
    fn take_deferred(&mut self, remaining: usize) {
        while self.deferred.len() > remaining {
            match self.deferred.pop() {
                Some(Deferred::Close(kind, from)) => self.close(kind, from),
                Some(Deferred::CloseLate(kind, from, hole)) => self.close_late(kind, from, hole),
                Some(Deferred::Tag(field, from)) => self.tag(field, from),
                Some(Deferred::TagLate(field, from, to)) => self.tag_late(field, from, to),
                None => {}
            }
        }
    }

    /// `None` if there are too many entries to number.
    pub fn finish(mut self, source: &str, modes: Option<ModeHistory>) -> Option<Tree<'_>> {
        while self.entries.pop_if(|entry| entry.is_hole()).is_some() {}
        if self.entries.len() > u32::MAX as usize {
            return None;
        }
        self.entries.shrink_to_fit();
        Some(Tree { source, store: Store::new(self.language, source, self.entries, self.large, modes) })
    }
}

impl Sink for Builder {
    const BUILDS: bool = true;
    /// With how many steps are waiting.
    type Mark = (Position, usize);

    #[inline]
    fn mark(&mut self) -> Self::Mark {
        (self.position(), self.deferred.len())
    }

    /// No step since the mark has touched an entry before it, since the text of a try is a rule of its own.
    fn rewind(&mut self, (Position(length), deferred): Self::Mark) {
        self.entries.truncate(length);
        self.end = self.entries.last().map_or(0, |last| last.end);
        self.large.truncate(length);
        while self.tagged.pop_if(|done| done.end > length).is_some() {}
        self.deferred.truncate(deferred);
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.entries.len() == self.entries.capacity()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, token: Raw, tag: TokenTag) {
        // A block ends with its last token, not with the comments before the next line.
        let is_dedent = self.language.lexicon().marker(token.kind) == Some(Marker::Dedent);
        let (start, end) = if is_dedent { (self.end, self.end) } else { (token.start as u32, token.end as u32) };
        self.end = end;
        self.push(Entry::token(tag, start, end));
    }

    fn missing(&mut self, kind: TokenKind) {
        self.push(Entry::missing(kind, self.entries.len() as u32, self.end));
    }

    fn left_out(&mut self) {
        let mut error = Entry::node(NodeKind::Error, self.entries.len() as u32, self.end);
        error.mark_errors();
        self.push(error);
    }

    #[inline]
    fn position(&self) -> Position {
        Position(self.entries.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_as(&mut self, kind: NodeKind, from: Position, field: FieldBits) {
        if self.entries.len() - from.0 >= LARGE {
            self.large.push(self.entries.len());
        }
        self.push(Entry::node(kind, from.0 as u32, self.end).with_field(field));
    }

    // Only with: holes
    #[inline]
    fn hole(&mut self) {
        self.push(Entry::hole(self.entries.len() as u32, self.end));
    }

    // Only with: holes
    #[inline]
    fn close_late(&mut self, kind: NodeKind, from: Position, hole: Position) {
        if hole.0 - from.0 >= LARGE {
            self.large.push(hole.0);
        }
        let entry = self.edit(hole.0);
        *entry = Entry::node(kind, from.0 as u32, entry.end);
    }

    #[inline]
    fn tag_last(&mut self, field: impl Into<FieldBits>) {
        let (Some(last), field) = (self.entries.last_mut(), field.into()) else { return };
        // Only with: holes
        if last.is_hole() && field != FieldBits::NONE {
            return self.tag_before_holes(field);
        }
        last.set_field(field);
    }

    // Only with: tagging
    #[inline]
    fn tag_late(&mut self, field: Field, from: Position, to: Position) {
        if from.0 < to.0 {
            let last = self.edit(to.0 - 1);
            if last.first(to.0 - 1) == from.0 { last.tag_with(field) } else { self.tag_many(field, from.0, to.0) }
        }
    }

    // Only with: deferring
    #[inline]
    fn defer(&mut self, step: Deferred) {
        self.deferred.push(step);
    }

    // Only with: deferring
    #[inline]
    fn deferred(&self) -> usize {
        self.deferred.len()
    }

    // Only with: deferring
    #[inline]
    fn run_deferred(&mut self, remaining: usize) {
        if self.deferred.len() > remaining {
            self.take_deferred(remaining);
        }
    }
}
