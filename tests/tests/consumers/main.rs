//! What a crate that uses ll1gen sees: its build script, and its compiler's verdict.

mod compiler;
mod config;
mod manual;
mod outside;
mod releases;

use std::path::{Path, PathBuf};
use std::process::Command;

/// The root of the workspace.
fn project() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

/// The text of a spec, by its path in the project, less `.toml`.
fn spec(path: &str) -> String {
    std::fs::read_to_string(project().join(format!("{path}.toml"))).unwrap()
}

/// Compiles `main.rs` in `folder`, and runs it. It must succeed in silence.
#[track_caller]
fn compile_and_run(folder: &Path, arguments: &[&str]) {
    let compiled = run(Command::new("rustc").current_dir(folder).args(["main.rs", "-Dwarnings"]).args(arguments));
    assert!(compiled.0, "{arguments:?}: {}", compiled.1);
    assert_eq!(run(&mut Command::new(folder.join("main"))), (true, String::new()), "{arguments:?}");
}

/// Whether `command` succeeded, and all that it printed.
fn run(command: &mut Command) -> (bool, String) {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    (output.status.success(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}
