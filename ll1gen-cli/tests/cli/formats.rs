//! The four formats of `parse`, on good, broken, hostile and very deep input.

use crate::support::{PAIRS, Run, SUM, Scratch, run, run_with_input};
use serde_json::{Value, json};

fn parse(format: &str, text: &str) -> Run {
    run_with_input(&["parse", PAIRS, "--format", format], text)
}

#[test]
fn the_default_is_a_drawn_tree() {
    let expected = r#"list
├─ '('
├─ pair
│  ├─ key: NAME "a"
│  ├─ '='
│  └─ value: list
│     ├─ '('
│     └─ ')'
└─ ')'
"#;
    assert_eq!(run(&["parse", PAIRS, "--text", "(a = ())"]).exits(0).stdout, expected);
}

#[test]
fn sexp() {
    assert_eq!(parse("sexp", "(é = <\"\n>)").exits(0).stdout, "(list \"(\" (pair \"é\" \"=\" \"<\\\"\\n>\") \")\")\n");
}

#[test]
fn json_of_a_tree() {
    let children = json!([
        { "kind": "NAME", "field": "key", "start": 1, "end": 3, "text": "é" },
        { "kind": "'='", "start": 3, "end": 4, "text": "=" },
        { "kind": "TEXT", "field": "value", "start": 4, "end": 7, "text": "<\">" },
    ]);
    let tree = json!({ "kind": "pair", "start": 1, "end": 7, "children": children });
    let run = run(&["parse", PAIRS, "--format", "json", "--start", "pair", "--text", " é=<\">"]).exits(0);
    assert_eq!(run.json(), json!({ "file": "<text>", "tree": tree, "errors": [] }));
}

#[test]
fn json_puts_an_empty_node_after_the_token_before_it_and_within_its_parent() {
    let scratch = Scratch::new();
    let spec = scratch.write("gaps.toml", "[rules]\ns = \"gap 'a' gap t gap\"\nt = \"gap 'b'\"\ngap = 'ε'");
    let tree = run(&["parse", &spec, "--format", "json", "--text", " a  b "]).exits(0).json()["tree"].take();
    let gaps = ["/children/0", "/children/2", "/children/3/children/0", "/children/4"];
    for (pointer, offset) in gaps.into_iter().zip([1, 2, 4, 5]) {
        let gap = json!({ "kind": "gap", "start": offset, "end": offset, "children": [] });
        assert_eq!(tree.pointer(pointer), Some(&gap));
    }
}

#[test]
fn json_of_an_error() {
    let result = parse("json", "(é\n  é)").exits(1).says("<stdin>:2:3").json();
    let message = &result["errors"][0]["message"];
    assert!(message.as_str().unwrap().contains("`=`"));
    let fixes = &result["errors"][0]["fixes"];
    assert_eq!(fixes[0], json!({ "start": 6, "end": 8, "text": "=<>", "message": "replace `é` with `=` and TEXT" }));
    let error = json!({ "start": 6, "end": 8, "line": 2, "column": 3, "message": message, "expected": ["'='"], "fixes": fixes });
    assert_eq!(result, json!({ "file": "<stdin>", "tree": null, "errors": [error] }));
}

#[test]
fn json_has_a_line_for_every_input() {
    let scratch = Scratch::new();
    let files = [
        scratch.write("good", "()"),
        scratch.path("absent"),
        scratch.write("latin", b"(\xe9"),
        scratch.write("bad", "("),
    ];
    let run = run(&["parse", PAIRS, "--format", "json", &files[0], &files[1], &files[2], &files[3]]).exits(2);
    let lines: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.iter().map(|line| &line["file"]).collect::<Vec<_>>(), files.iter().collect::<Vec<_>>());
    assert_eq!(lines.iter().map(|line| line["errors"].as_array().unwrap().len()).collect::<Vec<_>>(), [0, 1, 1, 1]);
    assert_eq!((&lines[2]["errors"][0]["start"], &lines[2]["errors"][0]["column"]), (&json!(1), &json!(2)));
}

#[test]
fn dot_keeps_text_as_text() {
    let expected = r#"digraph "<text>" {
  ordering=out;
  n0 [label="pair"];
  n1 [label="NAME \"a\"", shape=box];
  n0 -> n1 [label="key"];
  n2 [label="'='", shape=box];
  n0 -> n2;
  n3 [label="TEXT \"<\\\"]; \\\\N &amp;lt;>\"", shape=box];
  n0 -> n3 [label="value"];
}
"#;
    let run = run(&["parse", PAIRS, "--format", "dot", "--start", "pair", "--text", r#"a=<"]; \N &lt;>"#]);
    assert_eq!(run.exits(0).stdout, expected);
}

#[test]
fn recovery_reports_each_error_and_prints_a_tree() {
    let recover =
        |format| run(&["parse", PAIRS, "--recover", "--format", format, "--text", "(a <x>, b = <y>, c = = <z>)"]);
    recover("tree").exits(1).says("<text>:1:4").says("<text>:1:22").prints("MISSING '='").prints("ERROR");
    recover("sexp").exits(1).prints(r#"(MISSING "'='")"#).prints(r#"(ERROR "=")"#);
    let result = recover("json").exits(1).json();
    assert_eq!(result["errors"].as_array().unwrap().len(), 2);
    assert_eq!(result["tree"]["children"][1]["children"][1]["missing"], "'='");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let text = "(a = <\x1b[2J\x07\r\x1b[2J\0>)";
    let outputs = ["tree", "sexp", "json", "dot"].map(|format| parse(format, text).exits(0).stdout);
    let traced = run_with_input(&["trace", PAIRS], text).exits(0).stdout;
    let reported = parse("tree", &format!("{text} \x1b")).exits(1).stderr;
    for output in outputs.iter().chain([&traced, &reported]) {
        assert!(output.contains("[2J") && !output.contains(|c: char| c.is_control() && c != '\n'), "{output:?}");
    }
}

#[test]
fn output_grows_in_step_with_a_deep_tree() {
    const TERMS: usize = 50_000;
    for format in ["tree", "sexp", "json", "dot"] {
        let run = run_with_input(&["parse", SUM, "--format", format], vec!["1"; TERMS].join("+")).exits(0);
        assert_eq!(run.stdout.matches("sum").count(), TERMS, "{format}");
        assert!(run.stdout.len() < 400 * TERMS, "{format}");
    }
}

#[test]
fn a_deep_drawing_says_how_many_levels_it_leaves_out() {
    run(&["parse", SUM, "--text", &vec!["1"; 33].join("+")]).exits(0).prints("├─ sum\n[+32] └─ '1'\n│");
}
