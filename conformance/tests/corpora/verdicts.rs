//! Each grammar gives its reference's verdict on every file, and loses no byte.

use crate::files::{self, File};
use crate::languages::{GO, JAVASCRIPT, JSON, LUA, Language, PYTHON, PYTHON313};
use crate::parser::{self, Parser};
use crate::references::{Reference, Verdict};
use crate::share::Share;

/// How much of what a grammar accepts is shown to the reference, which is slow.
const CONFIRMED_BYTES: usize = 2_000_000;

fn error_of(parser: &Parser, file: &File) -> Option<String> {
    match parser.parse(&file.text) {
        Ok(tree) => {
            assert!(parser::is_lossless(&tree), "{}: the tree does not give the file back", file.name);
            None
        }
        Err(error) => Some(format!("{}: {error}", file.name)),
    }
}

fn wrong_verdicts<'a>(parser: &Parser, files: impl IntoIterator<Item = (&'a File, bool)>) -> Vec<String> {
    let wrong = files.into_iter().filter_map(|(file, is_valid)| match (error_of(parser, file), is_valid) {
        (None, false) => Some(format!("{}: accepted, but is invalid", file.name)),
        (Some(error), true) => Some(error),
        _ => None,
    });
    wrong.collect()
}

fn assert_verdicts<'a>(parser: &Parser, files: impl IntoIterator<Item = (&'a File, bool)>) {
    let wrong = wrong_verdicts(parser, files);
    assert!(wrong.is_empty(), "{} wrong verdicts:\n{}", wrong.len(), wrong.join("\n"));
}

fn assert_listed_verdicts(grammar: &str, valid: usize, invalid: usize) {
    let files = files::with_verdicts(grammar);
    let count = |wanted| files.iter().filter(|(_, is_valid)| *is_valid == wanted).count();
    assert_eq!((count(true), count(false)), (valid, invalid));
    assert_verdicts(&Parser::new(grammar), files.iter().map(|(file, is_valid)| (file, *is_valid)));
}

/// Parses every file. The reference judges all that are refused, and a sample of all files.
fn assert_judged_verdicts(language: &Language, fewest_files: usize) {
    let Language { name, parser, files, reference, .. } = language;
    // The exact number depends on the release and the build.
    assert!(files.len() >= fewest_files, "only {} files: are the corpus's own tests installed?", files.len());
    let mut judged: Vec<&File> = files.iter().filter(|file| error_of(parser, file).is_some()).collect();
    println!("{name}: {} files, of which {} are refused", files.len(), judged.len());
    judged.extend(files::sample(files, CONFIRMED_BYTES));
    let verdicts = reference.verdicts(&files::texts(judged.iter().copied()));
    // A later check can stop the reference before it comes to an error of syntax.
    let decided = judged.into_iter().zip(verdicts).filter(|(_, verdict)| !matches!(verdict, Verdict::BadMeaning(_)));
    assert_verdicts(parser, decided.map(|(file, verdict)| (file, verdict == Verdict::Valid)));
}

#[test]
fn json_conformance() {
    let files = files::json_conformance();
    let named = |prefix: &'static str| files.iter().filter(move |file| file.name.starts_with(prefix));
    assert_eq!(["y_", "n_", "i_"].map(|prefix| named(prefix).count()), [95, 176, 22]);
    assert_verdicts(&JSON.parser, named("y_").map(|file| (file, true)).chain(named("n_").map(|file| (file, false))));
    // Either verdict is allowed for these.
    named("i_").for_each(|file| _ = error_of(&JSON.parser, file));
}

#[test]
fn json_bench() {
    let files = files::json_bench();
    assert_eq!(files.len(), 3);
    assert_verdicts(&JSON.parser, files.iter().map(|file| (file, true)));
}

#[test]
fn lua() {
    assert_judged_verdicts(&LUA, 439);
}

#[test]
fn graphql() {
    assert_listed_verdicts("graphql", 106, 99);
}

#[test]
fn dot() {
    // Two more files are Latin-1.
    assert_listed_verdicts("dot", 418, 0);
}

#[test]
fn python() {
    assert_judged_verdicts(&PYTHON, 1600);
}

#[test]
fn python313() {
    assert_judged_verdicts(&PYTHON313, 1600);
}

#[test]
fn go() {
    assert_judged_verdicts(&GO, 4000);
}

#[test]
fn npm() {
    assert_judged_verdicts(&JAVASCRIPT, 500);
}

#[test]
fn test262() {
    for (folder, is_valid, floor) in [("pass", true, 98.0), ("fail", false, 80.0)] {
        let files = files::cases("javascript", folder);
        let wrong = wrong_verdicts(&JAVASCRIPT.parser, files.iter().map(|file| (file, is_valid)));
        let right = Share { hits: files.len() - wrong.len(), total: files.len() };
        println!("javascript: {right} of `{folder}/` get the right verdict");
        assert!(right.percent() >= floor, "{}", wrong.join("\n"));
    }
}

#[test]
fn toml() {
    let (parser, valid, invalid) =
        (Parser::new("toml"), files::cases("toml", "valid"), files::cases("toml", "invalid"));
    assert_eq!((valid.len(), invalid.len()), (210, 490));
    assert_verdicts(&parser, valid.iter().map(|file| (file, true)));

    let verdicts = Reference::Toml.verdicts(&files::texts(&invalid));
    assert!(!verdicts.contains(&Verdict::Valid));
    let malformed: Vec<&File> =
        invalid.iter().zip(verdicts).filter(|(_, verdict)| verdict.is_bad_syntax()).map(|(file, _)| file).collect();
    println!("toml: {} of the invalid cases are wrong only in meaning", invalid.len() - malformed.len());
    assert_verdicts(&parser, malformed.into_iter().map(|file| (file, false)));
}
