//! Finds and reads the corpora.

use crate::tools;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// A file that is UTF-8.
pub struct File {
    /// Its path within its corpus.
    pub name: String,
    pub text: String,
}

fn path_from(variable: &str) -> PathBuf {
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

/// The files under `root` with one of the extensions, in order of name. Links are not followed.
fn read_all(root: &Path, extensions: &[&str], excluded_folder: Option<&str>) -> Vec<File> {
    let (mut names, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder).unwrap_or_else(|error| panic!("cannot list {}: {error}", folder.display()));
        for entry in entries.map(Result::unwrap) {
            let (path, kind) = (entry.path(), entry.file_type().unwrap());
            if kind.is_dir() && entry.file_name().to_str() != excluded_folder {
                folders.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|own| extensions.iter().any(|each| own == *each)) {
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
    read_all(&corpus("json-conformance/test_parsing"), &["json"], None)
}

pub fn json_bench() -> Vec<File> {
    read_all(&corpus("json-bench"), &["json"], None)
}

pub fn lua() -> Vec<File> {
    read_all(&path_from("LL1GEN_LUA_CORPUS"), &["lua"], None)
}

pub fn python38() -> Vec<File> {
    read_all(&tools::python_library(&tools::PYTHON38), &["py"], Some("site-packages"))
}

pub fn python313() -> Vec<File> {
    read_all(&tools::python_library(&tools::PYTHON313), &["py"], Some("site-packages"))
}

pub fn go() -> Vec<File> {
    read_all(&tools::GO_ROOT.join("src"), &["go"], Some("testdata"))
}

pub fn npm() -> Vec<File> {
    read_all(&tools::NPM_FOLDER, &["js", "cjs", "mjs"], None)
}

/// The texts of a corpus's `cases.jsonl` that stand in `folder`.
pub fn cases(name: &str, folder: &str) -> Vec<File> {
    let list = read(&corpus(name), "cases.jsonl").expect("JSON is UTF-8").text;
    let mut files = Vec::new();
    for line in list.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let [name, text] = ["file", "text"].map(|key| case[key].as_str().unwrap().to_owned());
        if Path::new(&name).starts_with(folder) {
            files.push(File { name, text });
        }
    }
    files
}

/// Files from all over a corpus, of about so many bytes in all; or all of them, if `LL1GEN_WHOLE` is set.
pub fn sample(files: &[File], bytes: usize) -> Vec<&File> {
    if env::var_os("LL1GEN_WHOLE").is_some() {
        return files.iter().collect();
    }
    // One huge file must not use up the sample.
    let small: Vec<&File> = files.iter().filter(|file| file.text.len() <= bytes / 8).collect();
    let total: usize = small.iter().map(|file| file.text.len()).sum();
    small.into_iter().step_by(total.div_ceil(bytes).max(1)).collect()
}

pub fn texts<'a>(files: impl IntoIterator<Item = &'a File>) -> Vec<&'a str> {
    files.into_iter().map(|file| file.text.as_str()).collect()
}
