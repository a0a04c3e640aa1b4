//! Where a parser gets its tokens.

use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::{Raw, text_start};
use crate::runtime::lexing::scanner::{MAIN_MODE, Scanner};

/// How many tokens after the current one a rule can look at.
const MOST_AHEAD: usize = 3;

pub trait Input {
    /// Whether it wants to hear what would have been accepted.
    const TAKES_OFFERS: bool = false;

    fn language(&self) -> &Language;

    fn current(&self) -> Raw;

    fn advance(&mut self);

    /// The token that comes `ahead` places after the current one.
    fn peek(&mut self, ahead: usize) -> TokenKind;

    /// Notes that this token could have been the current one.
    #[inline]
    fn offer(&mut self, _kind: TokenKind) {}

    /// Notes that these tokens could not, whatever is offered later.
    #[inline]
    fn exclude(&mut self, _kinds: &[TokenKind]) {}

    /// Picks one of several alternatives, all of which will fail within the lookahead.
    #[inline]
    fn guess(&mut self, _alternatives: usize) -> Option<usize> {
        None
    }
}

/// Scans each token when it is asked for.
pub struct Lexer<'t> {
    language: Language,
    pub scanner: Scanner<'t>,
    current: Raw,
    ahead: [Raw; MOST_AHEAD],
    waiting: usize,
}

impl<'t> Lexer<'t> {
    #[inline]
    pub fn new(language: &Language, scanner: Scanner<'t>) -> Self {
        let current = Raw::new(TokenKind::EndOfInput, 0, text_start(scanner.text));
        let mut lexer =
            Lexer { language: language.clone(), scanner, current, ahead: [current; MOST_AHEAD], waiting: 0 };
        lexer.advance_out_of_line();
        lexer
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance_in_line(&mut self) {
        let language = &self.language;
        if language.lookahead() > 1 && self.waiting > 0 {
            self.current = self.ahead[0];
            self.ahead.copy_within(1.., 0);
            self.waiting -= 1;
            return;
        }
        if language.lexicon().is_inlined() && language.lookahead() == 1 && !language.lexicon().has_modes() {
            // The end of the current token is all the state there is, so the scanner's need not be kept.
            let (text, mut at) = (self.scanner.text, self.current.end);
            loop {
                let raw = language.lexicon().scan(MAIN_MODE, TokenKind::EndOfInput, text, at, &mut self.scanner.meter);
                if !language.lexicon().is_skipped(raw.kind) {
                    return self.set_current(raw);
                }
                at = raw.end;
            }
        }
        // With no loop round a large lexer, the compiler sets up no constants for the rare tokens.
        let raw = self.scanner.next_after_blanks();
        if self.language.lexicon().is_skipped(raw.kind) { self.advance_past_skipped() } else { self.set_current(raw) }
    }

    #[inline(never)]
    fn advance_past_skipped(&mut self) {
        self.current = self.scanner.next_token();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_current(&mut self, raw: Raw) {
        (self.current.kind, self.current.start, self.current.end) = (raw.kind, raw.start, raw.end);
        // No parser gets past an invalid token, so a fault never has to be cleared.
        if raw.kind == TokenKind::Invalid {
            self.current.fault = raw.fault;
        }
    }

    #[inline(never)]
    fn advance_out_of_line(&mut self) {
        self.advance_in_line();
    }
}

impl Input for Lexer<'_> {
    #[inline]
    fn language(&self) -> &Language {
        &self.language
    }

    #[inline]
    fn current(&self) -> Raw {
        self.current
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) {
        if self.language().lexicon().is_inlined() { self.advance_in_line() } else { self.advance_out_of_line() }
    }

    fn peek(&mut self, ahead: usize) -> TokenKind {
        while self.waiting < ahead {
            self.ahead[self.waiting] = self.scanner.next_token();
            self.waiting += 1;
        }
        self.ahead[ahead - 1].kind
    }
}
