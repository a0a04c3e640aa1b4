//! The stages of ll1gen, from a spec to tables, and the runtime. Use the crate `ll1gen`: nothing here is stable.
//!
//! It is a crate of its own so that Cargo compiles it while it compiles `syn` and the emitter.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod advice;
pub mod analysis;
pub mod bnf;
pub mod diagnostic;
pub mod grammar;
pub mod interpreter;
pub mod lexer;
pub mod pipeline;
pub mod plan;
mod render;
pub mod rewrite;
pub mod runtime;
pub mod settle;
pub mod sources;
pub mod spec;
pub mod support;
pub mod tables;
