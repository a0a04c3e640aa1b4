//! Measures how often the fixes of an error undo the change that caused it.

use crate::languages::Language;
use crate::mutants::Mutant;
use crate::share::Share;
use ll1gen::runtime::language::TokenKind;
use ll1gen::runtime::{Error, Fix};
use std::{env, fmt};

/// The least percentage for each of the [`FixRates`].
pub struct Floors {
    pub valid: f64,
    pub first: f64,
    pub any: f64,
}

/// What a fix must get right of a token. It cannot know which name or value the author wrote.
#[derive(PartialEq)]
enum Class {
    NameOrValue,
    Other(TokenKind),
}

pub struct FixRates {
    language: &'static Language,
    values: Vec<TokenKind>,
    /// The first fix makes the text valid.
    valid: Share,
    /// The first fix restores the author's tokens.
    first: Share,
    /// One of the fixes does.
    any: Share,
}

impl FixRates {
    pub fn new(language: &'static Language) -> Self {
        let values = language.values.iter().map(|spelling| language.parser.token(spelling)).collect();
        FixRates { language, values, valid: Share::default(), first: Share::default(), any: Share::default() }
    }

    /// `error` is the mutant's first.
    pub fn count(&mut self, mutant: &Mutant, error: &Error) {
        let (text, wanted) = (mutant.text(), self.classes(&mutant.file.text));
        let apply = |fix: &Fix| [&text[..fix.span().start], fix.text(), &text[fix.span().end..]].concat();
        let mut mended = error.fixes().map(|fix| self.classes(&apply(fix))).peekable();
        let is_valid = matches!(mended.peek(), Some(Some(_)));
        let rank = mended.position(|classes| classes == wanted);
        self.valid.count(is_valid);
        self.first.count(rank == Some(0));
        self.any.count(rank.is_some());
        if rank != Some(0) && env::var_os("LL1GEN_MISSES").is_some() {
            let fixes: Vec<_> = error.fixes().map(|fix| (fix.span(), fix.text())).collect();
            println!(
                "{} miss: valid {is_valid}, rank {rank:?}: {mutant}\n{}{fixes:?}",
                self.language.name,
                mutant.diff()
            );
        }
    }

    /// `None` if the text is invalid.
    fn classes(&self, text: &str) -> Option<Vec<Class>> {
        let class = |kind| if self.values.contains(&kind) { Class::NameOrValue } else { Class::Other(kind) };
        Some(self.language.parser.parse(text).ok()?.root().tokens().map(|token| class(token.kind())).collect())
    }

    pub fn assert_at_least(&self, Floors { valid, first, any }: Floors) {
        let holds = self.valid.percent() >= valid && self.first.percent() >= first && self.any.percent() >= any;
        assert!(holds, "{self}, but the floors are {valid}%, {first}% and {any}%");
    }
}

impl fmt::Display for FixRates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FixRates { valid, first, any, .. } = self;
        write!(f, "the first is valid for {valid} and restores the tokens for {first}; one of three does for {any}")
    }
}
