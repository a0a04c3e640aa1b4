//! Where `-o` sends a command's result.

use crate::failure::{Failure, Outcome};
use crate::terminal::{self, visible};
use ll1gen::output::write_if_changed;
use std::path::Path;

#[derive(Clone, Copy)]
pub enum Destination<'a> {
    File(&'a Path),
    Stdout,
}

impl<'a> Destination<'a> {
    /// Refuses a file that the command reads, or that is named like a spec. `-` is standard output.
    pub fn new(path: Option<&'a Path>, sources: &[&Path]) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(Destination::Stdout) };
        let is_source =
            path.is_file() && sources.iter().any(|source| source.canonicalize().ok() == path.canonicalize().ok());
        let reason = match path.extension() {
            _ if is_source => "this command reads it",
            Some(extension) if extension.eq_ignore_ascii_case("toml") => "that is the name of a spec",
            _ => return Ok(Destination::File(path)),
        };
        Err(cannot_write(path, reason))
    }

    /// A file is written whole or not at all.
    pub fn write(self, contents: &str) -> Outcome {
        match self {
            Destination::File(path) => {
                write_if_changed(path, contents.as_bytes()).map_err(|error| cannot_write(path, error))
            }
            Destination::Stdout => Ok(terminal::print(contents)?),
        }
    }
}

fn cannot_write(path: &Path, reason: impl std::fmt::Display) -> Failure {
    Failure::usage(format_args!("cannot write {}: {reason}", visible(&path.display().to_string())))
}
