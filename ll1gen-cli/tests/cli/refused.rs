//! Each spec in `data/refused` is refused with the diagnostics in the `.stderr` file beside it.
//!
//! Its comments say what must hold however the wording changes: `# mentions:` lists words of the
//! report, and `# points at:` gives the text at the first diagnostic's line and column.

use crate::support::{Scratch, assert_snapshots, read, run, run_with_input, stems};

fn specs() -> Vec<String> {
    let names = stems("refused", "toml");
    assert!(names.len() >= 12);
    names.iter().map(|name| format!("refused/{name}.toml")).collect()
}

fn comment<'a>(spec: &'a str, key: &str) -> Option<&'a str> {
    spec.lines().find_map(|line| line.strip_prefix(key))
}

/// The line and the column of the first diagnostic.
fn place(report: &str) -> (usize, usize) {
    let location = report.lines().find(|line| line.trim_start().starts_with("--> ")).unwrap();
    let mut numbers = location.rsplit(':').map(|number| number.parse().unwrap());
    let column = numbers.next().unwrap();
    (numbers.next().unwrap(), column)
}

#[test]
fn reports_name_the_cause_and_the_place() {
    let mut snapshots = Vec::new();
    for path in specs() {
        let (spec, run) = (read(&path), run(&["check", &path]).exits(1));
        assert_eq!(run.stdout, "");
        let words: Vec<String> = serde_json::from_str(comment(&spec, "# mentions: ").unwrap()).unwrap();
        for word in words {
            assert!(run.stderr.contains(&word), "no {word:?} in:\n{}", run.stderr);
        }
        let (line, column) = place(&run.stderr);
        let there: String = spec.lines().nth(line - 1).unwrap().chars().skip(column - 1).collect();
        if let Some(text) = comment(&spec, "# points at: ") {
            assert!(there.starts_with(text), "{path} points at {there:?}");
        }
        snapshots.push((path.replace(".toml", ".stderr"), run.stderr));
    }
    assert_snapshots(snapshots);
}

#[test]
fn nothing_is_generated() {
    let scratch = Scratch::new();
    for path in specs() {
        let run = run(&["generate", &path, "-o", &scratch.path("parser.rs")]).exits(1).says(&format!("--> {path}:"));
        assert_eq!(run.stdout, "");
    }
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 0);
}

#[test]
fn places_are_the_same_with_a_byte_order_mark_and_crlf() {
    for path in specs().iter().filter(|path| path.contains("place-in-")) {
        let saved_on_windows = format!("\u{feff}{}", read(path).replace('\n', "\r\n"));
        let report = run_with_input(&["check", "-"], saved_on_windows).exits(1).stderr;
        assert_eq!(report.replace("<stdin>", path), run(&["check", path]).stderr);
    }
}

#[test]
fn what_is_unused_is_only_a_warning() {
    let run = run(&["check", "specs/unused.toml"]).exits(0).says("`SPARE`").says("`orphan`").prints("ok");
    assert_snapshots([("specs/unused.stderr".to_owned(), run.stderr)]);
}

#[test]
fn an_example_that_does_not_hold_fails_the_check() {
    let scratch = Scratch::new();
    let spec = "[rules]\ns = \"'a' 'b'\"\n[[examples]]\ntext = 'a b'\n[[examples]]\ntext = 'a a'\n";
    let spec = scratch.write("examples.toml", spec);
    run(&["check", &spec]).exits(1).says("examples.toml:6:11").says("1 of 2 examples failed");
}
