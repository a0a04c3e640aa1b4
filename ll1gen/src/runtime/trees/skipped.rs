//! The skipped text of a tree. It is not stored, but scanned again when asked for.

use super::node::Token;
use super::tree::Tree;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::lexeme::{Lexeme, Raw, text_start};
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::MAIN_MODE;
use core::ops::Range;

impl Tree<'_> {
    /// All tokens and skipped text, in order. Together they are the source, byte for byte.
    pub fn lexemes(&self) -> impl Iterator<Item = Lexeme<'_>> {
        let tree: &Tree<'_> = self;
        let through_tokens = tree.root().tokens().flat_map(|token| {
            token.skipped_before().chain(Some(Lexeme {
                kind: token.kind(),
                start: token.span().start,
                text: token.text(),
            }))
        });
        through_tokens.chain(skipped(tree, tree.end_before(tree.entries.len())..tree.source.len()))
    }
}

impl<'t> Token<'t> {
    /// The comments, blanks and other skipped text between the token before and this one.
    pub fn skipped_before(self) -> impl Iterator<Item = Lexeme<'t>> {
        skipped(self.tree, self.tree.end_before(self.index)..self.span().start)
    }

    /// The skipped text between this token and the next.
    pub fn skipped_after(self) -> impl Iterator<Item = Lexeme<'t>> {
        skipped(self.tree, self.span().end..self.tree.start_from(self.index + 1))
    }
}

fn skipped<'t>(tree: &'t Tree<'t>, mut gap: Range<usize>) -> impl Iterator<Item = Lexeme<'t>> {
    core::iter::from_fn(move || {
        let start = gap.clone().next()?;
        let mut raw = Raw::new(TokenKind::Whitespace, 0, text_start(tree.source));
        if start >= raw.end {
            let changes = &tree.modes[..tree.modes.partition_point(|&(offset, _)| offset as usize <= start)];
            let mode = changes.last().map_or(MAIN_MODE, |&(_, mode)| mode);
            raw = tree.language.lexicon().scan(
                mode,
                TokenKind::EndOfInput,
                tree.source,
                start,
                &mut Meter::for_text(tree.source),
            );
        }
        // Line breaks that end no line are blanks.
        if !tree.language.lexicon().is_skipped(raw.kind) {
            raw.kind = TokenKind::Whitespace;
        }
        raw.end = raw.end.min(gap.end);
        gap.start = raw.end;
        Some(Lexeme::new(raw, tree.source))
    })
}
