//! Generates a module for each spec in a folder, so that a new test is a new file.
//!
//! Compiling a parser takes seconds, so `cargo test` takes only `specs` and the [`USUAL`] grammars.
//! `LL1GEN_SPECS` names other folders or files to take in their place, for the `agreement` tests alone.

use anyhow::anyhow;
use ll1gen::diagnostic::Diagnostics;
use ll1gen::disk::{Disk, write_if_changed};
use ll1gen::{Backends, emit, pipeline};
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const USUAL: [&str; 6] = ["calc", "dot", "graphql", "json", "lua", "python"];
/// One has a conflict on purpose, and the others are only for including.
const LEFT_OUT: [&str; 2] = ["textbook/dangling-else.toml", "parts"];

fn main() -> anyhow::Result<()> {
    println!("cargo:rerun-if-env-changed=LL1GEN_SPECS");
    let chosen = env::var_os("LL1GEN_SPECS");
    // Recovery is half of a parser's code, and the same for all. So the chosen specs recover only in the interpreter.
    let (visibility, recovery) = if chosen.is_some() { ("", "false") } else { ("pub ", "true") };
    let roots: Vec<PathBuf> = match chosen {
        Some(paths) => env::split_paths(&paths).collect(),
        None => USUAL.iter().map(|name| format!("../grammars/{name}.toml").into()).chain(["specs".into()]).collect(),
    };
    let mut specs = Vec::new();
    for root in roots {
        println!("cargo:rerun-if-changed={}", root.display());
        collect(&root, if root.is_dir() { String::new() } else { name_of(&root) }, &mut specs)?;
    }
    specs.sort();

    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let (mut modules, mut subjects) = (String::new(), String::new());
    for (name, path) in specs {
        let (file, path) = (out_dir.join(format!("{name}.rs")), fs::canonicalize(path)?);
        write_if_changed(&file, generate(&path, name == "json")?.as_bytes())?;
        writeln!(modules, "{visibility}mod {name} {{ include!({file:?}); start_by_index!(); }}")?;
        writeln!(subjects, "subject!({name}, {path:?}, {recovery}),")?;
    }
    let index = format!("{modules}\n/// Every generated parser.\npub static SUBJECTS: &[Subject] = &[\n{subjects}];\n");
    Ok(write_if_changed(&out_dir.join("index.rs"), index.as_bytes())?)
}

/// Some specs have warnings on purpose, and `Config` would put those in the build's output.
fn generate(path: &Path, serde: bool) -> anyhow::Result<String> {
    let sources = ll1gen::spec::load(&fs::read_to_string(path)?, &path.to_string_lossy(), path, &Disk);
    let (settings, mut diagnostics) =
        (emit::Settings { backends: Backends::BOTH, serde, jobs: 1 }, Diagnostics::default());
    let source =
        pipeline::compile(&sources, &mut diagnostics).and_then(|it| emit::emit(&it, settings, &mut diagnostics));
    source.map_err(|_| anyhow!(diagnostics.render(&sources, false)))
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_")
}

/// `core/fall-back.toml` becomes the module `core_fall_back`.
fn collect(path: &Path, name: String, specs: &mut Vec<(String, PathBuf)>) -> anyhow::Result<()> {
    if !path.is_dir() {
        specs.extend(path.extension().is_some_and(|extension| extension == "toml").then(|| (name, path.to_owned())));
        return Ok(());
    }
    for entry in fs::read_dir(path)? {
        let inner = entry?.path();
        if !LEFT_OUT.iter().any(|ending| inner.ends_with(ending)) {
            collect(&inner, format!("{name}_{}", name_of(&inner)).trim_start_matches('_').to_owned(), specs)?;
        }
    }
    Ok(())
}
