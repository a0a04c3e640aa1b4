//! The crate's build script. It lists the grammars that ship, for the menu to embed.

use std::path::Path;
use std::{env, fs, io};

/// A link, whose files `cargo package` copies into the crate.
const LINK: &str = "src/play/grammars";
/// Where it leads, for a checkout on Windows that has no links.
const TARGET: &str = "../grammars";

fn main() -> io::Result<()> {
    let folder = if Path::new(LINK).is_dir() { LINK } else { TARGET };
    println!("cargo:rerun-if-changed={folder}");

    let mut names = Vec::new();
    list(Path::new(folder), "", &mut names)?;
    names.sort();
    let mut entries = String::new();
    for name in names {
        let path = format!("/{folder}/{name}");
        entries += &format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n");
    }
    let out_dir = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&out_dir).join("shipped.rs"), format!("&[\n{entries}]\n"))
}

/// Adds the path of each spec in `folder` and below, with `prefix` before it.
fn list(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if path.is_dir() {
            list(&path, &format!("{prefix}{name}/"), names)?;
        } else if name.ends_with(".toml") && !name.starts_with('.') {
            names.push(format!("{prefix}{name}"));
        }
    }
    Ok(())
}
