//! Starts the binary, and compares what it prints.

use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const PAIRS: &str = "specs/pairs.toml";
pub const SUM: &str = "specs/sum.toml";
pub const DECISIONS: &str = "specs/decisions.toml";
pub const TEXTBOOK: &str = "../../../grammars/textbook";

/// Commands run in this folder, so that the paths in their output are short and the same everywhere.
pub fn data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data")
}

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1gen"));
    command.args(args).current_dir(data()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    for variable in ["COLUMNS", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    command
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(args: &[&str]) -> Run {
    run_with_input(args, b"")
}

pub fn run_with_input(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    Run::of(&mut command(args), input.as_ref())
}

impl Run {
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command.spawn().unwrap();
        // A command that stops before it reads its input closes the pipe.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap_or_else(|| panic!("ended by a signal: {stderr}")), stdout, stderr }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no {words:?} in:\n{}", self.stdout);
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A folder for the files of one test.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Scratch(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    /// Returns its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }
}

/// The stems of the files with this extension, sorted. A relative `folder` is in the data folder.
pub fn stems(folder: impl AsRef<Path>, extension: &str) -> Vec<String> {
    let paths = std::fs::read_dir(data().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let wanted = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    let mut stems: Vec<String> = wanted.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    stems.sort();
    stems
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(data().join(path)).unwrap()
}

/// Compares each text with its file. With `LL1GEN_BLESS` set it rewrites those that differ, and still fails,
/// so that no run both changes a snapshot and passes.
#[track_caller]
pub fn assert_snapshots(snapshots: impl IntoIterator<Item = (String, String)>) {
    let mut differences = String::new();
    for (path, actual) in snapshots {
        let expected = std::fs::read_to_string(data().join(&path)).unwrap_or_default().replace("\r\n", "\n");
        if actual != expected {
            differences += &format!("--- {path} has:\n{expected}--- but the command printed:\n{actual}\n");
            if std::env::var_os("LL1GEN_BLESS").is_some() {
                std::fs::write(data().join(&path), actual).unwrap();
            }
        }
    }
    assert!(differences.is_empty(), "{differences}If that is right, run with LL1GEN_BLESS=1 and review the diff.");
}
