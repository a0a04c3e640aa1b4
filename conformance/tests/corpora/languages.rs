//! What the tests know of each grammar that has a corpus of real files and a reference parser.

use crate::files::{self, File};
use crate::parser::Parser;
use crate::references::Reference;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

/// The sizes of the texts that are mutated. Larger ones would only make the tests slow.
const MUTATED_SIZES: RangeInclusive<usize> = 1000..=20_000;

pub struct Language {
    pub name: &'static str,
    pub parser: LazyLock<Parser>,
    pub files: LazyLock<Vec<File>>,
    pub reference: Reference,
    /// The tokens that are a name or a value by themselves.
    pub values: &'static [&'static str],
    /// The tokens that end a statement.
    pub terminators: &'static [&'static str],
}

impl Language {
    pub fn files_to_mutate(&self) -> Vec<&File> {
        // All of Lua's files are small enough.
        let fits = |file: &&File| self.name == "lua" || MUTATED_SIZES.contains(&file.text.len());
        self.files.iter().filter(fits).collect()
    }
}

pub static LUA: Language = Language {
    name: "lua",
    parser: LazyLock::new(|| Parser::new("lua")),
    files: LazyLock::new(files::lua),
    reference: Reference::Lua,
    values: &["NAME", "NUMBER", "STRING", "LONG_STRING", "'nil'", "'true'", "'false'"],
    terminators: &["';'"],
};

pub static JSON: Language = Language {
    name: "json",
    parser: LazyLock::new(|| Parser::new("json")),
    files: LazyLock::new(|| files::json_bench().iter().flat_map(json_pieces).collect()),
    reference: Reference::Json,
    values: &["STRING", "NUMBER", "'null'", "'true'", "'false'"],
    terminators: &[],
};

const PYTHON_VALUES: &[&str] = &["NAME", "NUMBER", "STRING", "BYTES", "'None'", "'True'", "'False'"];
const PYTHON_TERMINATORS: &[&str] = &["';'", "NEWLINE"];

pub static PYTHON: Language = Language {
    name: "python",
    parser: LazyLock::new(|| Parser::new("python")),
    files: LazyLock::new(files::python38),
    reference: Reference::Python38,
    values: PYTHON_VALUES,
    terminators: PYTHON_TERMINATORS,
};

pub static PYTHON313: Language = Language {
    name: "python313",
    parser: LazyLock::new(|| Parser::new("python313")),
    files: LazyLock::new(files::python313),
    reference: Reference::Python313,
    values: PYTHON_VALUES,
    terminators: PYTHON_TERMINATORS,
};

pub static GO: Language = Language {
    name: "go",
    parser: LazyLock::new(|| Parser::new("go")),
    files: LazyLock::new(files::go),
    reference: Reference::Go,
    values: &["NAME", "INT", "FLOAT", "IMAGINARY", "RUNE", "STRING", "RAW_STRING"],
    terminators: &["';'", "END"],
};

pub static JAVASCRIPT: Language = Language {
    name: "javascript",
    parser: LazyLock::new(|| Parser::new("javascript")),
    files: LazyLock::new(files::npm),
    reference: Reference::JavaScript,
    values: &["NAME", "PROPERTY", "PRIVATE_NAME", "NUMBER", "STRING", "REGEX", "'null'", "'true'", "'false'", "'this'"],
    terminators: &["';'"],
};

/// The objects and arrays of `file` that are of a size to mutate, each as a file of its own.
fn json_pieces(file: &File) -> Vec<File> {
    let tree = JSON.parser.parse(&file.text).unwrap();
    let nodes = tree.root().descendants().filter_map(|element| element.as_node());
    let pieces = nodes.filter(|node| node.text().starts_with(['{', '[']) && MUTATED_SIZES.contains(&node.span().len()));
    pieces.map(|node| File { name: format!("{} {:?}", file.name, node.span()), text: node.text().to_owned() }).collect()
}
