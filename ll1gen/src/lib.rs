//! An LL(1) parser generator.

// The stages are public only for the `ll1gen` command, which is released in step with this crate.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod bnf;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod interpreter;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod pipeline;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod rewrite;
#[doc(hidden)]
pub mod runtime;
#[doc(hidden)]
pub mod spec;
#[doc(hidden)]
pub mod support;
#[doc(hidden)]
pub mod tables;
