//! Specs beyond a limit get an error that names it.

use crate::{accepted, assert_refused, joined, tree};

const ABSURD: usize = 100_000;

fn with_body(body: &str) -> String {
    format!("[rules]\ns = \"{body}\"")
}

fn with_regex(regex: &str) -> String {
    format!("[tokens]\nT = '{regex}'\n[rules]\ns = 'T'")
}

fn nested(depth: usize, opener: &str, core: &str, closer: &str) -> String {
    [&opener.repeat(depth), core, &closer.repeat(depth)].concat()
}

#[test]
fn deep_nesting_is_refused() {
    assert_refused(&with_body(&nested(ABSURD, "(", "'a'", ")")), "nests more than 64 deep");
    assert_refused(&with_body(&nested(ABSURD, "x:", "'a'", "")), "nests more than 64 deep");
    assert_refused(&with_regex(&nested(ABSURD, "(", "a", ")")), "nested");
    assert_refused(&with_regex(&nested(ABSURD, "[", "a", "]")), "nested");
    assert_refused(&format!("[rules]\ns = {}", nested(ABSURD, "[", "'a'", "]")), "invalid TOML");
    assert_refused(&format!("[rules]\ns = {}", nested(ABSURD, "{ body = ", "'a'", "}")), "invalid TOML");
}

#[test]
fn nesting_up_to_the_limit_works() {
    for operator in ["?", "*", "+"] {
        let openers = joined(64, "", |n| format!("('k{n}' "));
        let interpreter = accepted(&with_body(&(openers + &format!("';'){operator}").repeat(64))));
        let text = joined(64, " ", |n| format!("k{n}")) + &";".repeat(64);
        assert_eq!(tree(&interpreter, &text).matches("\"k").count(), 64);
    }
    for closer in [")+", ")*", ")?", " 'b'?)+", " | 'b')+"] {
        assert_eq!(tree(&accepted(&with_body(&nested(8, "(", "'a'", closer))), "a"), r#"(s "a")"#);
    }
    assert_eq!(tree(&accepted(&with_body(&nested(ABSURD, "", "'a'", "+"))), "aa"), r#"(s "a" "a")"#);
}

#[test]
fn a_huge_automaton_is_refused() {
    for regex in ["[ab]*a[ab]{24}", "((a{1000}){1000}){1000}", r"\p{L}{40000}", "(a{1,1000}b?){1,1000}", "(a{2000})+"] {
        assert_refused(&with_regex(regex), "token `T` makes the lexer's automaton too large");
    }
    assert_refused(&with_body(&format!("'{}'", "a".repeat(ABSURD))), "automaton too large");
}

#[test]
fn factoring_that_explodes_is_given_up() {
    assert_refused(&with_body(&format!("('a' | 'b')* 'a' {}", "('a' | 'b') ".repeat(24))), "takes too much work");
}

#[test]
fn left_recursion_that_explodes_is_refused() {
    let cycle = joined(400, "\n", |n| format!("r{n} = \"r{} 'a' | 'k{n}' r{n} ';' | 'b{n}'\"", (n + 1) % 400));
    assert_refused(&format!("[rules]\n{cycle}"), "would take more than 200000 symbols");
}

#[test]
fn a_smallest_tree_that_explodes_is_refused() {
    let doubling = joined(200, "\n", |n| format!("r{n} = 'r{0} r{0}'", n + 1));
    for last in ["\"'x'\"", "'ε'"] {
        assert_refused(&format!("[rules]\n{doubling}\nr200 = {last}"), "even the smallest tree");
    }
}

#[test]
fn too_many_names_are_refused() {
    assert_refused(&with_body(&joined(8001, " ", |n| format!("'k{n}'"))), "too many tokens");
    assert_refused(&with_body(&joined(8001, " ", |n| format!("f{n}:'a'"))), "too many fields");
    let levels = joined(201, ", ", |n| format!("{{ left = \"e 'k{n}' e\" }}"));
    assert_refused(&format!("[rules]\ne = [{levels}, \"'x'\"]"), "too many levels");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    assert_refused(&with_body(&joined(10_000, " ", |n| format!("u{n}"))), "... and 9950 more");
}
