//! The examples of the specs that `cargo test` does not compile hold in the interpreter.

use ll1gen::diagnostic::Diagnostics;
use ll1gen::disk::Disk;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use std::fs;
use std::path::{Path, PathBuf};

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

#[test]
fn of_the_large_grammars_and_the_further_specs() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let large = ["go", "javascript", "python313", "toml"].map(|name| project.join(format!("grammars/{name}.toml")));
    for path in entries(&project.join("tests/more-specs"))
        .flat_map(|folder| entries(&folder))
        .filter(|path| path.is_file())
        .chain(large)
    {
        let sources = ll1gen::spec::load(&fs::read_to_string(&path).unwrap(), &path.to_string_lossy(), &path, &Disk);
        let mut diagnostics = Diagnostics::default();
        let interpreter = ll1gen::pipeline::compile(&sources, &mut diagnostics).map(Interpreter::new);
        let holds =
            interpreter.is_ok_and(|it| !it.grammar().examples.is_empty() && it.check_examples(&mut diagnostics) == 0);
        assert!(holds, "{}: {}", path.display(), diagnostics.render(&sources, false));
    }
}

#[test]
fn recovery_ends_where_a_token_reaches_across_an_earlier_patch() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars/python313.toml");
    let sources = ll1gen::spec::load(&fs::read_to_string(&path).unwrap(), &path.to_string_lossy(), &path, &Disk);
    let python = Interpreter::new(ll1gen::pipeline::compile(&sources, &mut Diagnostics::default()).unwrap());
    let text = "match no  f\"{x:\u{fffd}10\"{f tstExeitst mat0c(h\"xb ";
    let (tree, errors) = python.parse_resilient(text, Options::new());
    assert_eq!(tree.lexemes().map(|lexeme| lexeme.text()).collect::<String>(), text);
    assert_eq!(errors[0].span(), 10..12);
    for (offset, _) in text.char_indices() {
        assert!(python.complete(text, offset, Options::new()).is_sorted());
    }
}
