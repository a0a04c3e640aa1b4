//! What a parser tells of the tree as it goes.

use super::entry::{FieldBits, TokenTag};
use crate::runtime::language::{Field, NodeKind, TokenKind};
use crate::runtime::lexing::lexeme::Raw;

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
pub trait Sink {
    const BUILDS: bool = false;
    type Mark: Copy;

    fn mark(&mut self) -> Self::Mark;

    /// Forgets all that has been recognized since `mark`.
    fn rewind(&mut self, mark: Self::Mark);

    /// Whether it has to grow before it can take a token.
    #[inline]
    fn is_full(&self) -> bool {
        false
    }

    /// `tag` has the kind that the token counts as.
    #[inline]
    fn token(&mut self, _token: Raw, _tag: TokenTag) {}

    #[inline]
    fn missing(&mut self, _kind: TokenKind) {}

    /// Stands for a whole rule that is missing.
    #[inline]
    fn left_out(&mut self) {}

    #[inline]
    fn position(&self) -> Position {
        Position(0)
    }

    /// Wraps all since `from` in a node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, kind: NodeKind, from: Position) {
        self.close_as(kind, from, FieldBits::NONE);
    }

    /// Like `close`, and gives the node a field.
    #[inline]
    fn close_as(&mut self, _kind: NodeKind, _from: Position, _field: FieldBits) {}

    /// Keeps room for a node whose kind only later tokens will tell.
    #[inline]
    fn hole(&mut self) {}

    /// Wraps all from `from` to `hole` in a node.
    #[inline]
    fn close_late(&mut self, _kind: NodeKind, _from: Position, _hole: Position) {}

    /// Gives a field to the last child, which has none.
    #[inline]
    fn tag_last(&mut self, _field: impl Into<FieldBits>) {}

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

impl Sink for Discard {
    type Mark = ();

    #[inline]
    fn mark(&mut self) {}

    #[inline]
    fn rewind(&mut self, (): ()) {}
}
