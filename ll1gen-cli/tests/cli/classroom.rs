//! What a student needs: the book's rewriting, reasons, panic mode, and the grammar as it is written.

use crate::support::{DECISIONS, Run, Scratch, TEXTBOOK, run, run_with_input, stems};
use serde_json::{Value, json};

fn analyze(grammar: &str, flags: &[&str]) -> Run {
    run_with_input(&[&["analyze", "-", "--json"], flags].concat(), grammar)
}

fn expression() -> String {
    format!("{TEXTBOOK}/expression.toml")
}

fn recovery(spec: &str, text: &str) -> Vec<String> {
    let trace = run(&["trace", spec, "--recover", "--json", "--text", text]).exits(1).json();
    let moves = trace["moves"].as_array().unwrap();
    assert_eq!((&moves[moves.len() - 1]["action"], &trace["accepted"]), (&json!("accept"), &json!(false)));
    let repairs = moves.iter().filter(|it| it["action"] == "skip" || it["action"] == "pop");
    repairs.map(|it| it["detail"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_substitution_is_a_step_and_the_result_is_the_books() {
    let analysis = analyze("S -> A a | b\nA -> A c | S d | ε", &["--classroom"]).exits(1).json();
    let substituted = "A -> A 'c' | A 'a' 'd' | 'b' 'd' | ε";
    let steps = json!([
        { "title": "Substitute S in A", "before": ["A -> A 'c' | S 'd' | ε"], "after": [substituted] },
        {
            "title": "Remove the direct left recursion of A",
            "before": [substituted],
            "after": ["A -> 'b' 'd' A' | A'", "A' -> 'c' A' | 'a' 'd' A' | ε"],
        },
    ]);
    assert_eq!(analysis["steps"], steps);
}

#[test]
fn factoring_takes_the_longest_prefix_first_and_stays_within_a_rule() {
    let analysis = analyze("S -> a b c | a b d | a f", &["--classroom"]).exits(0).json();
    let titles: Vec<&Value> = analysis["steps"].as_array().unwrap().iter().map(|step| &step["title"]).collect();
    assert_eq!(titles, ["Factor 'a' 'b' out of S", "Factor 'a' out of S"]);
    let across = "S -> A | B\nA -> x y\nB -> x z";
    assert_eq!(analyze(across, &["--classroom"]).exits(1).says("rewrites further").json()["steps"], json!([]));
    analyze(across, &[]).exits(0);
}

#[test]
fn a_new_name_is_never_one_that_is_taken() {
    let analysis = analyze("A -> A a | A'\nA' -> b", &["--classroom"]).exits(0).json();
    assert_eq!(analysis["steps"][0]["after"], json!(["A -> A' A''", "A'' -> 'a' A'' | ε"]));
}

#[test]
fn the_books_rewriting_can_be_traced() {
    let spec = format!("{TEXTBOOK}/expression-left-recursive.toml");
    run(&["trace", &spec, "--classroom", "--text", "id + id * id"]).exits(0).prints("E' -> '+' T E'");
    run(&["report", &spec, "--classroom", "-o", "-"]).exits(0).prints("Remove the direct left recursion of E");
}

#[test]
fn a_reason_names_its_production() {
    let reason = "`)` is in FOLLOW(T) because of `E -> T E'`: `E'` can be empty, and `)` is in FOLLOW(E)";
    run(&["analyze", &expression(), "--why"]).exits(0).prints(reason);
    assert_eq!(run(&["analyze", &expression(), "--why", "--json"]).json()["reasons"]["follow"]["T"]["')'"], reason);
    run(&["report", &expression(), "-o", "-"]).exits(0).prints("is in FOLLOW(T) because of");
}

#[test]
fn every_member_of_every_set_has_a_reason() {
    let textbook = stems(TEXTBOOK, "toml").into_iter().map(|name| format!("{TEXTBOOK}/{name}.toml"));
    for spec in textbook.chain([DECISIONS.to_owned(), "../../../grammars/lua.toml".to_owned()]) {
        for form in [&[][..], &["--as-written"]] {
            let analysis = run(&[&["analyze", &spec, "--why", "--json"], form].concat()).json();
            for (set, (name, members)) in ["first", "follow"]
                .into_iter()
                .flat_map(|set| analysis[set].as_object().unwrap().iter().map(move |row| (set, row)))
            {
                let mut members: Vec<&str> =
                    members.as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
                members.sort_unstable();
                let explained: Vec<&String> = analysis["reasons"][set][name].as_object().unwrap().keys().collect();
                assert_eq!(explained, members, "{set} of {name} in {spec}");
            }
        }
    }
}

#[test]
fn panic_mode_skips_and_pops_as_the_book_does() {
    let spec = expression();
    assert_eq!(recovery(&spec, "+ id * + id"), ["skip '+': cell [E, '+'] is empty", "pop F: cell [F, '+'] is synch"]);
    assert_eq!(recovery(&spec, "( id"), ["pop ')': ')' does not match $"]);
    assert_eq!(recovery(&spec, ") id"), ["skip ')': cell [E, ')'] is synch, but nothing would be left to parse"]);
    assert_eq!(recovery(&spec, ""), ["pop E: cell [E, $] is synch"]);
    run(&["trace", &spec, "--recover", "--text", "id"]).exits(0);
    run(&["report", &spec, "--recover", "--text", "+ id * + id", "-o", "-"]).exits(1).prints("pop F").prints("skip");
}

#[test]
fn panic_mode_reaches_the_end_past_operators_conditions_and_tries() {
    let scratch = Scratch::new();
    let rules =
        "[rules]\ns = \"item*\"\nitem = \"@try('(' 'a' ')' '=') 'a' | '(' 'a' ')' | 'b' @touching 'c' (';' | $)\"";
    assert!(!recovery(&scratch.write("mixed.toml", rules), "( a = b c ? ) b").is_empty());
    assert!(!recovery(DECISIONS, "if a < b < c ) ( + else").is_empty());
}

#[test]
fn synch_cells_are_the_empty_ones_under_follow() {
    let synch =
        json!({ "E": ["')'", "$"], "E'": [], "T": ["'+'", "')'", "$"], "T'": [], "F": ["'+'", "'*'", "')'", "$"] });
    assert_eq!(run(&["analyze", &expression(), "--synch", "--json"]).exits(0).json()["synch"], synch);
    assert_eq!(run(&["analyze", &expression(), "--synch"]).stdout.matches("synch").count(), 9);
    assert!(!run(&["analyze", &expression()]).stdout.contains("synch"));
}

#[test]
fn as_written_keeps_useless_rules_with_a_warning() {
    let run = analyze("S -> a | U\nU -> U u\nZ -> z", &["--as-written"]).exits(0);
    let analysis = run.says("warning: no input can finish `U`").says("warning: rule `Z` is never used").json();
    assert_eq!((&analysis["first"]["U"], &analysis["first"]["Z"]), (&json!([]), &json!(["'z'"])));
}

#[test]
fn as_written_names_each_conflict_with_an_example() {
    let run = analyze("S -> a B | a B b\nB -> b | ε", &["--as-written"]).exits(1);
    run.says("FIRST/FIRST conflict in `S`").says("FIRST/FOLLOW conflict in `B`").says("'a' • 'b' 'b'");
}

#[test]
fn a_cell_that_lookahead_decides_shows_the_sequences() {
    let spec = "[rules]\ns = \"a 'x'\"\na = { body = \"'x' 'y' | ε\", lookahead = 2 }";
    assert_eq!(
        analyze(spec, &[]).json()["ways"]["a"]["'x'"],
        json!({ "a -> 'x' 'y'": ["'x' 'y'"], "a -> ε": ["'x' $"] })
    );
    run_with_input(&["analyze", "-"], spec).exits(0).prints("on 'x' 'y'").prints("on 'x' $");
}

#[test]
fn a_final_dollar_is_the_end_of_input_unless_it_is_a_token() {
    let moves = |spec: &str, text| run(&["trace", spec, "--json", "--text", text]).exits(0).json()["moves"].clone();
    for text in ["id + id $", "id + id$\n"] {
        assert_eq!(moves(&expression(), text), moves(&expression(), "id + id"));
    }
    run(&["trace", &expression(), "--text", "id $ + id"]).exits(1);
    let scratch = Scratch::new();
    let price = scratch.write("price.toml", "[rules]\ns = \"'1' '$'\"");
    assert_eq!(moves(&price, "1$")[0]["input"], json!(["'1'", "'$'", "$"]));
}
