//! `check --bless` writes the trees of examples, and nothing else.

use crate::support::{Scratch, run, run_with_input};
use std::fs;

const RULES: &str = "[tokens]\nW = '[^ ;]+'\n[rules] # 😀\nlist = \"item*\"\nitem = \"W ';'\"\n";

/// The bytes of the spec afterwards.
fn bless(spec: impl AsRef<[u8]>, status: i32) -> Vec<u8> {
    let scratch = Scratch::new();
    let path = scratch.write("spec.toml", spec);
    run(&["check", &path, "--bless"]).exits(status);
    let blessed = fs::read(&path).unwrap();
    assert!(!run(&["check", &path, "--bless"]).exits(status).stdout.contains("wrote"));
    blessed
}

#[test]
fn only_trees_change_in_any_encoding_and_with_any_line_breaks() {
    let before = format!(
        "{RULES}\n[[examples]]\n  text = 'a;'   # new\n  start = 'list'\n\n[[examples]]\ntree   = \"(old)\" # stale\ntext = ''\n\
         [[examples]]\ntext = 'b;'\ntree = '''\n(list\n   (item \"b\" \";\"))'''\n\
         [[examples]]\ntext = 'c'\nerror_at = 1\n[[examples]]\ntext = '''\nd;'''"
    );
    let after =
        before.replace("# new\n", "# new\n  tree = '(list (item \"a\" \";\"))'\n").replace("\"(old)\"", "'(list)'")
            + "\ntree = '(list (item \"d\" \";\"))'";
    let forms: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for form in forms {
        assert_eq!(String::from_utf8_lossy(&bless(form(&before), 0)), String::from_utf8_lossy(&form(&after)));
    }
}

#[test]
fn any_tree_can_be_written_also_in_inline_tables() {
    let long = "word; ".repeat(40);
    let texts =
        [r#""it's;""#, r#""''';""#, r#""\"\"\"\\;\u007f;\t\u2028;""#, &format!("'{long}'"), &format!("\"{long}''';\"")];
    let examples = texts.map(|text| format!("{{ text = {text} }}")).join(",\n");
    let blessed = String::from_utf8(bless(format!("examples = [{examples}]\n{RULES}"), 0)).unwrap();
    assert_eq!(blessed.matches(", tree = ").count(), texts.len());
    assert!(blessed.contains("'''\n(list\n  (item \"word\" \";\")\n  (item"), "{blessed}");
}

#[test]
fn what_is_wrong_stays_wrong() {
    let wrong = format!("{RULES}[[examples]]\ntext = 'a'\n[[examples]]\ntext = 'a;'\nerror_at = 1\n");
    assert_eq!(bless(&wrong, 1), wrong.as_bytes());
    let broken = format!("{RULES}more = 'oops'\n[[examples]]\ntext = 'a;'\n");
    assert_eq!(bless(&broken, 1), broken.as_bytes());
    let recovered = bless(format!("{RULES}[[examples]]\ntext = 'a'\nerror_at = 1\ntree = '(old)'\n"), 0);
    assert!(String::from_utf8(recovered).unwrap().contains("(list (item"));
}

#[test]
fn a_file_that_cannot_be_rewritten_is_refused() {
    run_with_input(&["check", "-", "--bless"], RULES).exits(2).says("plain file");
    let scratch = Scratch::new();
    let latin = scratch.write("latin.toml", b"# \xe9\n[rules]\na = \"'x'\"\n[[examples]]\ntext = 'x'\n");
    run(&["check", &latin, "--bless", "--encoding", "latin1"]).exits(2).says("only a spec in UTF-8");
}
