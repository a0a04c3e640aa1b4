//! The sampler on the grammars that ship, and on specs where a careless one goes wrong.

use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::runtime::language::Start;
use ll1gen::sources::Sources;
use ll1gen_cli::sample::Sampler;
use std::path::Path;

fn compile(spec: &str) -> Interpreter {
    compile_at(spec, Path::new("spec"))
}

fn compile_at(spec: &str, path: &Path) -> Interpreter {
    let mut diagnostics = Diagnostics::default();
    let sources = ll1gen::spec::load(spec, "spec", path, &ll1gen::disk::Disk);
    let compiled = ll1gen::pipeline::compile(&sources, &mut diagnostics);
    Interpreter::new(compiled.unwrap_or_else(|_| panic!("{}", diagnostics.render(&sources, false))))
}

/// `count` sentences, each checked to parse, and the productions that they leave out.
fn sample(interpreter: &Interpreter, count: usize) -> (Vec<String>, Vec<String>) {
    let mut sampler = Sampler::new(interpreter, 1);
    let sentences = (0..count).map(|index| {
        let start = Start::from_index(index % interpreter.grammar().starts.len());
        let sentence = sampler.sentence(start).unwrap();
        assert_eq!(interpreter.validate(&sentence, Options::new().start(start)), Ok(()), "{sentence:?}");
        sentence
    });
    (sentences.collect(), sampler.unreached())
}

/// Sentences that between them use every production.
fn covering(spec: &str) -> Vec<String> {
    let (sentences, unreached) = sample(&compile(spec), 200);
    assert_eq!(unreached, [""; 0]);
    sentences
}

fn refusal(spec: &str) -> String {
    let error = Sampler::new(&compile(spec), 1).sentence(Start::from_index(0)).unwrap_err();
    let mut diagnostics = Diagnostics::default();
    diagnostics.push(*error);
    diagnostics.render(&Sources::of(spec, "spec"), false)
}

#[test]
fn reaches_every_production_of_the_shipped_grammars() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let specs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
    assert!(specs.len() >= 2);
    for path in specs {
        let (sentences, unreached) = sample(&compile_at(&std::fs::read_to_string(&path).unwrap(), &path), 600);
        // A try or a condition can rule out a production of a restricted copy.
        let is_plain = !["go", "javascript", "python313"].iter().any(|name| path.file_stem().unwrap() == *name);
        assert!(unreached.len() <= if is_plain { 0 } else { 20 }, "{}: {unreached:#?}", path.display());
        assert!(sentences.iter().all(|sentence| sentence.len() < 2000), "{}", path.display());
    }
}

#[test]
fn heads_for_a_production_that_chance_would_miss() {
    let rules: String = (0..80).map(|n| format!("r{n} = \"'a' | 'b' | 'c' r{}\"\n", n + 1)).collect();
    let (sentences, unreached) = sample(&compile(&format!("[rules]\n{rules}r80 = \"'deep'\"")), 200);
    assert_eq!(unreached, [""; 0]);
    assert!(sentences.contains(&("c ".repeat(80) + "deep")));
}

#[test]
fn never_chains_nonassoc_operators() {
    let sentences = covering("[rules]\ne = [{ left = \"e '+' e\" }, { nonassoc = \"e ('<' | '>') e\" }, \"'x'\"]");
    assert!(sentences.iter().all(|sentence| sentence.matches(['<', '>']).count() <= 1));
}

#[test]
fn names_the_production_that_greedy_rules_out() {
    let spec = "[rules]\ns = \"a t\"\na = { body = \"'x' 'y' | ε\", greedy = true }\nt = \"'x' 'y' 'z'\"";
    let (sentences, unreached) = sample(&compile(spec), 20);
    assert!(sentences.iter().all(|sentence| sentence == "x y x y z"), "{sentences:?}");
    assert_eq!(unreached, ["a -> ε"]);
}

