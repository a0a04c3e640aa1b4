//! The other tests use the interpreter. These show that the generated parsers give its trees and its errors.

use crate::files::{self, File};
use crate::languages::{GO, JAVASCRIPT, JSON, LUA, Language, PYTHON, PYTHON313};
use crate::mutants::Mutator;
use crate::parser::Parser;
use ll1gen::runtime::language::Field;
use ll1gen_conformance_parsers::{Outcome, outcome, parse_with_both};

/// The generated parsers are not optimised.
const SAMPLE_BYTES: usize = 400_000;
const MUTANTS: usize = 50;

/// What all three parsers make of `text`.
pub fn agreed_outcome(grammar: &str, parser: &Parser, name: &str, text: &str) -> Outcome {
    let interpreted = outcome!(parser.parse(text), text, Field::index);
    for (back_end, generated) in ["rd", "table"].into_iter().zip(parse_with_both(grammar, text)) {
        let errors = (generated.as_ref().err(), interpreted.as_ref().err());
        assert!(
            generated == interpreted,
            "{name}: `{back_end}` and the interpreter differ; the errors are {errors:#?}"
        );
    }
    interpreted
}

fn compare_files(grammar: &str, parser: &Parser, files: &[File]) {
    let sample = files::sample(files, SAMPLE_BYTES);
    assert!(sample.len() >= 10, "the sample has only {} files", sample.len());
    sample.iter().for_each(|file| _ = agreed_outcome(grammar, parser, &file.name, &file.text));
}

fn compare_files_and_mutants(language: &'static Language) {
    compare_files(language.name, &language.parser, &language.files);
    for mutant in Mutator::new(language).mutants(4, 1).take(MUTANTS) {
        _ = agreed_outcome(language.name, &language.parser, &mutant.to_string(), &mutant.text());
    }
}

fn compare_listed(grammar: &str) {
    let files: Vec<File> = files::with_verdicts(grammar).into_iter().map(|(file, _)| file).collect();
    compare_files(grammar, &Parser::new(grammar), &files);
}

#[test]
fn dot() {
    compare_listed("dot");
}

#[test]
fn go() {
    compare_files_and_mutants(&GO);
}

#[test]
fn graphql() {
    compare_listed("graphql");
}

#[test]
fn javascript() {
    compare_files_and_mutants(&JAVASCRIPT);
    for folder in ["pass", "fail"] {
        compare_files("javascript", &JAVASCRIPT.parser, &files::cases("javascript", folder));
    }
}

#[test]
fn json() {
    compare_files_and_mutants(&JSON);
    compare_files("json", &JSON.parser, &files::json_conformance());
}

#[test]
fn lua() {
    compare_files_and_mutants(&LUA);
}

#[test]
fn python() {
    compare_files_and_mutants(&PYTHON);
}

#[test]
fn python313() {
    compare_files_and_mutants(&PYTHON313);
}

#[test]
fn toml() {
    let parser = Parser::new("toml");
    for folder in ["valid", "invalid"] {
        compare_files("toml", &parser, &files::cases("toml", folder));
    }
}
