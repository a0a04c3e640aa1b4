//! Generated code compiles without a warning, however a crate is set up.

use crate::run;
use ll1gen::{Backends, Config};
use ll1gen_tests::subject;
use std::fs;
use std::process::Command;

const STRICT: &str = "#![forbid(unsafe_code)]\n#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms)]\n//! A crate.\n";

/// Two grammars in one crate, which uses only `parse`.
const PRIVATE_USE: &str = "
mod one { include!(\"one.rs\"); }
mod two { include!(\"two.rs\"); }
/// Parses.
pub fn accepts(text: &str) -> bool { one::parse(text).is_ok() && two::parse(text).is_ok() }
";

/// The first grammar is the crate's own API.
const PUBLIC_USE: &str = "include!(\"one.rs\");\n/// Another grammar.\npub mod two { include!(\"two.rs\"); }\n";

fn compile(tool: &str, arguments: &[&str], backends: Backends, names: [&str; 2], root: &str) {
    let folder = tempfile::tempdir().unwrap();
    for (file, name) in ["one.rs", "two.rs"].into_iter().zip(names) {
        let source = Config::new().backends(backends).generate_source(subject(name).spec, name).unwrap();
        fs::write(folder.path().join(file), source).unwrap();
    }
    fs::write(folder.path().join("lib.rs"), format!("{STRICT}{root}")).unwrap();
    let (compiled, output) =
        run(Command::new(tool).current_dir(&folder).args(["lib.rs", "--crate-type=lib"]).args(arguments));
    assert!(compiled && output.is_empty(), "{tool} {arguments:?} with {backends:?} and {names:?}:\n{output}");
}

#[test]
fn in_each_edition_with_each_back_end_and_without_std() {
    let pairs = [
        ["calc", "core_no_choices"],
        ["features_indentation", "core_awkward_names"],
        ["features_lookahead", "features_tangled_lexer"],
    ];
    for (row, edition) in ["2018", "2021", "2024"].into_iter().enumerate() {
        for (column, backends) in [Backends::BOTH, Backends::RD, Backends::TABLE].into_iter().enumerate() {
            let root = format!("#![no_std]\n{PRIVATE_USE}");
            compile("rustc", &["--emit=metadata", "--edition", edition], backends, pairs[(row + column) % 3], &root);
        }
    }
}

#[test]
fn as_a_public_api_with_its_tests() {
    let names = ["features_local_names", "core_hostile_literals"];
    compile(
        "rustc",
        &["--emit=metadata", "--edition=2018", "--test"],
        Backends::RD,
        names,
        &format!("#![no_std]\n{PUBLIC_USE}"),
    );
    compile("rustdoc", &["--edition=2024"], Backends::BOTH, names, PUBLIC_USE);
}

#[test]
#[ignore = "needs clippy"]
fn under_clippy() {
    for (edition, backends) in [("2018", Backends::BOTH), ("2021", Backends::TABLE), ("2024", Backends::RD)] {
        let arguments = ["--emit=metadata", "--edition", edition];
        compile(
            "clippy-driver",
            &arguments,
            backends,
            ["lua", "features_local_names"],
            &format!("#![no_std]\n{PRIVATE_USE}"),
        );
        compile("clippy-driver", &arguments, backends, ["features_tails", "core_no_choices"], PUBLIC_USE);
    }
}
