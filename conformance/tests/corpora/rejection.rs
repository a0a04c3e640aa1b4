//! The grammars agree with their references on real files that have one token changed.

use crate::languages::{GO, JAVASCRIPT, LUA, Language, PYTHON313};
use crate::mutants::{Mutant, Mutator};
use crate::references::Verdict;
use crate::share::Share;
use std::env;

/// At least `floor` percent are refused of the mutants whose syntax the reference refuses, and accepted of those
/// that it accepts.
fn measure(language: &'static Language, floor: f64) {
    let count = if env::var_os("LL1GEN_WHOLE").is_some() { 20_000 } else { 1000 };
    let mutants: Vec<Mutant> = Mutator::new(language).mutants(1, 1).take(count).collect();
    let texts: Vec<String> = mutants.iter().map(Mutant::text).collect();
    let [mut malformed, mut valid, mut meaningless] = [Share::default(); 3];
    for ((mutant, text), verdict) in mutants.iter().zip(&texts).zip(language.reference.verdicts(&texts)) {
        let error = language.parser.validate(text).err();
        match &verdict {
            Verdict::BadSyntax(_) => malformed.count(error.is_some()),
            Verdict::Valid => valid.count(error.is_none()),
            // A later check can stop the reference before it comes to an error of syntax, so either verdict will do.
            Verdict::BadMeaning(_) => meaningless.count(error.is_some()),
        }
        match (verdict, error) {
            (Verdict::BadSyntax(message), None) => println!("{mutant}: accepted, despite {message}"),
            (Verdict::Valid, Some(error)) => println!("{mutant}: valid, but {error}"),
            _ => {}
        }
    }
    println!(
        "{}: {malformed} malformed mutants are refused, and {valid} valid ones accepted; \
         of {} that fail a later check, {} are refused",
        language.name, meaningless.total, meaningless.hits
    );
    assert!(malformed.total >= count / 2, "the mutants should be mostly invalid");
    assert!(malformed.percent() >= floor && valid.percent() >= floor);
}

#[test]
fn lua() {
    measure(&LUA, 100.0);
}

#[test]
fn go() {
    measure(&GO, 98.0);
}

#[test]
fn javascript() {
    measure(&JAVASCRIPT, 98.0);
}

#[test]
fn python313() {
    measure(&PYTHON313, 98.0);
}
