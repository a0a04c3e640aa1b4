//! What `sample` prints. `tests/sampler.rs` tests the sentences themselves.

use crate::support::{SUM, Scratch, run};
use serde_json::json;

#[test]
fn the_seed_decides_the_sentences() {
    let sample = |seed| run(&["sample", SUM, "-n", "20", "--seed", seed]).exits(0).stdout;
    assert_eq!(sample("1").lines().count(), 20);
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn json_is_an_array_of_strings_from_the_entry_point() {
    let scratch = Scratch::new();
    let spec = scratch.write("spec.toml", "grammar.start = ['a', 'b']\nrules.a = \"'x'\"\nrules.b = \"'y\\\\n'\"");
    let sample = |count| run(&["sample", &spec, "--json", "--start", "b", "-n", count]).exits(0).json();
    assert_eq!(sample("2"), json!(["y\n", "y\n"]));
    assert_eq!(sample("0"), json!([]));
    run(&["sample", &spec, "--start", "c"]).exits(2).says("not an entry point");
}

#[test]
fn a_spec_with_no_sentence_prints_only_an_error() {
    let scratch = Scratch::new();
    let glued = scratch.write("glued.toml", "grammar.whitespace = false\ntokens.W = '[a-z]+'\nrules.s = 'W W'");
    for (spec, cause) in [(&*glued, "cannot make a sentence of `s`"), ("refused/dangling-else.toml", "conflict")] {
        assert_eq!(run(&["sample", spec, "--json"]).exits(1).says(cause).says(".toml:").stdout, "");
    }
}
