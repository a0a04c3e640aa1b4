//! The stages from a grammar to its tables, and the interpreter. Use the crate `ll1gen`: nothing here is stable.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod advice;
pub mod analysis;
pub mod bnf;
pub mod interpreter;
pub mod pipeline;
pub mod plan;
pub mod rewrite;
pub mod settle;
pub mod tables;

pub use ll1gen_base::{diagnostic, grammar, lexer, runtime, sources, spec, support};
