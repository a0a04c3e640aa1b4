//! What a crate that uses ll1gen sees: its build script, and its compiler's verdict.

mod compiler;
mod config;
mod manual;
mod outside;

use std::path::{Path, PathBuf};
use std::process::Command;

/// The root of the workspace.
fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

/// Whether `command` succeeded, and all that it printed.
fn run(command: &mut Command) -> (bool, String) {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    (output.status.success(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}
