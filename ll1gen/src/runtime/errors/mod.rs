//! Finds out exactly why a parse failed, and puts that into words.

pub mod error;
pub mod lines;
pub mod message;
pub mod probe;
pub mod render;
pub mod vocabulary;
