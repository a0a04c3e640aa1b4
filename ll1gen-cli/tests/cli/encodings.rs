//! Specs and inputs as editors save them.

use crate::support::{PAIRS, Scratch, read, run, run_with_input};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The ways of saving `text` that need no option.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let both = format!("\u{feff}{crlf}");
    vec![utf16(&both, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into(), crlf.into(), both.into()]
}

fn sexp(options: &[&str], input: impl AsRef<[u8]>) -> String {
    let args = [&["parse", PAIRS, "--format", "sexp"], options].concat();
    run_with_input(&args, input).exits(0).stdout
}

#[test]
fn inputs_give_the_same_tree_and_the_same_report() {
    let (good, bad) = ("(\n  é = <😀>\n)\n", "(\n  é = <😀> é\n)\n");
    for saved in as_saved(good) {
        assert_eq!(sexp(&[], saved), sexp(&[], good));
    }
    let report = run_with_input(&["parse", PAIRS], bad).exits(1).says("<stdin>:2:11").stderr;
    for saved in as_saved(bad) {
        assert_eq!(run_with_input(&["parse", PAIRS], saved).exits(1).stderr, report);
    }
}

#[test]
fn specs_give_the_same_analysis() {
    let spec = read(PAIRS)
        + "\n[[examples]]\ntext = '''\n(a = <\n>)'''\ntree = '(list \"(\" (pair \"a\" \"=\" \"<\\n>\") \")\")'\n";
    let clean = run_with_input(&["analyze", "-"], &spec).exits(0).stdout;
    for saved in as_saved(&spec) {
        run_with_input(&["check", "-"], &saved).exits(0).prints("1 example passed");
        assert_eq!(run_with_input(&["analyze", "-"], saved).exits(0).stdout, clean);
    }
}

#[test]
fn another_encoding_is_refused_with_its_place() {
    run_with_input(&["parse", PAIRS], b"(\n caf\xe9 = <>)")
        .exits(1)
        .says("not UTF-8")
        .says("<stdin>:2:5")
        .says("--encoding");
    run_with_input(&["check", "-"], b"[rules]\ns = \"'\xe9'\"").exits(1).says("not UTF-8").says("<stdin>:2:7");
    run_with_input(&["parse", PAIRS, "--encoding", "shift_jis"], b"(\n\x93\xfa\x81")
        .exits(1)
        .says("Shift_JIS")
        .says(":2:2");
    run_with_input(&["parse", PAIRS], b"\xff\xfe(\0\0\xd8)\0").exits(1).says("UTF-16").says(":1:2");
}

#[test]
fn the_option_reads_other_encodings() {
    let utf32 = |text: &str| text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect::<Vec<u8>>();
    let cases = [
        ("latin1", b"(caf\xe9=<>)".to_vec(), "(café=<>)"),
        ("Latin-1", b"(caf\xe9=<>)".to_vec(), "(café=<>)"),
        ("cp1251", b"(\xe4\xe0=<>)".to_vec(), "(да=<>)"),
        ("cp932", b"(\x93\xfa\x96\x7b=<>)".to_vec(), "(日本=<>)"),
        ("utf16le", utf16("(é=<>)", u16::to_le_bytes), "(é=<>)"),
        ("utf-32", utf32("\u{feff}(é=<>)"), "(é=<>)"),
        ("latin1", "\u{feff}(é=<>)".into(), "(é=<>)"),
    ];
    for (name, bytes, text) in cases {
        assert_eq!(sexp(&["--encoding", name], bytes), sexp(&[], text), "{name}");
    }
    run(&["parse", PAIRS, "--encoding", "klingon"]).exits(2).says("no such encoding");
}

#[test]
fn the_option_applies_to_a_spec_only_if_that_is_not_utf8() {
    let scratch = Scratch::new();
    let input = scratch.write("input", b"\xe9");
    for spec in [&b"[rules]\ns = \"'\xe9'\""[..], "[rules]\ns = \"'é' | ε\"".as_bytes()] {
        let spec = scratch.write("spec.toml", spec);
        run(&["parse", &spec, &input, "--encoding", "latin1"]).exits(0).prints("'é'");
        run(&["parse", &spec, "--text", "é", "--encoding", "latin1"]).exits(0).prints("'é'");
    }
}

#[test]
fn what_gives_its_encoding_away_gets_the_option_to_pass() {
    let spec = utf16(&read(PAIRS), u16::to_be_bytes);
    run_with_input(&["check", "-"], &spec).exits(1).says("--encoding utf-16be");
    run_with_input(&["check", "-", "--encoding", "utf-16be"], &spec).exits(0);
    run_with_input(&["parse", PAIRS], utf16("()", u16::to_le_bytes)).exits(1).says("--encoding utf-16le");
    run_with_input(&["parse", PAIRS], b"\xff\xfe\0\0(\0\0\0").exits(1).says("--encoding utf-32");
}

#[test]
fn a_grammar_that_has_no_place_for_crlf_is_told_so() {
    let scratch = Scratch::new();
    let spec = scratch.write("lines.toml", "[grammar]\nwhitespace = false\n[rules]\ns = '(\"a\" \"\\n\")*'");
    run_with_input(&["parse", &spec], "a\r\na\r\n").exits(1).says("<stdin>:1:2").says("CRLF");
}
