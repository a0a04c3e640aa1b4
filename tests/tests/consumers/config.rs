//! `Config` writes what it should, and nothing when it should not.

use ll1gen::{Backends, Config};
use ll1gen_tests::subject;
use std::fs;
use std::path::Path;

const GOOD: &str = "[rules]\ns = \"'a'\"\n";

fn files_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name != ".ll1gen-outputs");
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
fn the_parser_of_a_spec_that_is_gone_is_removed_and_nothing_else() {
    let (specs, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let config = Config::new().out_dir(out.path()).rerun_lines(false);
    ["a.toml", "b.toml"].iter().for_each(|name| fs::write(specs.path().join(name), GOOD).unwrap());
    fs::write(out.path().join("mine.rs"), "").unwrap();
    config.generate(&specs).unwrap();
    fs::rename(specs.path().join("a.toml"), specs.path().join("c.toml")).unwrap();
    config.generate(&specs).unwrap();
    assert_eq!(files_in(out.path()), ["b.rs", "c.rs", "mine.rs"]);

    let other = tempfile::tempdir().unwrap();
    fs::write(other.path().join("b.toml"), "[rules]\nt = \"'b'\"\n").unwrap();
    let error = config.generate(other.path().join("b.toml")).unwrap_err().to_string();
    assert!(error.contains("would both be written to `b.rs`"), "{error}");
}

#[test]
fn text_alone_cannot_include() {
    let spec = format!("[grammar]\ninclude = ['other.toml']\n{GOOD}");
    assert!(Config::new().generate_source(&spec, "a.toml").unwrap_err().to_string().contains("a.toml:2:"));
}

#[test]
fn the_output_holds_only_what_its_grammar_uses() {
    let source = Config::new().generate_source(subject("json").spec, "json.toml").unwrap();
    for absent in ["mod tries", "mod layout", "mod lookahead", "mod delimited", "serde", "Only with"] {
        assert!(!source.contains(absent), "{absent}");
    }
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
    let (sources, mut diagnostics) = (ll1gen::sources::Sources::of(&spec, "spec"), Default::default());
    assert!(ll1gen::pipeline::compile(&sources, &mut diagnostics).is_ok());
    assert!(diagnostics.render(&sources, false).contains("always takes the `'and'` that must come after it"));
}

#[test]
fn names_that_meet_in_rust_get_a_diagnostic() {
    for (rules, both) in [("s = \"a_b aB\"\na_b = \"'x'\"\naB = \"'y'\"", "AB"), ("s = \"type:'x' Type:'y'\"", "Type")]
    {
        let error = Config::new().generate_source(&format!("[rules]\n{rules}"), "spec.toml").unwrap_err().to_string();
        assert!(error.contains(&format!("would both be `{both}` in Rust")) && error.contains("spec.toml:"), "{error}");
    }
}
