//! The edits that errors propose.

use ll1gen_tests::{calc, subject};

/// `text` with the best fix for its only error.
#[track_caller]
fn mended(name: &str, text: &str) -> String {
    let (_, errors) = subject(name).parse_resilient(text);
    let [error] = &errors[..] else { panic!("{text:?} has these errors: {errors:#?}") };
    let (span, new) = error.fixes.first().unwrap_or_else(|| panic!("no fix: {}", error.rendered));
    [&text[..span.start], new, &text[span.end..]].concat()
}

#[test]
fn a_fix_is_written_as_the_author_would() {
    for (name, text, wanted) in [
        ("lua", "fucntion f() end", "function f() end"),
        ("lua", "If x then end", "if x then end"),
        ("lua", "if x != 1 then end", "if x ~= 1 then end"),
        ("lua", "t = {1, 2, 3, 4 5}", "t = {1, 2, 3, 4, 5}"),
        ("lua", "while x f() end", "while x do f() end"),
        ("lua", "do\n  if x then\n    f()\n  g()\nend\n", "do\n  if x then\n    f()\n  end\n  g()\nend\n"),
        ("json", "[True]", "[true]"),
        ("json", "{\"a\": 1\n \"b\": 2}", "{\"a\": 1,\n \"b\": 2}"),
        ("json", "[1, 2,]", "[1, 2]"),
        ("python", "if x\n    y\n", "if x:\n    y\n"),
        ("python", "if x:\ny\n", "if x:\n    y\n"),
        ("python", "x = 'a\n", "x = 'a'\n"),
    ] {
        assert_eq!(mended(name, text), wanted);
    }
}

#[test]
fn a_programs_own_diagnostic_is_shown_like_an_error() {
    let diagnostic = calc::Diagnostic::warning(12..13, "`x` is unset").label(12..13, "read here").help("set it");
    let expected = "\
warning: `x` is unset
 --> a.calc:2:7
  |
2 | print x;
  |       ^ read here
  = help: set it
";
    assert_eq!(diagnostic.render("/*é*/print x;".replace("*/", "*\n").as_str(), "a.calc"), expected);
    let outside = calc::Diagnostic::error(3..99, "far").label(1..2, "within a character");
    assert!(outside.render("é", "a.calc").starts_with("error: far"));

    let (_, errors) = calc::parse_resilient("print (1;");
    let parts = errors[0].diagnostic();
    assert_eq!((parts.span(), parts.message()), (errors[0].span(), errors[0].message()));
    assert_eq!((parts.labels().next().unwrap().0, parts.helps().last()), (6..7, Some("insert `)`")));
}