#[test]
fn uses_a_soft_keyword_as_a_name_only_where_it_is_one() {
    let sentences = covering(
        r#"tokens.NAME = { regex = '[a-z]+', soft = ["let"] }
        rules.s = "'let' NAME '=' NAME | NAME '!'""#,
    );
    assert!(sentences.iter().any(|sentence| sentence.starts_with("let let =")));
    assert!(!sentences.contains(&"let !".to_owned()));
}

#[test]
fn parts_tokens_with_what_the_grammar_skips() {
    let words = "grammar.whitespace = false\ntokens.WORD = '[a-z]+'\nrules.s = 'WORD WORD'\n";
    let sentences = covering(&format!("{words}tokens.GAP = {{ literal = '~', skip = true }}"));
    assert!(sentences.iter().all(|sentence| sentence.split('~').count() == 2));
    assert!(refusal(words).contains("no text was found that lexes as `WORD`"));

    let sentences = covering("tokens.NOTE = '#.*'\nrules.s = \"NOTE 'x'\"");
    assert!(sentences.iter().all(|sentence| sentence.ends_with("\nx")));
}

#[test]
fn spells_fences_escapes_and_nesting() {
    let sentences = covering(
        r#"rules.s = "(LONG | STRING | GROUP)+"
        [tokens]
        LONG = { open = "[{}[", close = "]{}]", fence = "=*" }
        STRING = { open = '"', close = '"', escape = '\' }
        GROUP = { open = "(*", close = "*)", nested = true }"#,
    );
    for part in ["[[", "]==]", "\\\"", "(*(*"] {
        assert!(sentences.iter().any(|sentence| sentence.contains(part)), "{part}");
    }
    assert!(sentences.iter().any(|sentence| !sentence.is_ascii()));
}

#[test]
fn varies_case_only_where_it_is_ignored() {
    assert!(covering("rules.s = \"'select'\"").iter().all(|sentence| sentence == "select"));
    let sentences = covering("grammar.ignore_case = true\nrules.s = \"'select'\"");
    assert!(sentences.iter().any(|sentence| sentence.contains('E')));
}

#[test]
fn follows_modes() {
    let sentences = covering(
        r#"modes.string = { whitespace = false }
        [tokens]
        NAME = '[a-z]+'
        OPEN = { literal = "<", push = "string" }
        CLOSE = { literal = ">", mode = "string", pop = true }
        TEXT = { regex = '[^>{]+', mode = "string" }
        HOLE = { literal = "{", mode = "string", push = "main" }
        FILLED = { literal = "}", pop = true }
        [rules]
        value = "NAME | OPEN (TEXT | HOLE value FILLED)* CLOSE""#,
    );
    assert!(sentences.iter().any(|sentence| sentence.contains("{ <")));
}

#[test]
fn indents_blocks() {
    let sentences = covering(
        r#"indentation = { newline = "NL", indent = "IN", dedent = "OUT", brackets = [["(", ")"]] }
        [rules]
        file = "statement*"
        statement = "'x' ('(' ')')? NL | 'if' NL IN statement+ OUT""#,
    );
    assert!(sentences.iter().any(|sentence| sentence.contains("if\n    if\n        x")));
}

#[test]
fn says_why_no_sentence_can_be_made() {
    let shadowed = refusal("tokens.ALL = '[a-z]+'\ntokens.SOME = '[a-c]+'\nrules.s = 'ALL* SOME'");
    assert!(shadowed.contains("cannot make a sentence of `s`") && shadowed.contains("`SOME`"), "{shadowed}");

    let starved =
        refusal("rules.s = \"list t\"\nrules.t = \"'x' 'y'\"\nrules.list = { body = \"('x' 'y')*\", greedy = true }");
    assert!(starved.contains("`greedy`"), "{starved}");

    let doubling: String = (0..14).map(|n| format!("r{n} = \"r{0} r{0}\"\n", n + 1)).collect();
    let huge = refusal(&format!("[rules]\n{doubling}r14 = \"'x'\""));
    assert!(huge.contains("its shortest has over 10000 tokens"), "{huge}");
}
