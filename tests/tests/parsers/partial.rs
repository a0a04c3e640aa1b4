//! Input that is unfinished, goes on beyond the start rule, or comes as tokens.

use ll1gen_tests::calc::{self, ErrorKind, Options, Start, TokenKind};
use ll1gen_tests::{features_indentation, features_interpolation, json, lua, reach_arrows};
use std::ops::Range;

#[test]
fn an_error_is_incomplete_only_if_more_input_could_mend_it() {
    for (text, is_incomplete) in
        [("if x then", true), ("x = [[a", true), ("x = (1 +\n", true), ("x = )", false), ("x = 'a\ny", false)]
    {
        assert_eq!(lua::parse(text).unwrap_err().is_incomplete(), is_incomplete, "{text:?}");
    }
    assert!(json::parse("[tru").unwrap_err().is_incomplete());
    assert!(features_indentation::parse("a:\n").unwrap_err().is_incomplete());
    assert!(features_interpolation::parse("\"a${").unwrap_err().is_incomplete());
}

#[test]
fn complete_looks_only_at_the_text_before_and_past_its_mistakes() {
    let offered = |text: &str, offset| calc::complete(text, offset).collect::<Vec<_>>();
    assert_eq!(offered("let x = 1;", 6), [TokenKind::Eq]);
    assert_eq!(offered("print 1 2; let = 3; let ", 99), [TokenKind::Name]);
    assert_eq!(offered("let /*é*/", 7), offered("let /*é*/", 6));
}

#[test]
fn a_prefix_ends_after_its_last_token() {
    let prefix = |text| calc::parse_prefix_with(text, Options::new().start(Start::Expr));
    let (tree, end) = prefix("1 + x }} €").unwrap();
    assert_eq!((tree.root().text(), end), ("1 + x", 5));
    assert_eq!(prefix("1 + }}").unwrap_err().span(), 4..5);
    assert_eq!(json::parse_prefix("{} [1]").unwrap().1, 2);
}

fn tokens_of(text: &str) -> Vec<(TokenKind, Range<usize>)> {
    let is_skipped = |kind| matches!(kind, TokenKind::Whitespace | TokenKind::Comment);
    calc::tokenize(text).filter(|it| !is_skipped(it.kind())).map(|it| (it.kind(), it.span())).collect()
}

#[test]
fn the_callers_tokens_give_the_same_trees_and_errors() {
    for text in ["let x = /* é */ 1; print x;", "let x 1; print (2;", ""] {
        assert_eq!(calc::parse_tokens(text, tokens_of(text)), calc::parse(text));
        let (tree, errors) = calc::parse_tokens_resilient(text, tokens_of(text));
        assert_eq!(tree.lexemes().map(|it| it.text()).collect::<String>(), text);
        assert_eq!((tree, errors), calc::parse_resilient(text));
    }
    let text = "(a, b) => (a)";
    let tokens = reach_arrows::tokenize(text).filter(|it| it.text() != " ").map(|it| (it.kind(), it.span()));
    assert_eq!(reach_arrows::parse_tokens(text, tokens), reach_arrows::parse(text));
}

#[test]
fn bad_ranges_are_errors() {
    let backwards = Range { start: 8, end: 6 };
    for range in [4..8, backwards, 6..99, 6..7, usize::MAX..usize::MAX] {
        let tokens = [(TokenKind::KwPrint, 0..5), (TokenKind::Name, range.clone())];
        let error = calc::parse_tokens("print é;", tokens.clone()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::INVALID_RANGE, "{range:?}");
        assert!(error.render("print é;", "input").starts_with("error: "));
        assert_eq!(calc::parse_tokens_resilient("print é;", tokens).1, [error]);
    }
}
