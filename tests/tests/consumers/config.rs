//! `Config` writes what it should, and nothing when it should not.

use ll1gen::{Backends, Config};
use ll1gen_tests::subject;
use std::fs;
use std::path::Path;

const GOOD: &str = "[rules]\ns = \"'a'\"\n";

fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn generate(specs: &[(&str, &str)]) -> (Result<(), ll1gen::Error>, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    specs.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let out_dir = folder.path().join("out");
    (Config::new().out_dir(&out_dir).rerun_lines(false).generate(&folder), files_in(&out_dir))
}

#[test]
fn a_folder_means_each_spec_in_it() {
    let named = format!("[grammar]\nname = \"other\"\n{GOOD}");
    let (result, files) = generate(&[("a.v2.toml", GOOD), ("b.toml", &named), ("notes.txt", "?"), (".#a.toml", "?")]);
    assert_eq!((result.ok(), files), (Some(()), vec!["a.v2.rs".to_owned(), "other.rs".to_owned()]));
    assert!(generate(&[]).0.unwrap_err().to_string().contains("holds no `.toml` file"));
}

#[test]
fn one_bad_spec_means_that_nothing_is_written() {
    let (result, files) = generate(&[("a.toml", GOOD), ("b.toml", "[rules]\ns = \"t\"\n"), ("c.toml", "[rule]")]);
    let error = result.unwrap_err();
    assert!(error.to_string().contains("b.toml:2:6") && error.to_string().contains("c.toml:1:2"), "{error}");
    assert_eq!((format!("{error:?}"), files.len()), (error.to_string(), 0));

    let (result, files) = generate(&[("a.toml", GOOD), ("b.toml", &format!("[grammar]\nname = \"a\"\n{GOOD}"))]);
    assert!(result.unwrap_err().to_string().contains("would both be written to `a.rs`") && files.is_empty());
}

#[test]
fn a_file_is_written_only_when_it_changes() {
    let folder = tempfile::tempdir().unwrap();
    let (spec, file) = (folder.path().join("a.toml"), folder.path().join("a.rs"));
    fs::write(&spec, GOOD).unwrap();
    let config = Config::new().out_dir(folder.path()).rerun_lines(false);
    config.generate(&spec).unwrap();
    fs::File::options().write(true).open(&file).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    let is_untouched = || fs::metadata(&file).unwrap().modified().unwrap() == std::time::UNIX_EPOCH;
    config.generate(&spec).unwrap();
    assert!(is_untouched());
    config.backends(Backends::RD).generate(&spec).unwrap();
    assert!(!is_untouched());
    assert_eq!(files_in(folder.path()), ["a.rs", "a.toml"]);
}

#[test]
fn the_same_spec_gives_the_same_bytes() {
    let spec = subject("lua").spec;
    let source = Config::new().generate_source(spec, "lua.toml").unwrap();
    let saved_on_windows = format!("\u{feff}{}", spec.replace('\n', "\r\n"));
    assert!(source == Config::new().generate_source(&saved_on_windows, "elsewhere/other.toml").unwrap());
    assert!(!source.contains("unsafe"));
}

#[test]
fn a_greedy_rule_that_blocks_an_alternative_gets_a_warning() {
    let levels = "{ nonassoc = \"e 'between' e 'and' e\" }, { left = \"e 'and' e\" }, \"'x'\"";
    let spec = format!("[rules]\ne = {{ greedy = true, body = [{levels}] }}\n");
    let mut diagnostics = ll1gen::diagnostic::Diagnostics::default();
    assert!(ll1gen::pipeline::compile(&spec, &mut diagnostics).is_ok());
    assert!(diagnostics.render(&spec, "spec", false).contains("always takes the `'and'` that must come after it"));
}

#[test]
fn names_that_meet_in_rust_get_a_diagnostic() {
    for (rules, both) in [("s = \"a_b aB\"\na_b = \"'x'\"\naB = \"'y'\"", "AB"), ("s = \"type:'x' Type:'y'\"", "Type")]
    {
        let error = Config::new().generate_source(&format!("[rules]\n{rules}"), "spec.toml").unwrap_err().to_string();
        assert!(error.contains(&format!("would both be `{both}` in Rust")) && error.contains("spec.toml:"), "{error}");
    }
}
