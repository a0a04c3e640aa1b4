//! The converter from TOML to JSON.

use crate::{demo, demo_on_file};
use serde_json::{Value, json};
use std::path::Path;

fn convert(arguments: &[&str], toml: &str) -> Value {
    let (code, output, errors) = demo_on_file(arguments, toml);
    assert_eq!(code, 0, "{errors}");
    serde_json::from_str(&output).unwrap()
}

#[test]
fn converts_scalars() {
    let toml = r#"
        strings = ["a\t\"\u00e9\U0001F600\\", 'C:\dir', "[", """
one \
           two""""", '''
'x''']
        numbers = [-9_223_372_036_854_775_808, 0xfF, 0o17, 0b11, +1_0.5e-1, -inf, nan]
        "" = [true, false, 2000-02-29 07:32:00z, 07:32:00.5]
    "#;
    let expected = json!({
        "strings": ["a\t\"é😀\\", "C:\\dir", "[", "one two\"\"", "'x"],
        "numbers": [i64::MIN, 255, 15, 3, 1.05, "-inf", "nan"],
        "": [true, false, "2000-02-29T07:32:00Z", "07:32:00.5"],
    });
    assert_eq!(convert(&["toml"], toml), expected);
}

#[test]
fn converts_tables() {
    let toml = "1.5 = {a.b = [{}, []], a.c = 2}\r\n[x.y]\n[x]\nz.w = 1\n[x.z.v]\n[[t]]\n[[t]]\nn = 1\n[t.'u']";
    let expected = json!({
        "1": {"5": {"a": {"b": [{}, []], "c": 2}}},
        "x": {"y": {}, "z": {"w": 1, "v": {}}},
        "t": [{}, {"n": 1, "u": {}}],
    });
    assert_eq!(convert(&["toml"], toml), expected);
    assert_eq!(convert(&["toml"], ""), json!({}));
}

#[test]
fn tags_scalars_with_their_types() {
    let expected = json!({"a": [{"type": "integer", "value": "16"}, {"type": "date-local", "value": "1979-05-27"}]});
    assert_eq!(convert(&["toml", "--tagged"], "a = [0x10, 1979-05-27]"), expected);
}

#[test]
fn points_at_what_has_no_meaning() {
    let cases = [
        ("a = 1\n\"\\u0061\" = 2", "defined twice", ":2:1\n"),
        ("a = {b = 1, b = 2}", "defined twice", ":1:13\n"),
        ("[a]\n[a]", "has a header of its own here", ":2:2\n"),
        ("a.b = 1\n[a]", "defined twice", ":2:2\n"),
        ("a = []\n[[a]]", "given a whole array here", ":2:3\n"),
        ("a = {}\n[a.b]", "nothing can be added", ":2:2\n"),
        ("[a.b]\n[a]\nb.c = 1", "nothing can be added", ":3:1\n"),
        ("a = 9223372036854775808", "does not fit", ":1:5\n"),
        ("a = 1e999", "does not fit", ":1:5\n"),
        ("a = 1900-02-29", "only 28 days", ":1:5\n"),
        ("a = \"\"\"\né\\n\\uD800\"\"\"", "no Unicode scalar value", ":2:4\n"),
    ];
    for (toml, cause, place) in cases {
        let (code, output, errors) = demo_on_file(&["toml"], toml);
        assert_eq!((code, output.as_str()), (1, ""), "{toml}");
        assert!(errors.contains(cause) && errors.contains(place), "{errors}");
    }
}

#[test]
fn reports_each_mistake_of_syntax() {
    let (code, output, errors) = demo_on_file(&["toml"], "a = yes\nb = 1\nc = [1 2]\n");
    assert_eq!((code, output.as_str(), errors.matches("error: ").count()), (1, "", 2));
    assert_eq!([demo(&["toml"]).0, demo(&["toml", "no-such-file.toml"]).0], [2, 2]);
}

/// Gives each float and each fraction of a second one spelling.
fn normalize(value: &mut Value) {
    if let (Some(tag), Some(text)) = (value["type"].as_str(), value["value"].as_str()) {
        value["value"] = json!(match (tag, text.split_once('.')) {
            ("float", _) => format!("{:?}", text.parse::<f64>().unwrap()),
            ("datetime" | "datetime-local" | "time-local", Some((whole, rest))) => {
                let (fraction, offset) = rest.split_at(rest.find(['Z', '+', '-']).unwrap_or(rest.len()));
                format!("{whole}.{}{offset}", fraction.trim_end_matches('0'))
            }
            _ => text.to_owned(),
        });
    } else if let Value::Array(items) = value {
        items.iter_mut().for_each(normalize);
    } else if let Value::Object(members) = value {
        members.values_mut().for_each(normalize);
    }
}

#[test]
#[ignore = "needs the toml-test cases under LL1GEN_CORPORA"]
fn agrees_with_the_toml_test_suite() {
    let corpora = std::env::var_os("LL1GEN_CORPORA").expect("LL1GEN_CORPORA must name the folder of the corpora");
    let cases = std::fs::read_to_string(Path::new(&corpora).join("toml/cases.jsonl")).unwrap();
    let (mut valid, mut invalid) = (0, 0);
    for line in cases.lines() {
        let mut case: Value = serde_json::from_str(line).unwrap();
        let name = case["file"].as_str().unwrap().to_owned();
        let (code, output, errors) = demo_on_file(&["toml", "--tagged"], case["text"].as_str().unwrap());
        if name.starts_with("valid/") {
            assert_eq!(code, 0, "{name}: {errors}");
            let mut converted: Value = serde_json::from_str(&output).unwrap();
            normalize(&mut converted);
            normalize(&mut case["value"]);
            assert_eq!(converted, case["value"], "{name}");
            valid += 1;
        } else {
            assert_eq!((code, output.as_str()), (1, ""), "{name}");
            assert!(
                errors.starts_with("error: ") && errors.contains("--> ") && errors.contains('^'),
                "{name}: {errors}"
            );
            invalid += 1;
        }
    }
    assert_eq!((valid, invalid), (210, 490));
}
