//! The inputs, and how they are read from the corpora.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::contestant::Language;

/// Where an input is found.
pub struct Source {
    pub name: &'static str,
    pub language: Language,
    location: Location,
}

enum Location {
    /// One file under `LL1GEN_CORPORA`.
    Corpora(&'static str),
    /// Every `.lua` file under `LL1GEN_LUA_CORPUS`.
    LuaCorpus,
}

pub static SOURCES: [Source; 5] = [
    Source { name: "canada", language: Language::Json, location: Location::Corpora("json-bench/canada.json") },
    Source {
        name: "citm_catalog",
        language: Language::Json,
        location: Location::Corpora("json-bench/citm_catalog.json"),
    },
    Source { name: "twitter", language: Language::Json, location: Location::Corpora("json-bench/twitter.json") },
    Source { name: "lua", language: Language::Lua, location: Location::LuaCorpus },
    Source {
        name: "graphql",
        language: Language::GraphQl,
        location: Location::Corpora("graphql/github/schema.graphql"),
    },
];

/// Files that are timed together, as one column of the table.
pub struct Input {
    pub name: &'static str,
    pub language: Language,
    pub files: Vec<File>,
}

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

impl Input {
    pub fn megabytes(&self) -> f64 {
        let bytes: usize = self.files.iter().map(|file| file.text.len()).sum();
        bytes as f64 / 1e6
    }
}

impl Source {
    pub fn load(&self) -> Result<Input> {
        let paths = match self.location {
            Location::Corpora(file) => {
                let holds = format!("the folder that holds {file}");
                vec![folder("LL1GEN_CORPORA", &holds)?.join(file)]
            }
            Location::LuaCorpus => {
                let root = folder("LL1GEN_LUA_CORPUS", "a folder filled by .ci/fetch-lua")?;
                let mut paths = lua_files(&root).with_context(|| format!("cannot list {}", root.display()))?;
                ensure!(!paths.is_empty(), "no .lua file in {}", root.display());
                paths.sort();
                paths
            }
        };
        Ok(Input {
            name: self.name,
            language: self.language,
            files: paths.into_iter().map(read).collect::<Result<_>>()?,
        })
    }
}

fn folder(variable: &str, meaning: &str) -> Result<PathBuf> {
    env::var_os(variable)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
        .with_context(|| format!("{variable} is not set: set it to {meaning}"))
}

fn lua_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        if kind.is_dir() {
            paths.extend(lua_files(&path)?);
        } else if kind.is_file() && path.extension().is_some_and(|e| e == "lua") {
            paths.push(path);
        }
    }
    Ok(paths)
}

fn read(path: PathBuf) -> Result<File> {
    let text = fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(File { path, text })
}
