//! Copies the runtime into the output, without what the grammar does not use.

use super::features::Features;
use super::print::ATTRIBUTES;
use crate::runtime::files::{FOLDERS, File, INTERFACE};
use std::iter::Peekable;
use std::str::Lines;

const MARKER: &str = "// Only with: ";

/// What users can name. Only their documentation is copied.
const PUBLIC: &str = "Diagnostic Element Error ErrorKind Event Fix Flow Lexeme LineIndex Mismatch Node NodeId Options OwnedTree \
    Results Token Tree View fold impl_relatives impl_tree";

const HEAD: &str = "\
#[allow(dead_code, unused_imports, unused_mut, unused_variables, clippy::all)]
mod runtime {
    pub extern crate alloc;

    use super::language;
";

pub fn module(features: &Features) -> String {
    let mut writer =
        Writer { text: format!("/// The code that is the same for every grammar.\n{ATTRIBUTES}{HEAD}"), features };
    writer.module("interface", INTERFACE, 1);
    for (folder, needed_for, files) in FOLDERS {
        if writer.features.has_any(needed_for) {
            writer.folder(folder, files);
        }
    }
    writer.text + "}\n"
}

struct Writer<'a> {
    text: String,
    features: &'a Features,
}

impl Writer<'_> {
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
        let mut kept = without_private_comments(&self.needed_lines(source));
        if depth > 1 {
            // The interpreter's trait objects need no import.
            kept.insert(0, "use crate::runtime::interface::*;");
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

fn without_private_comments<'s>(lines: &[&'s str]) -> Vec<&'s str> {
    let is_comment = |line: &str| line.trim_start().starts_with("//");
    let is_public = |heading: &str| {
        let name = heading.split([' ', '<', '(', ';']).filter(|word| !word.is_empty() && !word.starts_with('\'')).find(
            |word| {
                !matches!(*word, "pub" | "struct" | "enum" | "trait" | "fn" | "impl" | "macro_rules!")
                    && !word.ends_with('>')
            },
        );
        !heading.contains(" for ") && name.is_some_and(|name| PUBLIC.split(' ').any(|public| public == name))
    };
    let (mut kept, mut heading) = (Vec::new(), "");
    for (index, &line) in lines.iter().enumerate() {
        if !is_comment(line) {
            heading = if line.starts_with(char::is_alphabetic) { line } else { heading };
            kept.extend((!line.is_empty() || !kept.is_empty()).then_some(line));
            continue;
        }
        let item =
            lines[index..].iter().find(|next| !is_comment(next) && !next.trim_start().starts_with('#')).unwrap_or(&"");
        let is_member = item.starts_with(' ');
        let is_visible = item.trim_start().starts_with("pub ")
            || heading.starts_with("pub enum")
            || heading.starts_with("pub trait");
        if line.trim_start().starts_with("///") && is_visible && is_public(if is_member { heading } else { item }) {
            kept.push(line);
        }
    }
    kept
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
