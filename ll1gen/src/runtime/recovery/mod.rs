//! Parses any text, reporting each mistake once.

pub mod graft;
pub mod mend;
pub mod repair;
pub mod tokens;
pub mod trial;
