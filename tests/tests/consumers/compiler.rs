//! Generated code compiles without a warning, however a crate is set up.

use crate::{compile_and_run, run, spec};
use ll1gen::{Backends, Config};
use ll1gen_tests::subject;
use std::fs;
use std::process::Command;

const STRICT: &str =
    "#![forbid(unsafe_code)]\n#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms)]
#![deny(unreachable_pub, unused_qualifications, unused_results, clippy::pedantic, clippy::nursery)]\n//! A crate.\n";

/// Two grammars in one crate, which uses only `parse`.
const PRIVATE_USE: &str = "
mod one { include!(\"one.rs\"); }
mod two { include!(\"two.rs\"); }
/// Parses.
#[must_use]
pub fn accepts(text: &str) -> bool { one::parse(text).is_ok() && two::parse(text).is_ok() }
";

/// The first grammar is the crate's own API.
const PUBLIC_USE: &str = "include!(\"one.rs\");\n/// Another grammar.\npub mod two { include!(\"two.rs\"); }\n";

fn compile(tool: &str, arguments: &[&str], backends: Backends, names: [&str; 2], root: &str) {
    let folder = tempfile::tempdir().unwrap();
    for (file, name) in ["one.rs", "two.rs"].into_iter().zip(names) {
        let source = Config::new().backends(backends).generate_source(&spec(name), name).unwrap();
        fs::write(folder.path().join(file), source).unwrap();
    }
    fs::write(folder.path().join("lib.rs"), format!("{STRICT}{root}")).unwrap();
    let (compiled, output) =
        run(Command::new(tool).current_dir(&folder).args(["lib.rs", "--crate-type=lib"]).args(arguments));
    assert!(compiled && output.is_empty(), "{tool} {arguments:?} with {backends:?} and {names:?}:\n{output}");
}

#[test]
fn in_each_edition_with_each_back_end_and_without_std() {
    for (edition, backends, names) in [
        ("2018", Backends::BOTH, ["tests/more-specs/reach/optional-semicolons", "tests/specs/features/indentation"]),
        ("2018", Backends::BOTH, ["tests/more-specs/features/lookahead", "tests/specs/reach/arrows"]),
        ("2021", Backends::RD, ["tests/more-specs/core/no-choices", "tests/more-specs/reach/trailing-context"]),
        ("2024", Backends::TABLE, ["tests/more-specs/core/awkward-names", "tests/specs/reach/regex-or-division"]),
    ] {
        compile(
            "rustc",
            &["--emit=metadata", "--edition", edition],
            backends,
            names,
            &format!("#![no_std]\n{PRIVATE_USE}"),
        );
    }
}

#[test]
fn as_a_public_api_with_its_tests() {
    let names = ["tests/specs/features/local-names", "tests/more-specs/core/hostile-literals"];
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
    let (names, root) = (["grammars/lua", "tests/specs/features/local-names"], format!("#![no_std]\n{PRIVATE_USE}"));
    compile("clippy-driver", &["--emit=metadata", "--edition=2018"], Backends::BOTH, names, &root);
    let names = ["tests/specs/features/tails", "tests/specs/reach/arrows"];
    compile("clippy-driver", &["--emit=metadata", "--edition=2024"], Backends::BOTH, names, PUBLIC_USE);
}

#[test]
fn with_names_that_look_alike() {
    let folder = tempfile::tempdir().unwrap();
    let spec = "[rules]\ns = \"cop сор scope:'a' ѕсоре:'b' ορο (ресурс:'r' сору:'s' рор:'сор' 'cop')?\"\n\
                cop = \"'c'\"\n'сор' = \"'d'\"\n'ορο' = \"'e'\"";
    fs::write(folder.path().join("one.rs"), Config::new().generate_source(spec, "one.toml").unwrap()).unwrap();
    fs::write(folder.path().join("main.rs"), "mod one;\nfn main() { one::parse(\"c d a b e\").unwrap(); }").unwrap();
    compile_and_run(folder.path(), &["--edition=2021"]);
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_it_alone() {
    let folder = tempfile::tempdir().unwrap();
    let source = Config::new().serde(true).generate_source(subject("lua").spec, "lua.toml").unwrap();
    fs::write(folder.path().join("lua.rs"), source).unwrap();
    for edition in ["2018", "2024"] {
        let checked =
            run(Command::new("rustfmt").current_dir(&folder).args(["--check", "--edition", edition, "lua.rs"]));
        assert_eq!(checked, (true, String::new()));
    }
}

/// Nests each grammar beyond its default limit, on a 2 MiB stack.
const NESTING: &str = r#"
mod json; mod lua;
fn main() {
    let test = || {
        assert!(json::parse(&("[".repeat(500) + &"]".repeat(500))).is_ok());
        assert_eq!(json::parse(&"[{\"a\":".repeat(9000)).unwrap_err().kind(), json::ErrorKind::TOO_DEEP);
        assert_eq!(json::validate(&"[".repeat(9000)).unwrap_err().kind(), json::ErrorKind::TOO_DEEP);
        assert_eq!(lua::parse(&"f(function() ".repeat(9000)).unwrap_err().kind(), lua::ErrorKind::TOO_DEEP);
        assert_eq!(lua::parse(&"x = {".repeat(9000)).unwrap_err().kind(), lua::ErrorKind::TOO_DEEP);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
"#;

#[test]
#[ignore = "compiles ten times"]
fn the_default_depth_holds_in_every_profile() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["json", "lua"] {
        let source = Config::new().backends(Backends::RD).generate_source(subject(name).spec, name).unwrap();
        fs::write(folder.path().join(format!("{name}.rs")), source).unwrap();
    }
    fs::write(folder.path().join("main.rs"), NESTING).unwrap();
    for level in ["0", "1", "s", "z", "3"] {
        for assertions in ["on", "off"] {
            let flags = [format!("-Copt-level={level}"), format!("-Cdebug-assertions={assertions}")];
            compile_and_run(folder.path(), &["--edition=2024", &flags[0], &flags[1]]);
        }
    }
}
