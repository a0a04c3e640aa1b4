//! `trace`: its layout, long input, grammars with conflicts, and agreement with the real parser.

use crate::support::{
    DECISIONS, PAIRS, SUM, Scratch, TEXTBOOK, assert_snapshots, data, read, run, run_with_input, stems,
};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::disk::Disk;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::runtime::language::Start;
use ll1gen_cli::method::input::Input;
use ll1gen_cli::method::trace::{Action, Machine};
use ll1gen_cli::method::{Form, Method};
use ll1gen_cli::sample::Sampler;

#[test]
fn shows_moves_and_the_leftmost_derivation() {
    let expression = format!("{TEXTBOOK}/expression.toml");
    let screens = [
        ("trace-accepted", run(&["trace", &expression, "--text", "id + id * id"]).exits(0)),
        ("trace-rejected", run(&["trace", &expression, "--text", "(id id"]).exits(1).says("<text>:1:5")),
        ("trace-decisions", run(&["trace", DECISIONS, "--text", "if -a + let else b"]).exits(0)),
    ];
    assert_snapshots(screens.map(|(name, run)| (format!("screens/{name}.txt"), run.stdout)));
}

/// A grammar as the trace sees it, and as the real parser does.
struct Both {
    method: Method,
    interpreter: Interpreter,
}

impl Both {
    fn of(path: &str) -> Self {
        let (spec, diagnostics) =
            (ll1gen::spec::load(&read(path), path, &data().join(path), &Disk), &mut Diagnostics::default());
        let method = Method::read(&spec, Form::Rewritten, diagnostics).unwrap();
        Both { method, interpreter: Interpreter::new(ll1gen::pipeline::compile(&spec, diagnostics).unwrap()) }
    }

    /// Returns the offset of the error, if both find one.
    fn agree_on(&self, text: &str) -> Option<usize> {
        let input = Input::parsed(&self.interpreter, text, Options::new());
        let is_accepted = Machine::new(&self.method, &input, 0).last() == Some(Action::Accept);
        assert_eq!(is_accepted, input.error.is_none(), "{text}");
        input.error.map(|error| error.span().start)
    }
}

/// Grows every prefix that can still become a sentence by each word in turn.
#[test]
fn agrees_with_the_parser_on_every_short_input() {
    let both = Both::of(DECISIONS);
    let words = ["let", "if", "else", "x", ":", "!", "-", "+", "<", "(", ")", "@"];
    let (mut prefixes, mut verdicts) = (vec![String::new()], [0, 0]);
    for _ in 0..6 {
        prefixes = prefixes.iter().flat_map(|prefix| words.map(|word| format!("{prefix} {word}"))).collect();
        prefixes.retain(|text| {
            let error = both.agree_on(text);
            verdicts[usize::from(error.is_none())] += 1;
            error.is_none_or(|offset| offset == text.len())
        });
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

const SHIPPED: &str = "../../../grammars";

#[test]
fn agrees_with_the_parser_on_sentences_with_a_token_cut_out() {
    agree_on_sentences(["calc", "json", "lua"].map(String::from).into());
}

#[test]
#[ignore = "slow in a debug build"]
fn agrees_with_the_parser_on_sentences_of_all_shipped_grammars() {
    agree_on_sentences(stems(SHIPPED, "toml"));
}

fn agree_on_sentences(grammars: Vec<String>) {
    for name in grammars {
        let both = Both::of(&format!("{SHIPPED}/{name}.toml"));
        let (mut sampler, mut rejected) = (Sampler::new(&both.interpreter, 1), 0);
        for round in 0..20 {
            let sentence = sampler.sentence(Start::from_index(0)).unwrap();
            assert_eq!(both.agree_on(&sentence), None);
            let lexemes: Vec<_> = both.interpreter.tokenize(&sentence).collect();
            if let Some(cut) = lexemes.get(round * 7 % lexemes.len().max(1)).map(|lexeme| lexeme.span()) {
                rejected += both.agree_on(&[&sentence[..cut.start], &sentence[cut.end..]].concat()).iter().count();
            }
        }
        assert!(rejected > 2, "{name}");
    }
}

#[test]
fn an_operator_that_does_not_chain_is_an_error() {
    let trace = run(&["trace", DECISIONS, "--json", "--text", "a < b < c"]).exits(1).says("<text>:1:7").json();
    assert_eq!(trace["reason"], "'<' does not chain");
}

#[test]
fn keeps_to_the_depth_limit_and_the_entry_point() {
    let text = "a = (b = (c = (d = <x>)))";
    run(&["trace", PAIRS, "--start", "pair", "--text", text]).exits(0).prints("accept");
    run(&["trace", PAIRS, "--start", "pair", "--max-depth", "2", "--text", text]).exits(1).prints("too deeply");
}

#[test]
fn goes_as_far_as_a_conflict() {
    let spec = format!("{TEXTBOOK}/dangling-else.toml");
    let stopped = run(&["trace", &spec, "--json", "--text", "ibtaea"]).exits(1).says("<text>:1:5").json();
    assert_eq!(stopped["reason"], "cell [S', 'e'] has a conflict");
    let past_it = run(&["trace", &spec, "--json", "--text", "ibta"]).exits(1).says("FIRST/FOLLOW").json();
    assert_eq!(past_it["accepted"], true);
}

#[test]
fn stops_at_left_recursion_that_the_table_chooses() {
    let scratch = Scratch::new();
    let spec = scratch.write("left.toml", "[rules]\ns = { body = \"s 'x' | ε\", greedy = true }");
    run(&["trace", &spec, "--as-written", "--text", "x"]).exits(1).says("s is left-recursive");
}

#[test]
fn long_input_is_shortened() {
    let text = vec!["1"; 2000].join("+");
    let screen = run_with_input(&["trace", SUM], &text).exits(0).prints("left out").prints("accept").stdout;
    assert!(screen.lines().count() < 500 && screen.lines().all(|line| line.chars().count() <= 120));
    assert!(run_with_input(&["trace", SUM, "--all"], &text).exits(0).stdout.lines().count() > 8000);

    let trace = run_with_input(&["trace", SUM, "--json"], &text).exits(0).json();
    let first = &trace["moves"][0];
    assert_eq!(first["input"].as_array().unwrap().len() as u64 + first["input_omitted"].as_u64().unwrap(), 4000);
    assert_eq!(trace["moves"].as_array().unwrap().len(), 6001);
}
