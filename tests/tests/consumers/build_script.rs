//! A crate outside the workspace, built by Cargo.

use crate::{project, run};
use std::fs;
use std::process::Command;

const MAIN: &str = r#"
mod words { include!(concat!(env!("OUT_DIR"), "/words.rs")); }
fn main() { println!("accepted: {}", words::parse("hello").is_ok()); }
"#;

#[test]
#[ignore = "compiles ll1gen again"]
fn rebuilds_when_it_should_and_only_then() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let cargo_run = || {
        let mut cargo = Command::new(env!("CARGO"));
        run(cargo
            .current_dir(&folder)
            .args(["run", "--offline", "--color=never"])
            .env("CARGO_TARGET_DIR", folder.path().join("target")))
    };
    let package = "[package]\nname = \"outside\"\nedition = \"2021\"\n[workspace]\n";
    write(
        "Cargo.toml",
        &format!("{package}[build-dependencies]\nll1gen = {{ path = {:?} }}\n", project().join("ll1gen")),
    );
    fs::copy(project().join("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    fs::create_dir(folder.path().join("src")).unwrap();
    write("src/main.rs", MAIN);
    write("build.rs", "fn main() -> Result<(), ll1gen::Error> { ll1gen::generate(\"words.toml\") }");
    write("words.toml", "[rules]\ns = \"'hello'\"\n");
    let (built, output) = cargo_run();
    assert!(built && output.contains("accepted: true") && !output.contains("warning"), "{output}");

    write("notes.txt", "unrelated");
    assert!(!cargo_run().1.contains("Compiling"));

    write("words.toml", "[rules]\ns = \"'goodbye'\"\nspare = \"'x'\"\n");
    let (_, output) = cargo_run();
    assert!(output.contains("accepted: false") && output.contains("rule `spare` is never used"), "{output}");

    write("words.toml", "[rules]\ns = \"'hello' nobody\"\n");
    for _ in 0..2 {
        let (built, output) = cargo_run();
        assert!(!built && output.contains("words.toml:2:14"), "{output}");
    }
}
