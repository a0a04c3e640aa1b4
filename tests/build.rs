//! Generates a module for each spec in `grammars/` and `tests/specs/`, so that a new test is a new file.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// It has a conflict on purpose.
const NOT_LL1: &str = "textbook_dangling_else";

fn main() -> anyhow::Result<()> {
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut specs = Vec::new();
    for folder in ["../grammars", "specs"] {
        println!("cargo:rerun-if-changed={folder}");
        collect(Path::new(folder), "", &mut specs)?;
    }
    specs.retain(|(name, _)| name != NOT_LL1);
    specs.sort();

    let (mut modules, mut subjects) = (String::new(), String::new());
    for (name, path) in specs {
        // Some specs have warnings on purpose, and generating in memory keeps those out of the build's output.
        let source = ll1gen::Config::new().generate_source(&fs::read_to_string(&path)?, &path.to_string_lossy())?;
        let file = out_dir.join(format!("{name}.rs"));
        ll1gen::output::write_if_changed(&file, source.as_bytes())?;
        writeln!(modules, "pub mod {name} {{ include!({file:?}); start_by_index!(); }}")?;
        writeln!(subjects, "subject!({name}, include_str!({:?})),", fs::canonicalize(path)?)?;
    }
    let index = format!("{modules}\n/// Every generated parser.\npub static SUBJECTS: &[Subject] = &[\n{subjects}];\n");
    Ok(ll1gen::output::write_if_changed(&out_dir.join("index.rs"), index.as_bytes())?)
}

/// `core/fall-back.toml` becomes the module `core_fall_back`.
fn collect(folder: &Path, prefix: &str, specs: &mut Vec<(String, PathBuf)>) -> anyhow::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_"));
        if path.is_dir() {
            collect(&path, &format!("{name}_"), specs)?;
        } else if path.extension().is_some_and(|extension| extension == "toml") {
            specs.push((name, path));
        }
    }
    Ok(())
}
