//! Checks made before timing, so that nobody is fast by being wrong.

use anyhow::{Context, Result, ensure};

use crate::contestant::{Contestant, Language, Material};
use crate::inputs::Input;

/// Texts that everyone must reject. JSON's are all bad tokens, so that a lexer can take part.
fn invalid_samples(language: Language) -> &'static [&'static str] {
    match language {
        Language::Json => {
            &[r#"["\x"]"#, r#"["\u12g4"]"#, "[\"\t\"]", "[\"open]", "[1.]", "[.5]", "[1e]", "[+1]", "[-]", "[tru]"]
        }
        Language::Lua => &["local x =", "if x then", "x = \"open"],
        Language::GraphQl => &["type T {", "type T { f: }", "{ f(a: \"open) }"],
        Language::Toml => &["a = [1", "a 1", "[table"],
        Language::Go => &["package p\nfunc f() {", "package p\nvar = 1", "package p\nvar s = \"open"],
        Language::JavaScript => &["let x =", "if (x) {", "a b", "x = \"open"],
        Language::Python => &["x =", "if x:\npass", "x = \"open"],
    }
}

/// Checks everyone who reads `input`. A file that a contestant may and does reject is removed
/// from it, so that all are timed on the same files. Returns a sentence about each such file.
pub fn check(contestants: &[Contestant], input: &mut Input) -> Result<Vec<String>> {
    let language = input.language;
    let readers = || contestants.iter().filter(|c| c.language == language);

    let mut omissions = Vec::new();
    for Contestant { name, run, .. } in readers().filter(|c| c.may_reject) {
        for file in input.files.extract_if(.., |file| run(&file.text).is_err()) {
            omissions.push(format!("{name} rejects {}, so nobody is timed on it.", file.name));
        }
        ensure!(!input.files.is_empty(), "{name} rejects every file");
    }

    for contestant in readers() {
        let name = contestant.name;
        for sample in invalid_samples(language).iter().filter(|_| contestant.material != Material::Broken) {
            let rejected = (contestant.run)(sample).is_err();
            ensure!(rejected, "{name} accepts the invalid text {sample:?}");
        }
        for file in input.texts(contestant.material) {
            (contestant.run)(&file.text).with_context(|| format!("{name} rejects {}", file.name))?;
            (contestant.check)(&file.text).with_context(|| format!("{name} misreads {}", file.name))?;
        }
    }
    Ok(omissions)
}

/// Checks that `text` holds `found` JSON values: scalars, arrays and objects, but not keys.
pub fn json_value_count(text: &str, found: usize) -> Result<()> {
    fn count(value: &serde_json::Value) -> usize {
        1 + match value {
            serde_json::Value::Array(items) => items.iter().map(count).sum(),
            serde_json::Value::Object(members) => members.values().map(count).sum(),
            _ => 0,
        }
    }
    let expected = count(&serde_json::from_str(text)?);
    ensure!(found == expected, "it finds {found} values, and serde_json {expected}");
    Ok(())
}
