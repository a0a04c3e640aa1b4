pub mod analysis;
pub mod bnf;
pub mod diagnostic;
pub mod grammar;
pub mod lexer;
pub mod rewrite;
pub mod spec;
pub mod support;
