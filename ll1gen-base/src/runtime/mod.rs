//! The code that is the same for every grammar.
//!
//! The interpreter runs it, and the emitter copies the five folders and `interface` into its
//! output. So they use only `core` and `alloc`, compile in edition 2018, and reach the grammar
//! only through a `language` module, of which generated code has its own.
//!
//! Each of `lexing`, `trees`, `errors`, `parsing` and `recovery` uses only those before it.
//!
//! A comment `// Only with: modes` leaves the item, field, arm or statement below it out of the
//! output, unless the grammar uses that feature or another on the list.

// A statement under `Only with` may shadow a value, and edition 2018 has no chains of `let`.
#![allow(unused_variables, clippy::let_and_return, clippy::collapsible_if, clippy::manual_contains)]
// Every user compiles this code, and a plain loop compiles faster than an iterator's adapters.
#![allow(clippy::manual_find, clippy::needless_range_loop)]

extern crate alloc;

pub mod errors;
pub mod files;
pub mod interface;
pub mod language;
pub mod lexing;
pub mod parsing;
pub mod recovery;
pub mod trees;

pub use errors::error::{Error, ErrorKind};
pub use errors::fix::Fix;
pub use parsing::driver::Options;
pub use trees::node::{Element, Node, Token};
pub use trees::tree::Tree;
pub use trees::walk::Event;
