//! What the benchmark needs to know about a parser.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Duration;

use anyhow::{Result, anyhow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Json,
    Lua,
    GraphQl,
    Toml,
    Go,
    JavaScript,
    Python,
}

/// Which texts of an input a contestant reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Material {
    Files,
    /// One text of a megabyte or more.
    Long,
    /// Copies of that, with one mistake each.
    Broken,
}

/// Parses the texts in another process, and gives the time that it took there.
pub type Remote = fn(&[&str]) -> Result<Duration>;

/// One way to parse one language. Contestants of the same name share a row of the table.
pub struct Contestant {
    pub language: Language,
    pub name: &'static str,
    /// The timed work: parses a file and drops the result.
    pub run: fn(&str) -> Result<()>,
    /// What is timed in the place of `run`.
    pub remote: Option<Remote>,
    pub material: Material,
    /// An untimed look at the result for a file that `run` accepts.
    pub check: fn(&str) -> Result<()>,
    /// What work it does, printed under the tables.
    pub note: Option<&'static str>,
    /// Whether a valid file that it rejects is left out for everyone, instead of ending the run.
    pub may_reject: bool,
}

impl Contestant {
    pub fn new(language: Language, name: &'static str, run: fn(&str) -> Result<()>) -> Self {
        let material = Material::Files;
        Self { language, name, run, remote: None, material, check: |_| Ok(()), note: None, may_reject: false }
    }

    pub fn on(self, material: Material) -> Self {
        Self { material, ..self }
    }

    pub fn check(self, check: fn(&str) -> Result<()>) -> Self {
        Self { check, ..self }
    }

    pub fn note(self, note: &'static str) -> Self {
        let note = Some(note);
        Self { note, ..self }
    }
}

/// Drops a parser's result, after hiding it from the optimiser so that all of it gets built.
pub fn consume<T, E: Debug>(result: Result<T, E>) -> Result<()> {
    black_box(result).map(drop).map_err(|error| anyhow!("{error:?}"))
}
