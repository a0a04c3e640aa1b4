//! Finds out exactly why a parse failed, and puts that into words.

pub mod diagnostic;
pub mod error;
pub mod explore;
pub mod lines;
pub mod locate;
pub mod message;
pub mod nesting;
pub mod order;
pub mod phrases;
pub mod probe;
pub mod render;
pub mod vocabulary;
pub mod words;
