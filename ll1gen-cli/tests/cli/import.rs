//! What `import` prints is a spec that the other commands take.

use crate::support::{Run, Scratch, read, run, run_with_input, stems};
use toml::de::{DeTable, DeValue};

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

/// One entry of a file in `data/import`.
struct Case<'a>(&'a DeValue<'a>);

impl Case<'_> {
    fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|value| value.get_ref().as_str().unwrap())
    }

    fn texts(&self, key: &str) -> Vec<&str> {
        let all = self.0.get(key).into_iter().flat_map(|value| value.get_ref().as_array().unwrap().iter());
        all.map(|value| value.get_ref().as_str().unwrap()).collect()
    }

    /// What is not as the case says.
    fn faults(&self) -> Vec<String> {
        let scratch = Scratch::new();
        let file = scratch.write(self.text("file").unwrap(), self.text("text").unwrap());
        let imported = run(&[&["import", &file], &self.texts("flags")[..]].concat());
        let said = imported.stderr.replace(&scratch.path(""), "");
        let mut faults = Vec::new();
        let is_refused = self.0.get("refused").is_some();
        let expected = [self.texts("says"), self.texts("refused")].concat();
        faults.extend(
            expected.iter().filter(|words| !said.contains(**words)).map(|words| format!("does not say {words:?}")),
        );
        let lacking = self.texts("prints").into_iter().filter(|words| !imported.stdout.contains(words));
        faults.extend(lacking.map(|words| format!("does not print {words:?}")));
        if self.0.get("quiet").is_some() && !said.is_empty() {
            faults.push("is not quiet".to_owned());
        }
        let asks = self.text("may_ask").is_some_and(|doubt| said.contains(doubt));
        match imported.status {
            0 if !is_refused => faults.extend(self.wrong_verdicts(&scratch.write("imported.toml", &imported.stdout))),
            1 if (is_refused || asks) && imported.stdout.is_empty() => {}
            status => faults.push(format!("exits with {status}")),
        }
        if !faults.is_empty() {
            faults.push(said + &imported.stdout);
        }
        faults
    }

    fn wrong_verdicts(&self, spec: &str) -> Vec<String> {
        let checked = run(&["check", spec]);
        if checked.status != 0 || self.0.get("quiet").is_some() && !checked.stderr.is_empty() {
            return vec![checked.stderr];
        }
        let parse = |text: &str| -> Run { run_with_input(&["parse", spec, "-", "--format", "sexp"], text) };
        let mut faults = Vec::new();
        for (key, status) in [("accepts", 0), ("rejects", 1)] {
            let wrong = self.texts(key).into_iter().filter(|text| parse(text).status != status);
            faults.extend(wrong.map(|text| format!("no longer {key} {text:?}")));
        }
        for (text, tree) in self.0.get("trees").into_iter().flat_map(|trees| trees.get_ref().as_table().unwrap()) {
            let actual = parse(text.get_ref()).stdout;
            faults.extend((Some(actual.trim()) != tree.get_ref().as_str()).then(|| format!("gives {actual}")));
        }
        faults
    }
}

#[test]
fn each_case_gives_its_verdicts_notes_or_refusal() {
    let (mut count, mut faults) = (0, String::new());
    for stem in stems("import", "toml") {
        let text = read(&format!("import/{stem}.toml")).replace("\r\n", "\n");
        let document = DeTable::parse(&text).unwrap().into_inner();
        for case in document.get("cases").unwrap().get_ref().as_array().unwrap().iter().map(|case| Case(case.get_ref()))
        {
            count += 1;
            case.faults()
                .iter()
                .for_each(|fault| faults += &format!("{stem}, {}: {fault}\n", case.text("file").unwrap()));
        }
    }
    assert!(count > 60 && faults.is_empty(), "{faults}");
}

#[test]
fn every_command_takes_a_grammar_and_shows_its_notes() {
    let scratch = Scratch::new();
    let file =
        scratch.write("Words.g4", "grammar Words;\nlist : WORD+ {done();} ;\nWORD : [a-z]+ ;\nWS : ' ' -> skip ;");
    let commands: [&[&str]; 7] = [
        &["check"],
        &["analyze"],
        &["generate"],
        &["sample"],
        &["report", "-o", "-"],
        &["parse", "--text", "a b"],
        &["trace", "--text", "a b"],
    ];
    for command in commands {
        run(&[&[command[0], &file], &command[1..]].concat()).exits(0).says("Words.g4:2:14: code was dropped");
    }
}

#[test]
fn diagnostics_point_into_the_file_as_it_was_written() {
    let scratch = Scratch::new();
    let conflict = scratch.write("if.y", "\u{feff}%%\r\n// é\r\ns : 'i' s\r\n  | 'i' s 'e' s\r\n  | 'x' ;\r\n");
    let said =
        run(&["check", &conflict]).exits(1).says("if.y:4:").says("4 |   | 'i' s 'e' s").says("ll1gen import").stderr;
    assert!(!said.contains("[rules]"), "{said}");
    let unused = scratch.write("Unused.g4", "grammar Unused;\ns : A ;\nA : 'a' ;\n\n  B : [b-c] ;\n");
    run(&["check", &unused]).exits(0).says("token `B` is never used").says("Unused.g4:5:3");
    let page = scratch.write("page.md", "# Loops\n\n```\nS -> a\nA -> A b\n```\n");
    run(&["check", &page]).exits(1).says("no input can finish `A`").says("page.md:5:1");
}

#[test]
fn a_spec_is_never_taken_for_another_notation() {
    for spec in ["# S -> a\n[ rules ] # all\ns = \"'a' 'b'\"", "rules.s = \"'a' 'b'\"", "rules = { s = \"'a' 'b'\" }"] {
        assert_eq!(run_with_input(&["parse", "-", "--text", "a b"], spec).exits(0).stderr, "");
    }
    run_with_input(&["check", "-"], "s = \"'a' t\"\nt = \"'b'\"").exits(1).says("unknown key `s`");
}

#[test]
fn long_chains_and_doubling_rules_are_taken_in_stride() {
    let chain = |rule: fn(usize, usize) -> String, length| (0..length).map(|at| rule(at, at + 1)).collect::<String>();
    let grammars = [
        ("abnf", chain(|a, b| format!("r{a} = \"(\" r{b} \")\"\n"), 1000) + "r1000 = DIGIT"),
        ("abnf", chain(|a, b| format!("r{a} = [r{b} r{b}]\n"), 60) + "r60 = *DIGIT"),
        ("bnf", chain(|a, b| format!("r{a} ::= r{b} | r{b}\n"), 60) + "r60 ::= [0-9]"),
        ("antlr", "s : R0 ;".to_owned() + &chain(|a, b| format!("R{a} : R{b}? R{b}? ;\n"), 30) + "R30 : 'x' ;"),
    ];
    for (notation, text) in grammars {
        run_with_input(&["import", "-", "--from", notation], text).exits(0).prints("[rules]");
    }
    for (notation, head) in [("abnf", "s = "), ("antlr", "s : "), ("pest", "s = { ")] {
        run_with_input(&["import", "-", "--from", notation], head.to_owned() + &"(".repeat(10_000))
            .exits(1)
            .says("nests");
    }
}
