//! Each grammar gives its reference's verdict on every file, alike in both back ends, and loses no byte.

use crate::files::{self, File};
use crate::references::{self, Verdict};

/// Files that `ast.parse` rejects for a reason that is not grammar.
const PYTHON_EXCEPTIONS: [(&str, &str); 2] = [
    ("test/bad_coding.py", "it declares an encoding that does not exist"),
    ("test/bad_coding2.py", "its byte-order mark contradicts the encoding that it declares"),
];

/// Parses a file, and gives the error if there is one.
type Parse = fn(&File) -> Result<(), String>;

/// The [`Parse`] of a generated module. It checks what must hold whatever the verdict.
macro_rules! parser {
    ($module:ident) => {
        |file: &File| {
            use ll1gen_tests::$module::{rd, table};
            let parsed = rd::parse(&file.text);
            assert!(parsed == table::parse(&file.text), "{}: the back ends differ", file.name);
            let tree = parsed.map_err(|error| error.to_string())?;
            let printed: String = tree.lexemes().map(|lexeme| lexeme.text()).collect();
            assert!(printed == file.text, "{}: the tree does not give the file back", file.name);
            Ok(())
        }
    };
}

fn assert_verdicts<'a>(parse: Parse, files: impl IntoIterator<Item = (&'a File, bool)>) {
    let wrong = files.into_iter().filter_map(|(file, is_valid)| match (parse(file), is_valid) {
        (Ok(()), false) => Some(format!("{}: accepted, but is invalid", file.name)),
        (Err(error), true) => Some(format!("{}: {error}", file.name)),
        _ => None,
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{} wrong verdicts:\n{}", wrong.len(), wrong.join("\n"));
}

fn assert_listed_verdicts(parse: Parse, corpus: &str, valid: usize, invalid: usize) {
    let files = files::with_verdicts(corpus);
    let count = |wanted| files.iter().filter(|(_, is_valid)| *is_valid == wanted).count();
    assert_eq!((count(true), count(false)), (valid, invalid));
    assert_verdicts(parse, files.iter().map(|(file, is_valid)| (file, *is_valid)));
}

#[test]
#[ignore = "needs the corpora"]
fn json_conformance() {
    let parse: Parse = parser!(json);
    let files = files::json_conformance();
    let named = |prefix: &'static str| files.iter().filter(move |file| file.name.starts_with(prefix));
    assert_eq!(["y_", "n_", "i_"].map(|prefix| named(prefix).count()), [95, 176, 22]);
    assert_verdicts(parse, named("y_").map(|file| (file, true)).chain(named("n_").map(|file| (file, false))));
    // Either verdict is allowed for these.
    named("i_").for_each(|file| _ = parse(file));
}

#[test]
#[ignore = "needs the corpora"]
fn json_bench() {
    let files = files::json_bench();
    assert_eq!(files.len(), 3);
    assert_verdicts(parser!(json), files.iter().map(|file| (file, true)));
}

#[test]
#[ignore = "needs the corpora"]
fn lua() {
    let files = files::lua();
    assert_eq!(files.len(), 439);
    assert_verdicts(parser!(lua), files.iter().map(|file| (file, references::lua(&file.text) == Verdict::Valid)));
}

#[test]
#[ignore = "needs the corpora"]
fn graphql() {
    assert_listed_verdicts(parser!(graphql), "graphql", 106, 99);
}

#[test]
#[ignore = "needs the corpora"]
fn dot() {
    // Two more files are Latin-1.
    assert_listed_verdicts(parser!(dot), "dot", 418, 0);
}

#[test]
#[ignore = "needs the corpora"]
fn python() {
    let files = files::python();
    // The exact number depends on the release and the build: 3.8.18 has about 1,650.
    assert!(files.len() >= 1600, "only {} files: is the library's `test` package installed?", files.len());
    let texts: Vec<&str> = files.iter().map(|file| file.text.as_str()).collect();
    let mut verdicts = references::python_accepts(&texts);
    for (name, reason) in PYTHON_EXCEPTIONS {
        let index = files.iter().position(|file| file.name == name).unwrap_or_else(|| panic!("{name} is missing"));
        assert!(!verdicts[index], "Python should reject {name}, as {reason}");
        verdicts[index] = true;
    }
    println!("python: {} files, {} invalid", files.len(), verdicts.iter().filter(|&&is_valid| !is_valid).count());
    assert_verdicts(parser!(python), files.iter().zip(verdicts));
}
