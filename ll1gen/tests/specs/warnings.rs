//! Specs that work, but not as their authors think.

use crate::compile;

#[track_caller]
fn assert_warned(spec: &str, mention: &str) {
    let (interpreter, report) = compile(spec);
    assert!(interpreter.is_some() && report.starts_with("warning") && report.contains(mention), "{report}");
}

#[test]
fn two_tokens_that_always_tie() {
    assert_warned("[tokens]\nK = '[a-z]+'\nV = '[a-z]+'\n[rules]\npair = \"K '=' V\"", "contextual = true");
}

#[test]
fn a_token_that_its_mode_cannot_give() {
    let tokens = "OPEN = { literal = '<', push = 'tag' }\nCLOSE = { literal = '>', mode = 'tag', pop = true }";
    assert_warned(&format!("[tokens]\n{tokens}\n[rules]\ns = \"'<' ',' '>'\""), "its mode here is `tag`");
}

#[test]
fn a_literal_that_several_tokens_spell() {
    let tokens = "A = { literal = '+' }\nB = { literal = '+', mode = 'm' }\nC = { literal = '(', push = 'm' }";
    assert_warned(&format!("[tokens]\n{tokens}\n[rules]\ns = \"'+' C B\""), "several tokens spell `'+'`");
}

#[test]
fn a_try_that_settles_nothing() {
    assert_warned("[rules]\ns = \"@try('a') 'b' | 'c'\"", "settles nothing");
}

#[test]
fn none_for_rare_properties_or_tokens_that_read_far_ahead() {
    let tokens = r"A = '\p{Age=6.0}\p{GCB=Extend}\p{WB=ALetter}\p{SB=Upper}'";
    let (interpreter, report) =
        compile(&format!("[tokens]\n{tokens}\nTAG = '<[^>]*>'\n[rules]\ns = \"A | TAG | '<'\""));
    assert!(interpreter.is_some() && report.is_empty(), "{report}");
}

#[test]
fn reports_show_no_raw_controls() {
    let (_, report) = compile("[rules]\ns = \"'\u{9b}\u{202e}' x\u{2066}\" # \u{9b}");
    assert!(report.starts_with("error") && !report.contains(['\u{9b}', '\u{202e}', '\u{2066}']), "{report:?}");
}
