//! The error of the public API.

use std::path::Path;
use std::{fmt, io};

/// Why nothing was generated.
///
/// Both `Display` and `Debug` print the full report, with the file, line and
/// column of each fault. So `?` in a build script's `main` shows it as it is.
#[derive(Clone)]
pub struct Error {
    report: String,
}

impl Error {
    pub(crate) fn report(report: String) -> Self {
        Error { report }
    }

    pub(crate) fn plain(message: impl fmt::Display) -> Self {
        Error { report: format!("error: {message}\n") }
    }

    pub(crate) fn io(verb: &str, path: &Path, cause: &io::Error) -> Self {
        Error::plain(format!("cannot {verb} `{}`: {cause}", path.display()))
    }

    /// Fails with one report for all of `errors`, if there are any.
    pub(crate) fn all_of(errors: Vec<Error>) -> Result<(), Error> {
        let reports: Vec<String> = errors.into_iter().map(|error| error.report).collect();
        if reports.is_empty() { Ok(()) } else { Err(Error { report: reports.join("\n") }) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.report.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
