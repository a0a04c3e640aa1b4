//! `analyze`: its layout, and what it says of cells with several productions.

use crate::support::{DECISIONS, Run, TEXTBOOK, assert_snapshots, command, run, run_with_input};
use serde_json::json;

fn on_screen(columns: usize, args: &[&str]) -> String {
    Run::of(command(args).env("COLUMNS", columns.to_string()), b"").stdout
}

#[test]
fn shows_steps_sets_and_table() {
    let (expression, dangling) =
        (format!("{TEXTBOOK}/expression-left-recursive.toml"), format!("{TEXTBOOK}/dangling-else.toml"));
    let screens = [
        ("analyze-expression", on_screen(120, &["analyze", &expression])),
        ("analyze-conflict", on_screen(80, &["analyze", &dangling])),
        ("analyze-decisions", on_screen(80, &["analyze", DECISIONS])),
    ];
    assert_snapshots(screens.map(|(name, screen)| (format!("screens/{name}.txt"), screen)));
}

#[test]
fn the_table_gives_way_to_a_narrow_terminal() {
    let spec = format!("{TEXTBOOK}/expression.toml");
    for (columns, is_list) in [(120, false), (70, false), (40, true)] {
        let screen = on_screen(columns, &["analyze", &spec]);
        assert_eq!(screen.contains("Next token"), is_list, "{screen}");
        assert!(screen.lines().all(|line| line.chars().count() <= columns), "{screen}");
    }
}

#[test]
fn resolved_says_what_decides_each_cell() {
    let analysis = run(&["analyze", DECISIONS, "--json"]).exits(0).json();
    assert_eq!((&analysis["ll1"], &analysis["conflicts"]), (&json!(false), &json!([])));
    assert_eq!(analysis["resolved"]["s_opt"], json!({ "'else'": "greedy" }));
    assert_eq!(analysis["resolved"]["e'"]["'+'"], "precedence");
    for (row, cells) in analysis["table"].as_object().unwrap() {
        for (column, cell) in cells.as_object().unwrap() {
            assert_eq!(analysis["resolved"][row][column].is_string(), cell.as_array().unwrap().len() > 1);
        }
    }
    let two_tokens = "[rules]\ns = \"a 'x'\"\na = { body = \"'x' 'y' | ε\", lookahead = 2 }";
    let analysis = run_with_input(&["analyze", "-", "--json"], two_tokens).exits(0).json();
    assert_eq!(analysis["resolved"], json!({ "a": { "'x'": "lookahead" } }));
}

#[test]
fn a_conflict_is_listed_and_explained() {
    let spec = format!("{TEXTBOOK}/dangling-else.toml");
    let analysis = run(&["analyze", &spec, "--json"]).exits(1).says("FIRST/FOLLOW").json();
    assert_eq!(analysis["conflicts"], json!([{ "nonterminal": "S'", "token": "'e'" }]));
    assert_eq!(analysis["resolved"], json!({}));
}

#[test]
fn falls_back_to_the_grammar_as_written() {
    let analysis = run(&["analyze", "refused/cycle.toml", "--json"]).exits(1).says("as written").json();
    assert_eq!(analysis["productions"], json!(["ping -> pong", "ping -> 'x'", "pong -> ping"]));
}

#[test]
fn a_bad_token_is_an_error_but_the_table_is_shown() {
    run(&["analyze", "refused/empty-token.toml"]).exits(1).says("PAD").prints("FIRST and FOLLOW");
}
