//! Crates outside the workspace, built by Cargo against the packaged library.

use crate::manual::blocks;
use crate::{project, run};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Crate {
    folder: PathBuf,
    target: PathBuf,
}

fn cargo(folder: &Path, target: &Path, arguments: &[&str]) -> (bool, String) {
    run(Command::new(env!("CARGO"))
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", target)
        .env("CARGO_TERM_COLOR", "never")
        .args(arguments))
}

impl Crate {
    /// Saves each block of `page` under the file name that its paragraph ends with, and checks each output.
    fn following(page: &str, scratch: &Path, library: &Path) -> Self {
        let name = Path::new(page).file_stem().unwrap().to_str().unwrap().to_lowercase();
        let this = Crate { folder: scratch.join(&name), target: scratch.join("target") };
        fs::create_dir_all(this.folder.join("src")).unwrap();
        fs::copy(project().join("Cargo.lock"), this.folder.join("Cargo.lock")).unwrap();
        let dependency = format!("[build-dependencies]\nll1gen = {{ path = {library:?} }}\n");
        this.write(
            "Cargo.toml",
            &format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n{dependency}"),
        );
        let mut outputs = 0;
        for block in blocks(page).into_iter().filter(|block| !["sh", "console"].contains(&block.language.as_str())) {
            let quoted: Vec<&str> = block.lead.split('`').skip(1).step_by(2).collect();
            if block.language == "ini" {
                this.write("Cargo.toml", &(fs::read_to_string(this.folder.join("Cargo.toml")).unwrap() + &block.text));
            } else if block.language == "text" {
                assert!(this.cargo(&["fetch"]).0);
                let argument = quoted[0].split('\'').nth(1);
                let command: Vec<&str> = ["run", "--quiet", "--offline", "--"].into_iter().chain(argument).collect();
                // Another crate's layout may change, so the page shows only how its output begins.
                let (succeeded, output) = this.cargo(&command);
                let is_foreign = page.contains("integration");
                assert!(
                    succeeded && (output == block.text || is_foreign && output.starts_with(&block.text)),
                    "{output}"
                );
                outputs += 1;
            } else {
                this.write(
                    quoted.iter().rfind(|name| name.contains('.') && **name != "Cargo.toml").unwrap(),
                    &block.text,
                );
            }
        }
        assert!(outputs > 0);
        this
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.join(name), text).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> (bool, String) {
        cargo(&self.folder, &self.target, arguments)
    }
}

/// Packages the crates, and returns the folder of the unpacked library.
fn unpacked_library(scratch: &Path) -> PathBuf {
    let command = "package -p ll1gen-base -p ll1gen-core -p ll1gen -p ll1gen-cli --no-verify --allow-dirty --offline";
    let (packaged, output) = cargo(&project(), &scratch.join("target"), &command.split(' ').collect::<Vec<_>>());
    assert!(packaged, "{output}");
    let [base, core, library] =
        ["ll1gen-base", "ll1gen-core", "ll1gen"].map(|package| format!("{package}-{}", env!("CARGO_PKG_VERSION")));
    for name in [&base, &core, &library] {
        assert!(run(Command::new("tar").current_dir(scratch).args(["xzf", &format!("target/package/{name}.crate")])).0);
    }
    fs::create_dir_all(scratch.join(".cargo")).unwrap();
    let patch = format!("[patch.crates-io]\nll1gen-base.path = {base:?}\nll1gen-core.path = {core:?}\n");
    fs::write(scratch.join(".cargo/config.toml"), patch).unwrap();
    scratch.join(library)
}

#[test]
#[ignore = "compiles ll1gen again"]
fn the_pages_that_are_programs_work_and_rebuild_only_when_they_should() {
    let scratch = tempfile::tempdir().unwrap();
    let library = unpacked_library(scratch.path());
    let tutorial = Crate::following("docs/tutorial.md", scratch.path(), &library);
    assert!(tutorial.cargo(&["test", "--offline"]).1.contains("test result: ok. 1 passed"));

    Crate::following("docs/integration.md", scratch.path(), &library);

    let readme = Crate::following("README.md", scratch.path(), &library);
    let build = || readme.cargo(&["build", "--offline"]);
    readme.write("notes.txt", "unrelated");
    assert!(!build().1.contains("Compiling"));

    readme.write("list.toml", "[rules]\nall = \"('[' | ']' | ',' | '1' | '2')*\"\nspare = \"'x'\"\n");
    assert!(build().1.contains("rule `spare` is never used"));
    assert!(readme.cargo(&["run", "--offline"]).1.starts_with("(all \"[\""));

    readme.write("list.toml", "[rules]\ns = \"'hello' nobody\"\n");
    for _ in 0..2 {
        let (built, output) = build();
        assert!(!built && output.contains("list.toml:2:14"), "{output}");
    }
}
