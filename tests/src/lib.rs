//! The project's specs as generated code: `json::rd::parse`, `core_node_names::tokenize`.
//!
//! [`SUBJECTS`] reaches all of them through one type, for the tests that hold for any grammar.

#![forbid(unsafe_code)]
#![allow(clippy::result_large_err, reason = "records are only compared")]

#[macro_use]
mod record;
#[macro_use]
mod subject;

pub use record::{ElementRecord, ErrorRecord, LexemeRecord, Outcome, Recovered, TreeRecord};
pub use subject::{Interpreted, Subject};

include!(concat!(env!("OUT_DIR"), "/index.rs"));

/// The subject of the module called `name`.
pub fn subject(name: &str) -> &'static Subject {
    SUBJECTS.iter().find(|subject| subject.name == name).unwrap_or_else(|| panic!("there is no spec `{name}`"))
}
