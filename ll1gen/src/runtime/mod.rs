//! The code that is the same for every grammar.
//!
//! The interpreter runs it, and the emitter copies each file below into its
//! output. So these files use only `core` and `alloc`, compile in edition 2018,
//! and reach the grammar only through the `language` module, which generated
//! code and the interpreter each supply.

extern crate alloc;

use crate::interpreter::language;

pub mod builder;
pub mod compare;
pub mod delimited;
pub mod driver;
pub mod entry;
pub mod error;
pub mod examples;
pub mod graft;
pub mod input;
pub mod keywords;
pub mod layout;
pub mod lines;
pub mod machine;
pub mod message;
pub mod node;
pub mod parser;
pub mod probe;
pub mod program;
pub mod recovery;
pub mod render;
pub mod repair;
pub mod runs;
pub mod scanner;
pub mod skipped;
pub mod tokens;
pub mod tree;
pub mod trial;
pub mod view;
pub mod vocabulary;
pub mod walk;
