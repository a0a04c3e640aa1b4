//! Asks the reference parsers for their verdicts.

use crate::files::path_from;
use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::{Command, Output};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    BadSyntax,
    /// Rejected by a check that the grammar leaves to later.
    BadMeaning,
}

/// Parts of the messages with which `luac` rejects a well-formed program.
const LUA_LATER_CHECKS: [&str; 7] = [
    "break outside",
    "outside a vararg function",
    "no visible label",
    "jumps into the scope of local",
    "already defined on line",
    "attempt to assign to const variable",
    "multiple to-be-closed variables",
];

/// Reads a list of texts, and prints a list of whether each parses.
const PYTHON_JUDGE: &str = "
import ast, json, sys
def parses(text):
    try:
        ast.parse(text.encode())
        return True
    except SyntaxError:
        return False
print(json.dumps([parses(text) for text in json.load(sys.stdin.buffer)]))
";

const PYTHON_LIBRARY: &str = "
import sys, sysconfig
assert sys.version_info[:2] == (3, 8), 'LL1GEN_PYTHON must be Python 3.8'
print(sysconfig.get_path('stdlib'))
";

/// The input goes through a file, as a command may end without reading all of a pipe.
fn run(command: &mut Command, input: &str) -> Output {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    file.rewind().unwrap();
    command.stdin(file).output().unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()))
}

pub fn lua(text: &str) -> Verdict {
    let output = run(Command::new("luac5.4").args(["-p", "-"]), text);
    let message = String::from_utf8_lossy(&output.stderr);
    // What follows "near" is quoted from the input.
    let reason = message.split(" near ").next().unwrap_or_default();
    match output.status.code() {
        Some(0) => Verdict::Valid,
        Some(1) if LUA_LATER_CHECKS.iter().any(|part| reason.contains(part)) => Verdict::BadMeaning,
        Some(1) => Verdict::BadSyntax,
        _ => panic!("luac5.4 failed with {}: {message}", output.status),
    }
}

fn run_python(script: &str, input: &str) -> String {
    let output = run(Command::new(path_from("LL1GEN_PYTHON")).args(["-I", "-W", "ignore", "-c", script]), input);
    assert!(output.status.success(), "Python failed: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn python_library() -> PathBuf {
    run_python(PYTHON_LIBRARY, "").trim_end().into()
}

/// Whether `ast.parse` accepts each text. One process judges them all, since it is slow to start.
pub fn python_accepts(texts: &[&str]) -> Vec<bool> {
    let printed = run_python(PYTHON_JUDGE, &serde_json::to_string(texts).unwrap());
    let verdicts: Vec<bool> = serde_json::from_str(&printed).unwrap();
    assert_eq!(verdicts.len(), texts.len());
    verdicts
}

pub fn json_accepts(text: &str) -> bool {
    serde_json::from_str::<serde_json::Value>(text).is_ok()
}
