//! The classroom grammars give the sets, tables and traces that an independent program computed.

use crate::support::{TEXTBOOK, read, run, stems};
use serde_json::Value;

/// Each spec with its answers.
fn grammars() -> Vec<(String, Value)> {
    let names = stems("textbook", "json");
    assert_eq!(names.len(), 14);
    let answers = |name| serde_json::from_str(&read(&format!("textbook/{name}.json"))).unwrap();
    names.iter().map(|name| (format!("{TEXTBOOK}/{name}.toml"), answers(name))).collect()
}

/// The order of productions is free, as is the order within a set.
fn sorted(value: &Value) -> Value {
    match value {
        Value::Array(items) => {
            let mut items = items.clone();
            items.sort_by_key(Value::to_string);
            items.into()
        }
        Value::Object(members) => members.iter().map(|(key, member)| (key.as_str(), sorted(member))).collect(),
        other => other.clone(),
    }
}

fn check_analysis(args: &[&str], expected: &Value) {
    let actual = run(args).exits(if expected["ll1"] == true { 0 } else { 1 }).json();
    for key in ["ll1", "productions", "first", "follow", "table"] {
        assert_eq!(sorted(&actual[key]), sorted(&expected[key]), "{key} of {args:?}");
    }
}

#[test]
fn sets_and_tables() {
    for (spec, answers) in grammars() {
        check_analysis(&["analyze", &spec, "--json"], &answers["analysis"]);
    }
}

#[test]
fn sets_and_tables_as_written() {
    for (spec, answers) in grammars() {
        let expected = answers.get("as_written").unwrap_or(&answers["analysis"]);
        check_analysis(&["analyze", &spec, "--json", "--as-written"], expected);
    }
}

#[test]
fn traces() {
    let mut compared = 0;
    for (spec, answers) in grammars() {
        for trace in answers["traces"].as_array().unwrap() {
            let (text, moves) = (trace["text"].as_str().unwrap(), trace["moves"].as_array().unwrap());
            let status = if moves[moves.len() - 1]["action"] == "accept" { 0 } else { 1 };
            let actual = run(&["trace", &spec, "--json", "--text", text]).exits(status).json();
            assert_eq!(actual["moves"], trace["moves"], "{spec} on {text:?}");
            compared += 1;
        }
    }
    assert_eq!(compared, 24);
}

#[test]
fn examples_hold_and_only_the_dangling_else_is_refused() {
    for (spec, answers) in grammars() {
        run(&["check", &spec]).exits(if answers["analysis"]["ll1"] == true { 0 } else { 1 });
    }
}
