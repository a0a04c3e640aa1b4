//! What the server says of a grammar and an input.

use super::{Playground, SUM, reports};
use crate::support::{Scratch, TEXTBOOK, read, run, stems};
use serde_json::{Value, json};

/// The text at a place, which counts as a browser does.
fn text_at(text: &str, place: &Value) -> String {
    let [start, end]: [usize; 2] = serde_json::from_value(place.clone()).unwrap();
    String::from_utf16(&text.encode_utf16().collect::<Vec<_>>()[start..end]).unwrap()
}

/// Opens each entry of the menu that is a textbook's, or each that is not.
fn open_shipped(is_textbook: bool) -> usize {
    let server = Playground::patient(&[]);
    let mut menu = server.menu();
    menu.retain(|entry| entry["name"].as_str().unwrap().starts_with("textbook/") == is_textbook);
    for entry in &menu {
        let answer = server.analyze(entry);
        assert!(answer["recording"]["moves"].as_array().unwrap().len() > 1, "{}", entry["name"]);
        if entry["name"] != "textbook/dangling-else.toml" {
            assert_eq!(answer["inputProblems"], json!([]));
            assert!(answer["tree"].is_object(), "{}", reports(&answer));
            assert_eq!(answer["recording"]["end"]["kind"], "accepted", "{}", entry["name"]);
        }
    }
    menu.len()
}

#[test]
fn each_textbook_grammar_opens_with_an_input() {
    assert_eq!(open_shipped(true), stems(TEXTBOOK, "toml").len());
}

#[test]
#[ignore = "slow in a debug build"]
fn each_language_opens_with_an_input() {
    assert_eq!(open_shipped(false), stems("../../../grammars", "toml").len());
}

#[test]
fn the_spec_on_the_command_line_comes_first_even_if_it_is_wrong() {
    let scratch = Scratch::new();
    let spec = scratch.write("mine.toml", "\u{feff}[rules]\r\ns = '</script>\r\n");
    let own = json!({ "name": "mine.toml", "isOwn": true, "grammar": "[rules]\ns = '</script>\n", "input": "" });
    assert_eq!(Playground::patient(&[&spec]).menu()[0], own);
}

#[test]
fn places_count_as_a_browser_does() {
    let server = Playground::patient(&[]);
    let input = "𝄞é + 😀 +";
    let answer = server.analyze(&json!({ "grammar": SUM, "input": input }));
    let nodes = answer["tree"]["nodes"].as_array().unwrap();
    let in_field = |field: &str| text_at(input, &nodes.iter().find(|node| node["field"] == field).unwrap()["place"]);
    assert_eq!([in_field("left"), in_field("right")], ["𝄞é", "😀"]);
    assert_eq!(answer["inputProblems"][0]["place"], json!([9, 10]));

    let grammar = "\u{feff}# 😀\r\n[rules]\r\ns = \"'😀' unknown\"\r\n";
    let answer = server.analyze(&json!({ "grammar": grammar }));
    assert_eq!(text_at(grammar, &answer["grammarProblems"][0]["place"]), "unknown");
    assert!(answer["verdict"].is_null());
}

#[test]
fn a_half_typed_grammar_gets_the_errors_of_its_own_notation() {
    let server = Playground::patient(&[]);
    let grammars =
        [("S -> a 'b", true), ("rules = {rule} ;\nrule = 'a", true), ("[rules]\ns = \"", false), ("rules.s = ", false)];
    for (grammar, is_imported) in grammars {
        let answer = server.analyze(&json!({ "name": "calc.toml", "grammar": grammar }));
        assert_eq!(answer["isImported"], is_imported, "{grammar}");
        assert!(answer["grammarProblems"][0]["place"].is_array(), "{grammar}");
    }
}

#[test]
fn an_imported_grammar_has_its_conflicts_marked_in_its_own_text() {
    let grammar = "grammar G; // 😀\ns : 'i' s | 'i' s 'e' s | A ;\nA : [a-c]+ ;\n";
    let answer = Playground::patient(&[]).analyze(&json!({ "name": "G.g4", "grammar": grammar }));
    let conflict = &answer["grammarProblems"][0];
    assert_eq!(text_at(grammar, &conflict["place"]), "'i' s 'e' s");
    // They are edits to the spec that it becomes.
    assert_eq!(conflict["fixes"], json!([]));
    assert!(reports(&answer).contains("Download spec gives that"));
}

#[test]
fn a_conflict_leaves_the_table_and_the_player() {
    let server = Playground::patient(&[]);
    let answer = server.analyze(&json!({ "grammar": "S -> i S | i S e S | a", "input": "i a e a" }));
    assert!(answer["tree"].is_null() && answer["sections"]["conflicts"].is_string());
    assert!(answer["recording"]["end"]["text"].as_str().unwrap().ends_with("has a conflict"));

    // The real parser has none here, so there is a tree too.
    let answer = server.analyze(&json!({ "grammar": "E -> E + a | a", "input": "a + a $", "form": "as-written" }));
    assert!(answer["verdict"].as_str().unwrap().contains("Not LL(1) as written"));
    assert_eq!(answer["tree"]["nodes"].as_array().unwrap().len(), 5);
    assert_eq!(answer["inputProblems"], json!([]));
}

#[test]
fn failing_examples_and_warnings_are_each_told_once() {
    let server = Playground::patient(&[]);
    let grammar = format!("{SUM}spare = \"'x'\"\n[[examples]]\ntext = 'a +'");
    let reports = reports(&server.analyze(&json!({ "grammar": grammar })));
    assert_eq!([reports.matches("does not hold").count(), reports.matches("warning:").count()], [1, 1]);
}

#[test]
fn a_large_tree_and_many_errors_are_cut() {
    let server = Playground::patient(&[]);
    let input = format!("{}{}", "(a) (a) (a) (a) (a a a) ".repeat(60), "(a) ".repeat(13_000));
    let answer = server.analyze(&json!({ "grammar": "[rules]\ns = 'p*'\np = \"'(' 'a' ')'\"", "input": input }));
    assert_eq!(answer["tree"]["isCut"], true);
    assert_eq!(answer["inputProblems"][50]["report"], "note: 10 more are not listed");
}

#[test]
fn downloads_are_what_the_commands_print() {
    let (server, scratch) = (Playground::patient(&[]), Scratch::new());
    let rust = server.post("/rust", &json!({ "grammar": read("specs/sum.toml") })).is(200, "");
    assert_eq!(rust.body, run(&["generate", "specs/sum.toml"]).stdout);
    let text = "S -> a S b | ε";
    let spec = server.post("/spec", &json!({ "grammar": text })).is(200, "[rules]");
    assert_eq!(spec.body, run(&["import", &scratch.write("slide.txt", text)]).stdout);
    server.post("/rust", &json!({ "grammar": "S -> i S | i S e S | a" })).is(422, "conflict");
}
