//! The stages from a spec to its grammar and lexer, and the runtime. Use the crate `ll1gen`: nothing here is stable.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod diagnostic;
pub mod grammar;
pub mod lexer;
mod render;
pub mod runtime;
pub mod sources;
pub mod spec;
pub mod support;
