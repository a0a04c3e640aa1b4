//! Lets recovery skip and supply tokens in a text.

use super::gap::Contexts;
use super::input::{Editable, Input, Mode, ModeHistory};
use super::lexeme::{Marker, Raw};
use super::scanner::{Cursor, Scanner};
use crate::runtime::language::TokenKind;

// Only with: indentation
use super::layout::next_line;

impl Editable for Scanner<'_> {
    fn leave(&mut self) {
        let taken = self.cursor.token;
        self.take(taken);
        self.cursor.token = Raw::new(TokenKind::EndOfInput, taken.end, taken.end);
        // What begins a line comes after the blank lines before it.
        // Only with: indentation
        if self.lexicon.indentation().is_some() && !self.cursor.layout.line_has_tokens {
            self.scan(Contexts::NONE);
        }
    }

    fn pass_over(&mut self, last: Raw, has_effect: bool) {
        self.scan(Contexts::NONE);
        let first = self.cursor.token;
        self.cursor.token = Raw::new(TokenKind::EndOfInput, last.end, last.end);
        // Only with: indentation
        if has_effect {
            self.take(last);
            if self.lexicon.marker(last.kind) == Some(Marker::Indent) {
                let mut block = self.blocks.pop(&mut self.cursor.layout.blocks).unwrap_or_default();
                block.is_dropped = true;
                self.blocks.push(&mut self.cursor.layout.blocks, block);
            }
        } else if !last.is_solid() && last.end == self.text.len() {
            self.take(last);
        } else if !first.is_solid() {
            // The line stays on the level of the one before.
            self.cursor.layout.line_has_tokens = true;
        }
    }

    fn supply(&mut self, kind: TokenKind, has_effect: bool) {
        // Only with: indentation
        if has_effect {
            self.cursor.layout.line_start = next_line(self.text, self.cursor.token.start);
        }
        self.cursor.token = Raw::supplied(kind, self.cursor.token.start);
    }

    // Only with: indentation
    #[inline]
    fn is_dropped(&self) -> bool {
        self.lexicon.marker(self.cursor.token.kind) == Some(Marker::Dedent)
            && self.blocks.split(self.cursor.layout.blocks).is_some_and(|(block, _)| block.is_dropped)
    }

    fn are_alike(&self, one: &Cursor, other: &Cursor, work: &mut usize) -> bool {
        let is_alike = (one.token.kind, one.token.start, one.mode) == (other.token.kind, other.token.start, other.mode);
        // Only with: modes
        let is_alike = is_alike && self.modes.are_equal(one.outer_modes, other.outer_modes, work);
        // Only with: indentation
        let is_alike = is_alike
            && one.layout.open_brackets == other.layout.open_brackets
            && self.blocks.are_equal(one.layout.blocks, other.layout.blocks, work);
        is_alike
    }

    fn mode(&self) -> Mode {
        self.cursor.mode
    }

    fn history(&mut self) -> &mut Option<ModeHistory> {
        &mut self.history
    }
}
