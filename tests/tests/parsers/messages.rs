//! What errors say, and how they are shown.

use ll1gen_tests::{calc, features_indentation, features_operators, json, lua};

fn rendered(text: &str) -> String {
    calc::parse(text).unwrap_err().render(text, "input")
}

#[test]
fn labels_stand_for_long_lists() {
    let message = |text| calc::parse(text).unwrap_err().message().to_owned();
    assert_eq!(message("print );"), "expected an expression, found `)`");
    assert_eq!(message("print 1 2"), "expected `;` to end this `print`, found `2`");
    assert_eq!(message("1"), "expected a statement or end of input, found `1`");
    assert_eq!(calc::parse("let").unwrap_err().to_string(), "expected a name, found end of input at line 1, column 4");
}

#[test]
fn an_open_bracket_is_pointed_out() {
    let expected = "\
error: expected `)` or an operator, found `;`
 --> input:3:4
  |
1 | print (1
  |       - this `(` is still open
...
3 | + 3;
  |    ^
";
    assert_eq!(rendered("print (1\n+ 2\n+ 3;"), expected);
    assert_eq!(rendered("print (1\r\n+ 2\r\n+ 3;\r\n"), expected);
    assert_eq!(rendered("\u{feff}print (1\n+ 2\n+ 3;"), expected);
}

#[test]
fn hints_name_the_cause() {
    assert!(
        rendered("let print = 1;").ends_with("= help: `print` is a reserved word, so it cannot be used as a name\n")
    );
    let chained = features_operators::parse("1 < 2 < 3").unwrap_err().render("1 < 2 < 3", "input");
    assert!(chained.ends_with("= help: `<` cannot be chained with the operator before it\n"));
}

#[test]
fn faults_of_the_lexer_have_their_own_kinds() {
    let error = calc::parse("print 1; /* a /* b */").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.found()),
        (calc::ErrorKind::UNCLOSED, 9..11, calc::TokenKind::Invalid)
    );
    assert_eq!(error.message(), "unclosed comment: this `/*` is never closed");

    let describe = |text| json::parse(text).map_err(|error| (error.kind(), error.message().to_owned())).unwrap_err();
    assert_eq!(
        describe("[\"a\n\"]"),
        (json::ErrorKind::UNCLOSED, "unclosed string: the line ends before the closing quote".into())
    );
    assert_eq!(describe(r#"["a\q"]"#), (json::ErrorKind::INVALID_TOKEN, r#"`"a\` cannot go on with `q`"#.into()));
    assert_eq!(describe("[€]"), (json::ErrorKind::INVALID_TOKEN, "expected `]` or a value, found `€`".into()));
    assert_eq!(json::parse_resilient(r#"["a\q b c d", 1]"#).1.len(), 1);

    assert_eq!(lua::parse("x = 3y").unwrap_err().message(), "`3y` is a malformed number");
    let error = features_indentation::parse("a:\n    b\n  c\n").unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (features_indentation::ErrorKind::INDENTATION, 3, 3));
}

#[test]
fn the_caret_is_under_the_error() {
    let excerpt = |text: &str| rendered(text).lines().skip(3).take(2).map(str::to_owned).collect::<Vec<_>>();
    assert_eq!(excerpt("\tlet\t12"), ["1 |     let    12", "  |            ^^"]);
    assert_eq!(excerpt("/*漢字😀e\u{301}*/ 12"), ["1 | /*漢字😀e\u{301}*/ 12", "  |             ^^"]);
    assert_eq!(excerpt("/*\u{1b}[2J*/ 1"), ["1 | /*\\u{1b}[2J*/ 1", "  |               ^"]);

    let [line, marks] = &excerpt(&format!("print {0}) {0}", "1 + ".repeat(5000)))[..] else { panic!() };
    assert!(line.starts_with("1 | ...") && line.ends_with("...") && line.len() < 140);
    assert_eq!(line.find(')'), marks.find('^'));
}

#[test]
fn rendering_with_another_source_does_not_panic() {
    let error = calc::parse("print (1 + 2;").unwrap_err();
    for source in ["", "éééééééééé", "\n\n\n\n\n\n\n\n\n\n\n\n\n"] {
        assert!(error.render(source, "input").starts_with("error: expected"));
    }
}

#[test]
fn errors_and_trees_can_cross_threads() {
    fn boxed<E: core::error::Error + Send + Sync + PartialEq + 'static>(
        error: E,
    ) -> Box<dyn core::error::Error + Send + Sync> {
        Box::new(error)
    }
    let tree = json::parse("[1]").unwrap();
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| tree.root().text()).join().unwrap()), "[1]");
    assert!(boxed(json::parse("").unwrap_err()).to_string().contains("line 1"));
}
