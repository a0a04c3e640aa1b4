//! What `import` prints is a spec that the other commands take.

use crate::support::{Scratch, run, run_with_input};

#[test]
fn imported_grammars_pass_check_and_parse_their_language() {
    let grammars = [
        ("E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id", "id + (id * id)", "id +"),
        ("E → T E'\nE' → + T E' | ε\nT → id", "id + id", "id id"),
        ("S -> aSb | ε", "aabb", "aab"),
        ("<list> ::= <item> | <item> \",\" <list>\n<item> ::= \"x\"\n   | \"(\" <list> \")\"", "x,(x,x)", "x,"),
        ("number = [ \"-\" ], digit, { digit } ;\ndigit = \"0\" | \"1\" ;", "-101", "-"),
        ("\u{feff}s : 'a' s\r\n  | '\\\\' '\"'\r\n  ;\r\n", "aa\\\"", "a"),
    ];
    for (grammar, good, bad) in grammars {
        let scratch = Scratch::new();
        let spec = scratch.write("imported.toml", run_with_input(&["import", "-"], grammar).exits(0).stdout);
        assert_eq!(run(&["check", &spec]).exits(0).stderr, "", "{grammar}");
        run(&["parse", &spec, "--text", good]).exits(0);
        run(&["parse", &spec, "--text", bad]).exits(1);
    }
}

#[test]
fn a_reading_that_was_chosen_is_noted() {
    run_with_input(&["import", "-"], "S -> aSb | ε").exits(0).says("note: ").says("letter");
}

#[test]
fn what_is_ambiguous_gets_a_message_and_no_spec() {
    let run = run_with_input(&["import", "-"], "T -> 'id'\nE -> E + T | T").exits(1).says("<stdin>:2:8").says("help: ");
    assert_eq!(run.stdout, "");
}
