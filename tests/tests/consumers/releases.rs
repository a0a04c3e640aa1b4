//! The programs that were written against each release still work.

use crate::{compile_and_run, project};

#[path = "../../releases/ee55623/library.rs"]
mod ee55623;

#[test]
fn the_first_release() {
    let (frozen, folder) = (project().join("tests/releases/ee55623"), tempfile::tempdir().unwrap());
    ee55623::generate(&frozen.join("specs"), folder.path()).unwrap();
    std::fs::copy(frozen.join("program.rs"), folder.path().join("main.rs")).unwrap();
    compile_and_run(folder.path(), &["--edition=2018"]);
}
