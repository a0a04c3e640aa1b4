//! Copies the runtime into the output, without what the grammar does not use.

use super::features::Features;
use crate::backends::Backends;
use crate::pipeline::Compiled;
use std::iter::Peekable;
use std::str::Lines;

/// A module's name, the features that it is needed for, and its source.
type File = (&'static str, &'static str, &'static str);

macro_rules! folders {
    ($($folder:literal $(for $needed:literal)? { $($name:literal $(for $features:literal)?),* $(,)? })*) => {
        &[$(($folder, concat!($($needed)?), &[$(
            ($name, concat!($($features)?), include_str!(concat!("../runtime/", $folder, "/", $name, ".rs")))
        ),*])),*]
    };
}

const FOLDERS: &[(&str, &str, &[File])] = folders! {
    "lexing" { "lexeme", "meter", "runs", "keywords", "delimited", "scanner", "layout" }
    "parsing" { "input", "parser", "driver", "program" for "table", "machine" for "table", "compare" for "both", "examples" for "examples" }
    "trees" { "entry", "builder", "tree", "node", "walk", "view", "skipped" }
    "errors" { "vocabulary", "lines", "error", "message", "render", "probe" }
    "recovery" for "table" { "tokens", "trial", "repair", "mend", "graft" }
};

const INTERFACE: &str = include_str!("../runtime/interface.rs");
const MARKER: &str = "// Only with: ";

const HEAD: &str = "\
/// The code that is the same for every grammar.
// It also serves ll1gen's interpreter, where `Text` is a `String` and needs its borrows.
#[allow(dead_code, unused_imports, unused_mut, unused_variables, clippy::needless_borrow)]
mod runtime {
    pub extern crate alloc;

    use super::language;
";

pub fn module(compiled: &Compiled, backends: Backends) -> String {
    let mut writer = Writer { text: HEAD.to_owned(), features: Features::of(compiled, backends) };
    writer.module("interface", INTERFACE, 1);
    for (folder, needed_for, files) in FOLDERS {
        if writer.features.has_any(needed_for) {
            writer.folder(folder, files);
        }
    }
    writer.text + "}\n"
}

struct Writer {
    text: String,
    features: Features,
}

impl Writer {
    fn line(&mut self, depth: usize, line: &str) {
        let indent = if line.is_empty() { 0 } else { depth };
        self.text.extend(std::iter::repeat_n("    ", indent).chain([line, "\n"]));
    }

    fn folder(&mut self, folder: &str, files: &[File]) {
        self.line(0, "");
        self.line(1, &format!("pub mod {folder} {{"));
        for (name, needed_for, source) in files {
            if self.features.has_any(needed_for) {
                self.module(name, source, 2);
            }
        }
        self.line(1, "}");
    }

    /// `depth` counts the modules that lie between `runtime` and the code.
    fn module(&mut self, name: &str, source: &str, depth: usize) {
        self.line(0, "");
        if name == "examples" {
            self.line(depth, "#[cfg(test)]");
        }
        self.line(depth, &format!("pub mod {name} {{"));
        let root = vec!["super"; depth].join("::");
        let mut kept = self.needed_lines(source);
        if depth > 1 {
            // The interpreter's trait objects need no import.
            let first_import = kept.iter().position(|line| !line.starts_with("//!")).unwrap_or(0) + 1;
            kept.insert(first_import, "use crate::runtime::interface::*;");
        }
        for line in kept {
            self.line(depth + 1, &line.replace("crate::runtime", &root));
        }
        self.line(depth, "}");
    }

    fn needed_lines<'s>(&self, source: &'s str) -> Vec<&'s str> {
        let mut kept: Vec<&str> = Vec::new();
        let mut lines = source.lines().peekable();
        while let Some(line) = lines.next() {
            match line.trim_start().strip_prefix(MARKER) {
                None => kept.push(line),
                Some(features) if self.features.has_any(features) => {}
                Some(_) => {
                    skip_item(&mut lines, indentation(line));
                    while kept.pop_if(|above| above.trim_start().starts_with("///")).is_some() {}
                    let is_first = kept.last().is_some_and(|above| above.is_empty() || above.ends_with('{'));
                    if !is_first || lines.next_if(|below| below.is_empty()).is_none() {
                        let is_last = lines.peek().is_none_or(|below| indentation(below) < indentation(line));
                        kept.pop_if(|above| is_last && above.is_empty());
                    }
                }
            }
        }
        kept
    }
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// rustfmt has laid the source out, so an item goes on while lines are indented further, or continue one.
fn skip_item(lines: &mut Peekable<Lines<'_>>, indent: usize) {
    while let Some(line) = lines.next() {
        let is_complete = !line.trim_start().starts_with("//") && line.ends_with([';', ',', '}']);
        let goes_on = lines.peek().is_some_and(|next| indentation(next) > indent);
        if is_complete && !goes_on && (indentation(line) == indent || line.ends_with(';') && !is_inside(lines, indent))
        {
            return;
        }
    }
    unreachable!("a marker in the runtime stands above a whole item");
}

/// Whether the next line that has text still belongs to a block which began at `indent`.
fn is_inside(lines: &Peekable<Lines<'_>>, indent: usize) -> bool {
    let next = lines.clone().find(|line| !line.is_empty()).unwrap_or("");
    indentation(next) > indent || indentation(next) == indent && next.trim_start().starts_with(['}', ')', ']'])
}
