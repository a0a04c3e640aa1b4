//! The skipped text of a tree. It is not stored, but scanned again when asked for.

use super::node::Token;
use super::store::Store;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::lexeme::{Lexeme, Raw, text_start};
use crate::runtime::lexing::meter::Meter;

pub fn lexemes<'t>(tree: &'t Store<'t>) -> impl Iterator<Item = Lexeme<'t>> {
    let through_tokens = tree.root().tokens().flat_map(|token| {
        token.skipped_before().chain(Some(Lexeme { kind: token.kind(), start: token.span().start, text: token.text() }))
    });
    through_tokens.chain(skipped(tree, tree.entries.len(), tree.source.len()))
}

impl<'t> Token<'t> {
    /// The comments, blanks and other skipped text between the token before and this one.
    pub fn skipped_before(self) -> impl Iterator<Item = Lexeme<'t>> {
        skipped(self.tree, self.index, self.span().start)
    }

    /// The skipped text between this token and the next.
    pub fn skipped_after(self) -> impl Iterator<Item = Lexeme<'t>> {
        skipped(self.tree, self.index + 1, self.tree.start_from(self.index + 1))
    }
}

/// The text from the last token before the entry at `index`, up to `end`.
fn skipped<'t>(tree: &'t Store<'t>, index: usize, end: usize) -> impl Iterator<Item = Lexeme<'t>> {
    let (mut start, lexicon) = (tree.end_before(index), tree.language.lexicon());
    let previous = TokenKind::EndOfInput;
    // Only with: after
    let previous =
        tree.entries[..index].iter().rev().find_map(|entry| entry.raw()).map_or(previous, |token| token.kind);
    // Between tokens that the caller has cut there may be anything, such as a comment that never ends.
    let (text, modes) = tree.modes.as_ref().map_or((&tree.source[..end], &[][..]), |modes| (&tree.source, modes));
    let mut meter = Meter::for_text(text);
    core::iter::from_fn(move || {
        let mut raw = Raw::new(TokenKind::Whitespace, 0, text_start(text));
        if (raw.end..end).contains(&start) {
            let changes = &modes[..modes.partition_point(|&(offset, _)| offset as usize <= start)];
            raw = lexicon.scan(
                changes.last().map_or(lexicon.start_mode(), |last| last.1),
                previous,
                text,
                start,
                &mut meter,
            );
        }
        // Line breaks that end no line are blanks.
        let kind = if lexicon.is_skipped(raw.kind) { raw.kind } else { TokenKind::Whitespace };
        let raw = Some(Raw::new(kind, start, raw.end.min(end))).filter(|_| start < end)?;
        start = raw.end;
        Some(Lexeme::new(raw, text))
    })
}
