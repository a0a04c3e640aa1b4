//! Where `-o` sends a command's result.

use crate::failure::{Failure, Outcome};
use crate::terminal::{self, visible};
use ll1gen::disk::write_if_changed;
use std::path::Path;

#[derive(Clone, Copy)]
pub enum Destination<'a> {
    File(&'a Path),
    Stdout,
}

impl<'a> Destination<'a> {
    /// `-` is standard output.
    pub fn of(path: Option<&'a Path>) -> Self {
        path.filter(|path| *path != Path::new("-")).map_or(Destination::Stdout, Destination::File)
    }

    /// Refuses, for this `reason`, a file that is one of `sources`.
    pub fn apart_from(self, sources: &[&Path], reason: &str) -> Outcome<Self> {
        self.refusing(reason, |path| {
            path.is_file() && sources.iter().any(|source| source.canonicalize().ok() == path.canonicalize().ok())
        })
    }

    /// Refuses a file that is named like a spec.
    pub fn no_spec(self) -> Outcome<Self> {
        self.refusing("that is the name of a spec", |path| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        })
    }

    fn refusing(self, reason: &str, is_refused: impl FnOnce(&Path) -> bool) -> Outcome<Self> {
        match self {
            Destination::File(path) if is_refused(path) => Err(cannot_write(path, reason)),
            _ => Ok(self),
        }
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
