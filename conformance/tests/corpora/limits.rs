//! Inputs that would be slow if a `@try` read its text too often. All three parsers must agree on them.

use crate::back_ends::agreed_outcome;
use crate::languages::{GO, JAVASCRIPT, Language};

/// The rendered error, if there is one.
fn error_of(language: &Language, name: &str, text: &str) -> Option<String> {
    agreed_outcome(language.name, &language.parser, name, text).err()
}

#[test]
fn a_go_parameter_list_of_100_000_names() {
    let names = vec!["a"; 100_000].join(", ");
    assert_eq!(error_of(&GO, "names", &format!("package p; func f({names} int)")), None);
    assert_eq!(error_of(&GO, "types", &format!("package p; func f({names})")), None);
}

#[test]
fn a_mistake_after_a_long_go_parameter_list() {
    let error = error_of(&GO, "a mistake", &format!("package p; func f({}a =)", "a, ".repeat(10_000))).unwrap();
    assert!(error.contains("found `=`"), "{error}");
}

#[test]
fn nested_go_parameter_lists() {
    let text = format!("package p; var f {}int{}", "func(a, b ".repeat(100), ")".repeat(100));
    assert_eq!(error_of(&GO, "nested lists", &text), None);
}

#[test]
fn javascript_parentheses_that_could_be_parameters() {
    let nested = |depth| format!("{}a{}", "(a=".repeat(depth), ")".repeat(depth));
    assert_eq!(error_of(&JAVASCRIPT, "within the limit", &nested(50)), None);
    let error = error_of(&JAVASCRIPT, "beyond the limit", &nested(10_000)).unwrap();
    assert!(error.contains("deep"), "{error}");
}
