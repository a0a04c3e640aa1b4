//! Finds and reads the corpora.

use crate::references;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// A file that is UTF-8.
pub struct File {
    /// Its path within its corpus.
    pub name: String,
    pub text: String,
}

pub fn path_from(variable: &str) -> PathBuf {
    env::var_os(variable).unwrap_or_else(|| panic!("the corpus tests need `{variable}` to be set")).into()
}

fn corpus(name: &str) -> PathBuf {
    path_from("LL1GEN_CORPORA").join(name)
}

/// `None` if it is not UTF-8.
fn read(root: &Path, name: &str) -> Option<File> {
    let path = root.join(name);
    let bytes = fs::read(&path).unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
    Some(File { name: name.to_owned(), text: String::from_utf8(bytes).ok()? })
}

/// The files under `root` with that extension, in order of name. Links are not followed.
fn read_all(root: &Path, extension: &str, excluded_folder: Option<&str>) -> Vec<File> {
    let (mut names, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder).unwrap_or_else(|error| panic!("cannot list {}: {error}", folder.display()));
        for entry in entries.map(Result::unwrap) {
            let (path, kind) = (entry.path(), entry.file_type().unwrap());
            if kind.is_dir() && entry.file_name().to_str() != excluded_folder {
                folders.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|own| own == extension) {
                names.push(path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/"));
            }
        }
    }
    names.sort();
    names.iter().filter_map(|name| read(root, name)).collect()
}

/// The files that a corpus's `verdicts.tsv` lists, each with whether the reference accepts it.
pub fn with_verdicts(name: &str) -> Vec<(File, bool)> {
    let root = corpus(name);
    let table = read(&root, "verdicts.tsv").expect("the verdicts are UTF-8").text;
    let rows = table.lines().filter_map(|line| match line.split_once('\t') {
        Some((name, verdict @ ("ok" | "err"))) => Some((read(&root, name)?, verdict == "ok")),
        _ => panic!("expected a path and `ok` or `err`, found {line:?}"),
    });
    rows.collect()
}

pub fn json_conformance() -> Vec<File> {
    read_all(&corpus("json-conformance/test_parsing"), "json", None)
}

pub fn json_bench() -> Vec<File> {
    read_all(&corpus("json-bench"), "json", None)
}

pub fn lua() -> Vec<File> {
    read_all(&path_from("LL1GEN_LUA_CORPUS"), "lua", None)
}

pub fn python() -> Vec<File> {
    read_all(&references::python_library(), "py", Some("site-packages"))
}
