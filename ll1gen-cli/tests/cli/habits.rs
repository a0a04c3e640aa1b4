//! What all commands share: exit statuses, help, many files, colour and pipes.

use crate::support::{PAIRS, Run, SUM, Scratch, command, read, run, run_with_input};
use std::io::Write;

#[test]
fn exit_statuses() {
    run(&["parse", PAIRS, "--text", "()"]).exits(0);
    run(&["parse", PAIRS, "--text", "-("]).exits(1).says("<text>:1:1");
    run(&["parse", "refused/typo.toml", "--text", "[1]"]).exits(1).says("valeu");
    run(&["parse", "absent.toml", "--text", "()"]).exits(2).says("cannot read absent.toml");
    run(&["parse", PAIRS, "absent.txt"]).exits(2).says("cannot read absent.txt");
    run(&["parse", PAIRS, "specs"]).exits(2).says("cannot read specs");
    run(&["parse", PAIRS, "--format", "xml"]).exits(2).says("sexp");
    run(&["parse", PAIRS, "absent.txt", "--text", "()"]).exits(2);
    run(&["trace", "refused/dangling-else.toml", "absent.txt"]).exits(2);
    run_with_input(&["parse", "-"], read(SUM)).exits(2).says("read already");
    run(&[]).exits(2).says("Usage");
}

#[test]
fn common_slips_get_a_hint() {
    run(&["trace", SUM, "1 + 1"]).exits(2).says("`--text`");
    let scratch = Scratch::new();
    let bnf = scratch.write("slides.toml", "S -> a S | b");
    run(&["check", &bnf]).exits(1).says("ll1gen import");
    run(&["analyze", &bnf]).exits(1).says("ll1gen import");
}

#[test]
fn start_must_be_an_entry_point() {
    run(&["parse", PAIRS, "--start", "pear", "--text", "a=<>"]).exits(2).says("`list` and `pair`");
    run(&["parse", "specs/unused.toml", "--start", "orphan", "--text", "!a"]).exits(2).says("under `[grammar]`");
}

#[test]
fn max_depth_moves_the_limit_both_ways() {
    let nested = |depth: usize| format!("{}(){}", "(a=".repeat(depth), ")".repeat(depth));
    run_with_input(&["parse", PAIRS, "--quiet", "--max-depth", "4"], nested(10)).exits(1).says("too deeply");
    run_with_input(&["parse", PAIRS, "--quiet"], nested(20_000)).exits(1).says("too deeply");
    run_with_input(&["parse", PAIRS, "--quiet", "--max-depth", "1000000"], nested(20_000)).exits(0);
}

#[test]
fn quiet_prints_only_errors() {
    let good = run(&["parse", PAIRS, "--quiet", "--text", "()"]).exits(0);
    assert_eq!(good.stdout + &good.stderr, "");
    let bad = run(&["parse", PAIRS, "--quiet", "--recover", "--format", "json", "--text", "("]).exits(1).says("error");
    assert_eq!(bad.stdout, "");
}

#[test]
fn many_files_all_get_their_turn_and_a_summary() {
    let scratch = Scratch::new();
    let (bad, absent, good) = (scratch.write("bad", "("), scratch.path("absent"), scratch.write("good", "()"));
    let all = run(&["parse", PAIRS, &bad, &absent, &good]).exits(2).prints("good <==\nlist\n");
    assert!(all.stderr.ends_with("\n3 files: 1 parsed, 1 with errors, 1 unreadable\n"), "{}", all.stderr);
    run(&["parse", PAIRS, &bad, &good]).exits(1).says("2 files: 1 parsed, 1 with errors\n");
    let with_stdin = run_with_input(&["parse", PAIRS, "--format", "sexp", &good, "-"], "()").exits(0);
    assert_eq!(with_stdin.stdout.lines().count(), 2);
    assert_eq!(with_stdin.stderr, "2 files: 2 parsed, 0 with errors\n");
}

#[test]
fn colour_is_for_terminals_and_yields_to_no_color() {
    let is_coloured = |args: &[&str], variables: &[&str]| {
        let run = Run::of(command(args).envs(variables.iter().map(|name| (name, "1"))), b"");
        [run.stdout, run.stderr].map(|text| text.contains('\x1b'))
    };
    for args in [&["analyze", "refused/dangling-else.toml"][..], &["parse", PAIRS, "-r"], &["trace", PAIRS]] {
        assert_eq!(is_coloured(args, &[]), [false; 2]);
        // This variable makes a pipe count as a terminal.
        assert_eq!(is_coloured(args, &["CLICOLOR_FORCE"]), [true; 2]);
        assert_eq!(is_coloured(args, &["CLICOLOR_FORCE", "NO_COLOR"]), [false; 2]);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let spec = read(SUM);
    let cases: [(&[&str], &str); 6] = [
        (&["parse", SUM], "1+1"),
        (&["parse", SUM, "--format", "json"], "1+1"),
        (&["trace", SUM], "1+1"),
        (&["analyze", "-"], &spec),
        (&["check", "-"], &spec),
        (&["import", "-"], "S -> 'a' S | 'b'"),
    ];
    for (args, input) in cases {
        let mut child = command(args).spawn().unwrap();
        // Each waits for its input, so the pipe is closed before it writes.
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), String::from_utf8(output.stderr).unwrap().as_str()),
            (Some(0), ""),
            "{args:?}"
        );
    }
}

#[test]
fn every_command_has_an_example_and_completes() {
    let help = run(&["--help"]).exits(0).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(names.contains(&"parse"));
    let scripts = ["bash", "zsh", "fish", "powershell"].map(|shell| run(&["completions", shell]).exits(0).stdout);
    for name in names {
        run(&[name, "--help"]).exits(0).prints("Example").prints(&format!("\n  ll1gen {name} "));
        assert!(scripts.iter().all(|script| script.contains(name)), "{name}");
    }
}

#[test]
fn version() {
    assert_eq!(run(&["--version"]).exits(0).stdout, format!("ll1gen {}\n", env!("CARGO_PKG_VERSION")));
}
