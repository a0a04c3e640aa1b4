//! Runs the demo as a user does.

mod repl;
mod toml;

use std::process::Command;

/// The exit code, standard output and standard error.
type Outcome = (i32, String, String);

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_demo-consumer"));
    command.args(arguments);
    command
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn demo(arguments: &[&str]) -> Outcome {
    outcome(&mut command(arguments))
}

/// The last argument is a file that holds `text`.
fn demo_on_file(arguments: &[&str], text: &str) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    outcome(command(arguments).arg(file.path()))
}

fn format(json: &str) -> Outcome {
    demo_on_file(&[], json)
}

#[test]
fn formats_the_sample_and_files() {
    assert!(demo(&[]).1.starts_with("{\n  \"name\": \"ll1gen\",\n"));
    assert_eq!(format(r#"{"a":[1,{}],"b":[]}"#).1, "{\n  \"a\": [\n    1,\n    {}\n  ],\n  \"b\": []\n}\n");
}

#[test]
fn reports_each_mistake_in_json() {
    let (code, output, errors) = format("[1 2, 3, 4, 5, {\"a\" 6}]");
    assert_eq!((code, output.as_str(), errors.matches("error: ").count()), (1, "", 2));
    assert_eq!(demo(&["no-such-file.json"]).0, 2);
}

#[test]
fn calculates() {
    assert_eq!(demo(&["calc"]).1, "12.56 -4\n");
    assert_eq!(demo(&["calc", "let x = 10 - 2 - 3; print (x + 1) / 4, 2 ^ 3 ^ 2;"]).1, "1.5 512\n");
    assert_eq!(demo(&["calc", &format!("print 1{};", "+1".repeat(49_999))]).1, "50000\n");
}

#[test]
fn points_at_mistakes_in_programs() {
    let (code, _, errors) = demo(&["calc", "print 1 + );"]);
    assert_eq!(code, 1);
    assert!(errors.starts_with("error: expected an expression, found `)`\n"), "{errors}");
    assert!(errors.contains("1 | print 1 + );\n  |           ^\n"), "{errors}");
    assert!(demo(&["calc", "print 1 + two;"]).2.contains("1 | print 1 + two;\n  |           ^^^\n"));
}
