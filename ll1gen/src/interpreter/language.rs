//! The `language` module that the runtime reads, for a grammar held in memory.
//!
//! Generated code has the same names: there the kinds are enums, the lists are
//! statics, and `Language` has no size, so that what a grammar does not use costs nothing.

#![allow(non_upper_case_globals, reason = "the constants stand for variants of generated enums")]

use crate::grammar::{FieldId, ModeId, NodeId, TokenId};
use crate::pipeline::Compiled;
use crate::runtime::delimited::Delimiters;
use crate::runtime::layout::Indentation;
use crate::runtime::program::{Address, RowId, Table};
use crate::runtime::scanner::{Mode, ModeChange, Raw};
use crate::runtime::vocabulary::Vocabulary;
use crate::spec::{self, Delimited, Pattern};
use std::sync::Arc;

pub type Text = String;
pub type List<T> = Vec<T>;

macro_rules! define_kind {
    ($name:ident $(, $id:ident)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u16);

        impl $name {
            pub fn index(self) -> usize {
                usize::from(self.0)
            }

            pub fn from_index(index: usize) -> Self {
                Self(index as u16)
            }
        }

        $(impl From<$id> for $name {
            fn from(id: $id) -> Self {
                Self(id.0 as u16)
            }
        }

        impl From<$name> for $id {
            fn from(kind: $name) -> Self {
                Self(kind.0.into())
            }
        })?
    };
}

define_kind!(TokenKind, TokenId);
define_kind!(NodeKind, NodeId);
define_kind!(Field, FieldId);
define_kind!(Start);

impl TokenKind {
    pub const EndOfInput: Self = Self(TokenId::END.0 as u16);
    pub const Invalid: Self = Self(TokenId::INVALID.0 as u16);
    pub const Whitespace: Self = Self(TokenId::WHITESPACE.0 as u16);
}

impl NodeKind {
    pub const Error: Self = Self(0);
    pub const Missing: Self = Self(1);
}

#[derive(Clone)]
pub struct Language(pub(super) Arc<Compiled>);

impl Language {
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.0.tables.vocabulary
    }

    /// Passes over blanks without scanning them. That only saves time, so here it does nothing.
    pub fn skip_blanks(&self, _text: &str, at: usize) -> usize {
        at
    }

    /// The lexeme at `start`, by a plain walk of the automaton.
    pub fn scan(&self, mode: Mode, text: &str, start: usize) -> Raw {
        let (token, length) = self.0.lexer.modes[ModeId(mode.into())].full.longest_match(&text[start..]);
        match &self.0.grammar.tokens[token].pattern {
            _ if token == TokenId::INVALID => Raw::unmatched(text, start, start + length),
            Some(Pattern::Delimited(delimited)) => {
                delimiters(delimited).scan(token.into(), text, start, start + length)
            }
            _ => Raw::new(token.into(), start, start + length),
        }
    }

    pub fn is_skipped(&self, kind: TokenKind) -> bool {
        kind == TokenKind::Whitespace || self.0.grammar.tokens[kind.into()].skip
    }

    pub fn mode_change(&self, kind: TokenKind) -> Option<ModeChange> {
        Some(match self.0.grammar.tokens[kind.into()].mode_change? {
            spec::ModeChange::Push(mode) => ModeChange::Push(mode.0 as Mode),
            spec::ModeChange::Switch(mode) => ModeChange::Switch(mode.0 as Mode),
            spec::ModeChange::Pop => ModeChange::Pop,
        })
    }

    pub fn indentation(&self) -> Option<&Indentation> {
        self.0.tables.indentation.as_ref()
    }

    /// The token that a soft keyword can count as.
    pub fn softened(&self, kind: TokenKind) -> Option<TokenKind> {
        self.0.grammar.tokens[kind.into()].softens_to.map(TokenKind::from)
    }

    pub fn has_modes(&self) -> bool {
        self.0.grammar.modes.len() > 1
    }

    /// Whether a tree can have holes.
    pub fn has_holes(&self) -> bool {
        true
    }

    pub fn lookahead(&self) -> usize {
        self.0.tables.lookahead
    }

    pub fn default_depth(&self) -> usize {
        self.0.tables.default_depth
    }

    /// Whether the lexer is copied to each place that takes a token.
    pub fn inlines_lexer(&self) -> bool {
        false
    }

    pub fn table(&self) -> &Table {
        &self.0.tables.program.table
    }

    /// Whether calls have to keep track of which operators they may take in.
    pub fn has_levels(&self) -> bool {
        true
    }

    /// The cell of the table for `row` and `kind`.
    pub fn predict(&self, row: RowId, kind: TokenKind) -> Address {
        self.table().rows[row as usize].find(kind)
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
