//! What the keys of a token, conditions and tries become in a grammar, and how their misuse is refused.

use crate::{accepted, assert_refused, tree};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::grammar::{self, Grammar};
use ll1gen::spec;

#[track_caller]
fn grammar(text: &str) -> Grammar {
    let mut diagnostics = Diagnostics::default();
    let sources = ll1gen::sources::Sources::of(text, "spec.toml");
    let grammar = spec::read(&sources, &mut diagnostics).and_then(|spec| grammar::resolve(&spec, &mut diagnostics));
    grammar.unwrap_or_else(|_| panic!("{diagnostics:?}"))
}

fn with_body(body: &str) -> String {
    format!("[rules]\ns = \"{body}\"\nmaybe = \"'m'?\"")
}

#[test]
fn conditions_and_tries_are_shown_as_written() {
    let same = ["'a' (!@newline 'b')? ($ | &'}' | @touching)", "!('a' | 'b') f:@try('c' | g:'d' 'e') !$"];
    let mixed = [("!('a' | $) 'b'", "!'a' !$ 'b'"), ("'b' &($ | 'a')", "'b' (&'a' | $)"), ("!&'a' 'b'", "!'a' 'b'")];
    for (written, shown) in same.map(|body| (body, body)).into_iter().chain(mixed) {
        let grammar = grammar(&with_body(written));
        assert_eq!(grammar.show_rule(&grammar.rules[grammar.starts[0]]), format!("s = {shown}"));
    }
}

#[test]
fn misused_conditions_and_tries_are_refused() {
    for (body, mention) in [
        ("&maybe 'a'", "`maybe` is a rule"),
        ("&('a' 'b') 'a'", "expected `|` or `)`"),
        ("'a' &", "expected a token"),
        ("'a' f:$", "makes no child"),
        ("'a' (@newline)?", "cannot be optional or repeated"),
        ("('a' | @newline)*", "conditions alone"),
        ("(!$ 'a'?)+", "conditions alone"),
        ("@try(maybe $) 'a'", "can match nothing"),
        ("@try 'a'", "needs parentheses"),
        ("'a' @newlin", "did you mean `@newline`"),
        ("'a' EOF", "write `$`"),
    ] {
        assert_refused(&with_body(body), mention);
    }
}

#[test]
fn after_lists_tokens_with_their_soft_keywords() {
    let grammar = grammar(
        r#"tokens.NAME = { regex = '[a-z]+', soft = "of" }
           tokens.END = { regex = '\n', after = ["NAME", "')'"] }
           rules.s = "NAME 'of' '(' ')' END""#,
    );
    let after = grammar.tokens.iter().find_map(|token| token.after.as_ref()).unwrap();
    assert_eq!(after.iter().map(|token| grammar.spelling(token)).collect::<Vec<_>>(), ["NAME", "'of'", "')'"]);
}

#[test]
fn senseless_token_keys_are_refused() {
    for (keys, mention) in [
        ("contextual = true, skip = true", "both contextual and skipped"),
        ("contextual = true, invalid = true", "both contextual and invalid"),
        ("after = []", "at least one token"),
        ("after = 'a'", "a literal keeps its quotes"),
        ("after = 'T', skip = true", "looks past skipped tokens"),
    ] {
        assert_refused(&format!("tokens.T = {{ regex = 't', {keys} }}\nrules.s = \"'a'\""), mention);
    }
    assert_refused("grammar.start_mode = 'text'\nrules.s = \"'a'\"", "no token has `mode = \"text\"`");
}

#[test]
fn a_literal_finds_the_declared_token_that_ignores_case() {
    let spec = "tokens.IF = { literal = 'if', ignore_case = true }\nrules.s = \"'IF' 'if' 'x'\"";
    let ignore_case: Vec<bool> = grammar(spec).tokens.iter().skip(3).map(|token| token.ignore_case).collect();
    assert_eq!(ignore_case, [true, false]);
    assert_eq!(tree(&accepted(spec), "if if x"), r#"(s "if" "if" "x")"#);
}
