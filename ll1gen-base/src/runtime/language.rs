//! The `language` module for a grammar that is held in memory.
//!
//! Generated code has the same names. There the kinds are enums, the lists are statics, and
//! `Lexicon` and `Language` have no size, so that all which they answer is a constant.

#![allow(non_upper_case_globals, reason = "the constants stand for variants of generated enums")]

use super::interface::{Lexing, Predicting};
use std::sync::Arc;

pub type Text = String;
pub type List<T> = Vec<T>;
pub type Lexicon = Arc<dyn Lexing + Send + Sync>;
pub type Language = Arc<dyn Predicting + Send + Sync>;

macro_rules! define_kinds {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u16);

        impl $name {
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            pub fn from_index(index: usize) -> Self {
                debug_assert!(index <= usize::from(u16::MAX));
                Self(index as u16)
            }
        }
    )*};
}

define_kinds!(TokenKind, NodeKind, Field, Start);

impl TokenKind {
    pub const EndOfInput: Self = Self(0);
    pub const Invalid: Self = Self(1);
    pub const Whitespace: Self = Self(2);
}

impl NodeKind {
    pub const Error: Self = Self(0);
    pub const Missing: Self = Self(1);
}
