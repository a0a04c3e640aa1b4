//! The calculator's REPL.

use crate::{Outcome, command, outcome};

fn repl(input: impl AsRef<[u8]>) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    outcome(command(&["repl"]).stdin(file.reopen().unwrap()))
}

#[test]
fn keeps_variables_and_answers_expressions() {
    assert_eq!(repl("let x = 2;\n\nx ^ 10\r\nprint x, -x; let x = 3;\nx"), (0, "1024\n2 -2\n3\n".into(), "".into()));
    assert_eq!(repl(""), (0, "".into(), "".into()));
}

#[test]
fn waits_for_the_rest_of_an_entry() {
    let input = "let x\n= (1 +\n\n2)\n;\nx *\n/* a\n/* b */\n*/ 2\n/* c\n*/ 7\n1 /* d\n*/ + 1\n";
    assert_eq!(repl(input), (0, "6\n7\n2\n".into(), "".into()));
}

#[test]
fn goes_on_after_a_mistake() {
    let (code, output, errors) = repl("1 + )\nlet 5\nprint 1; print /* é */ y;\n2\n");
    assert_eq!((code, output.as_str(), errors.matches("error: ").count()), (1, "1\n2\n", 3));
    assert!(errors.starts_with("error: expected an expression, found `)`\n"), "{errors}");
    assert!(errors.contains("error: expected a name, found `5`\n"), "{errors}");
    assert!(errors.contains("error: `y` has no value\n --> entry:1:24\n"), "{errors}");
}

#[test]
fn reports_input_that_ends_early_or_is_not_text() {
    let (code, _, errors) = repl("(1 +\n");
    assert!(code == 1 && errors.starts_with("error: expected an expression, found end of input\n"), "{errors}");
    let (code, output, errors) = repl(b"1\n\xff\n");
    assert_eq!((code, output.as_str()), (2, "1\n"));
    assert!(errors.starts_with("error: cannot read standard input: "), "{errors}");
}
