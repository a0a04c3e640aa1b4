//! Puts into words why a parse has failed.

pub mod diagnostic;
pub mod error;
pub mod failure;
pub mod fix;
pub mod message;
pub mod nesting;
pub mod order;
pub mod phrases;
pub mod render;
pub mod vocabulary;
pub mod words;
