//! The text of the runtime, for the emitter to copy.

/// A module's name, the features that it is needed for, and its source.
pub type File = (&'static str, &'static str, &'static str);

macro_rules! folders {
    ($($folder:literal $(for $needed:literal)? { $($name:literal $(for $features:literal)?),* $(,)? })*) => {
        &[$(($folder, concat!($($needed)?), &[$(
            ($name, concat!($($features)?), include_str!(concat!($folder, "/", $name, ".rs")))
        ),*])),*]
    };
}

/// Each with the features that it is needed for.
pub const FOLDERS: &[(&str, &str, &[File])] = folders! {
    "lexing" {
        "lexeme", "lines", "meter", "runs", "gap", "stacks", "input", "scanner", "tokenize", "edits" for "table",
        "keywords" for "keywords", "shortcuts" for "shortcuts", "delimited" for "delimited", "layout" for "indentation",
    }
    "trees" {
        "entry", "sink", "builder", "store", "tree", "node", "children", "relatives", "walk", "view", "fold", "skipped",
        "serialize" for "serde",
    }
    "errors" { "vocabulary", "fix", "diagnostic", "error", "render", "order", "words", "nesting", "failure", "phrases", "message" }
    "parsing" {
        "probe", "parser", "locate", "driver", "given", "lookahead" for "lookahead", "tries" for "tries",
        "forks" for "guesses", "explore" for "guesses", "program" for "table", "frame" for "table", "machine" for "table",
        "compare" for "both", "examples" for "examples",
    }
    "recovery" for "table" { "patch", "checkpoints", "mend", "window", "race", "repair", "suspects", "skips", "habits", "slips", "likelihood", "fixes", "graft" }
};

pub const INTERFACE: &str = include_str!("interface.rs");
