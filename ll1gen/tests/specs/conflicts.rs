//! What conflicts say, beyond the snapshots of the `ll1gen` command.

use crate::assert_refused;

#[track_caller]
fn assert_says(rules: &[&str], mention: &str) {
    assert_refused(&format!("[rules]\n{}", rules.join("\n")), mention);
}

#[test]
fn an_ambiguity_is_called_one() {
    assert_says(&["s = 'a | b'", "a = \"'x' 'y'\"", "b = \"'x' 'y'\""], "both match this very input");
    assert_says(&["s = 'a?'", "a = \"'x'*\""], "drop the `?`");
}

#[test]
fn the_example_is_one_that_lookahead_cannot_decide() {
    let rules = ["s = \"p '=' | e\"", "p = \"'n' | '[' p ']'\"", "e = \"'n' | '[' e ']'\""];
    assert_says(&rules, "• '[' 'n' ']' '='");
}

#[test]
fn a_proposal_keeps_the_other_settings() {
    let rule = r#"s = { body = "'i' s ('e' s)? | 'x'", label = "a statement", lookahead = 2 }"#;
    assert_says(&[rule], r#"label = "a statement", greedy = ["'e'"], lookahead = 2 }"#);
}
