//! Finds and runs other programs.

use std::env;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

pub static PYTHON38: LazyLock<PathBuf> = LazyLock::new(|| find("LL1GEN_PYTHON", "find-python", &["3.8"]));
pub static PYTHON313: LazyLock<PathBuf> = LazyLock::new(|| find("LL1GEN_PYTHON313", "find-python", &["3.13"]));
pub static GO_ROOT: LazyLock<PathBuf> = LazyLock::new(|| find("LL1GEN_GOROOT", "find-go", &[]));
pub static NPM_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| find("LL1GEN_NPM", "find-npm", &[]));

pub static GO_JUDGE: LazyLock<PathBuf> = LazyLock::new(|| {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("go-judge");
    output_of(Command::new(GO_ROOT.join("bin/go")).args(["build", "-o"]).arg(&program).arg(judge_source("go.go")), "");
    program
});

/// The path in that variable, or else the one that a script of `.ci` prints.
fn find(variable: &str, script: &str, arguments: &[&str]) -> PathBuf {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../.ci").join(script);
    let search = || output_of(Command::new(script).args(arguments), "").trim_end().into();
    env::var_os(variable).map_or_else(search, PathBuf::from)
}

pub fn judge_source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("judges").join(name)
}

pub fn python(executable: &Path) -> Command {
    let mut command = Command::new(executable);
    command.args(["-I", "-W", "ignore"]);
    command
}

pub fn python_library(executable: &Path) -> PathBuf {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'))";
    output_of(python(executable).args(["-c", script]), "").trim_end().into()
}

/// The input goes through a file, as a command may end without reading all of a pipe.
pub fn run(command: &mut Command, input: &str) -> Output {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).unwrap();
    file.rewind().unwrap();
    command.stdin(file).output().unwrap_or_else(|error| panic!("cannot run {:?}: {error}", command.get_program()))
}

/// What a command prints. It must succeed.
pub fn output_of(command: &mut Command, input: &str) -> String {
    let output = run(command, input);
    assert!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
