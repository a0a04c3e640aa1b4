//! An LL(1) parser generator. A grammar in TOML becomes one Rust file with a
//! lexer, a table-driven parser, an equivalent recursive-descent parser and a
//! typed tree. That file needs no crate, only `core` and `alloc`.
//!
//! Call [`generate`] from `build.rs`:
//!
//! ```no_run
//! fn main() -> Result<(), ll1gen::Error> {
//!     ll1gen::generate("grammars/calc.toml")
//! }
//! ```
//!
//! Then include what it wrote:
//!
//! ```text
//! mod calc {
//!     include!(concat!(env!("OUT_DIR"), "/calc.rs"));
//! }
//! ```
//!
//! [`Config`] has the options. The manual, in the repository's `docs` folder,
//! describes the spec and the generated API.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod backends;
mod config;
mod error;
mod ledger;

pub use backends::Backends;
pub use config::Config;
#[doc(hidden)]
pub use config::jobs;
pub use error::Error;

// The stages are public only for the `ll1gen` command, which is released in step with this crate.
#[doc(hidden)]
pub mod disk;
#[doc(hidden)]
pub mod emit;
#[doc(hidden)]
pub use ll1gen_core::{
    advice, analysis, bnf, diagnostic, grammar, interpreter, lexer, pipeline, plan, rewrite, runtime, settle, sources,
    spec, support, tables,
};

/// Generates `OUT_DIR/NAME.rs` from the spec at `path`, or from each `.toml` file if that is a folder.
///
/// `NAME` is the spec's `[grammar] name`, or else its file stem.
pub fn generate(path: impl AsRef<std::path::Path>) -> Result<(), Error> {
    Config::new().generate(path)
}
