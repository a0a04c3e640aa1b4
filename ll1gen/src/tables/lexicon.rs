//! The tokens of a grammar, as the runtime asks about them. This needs no rules.

use super::kinds::kinds;
use crate::grammar::{Grammar, ModeId, TokenId};
use crate::lexer::Lexer;
use crate::runtime::interface::Lexing;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::delimited::Delimiters;
use crate::runtime::lexing::layout::Indentation;
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::{Mode, ModeChange};
use crate::spec::{self, Delimited, Pattern};
use crate::support::ids::IdVec;
use std::sync::Arc;

pub struct Lexicon {
    lexer: Arc<Lexer>,
    tokens: IdVec<TokenId, TokenRules>,
    indentation: Option<Indentation>,
}

struct TokenRules {
    is_skipped: bool,
    softens_to: Option<TokenKind>,
    mode_change: Option<ModeChange>,
    delimited: Option<Delimited>,
}

impl Lexicon {
    pub fn new(grammar: &Grammar, lexer: Arc<Lexer>) -> Self {
        let tokens = grammar.tokens.map(|token| TokenRules {
            is_skipped: token.skip,
            softens_to: token.softens_to.map(TokenKind::from),
            mode_change: token.mode_change.map(|change| match change {
                spec::ModeChange::Push(mode) => ModeChange::Push(mode.0 as Mode),
                spec::ModeChange::Switch(mode) => ModeChange::Switch(mode.0 as Mode),
                spec::ModeChange::Pop => ModeChange::Pop,
            }),
            delimited: match &token.pattern {
                Some(Pattern::Delimited(delimited)) => Some(Delimited::clone(delimited)),
                _ => None,
            },
        });
        let indentation = grammar.indentation.as_ref().map(|rules| Indentation {
            newline: rules.newline.into(),
            indent: rules.indent.into(),
            dedent: rules.dedent.into(),
            openers: kinds(rules.brackets.iter().map(|pair| pair.0)),
            closers: kinds(rules.brackets.iter().map(|pair| pair.1)),
            tab_width: rules.tab_width as usize,
        });
        Lexicon { lexer, tokens, indentation }
    }
}

impl Lexing for Lexicon {
    /// By a plain walk of the automaton.
    fn scan(&self, mode: Mode, _previous: TokenKind, text: &str, start: usize, _meter: &mut Meter) -> Raw {
        let (token, length) = self.lexer.modes[ModeId(mode.into())].full.longest_match(&text[start..]);
        match &self.tokens[token].delimited {
            _ if token == TokenId::INVALID => Raw::unmatched(text, start, start + length),
            Some(delimited) => delimiters(delimited).scan(token.into(), text, start, start + length),
            None => Raw::new(token.into(), start, start + length),
        }
    }

    fn is_skipped(&self, kind: TokenKind) -> bool {
        self.tokens[kind.into()].is_skipped
    }

    fn softened(&self, kind: TokenKind) -> Option<TokenKind> {
        self.tokens[kind.into()].softens_to
    }

    fn has_modes(&self) -> bool {
        self.lexer.modes.len() > 1
    }

    fn mode_change(&self, kind: TokenKind) -> Option<ModeChange> {
        self.tokens[kind.into()].mode_change
    }

    fn indentation(&self) -> Option<&Indentation> {
        self.indentation.as_ref()
    }
}

pub fn delimiters(delimited: &Delimited) -> Delimiters<'_> {
    Delimiters {
        open: delimited.split(&delimited.open),
        close: delimited.split(&delimited.close),
        escape: delimited.escape.as_ref().map(|escape| escape.value.as_str()),
        nested: delimited.nested,
    }
}
