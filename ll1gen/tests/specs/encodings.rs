//! A spec means the same however an editor has saved it.

use crate::{accepted, compile, tree};
use ll1gen::spec::encoding::decode;

/// `spec` as each kind of file, read back.
fn as_saved(spec: &str) -> Vec<String> {
    let mut files: Vec<Vec<u8>> = Vec::new();
    for text in [spec.to_owned(), spec.replace('\n', "\r\n")] {
        let marked = format!("\u{feff}{text}");
        files.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
        files.extend([marked.into_bytes(), text.into_bytes()]);
    }
    files.into_iter().map(|bytes| decode(bytes).unwrap()).collect()
}

#[test]
fn errors_keep_their_line_and_column() {
    for (spec, place) in [
        ("rules = { s = \"'é🦀' oops\" }", "1:21"),
        ("[rules]\ns = \"\"\"\n  'a'\n  '\\u00e9' \\\n    'b' oops\"\"\"\n", "5:9"),
        ("[tokens]\nT = '''\né+?'''\n[rules]\ns = 'T'\n", "3:2"),
        ("[rules]\n\ns = 'a' 'b'\n", "3:9"),
    ] {
        for saved in as_saved(spec) {
            let (_, report) = compile(&saved);
            assert!(report.contains(&format!("--> spec.toml:{place}\n")), "{report}");
        }
    }
}

#[test]
fn a_line_break_in_a_literal_stays_one_character() {
    for saved in as_saved("[rules]\ns = \"\"\"'a\nb'\"\"\"\n") {
        assert_eq!(tree(&accepted(&saved), "a\nb"), r#"(s "a\nb")"#);
    }
}

#[test]
fn another_encoding_is_named_with_its_place() {
    let latin1 = decode(b"[rules]\r\ns = \"'caf\xe9'\"".to_vec()).unwrap_err();
    assert_eq!((latin1.line, latin1.column), (2, 10));
    assert_eq!(latin1.to_string(), "the file is not UTF-8: byte 0xE9 cannot stand here");

    let half = decode(b"\xff\xfea\0\n\0\x3e\xd8b\0".to_vec()).unwrap_err();
    assert_eq!((half.line, half.column), (2, 1));
    assert!(half.to_string().contains("broken UTF-16"));
}
