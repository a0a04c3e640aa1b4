//! Cuts text into tokens.

pub mod delimited;
pub mod edits;
pub mod gap;
pub mod input;
pub mod keywords;
pub mod layout;
pub mod lexeme;
pub mod lines;
pub mod meter;
pub mod runs;
pub mod scanner;
pub mod shortcuts;
pub mod stacks;
pub mod tokenize;
