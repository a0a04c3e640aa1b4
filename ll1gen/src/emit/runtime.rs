//! Copies the runtime into the output.

use crate::config::Backends;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../runtime/", $name, ".rs")))),*]
    };
}

type Files = &'static [(&'static str, &'static str)];

#[rustfmt::skip]
const ALWAYS: Files = files![
    "vocabulary", "runs", "keywords", "delimited", "scanner", "layout", "input", "parser", "entry", "builder", "tree",
    "node", "walk", "view", "skipped", "lines", "error", "message", "render", "probe", "driver",
];
const WITH_TABLE: Files = files!["program", "machine", "tokens", "trial", "repair", "recovery", "graft"];
const WITH_BOTH: Files = files!["compare"];
const FOR_TESTS: Files = files!["examples"];

const HEAD: &str = "\
/// The code that is the same for every grammar.
// It also serves ll1gen's interpreter, where `Text` is a `String` and needs its borrows.
#[allow(dead_code, clippy::needless_borrow)]
mod runtime {
    pub extern crate alloc;

    use super::language;
";

pub fn module(backends: Backends) -> String {
    let mut text = HEAD.to_owned();
    let has_both = backends.has_table() && backends.has_rd();
    for (files, is_needed) in [(ALWAYS, true), (WITH_TABLE, backends.has_table()), (WITH_BOTH, has_both)] {
        if is_needed {
            append(&mut text, files, "");
        }
    }
    append(&mut text, FOR_TESTS, "    #[cfg(test)]\n");
    text + "}\n"
}

fn append(text: &mut String, files: Files, attribute: &str) {
    for (name, source) in files {
        text.extend(["\n", attribute, "    pub mod ", name, " {\n"]);
        for line in source.lines() {
            text.extend([if line.is_empty() { "" } else { "        " }, line, "\n"]);
        }
        text.push_str("    }\n");
    }
}
