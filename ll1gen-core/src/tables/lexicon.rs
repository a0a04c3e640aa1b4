//! The tokens of a grammar, as the runtime asks about them. This needs no rules.

use crate::grammar::kinds::kinds;
use crate::grammar::{Grammar, ModeId, TokenId, TokenSet};
use crate::lexer::{Automaton, Lexer, StateId, Trailer};
use crate::runtime::interface::Lexing;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::delimited::Delimiters;
use crate::runtime::lexing::input::Mode;
use crate::runtime::lexing::layout::Indentation;
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::{Among, ModeChange};
use crate::spec::{self, Delimited};
use crate::support::ids::IdVec;
use std::sync::Arc;

pub struct Lexicon {
    lexer: Arc<Lexer>,
    tokens: IdVec<TokenId, TokenRules>,
    indentation: Option<Indentation>,
    start_mode: Mode,
}

struct TokenRules {
    is_skipped: bool,
    softens_to: Option<TokenKind>,
    mode_change: Option<ModeChange>,
    delimited: Option<Delimited>,
    ignore_case: bool,
    after: Option<TokenSet>,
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
            delimited: token.delimited().cloned(),
            ignore_case: token.ignore_case,
            after: token.after.clone(),
        });
        let indentation = grammar.indentation.as_ref().map(|rules| Indentation {
            newline: rules.newline.into(),
            indent: rules.indent.into(),
            dedent: rules.dedent.into(),
            openers: kinds(rules.brackets.iter().map(|pair| pair.0)),
            closers: kinds(rules.brackets.iter().map(|pair| pair.1)),
            tab_width: rules.tab_width as usize,
        });
        Lexicon { lexer, tokens, indentation, start_mode: grammar.start_mode.0 as Mode }
    }

    /// The lexeme at `start`, by a plain walk of `automaton`.
    fn walk(&self, automaton: &Automaton, previous: TokenKind, text: &str, start: usize, meter: &mut Meter) -> Raw {
        let (found, read) = automaton.longest_match(&text[start..], |token, length| {
            let rules = &self.tokens[token];
            rules.after.as_ref().is_none_or(|after| after.contains(previous.into()))
                && (rules.delimited.is_some() || self.may_end(token, text, start + length, meter))
        });
        let mut raw = Raw::unmatched(text, start, start + read);
        if let Some((token, length)) = found {
            raw = meter.fall_back(Raw::new(token.into(), start, start + length), start + read, text);
            if let TokenRules { delimited: Some(delimited), ignore_case, .. } = &self.tokens[raw.kind.into()] {
                let may_end = |end, meter: &mut Meter| self.may_end(token, text, end, meter);
                raw = delimiters(delimited, *ignore_case).scan(raw, text, meter, &may_end);
            }
        }
        if self.lexer.trailers.is_empty() { raw } else { meter.checked(raw, text) }
    }

    fn may_end(&self, token: TokenId, text: &str, end: usize, meter: &mut Meter) -> bool {
        self.lexer.trailers.get(&token).into_iter().flatten().all(|Trailer { is_wanted, automaton }| {
            let scan = || match automaton.longest_match(&text[end..], |_, _| true) {
                (Some(_), read) => Raw::new(token.into(), end, end + read),
                (None, read) => Raw::unmatched(text, end, end + read),
            };
            meter.matches(end, scan) == *is_wanted
        })
    }
}

impl Lexing for Lexicon {
    fn scan(&self, mode: Mode, previous: TokenKind, text: &str, start: usize, meter: &mut Meter) -> Raw {
        self.walk(&self.lexer.mode(ModeId(mode.into())).full, previous, text, start, meter)
    }

    fn scan_among(
        &self,
        among: Among,
        previous: TokenKind,
        text: &str,
        start: usize,
        meter: &mut Meter,
    ) -> Option<Raw> {
        let matchers = self.lexer.contexts.get(&(among.context, ModeId(among.mode.into())))?;
        // Generated code looks at the first byte before it runs an automaton, and must pay the same.
        let first = text[start..].chars().next()?;
        if first.is_ascii() && self.lexer.matchers[matchers.alone].full.next(StateId::START, first).is_none() {
            return None;
        }
        let matcher = if among.has_rivals { matchers.with_rivals } else { matchers.alone };
        Some(self.walk(&self.lexer.matchers[matcher].full, previous, text, start, meter))
    }

    fn is_contextual(&self, kind: TokenKind) -> bool {
        self.lexer.contextual.tokens.contains(kind.into())
    }

    fn start_mode(&self) -> Mode {
        self.start_mode
    }

    fn is_skipped(&self, kind: TokenKind) -> bool {
        self.tokens[kind.into()].is_skipped
    }

    fn softened(&self, kind: TokenKind) -> Option<TokenKind> {
        self.tokens[kind.into()].softens_to
    }

    fn mode_change(&self, kind: TokenKind) -> Option<ModeChange> {
        self.tokens[kind.into()].mode_change
    }

    fn indentation(&self) -> Option<&Indentation> {
        self.indentation.as_ref()
    }
}

pub fn delimiters(delimited: &Delimited, ignore_case: bool) -> Delimiters<'_> {
    Delimiters {
        ignore_case,
        open: delimited.split(&delimited.open),
        close: delimited.split(&delimited.close),
        escape: delimited.escape.as_ref().map(|escape| escape.value.as_str()),
        nested: delimited.nested,
    }
}
