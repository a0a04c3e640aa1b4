//! Where the files of each input are found.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::contestant::Language;

/// Of a larger corpus, files from all over it are taken, of about this many bytes in all.
const SAMPLE_BYTES: u64 = 6_000_000;

pub struct Source {
    pub name: &'static str,
    pub language: Language,
    pub paths: fn() -> Result<Vec<PathBuf>>,
}

pub static SOURCES: [Source; 9] = [
    Source { name: "canada", language: Language::Json, paths: || in_corpora("json-bench/canada.json") },
    Source { name: "citm_catalog", language: Language::Json, paths: || in_corpora("json-bench/citm_catalog.json") },
    Source { name: "twitter", language: Language::Json, paths: || in_corpora("json-bench/twitter.json") },
    Source { name: "lua", language: Language::Lua, paths: lua_corpus },
    Source { name: "graphql", language: Language::GraphQl, paths: || in_corpora("graphql/github/schema.graphql") },
    Source { name: "toml", language: Language::Toml, paths: manifests_and_lockfiles },
    Source { name: "go", language: Language::Go, paths: go_library },
    Source { name: "javascript", language: Language::JavaScript, paths: npm_scripts },
    Source { name: "python", language: Language::Python, paths: python_library },
];

fn in_corpora(file: &str) -> Result<Vec<PathBuf>> {
    Ok(vec![folder("LL1GEN_CORPORA", &format!("the folder that holds {file}"))?.join(file)])
}

fn lua_corpus() -> Result<Vec<PathBuf>> {
    sample(&folder("LL1GEN_LUA_CORPUS", "a folder filled by .ci/fetch-lua")?, "lua", &[])
}

/// Those of the crates that this program is built from.
fn manifests_and_lockfiles() -> Result<Vec<PathBuf>> {
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let metadata = ["metadata", "--locked", "--format-version=1", "--manifest-path", manifest];
    let metadata: serde_json::Value = serde_json::from_str(&output(Command::new(env!("CARGO")).args(metadata))?)?;
    let packages = metadata["packages"].as_array().context("Cargo lists no packages")?;
    let manifests = packages.iter().filter_map(|package| package["manifest_path"].as_str()).map(Path::new);
    let paths = manifests.flat_map(|manifest| [manifest.to_owned(), manifest.with_file_name("Cargo.lock")]);
    Ok(paths.filter(|path| path.exists()).collect())
}

fn go_library() -> Result<Vec<PathBuf>> {
    sample(&find(&["find-go"])?.join("src"), "go", &["testdata"])
}

fn npm_scripts() -> Result<Vec<PathBuf>> {
    sample(&find(&["find-npm"])?, "js", &[])
}

fn python_library() -> Result<Vec<PathBuf>> {
    let ask = ["-c", "import sysconfig; print(sysconfig.get_path('stdlib'))"];
    let library = output(Command::new(find(&["find-python", "3.13"])?).args(ask))?;
    sample(Path::new(&library), "py", &["site-packages", "test"])
}

/// The path that a script in `.ci` prints.
pub fn find(command: &[&str]) -> Result<PathBuf> {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../.ci").join(command[0]);
    output(Command::new(script).args(&command[1..])).map(PathBuf::from)
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} fails: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim_end().to_owned())
}

fn folder(variable: &str, meaning: &str) -> Result<PathBuf> {
    env::var_os(variable)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
        .with_context(|| format!("{variable} is not set: set it to {meaning}"))
}

fn sample(root: &Path, extension: &str, excluded: &[&str]) -> Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).with_context(|| format!("cannot list {}", folder.display()))? {
            let entry = entry?;
            let (path, kind) = (entry.path(), entry.file_type()?);
            if kind.is_dir() && !excluded.iter().any(|name| entry.file_name() == *name) {
                folders.push(path);
            } else if kind.is_file() && path.extension().is_some_and(|own| own == extension) {
                files.push((path, entry.metadata()?.len()));
            }
        }
    }
    ensure!(!files.is_empty(), "no .{extension} file in {}", root.display());
    files.sort();
    let stride = files.iter().map(|(_, bytes)| bytes).sum::<u64>().div_ceil(SAMPLE_BYTES);
    Ok(files.into_iter().step_by(stride.max(1) as usize).map(|(path, _)| path).collect())
}
