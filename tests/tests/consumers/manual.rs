//! The specs and Rust in the manual work, and it keeps step with the reader.

use crate::{compile_and_run, project};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::spec::keys::SECTIONS;
use std::collections::BTreeSet;
use std::fs;

/// A fenced block of a page.
pub struct Block {
    /// The paragraph before it.
    pub lead: String,
    pub language: String,
    pub text: String,
}

pub fn blocks(page: &str) -> Vec<Block> {
    let text = fs::read_to_string(project().join(page)).unwrap();
    let parts: Vec<&str> = text.split("\n```").collect();
    let blocks = parts.chunks_exact(2).map(|pair| {
        let (language, text) = pair[1].split_once('\n').unwrap();
        let lead = pair[0].trim_end().rsplit("\n\n").next().unwrap();
        Block { lead: lead.to_owned(), language: language.to_owned(), text: format!("{text}\n") }
    });
    blocks.collect()
}

fn pages() -> Vec<String> {
    let docs =
        fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    docs.filter(|name| name.ends_with(".md"))
        .map(|name| format!("docs/{name}"))
        .chain(["README.md".to_owned()])
        .collect()
}

#[test]
fn specs_hold_or_have_the_conflict_that_is_claimed() {
    let specs: Vec<Block> = pages()
        .iter()
        .filter(|page| !page.ends_with("editors.md"))
        .flat_map(|page| blocks(page))
        .filter(|block| block.language.starts_with("toml"))
        .collect();
    assert!(specs.len() >= 14);
    for Block { language, text, .. } in specs {
        let sources = ll1gen::spec::load(&text, "spec", &project().join("docs/spec.toml"), &ll1gen::disk::Disk);
        let mut diagnostics = Diagnostics::default();
        if let Ok(compiled) = ll1gen::pipeline::compile(&sources, &mut diagnostics) {
            Interpreter::new(compiled).check_examples(&mut diagnostics);
        }
        let report = diagnostics.render(&sources, false);
        assert!(
            if language == "toml,refused" { report.contains(" conflict in ") } else { report.is_empty() },
            "{text}{report}"
        );
    }
}

#[test]
fn rust_examples_run() {
    let folder = tempfile::tempdir().unwrap();
    let config = ll1gen::Config::new().out_dir(folder.path()).rerun_lines(false);
    config.generate(project().join("grammars/calc.toml")).unwrap();
    let examples =
        ["docs/api.md", "docs/errors.md"].into_iter().flat_map(blocks).filter(|block| block.language == "rust");
    let examples: Vec<String> = examples.map(|block| format!("{{\n{}}}\n", block.text)).collect();
    assert!(examples.len() >= 4);
    fs::write(folder.path().join("main.rs"), format!("mod calc;\nfn main() {{\n{}}}", examples.concat())).unwrap();
    compile_and_run(folder.path(), &["--edition=2024"]);
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        let path = project().join(&page);
        for link in fs::read_to_string(&path).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(target.contains("://") || path.parent().unwrap().join(target).exists(), "{page}: {target}");
        }
    }
}

#[test]
fn the_schema_and_the_reference_have_the_keys_that_the_reader_knows() {
    let schema = fs::read_to_string(project().join("ll1gen/spec.schema.json")).unwrap();
    let schema: serde_json::Value = serde_json::from_str(&schema).unwrap();
    let reference = fs::read_to_string(project().join("docs/spec.md")).unwrap();
    for section in SECTIONS {
        let table = if section.name == "spec" { &schema } else { &schema["definitions"][section.name] };
        let keys: BTreeSet<&str> = table["properties"].as_object().unwrap().keys().map(String::as_str).collect();
        assert_eq!(keys, section.keys.iter().copied().collect(), "{}", section.name);
        assert_eq!(table["additionalProperties"], false);
        for key in keys {
            assert!(
                [format!("`{key}"), format!("[{key}]"), format!("{{ {key} =")]
                    .iter()
                    .any(|form| reference.contains(form)),
                "{key}"
            );
        }
    }
}
