//! Cuts a whole text into lexemes, skipped ones included.

use super::gap::Contexts;
use super::lexeme::{Lexeme, Raw, text_start};
use super::scanner::Scanner;
use crate::runtime::alloc::vec::{IntoIter, Vec};
use crate::runtime::language::{Lexicon, TokenKind};
use core::iter::Peekable;

/// Every lexeme of `text`, without the end of input. It keeps to the tokens that a parser has `taken`.
pub fn tokenize(lexicon: Lexicon, text: &str, taken: Vec<Raw>) -> impl Iterator<Item = Lexeme<'_>> {
    let byte_order_mark = Raw::new(TokenKind::Whitespace, 0, text_start(text));
    let rest = Lexemes {
        scanner: Scanner::new(&lexicon, text),
        lexicon,
        last: byte_order_mark,
        // Only with: contexts
        taken: taken.into_iter().peekable(),
    };
    Some(byte_order_mark).filter(|mark| mark.end > 0).into_iter().chain(rest).map(move |raw| Lexeme::new(raw, text))
}

struct Lexemes<'t> {
    lexicon: Lexicon,
    scanner: Scanner<'t>,
    last: Raw,
    // Only with: contexts
    taken: Peekable<IntoIter<Raw>>,
}

impl Lexemes<'_> {
    fn scan(&mut self) -> Raw {
        let start = self.last.end;
        // Only with: indentation
        if let Some(marker) = self.scanner.marker_after(self.last) {
            return marker;
        }
        // Only with: contexts
        if let Some(&token) = self.taken.peek().filter(|token| token.start == start) {
            let lexeme = self.scanner.in_place_of(self.scanner.as_lexed(token));
            self.taken.next_if(|_| lexeme.is_solid());
            return lexeme;
        }
        self.scanner.lexeme(start, Contexts::NONE)
    }
}

impl Iterator for Lexemes<'_> {
    type Item = Raw;

    fn next(&mut self) -> Option<Raw> {
        self.last = Some(self.scan()).filter(|lexeme| lexeme.kind != TokenKind::EndOfInput)?;
        if !self.lexicon.is_skipped(self.last.kind) {
            self.scanner.take(self.last);
        }
        Some(self.last)
    }
}
