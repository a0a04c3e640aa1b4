//! `generate`: where its output goes, and what it leaves alone.

use crate::support::{PAIRS, Run, SUM, Scratch, command, read, run};
use std::fs;

#[test]
fn prints_what_it_would_write() {
    let scratch = Scratch::new();
    let file = scratch.path("pairs.rs");
    assert_eq!(run(&["generate", PAIRS, "-o", &file]).exits(0).stdout, "");
    assert_eq!(run(&["generate", PAIRS]).exits(0).prints("pub fn parse").stdout, read(&file));
}

#[test]
fn backend_picks_the_parsers() {
    for (backend, expected) in [("both", [true, true]), ("rd", [true, false]), ("table", [false, true])] {
        let source = run(&["generate", SUM, "--backend", backend]).exits(0).stdout;
        assert_eq!(["\npub mod rd ", "\npub mod table "].map(|module| source.contains(module)), expected);
    }
}

#[test]
fn check_compares_and_writes_nothing() {
    let scratch = Scratch::new();
    let file = scratch.path("sum.rs");
    let check = || run(&["generate", SUM, "-o", &file, "--check"]);
    check().exits(1).says("does not exist");
    assert!(!fs::exists(&file).unwrap());

    scratch.write("sum.rs", "// stale");
    check().exits(1).says("is not what the spec generates");
    assert_eq!(read(&file), "// stale");

    run(&["generate", SUM, "-o", &file]).exits(0);
    check().exits(0);
    scratch.write("sum.rs", read(&file).replace('\n', "\r\n"));
    check().exits(0);
    run(&["generate", SUM, "--check"]).exits(2).says("--output");
}

#[test]
fn a_bad_spec_leaves_the_old_output() {
    let scratch = Scratch::new();
    let file = scratch.write("old.rs", "// old");
    run(&["generate", "refused/typo.toml", "-o", &file]).exits(1);
    assert_eq!(read(&file), "// old");
}

#[test]
fn never_overwrites_a_spec() {
    let scratch = Scratch::new();
    let (spec, other) = (scratch.write("sum.spec", read(SUM)), scratch.write("other.toml", read(SUM)));
    run(&["generate", &spec, "-o", &scratch.path("./sum.spec")]).exits(2).says("reads it");
    run(&["generate", &spec, "-o", &other]).exits(2).says("name of a spec");
    assert_eq!([read(&spec), read(&other)], [read(SUM), read(SUM)]);
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let scratch = Scratch::new();
    run(&["generate", SUM, "-o", &scratch.path("absent/sum.rs")]).exits(2).says("cannot write").says("sum.rs");
}

#[test]
#[cfg(unix)]
fn writes_through_a_redirection_and_a_dangling_link() {
    let scratch = Scratch::new();
    let log = scratch.write("log", "kept\n");
    let appending = fs::File::options().append(true).open(&log).unwrap();
    assert!(command(&["generate", SUM, "-o", "/dev/stdout"]).stdout(appending).status().unwrap().success());
    assert!(read(&log).starts_with("kept\n") && read(&log).contains("pub fn parse"));

    std::os::unix::fs::symlink("target.rs", scratch.path("link.rs")).unwrap();
    run(&["generate", SUM, "-o", &scratch.path("link.rs")]).exits(0);
    assert!(fs::symlink_metadata(scratch.path("link.rs")).unwrap().is_symlink());
    assert!(read(&scratch.path("target.rs")).contains("pub fn parse"));
}

#[test]
fn the_number_of_jobs_changes_nothing() {
    let with_jobs = |jobs| Run::of(command(&["generate", PAIRS]).env("NUM_JOBS", jobs), b"").exits(0).stdout;
    assert!(with_jobs("1") == with_jobs("8"));
}

#[test]
fn only_serde_asks_for_a_crate() {
    assert!(!run(&["generate", SUM]).exits(0).stdout.contains("serde"));
    run(&["generate", SUM, "--serde"]).exits(0).prints("extern crate serde");
}

#[test]
fn quiet_parsing_shows_no_warnings_and_no_false_note_on_line_ends() {
    assert_eq!(run(&["parse", "specs/unused.toml", "--quiet", "--text", "?"]).stderr.matches("warning").count(), 0);
    let scratch = Scratch::new();
    let spec = |end: &str| format!("grammar.whitespace = false\ntokens.END = '{end}'\nrules.s = \"('a' END)*\"");
    run(&["parse", &scratch.write("lf.toml", spec(r"\n")), "--text", "a\r\n"]).exits(1).says("CRLF");
    let run = run(&["parse", &scratch.write("crlf.toml", spec(r"\r?\n")), "--text", "a\r\n\r\n"]).exits(1);
    assert!(!run.stderr.contains("CRLF"), "{}", run.stderr);
}
