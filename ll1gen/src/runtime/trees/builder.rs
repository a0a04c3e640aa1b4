//! Builds the tree as the parser goes.

use super::entry::{Entry, LARGE, LargeNodes};
use super::tree::Tree;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::{Field, Language, NodeKind, TokenKind};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::scanner::ModeHistory;
use core::ops::Range;

/// A place between two entries of the tree.
#[derive(Clone, Copy, Debug)]
pub struct Position(pub(in crate::runtime) usize);

/// A step that waits for the end of a tail which has become a loop.
#[derive(Clone, Copy)]
pub enum Deferred {
    Close(NodeKind, Position),
    CloseLate(NodeKind, Position, Position),
    Tag(Field, Position),
    TagLate(Field, Position, Position),
}

/// What a parser does with what it has recognized. By default, nothing.
pub trait Output {
    const BUILDS: bool = false;

    #[inline]
    fn token(&mut self, _token: Raw, _field: Option<Field>) {}

    #[inline]
    fn missing(&mut self, _kind: TokenKind) {}

    #[inline]
    fn position(&self) -> Position {
        Position(0)
    }

    /// Wraps all since `from` in a node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, kind: NodeKind, from: Position) {
        self.close_as(kind, from, None);
    }

    /// Like `close`, and gives the node a field.
    #[inline]
    fn close_as(&mut self, _kind: NodeKind, _from: Position, _field: Option<Field>) {}

    /// Keeps room for a node whose kind only later tokens will tell.
    #[inline]
    fn hole(&mut self) {}

    /// Wraps all from `from` to `hole` in a node.
    #[inline]
    fn close_late(&mut self, _kind: NodeKind, _from: Position, _hole: Position) {}

    /// Gives a field to the last child, which has none.
    #[inline]
    fn tag_last(&mut self, _field: Field) {}

    /// Gives a field to the children since `from` that have none.
    #[inline]
    fn tag(&mut self, field: Field, from: Position) {
        self.tag_late(field, from, self.position());
    }

    #[inline]
    fn tag_late(&mut self, _field: Field, _from: Position, _to: Position) {}

    #[inline]
    fn defer(&mut self, _step: Deferred) {}

    /// How many steps are waiting.
    #[inline]
    fn deferred(&self) -> usize {
        0
    }

    /// Takes the waiting steps, last first, until `remaining` are left.
    #[inline]
    fn run_deferred(&mut self, _remaining: usize) {}
}

/// Builds nothing.
pub struct Discard;

impl Output for Discard {}

/// Tagging more children than this at once is remembered, so that a recursive
/// list is not walked again for each of its items.
const LONG_TAGGING: usize = 16;

pub struct Builder {
    language: Language,
    pub(in crate::runtime) entries: Vec<Entry>,
    /// Where the last token ended. Reading that back from the entries is a tenth slower on dense input.
    end: u32,
    text_len: usize,
    large: LargeNodes,
    /// Stretches in which every child has a field.
    tagged: Vec<Range<usize>>,
    deferred: Vec<Deferred>,
}

impl Builder {
    pub fn new(language: &Language, text_len: usize) -> Self {
        let entries = Vec::with_capacity((text_len / 2 + 8).min(8192));
        let (large, tagged, deferred) = Default::default();
        Builder { language: language.clone(), entries, end: 0, text_len, large, tagged, deferred }
    }

    #[inline]
    fn push(&mut self, entry: Entry) {
        if self.entries.len() == self.entries.capacity() {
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

    #[cold]
    fn tag_before_holes(&mut self, field: Field) {
        self.entries.iter_mut().rfind(|entry| !entry.is_hole()).into_iter().for_each(|entry| entry.set_field(field));
    }

    fn tag_many(&mut self, field: Field, from: usize, to: usize) {
        let (mut at, mut children) = (to, 0);
        while at > from {
            match self.tagged.pop_if(|done| done.end >= at) {
                Some(done) if done.end == at => (at, children) = (done.start, LONG_TAGGING),
                Some(_) => {}
                None => {
                    self.entries[at - 1].tag_with(field);
                    (at, children) = (self.entries[at - 1].first(at - 1), children + 1);
                }
            }
        }
        if children >= LONG_TAGGING {
            self.tagged.push(from..to);
        }
    }

    /// `None` if there are too many entries to number.
    pub fn finish(mut self, source: &str, modes: ModeHistory) -> Option<Tree<'_>> {
        while self.entries.pop_if(|entry| entry.is_hole()).is_some() {}
        if self.entries.len() > u32::MAX as usize {
            return None;
        }
        self.entries.shrink_to_fit();
        self.large.finish(&self.entries);
        Some(Tree { language: self.language, source, entries: self.entries, large: self.large, modes })
    }
}

impl Output for Builder {
    const BUILDS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, token: Raw, field: Option<Field>) {
        // A block ends with its last token, not with the comments before the next line.
        let is_dedent = self.language.lexicon().indentation().is_some_and(|rules| token.kind == rules.dedent);
        let (start, end) = if is_dedent { (self.end, self.end) } else { (token.start as u32, token.end as u32) };
        self.end = end;
        self.push(Entry::token(token.kind, start, end).with_field(field));
    }

    fn missing(&mut self, kind: TokenKind) {
        self.push(Entry::missing(kind, self.entries.len() as u32, self.end));
    }

    #[inline]
    fn position(&self) -> Position {
        Position(self.entries.len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_as(&mut self, kind: NodeKind, from: Position, field: Option<Field>) {
        if self.entries.len() - from.0 >= LARGE {
            self.large.push(self.entries.len());
        }
        self.push(Entry::node(kind, from.0 as u32, self.end).with_field(field));
    }

    #[inline]
    fn hole(&mut self) {
        self.push(Entry::hole(self.entries.len() as u32, self.end));
    }

    #[inline]
    fn close_late(&mut self, kind: NodeKind, from: Position, hole: Position) {
        if hole.0 - from.0 >= LARGE {
            self.large.push(hole.0);
        }
        let entry = &mut self.entries[hole.0];
        *entry = Entry::node(kind, from.0 as u32, entry.end);
    }

    #[inline]
    fn tag_last(&mut self, field: Field) {
        match self.entries.last_mut() {
            Some(last) if !(self.language.has_holes() && last.is_hole()) => last.set_field(field),
            _ => self.tag_before_holes(field),
        }
    }

    #[inline]
    fn tag_late(&mut self, field: Field, from: Position, to: Position) {
        if from.0 < to.0 {
            let last = &mut self.entries[to.0 - 1];
            if last.first(to.0 - 1) == from.0 { last.tag_with(field) } else { self.tag_many(field, from.0, to.0) }
        }
    }

    #[inline]
    fn defer(&mut self, step: Deferred) {
        self.deferred.push(step);
    }

    #[inline]
    fn deferred(&self) -> usize {
        self.deferred.len()
    }

    #[inline]
    fn run_deferred(&mut self, remaining: usize) {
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
}
