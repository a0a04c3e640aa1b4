//! Specs of several files.

use crate::tree;
use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::spec::Files;
use std::path::{Path, PathBuf};

struct InMemory<'a>(&'a [(&'a str, &'a str)]);

impl Files for InMemory<'_> {
    fn identify(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    fn read(&self, path: &Path) -> Result<String, String> {
        self.0.iter().find(|file| path == Path::new(file.0)).map(|file| file.1.to_owned()).ok_or("absent".to_owned())
    }
}

/// The first file is the spec.
fn compile(files: &[(&str, &str)]) -> Result<Interpreter, String> {
    let ((name, text), mut diagnostics) = (files[0], Diagnostics::default());
    let sources = ll1gen::spec::load(text, name, Path::new(name), &InMemory(files));
    let compiled = ll1gen::pipeline::compile(&sources, &mut diagnostics);
    compiled.map(Interpreter::new).map_err(|_| diagnostics.render(&sources, false))
}

const TOP: (&str, &str) = ("top.toml", "grammar.include = ['a.toml', 'b.toml']\nrules.s = 'a b'");

#[test]
fn a_file_that_is_reached_twice_counts_once_and_can_be_overridden() {
    let a = ("a.toml", "grammar.include = ['c.toml']\nrules.a = '_pair<c>'");
    let b = ("b.toml", "grammar.include = ['c.toml']\nrules.b = 'N'");
    let c = ("c.toml", "patterns.d = '\\d'\ntokens.N = '(?&d)'\nrules.c = 'N'\nrules.'_pair<x>' = 'x x'");
    assert_eq!(tree(&compile(&[TOP, a, b, c]).unwrap(), "123"), r#"(s (a (c "1") (c "2")) (b "3"))"#);
    let dialect = format!("{}\npatterns.d = '[a-z]'", TOP.1);
    assert!(tree(&compile(&[(TOP.0, &dialect), a, b, c]).unwrap(), "xyz").ends_with(r#"(b "z"))"#));
}

#[test]
fn errors_name_the_file_that_they_are_in() {
    let report = |a, b| compile(&[TOP, ("a.toml", a), ("b.toml", b)]).err().unwrap();
    assert!(report("rules.a = \"'a'\"", "\nrules.b = 'oops'").contains("b.toml:2:12"));
    let clash = report("rules.a = \"'a'\"", "rules.a = \"'c'\"\nrules.b = \"'b'\"");
    assert!(clash.contains("a.toml:1:") && clash.contains("b.toml:1:"), "{clash}");
    assert!(report("grammar.include = ['top.toml']", "").contains("cycle"));
}
