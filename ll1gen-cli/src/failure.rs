//! The ways in which a command fails, and the exit status of each.

use crate::terminal;
use ll1gen::diagnostic::Failed;
use std::fmt::Display;
use std::io;
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The spec or an input is wrong, and that has been reported.
    Wrong,
    /// The command line is wrong or a file is out of reach, and that has been reported.
    Usage,
    /// Standard output takes no more.
    Output(io::Error),
}

impl Failure {
    /// Reports bad usage, or a file that is out of reach.
    pub fn usage(message: impl Display) -> Self {
        terminal::error(message);
        Failure::Usage
    }
}

impl From<Failed> for Failure {
    fn from(_: Failed) -> Self {
        Failure::Wrong
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

pub fn exit_code(outcome: Outcome) -> ExitCode {
    ExitCode::from(match outcome {
        Ok(()) => 0,
        // The reader has all that it wants, as in `ll1gen parse ... | head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(Failure::Wrong) => 1,
        Err(Failure::Usage) => 2,
        Err(Failure::Output(error)) => {
            terminal::error(format_args!("cannot write to standard output: {error}"));
            2
        }
    })
}
