//! What `sample` prints. `tests/sampler.rs` tests the sentences themselves.

use crate::{DANGLING_ELSE, EXPRESSION, Folder, text};

#[test]
fn the_seed_decides_the_sentences() {
    let folder = Folder::with(EXPRESSION);
    let sample = |seed| folder.run(&["sample", "spec.toml", "-n", "20", "--seed", seed]).stdout;
    assert_eq!(text(&sample("1")).lines().count(), 20);
    assert_eq!(sample("1"), sample("1"));
    assert_ne!(sample("1"), sample("2"));
}

#[test]
fn json_is_an_array_of_strings_from_the_entry_point() {
    let folder = Folder::with("grammar.start = ['a', 'b']\nrules.a = \"'x'\"\nrules.b = \"'y\\\\n'\"");
    let sample = |count| folder.run(&["sample", "spec.toml", "--json", "--start", "b", "-n", count]).stdout;
    assert_eq!(serde_json::from_slice::<Vec<String>>(&sample("2")).unwrap(), ["y\n", "y\n"]);
    assert_eq!(text(&sample("0")), "[]\n");
    assert_eq!(folder.run(&["sample", "spec.toml", "--start", "c"]).status.code(), Some(2));
}

#[test]
fn a_spec_with_no_sentence_prints_only_an_error() {
    let glued = "grammar.whitespace = false\ntokens.W = '[a-z]+'\nrules.s = 'W W'";
    for (spec, cause) in [(glued, "cannot make a sentence of `s`"), (DANGLING_ELSE, "conflict")] {
        let output = Folder::with(spec).run(&["sample", "spec.toml", "--json"]);
        assert_eq!((output.status.code(), text(&output.stdout)), (Some(1), ""));
        assert!(text(&output.stderr).contains(cause) && text(&output.stderr).contains("spec.toml:"));
    }
}
