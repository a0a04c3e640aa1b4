//! The page as a file.

use super::{DANGLING_ELSE, EXPRESSION, FEATURES, Folder, HOSTILE, HOSTILE_TEXT, shipped};
use crate::support::read;
use std::collections::BTreeSet;

/// The values of an attribute, with the two spellings of a prime made one.
fn values(page: &str, attribute: &str) -> Vec<String> {
    let rests = page.split(attribute).skip(1);
    rests.map(|rest| rest.split('"').nth(1).unwrap().replace("&#x27;", "'")).collect()
}

#[test]
fn has_each_part_and_no_script_without_an_input() {
    let page = Folder::with(EXPRESSION).report(None, 0);
    assert_eq!(page.matches("<svg").count(), 3);
    for part in ["LL(1) once rewritten", "Remove left recursion", "'+' T E' | ε", "FOLLOW(F)", "id=\"grid\""] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<script"));
}

#[test]
fn every_link_leads_to_one_place_in_the_page() {
    for (spec, status) in
        [(shipped("lua"), 0), (shipped("python"), 0), (FEATURES.to_owned(), 0), (HOSTILE.to_owned(), 1)]
    {
        let page = Folder::with(&spec).report(Some(""), status);
        let ids = values(&page, " id=");
        let anchors: BTreeSet<String> = ids.iter().map(|id| format!("#{id}")).collect();
        assert_eq!(anchors.len(), ids.len());
        let links: BTreeSet<String> = values(&page, "href=").into_iter().collect();
        assert!(links.len() > 10);
        assert_eq!(links.difference(&anchors).next(), None);
    }
}

#[test]
fn a_conflict_is_marked_and_explained() {
    let page = Folder::with(DANGLING_ELSE).report(None, 1);
    assert_eq!(page.matches("<td class=\"conflict\">").count(), 1);
    for part in ["href=\"#conflict-1\"", "FIRST/FOLLOW conflict in `S`", "greedy = ["] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_grammar_as_written_has_its_conflicts_explained_too() {
    let run = Folder::with(EXPRESSION).run(&["report", "spec.toml", "--as-written", "-o", "-"]);
    let page = run.exits(1).prints("Not LL(1) as written: 4 cells in conflict").stdout;
    assert_eq!(page.matches(" can begin with ").count(), 4);
}

#[test]
fn says_why_rewriting_failed() {
    let page = Folder::with("rules.a = \"b | 'x'\"\nrules.b = \"a | 'y'\"").report(None, 1);
    assert!(page.contains("id=\"errors\"") && page.contains("--&gt; spec.toml:1:"));
}

#[test]
fn hostile_text_stays_text() {
    let page = Folder::with(HOSTILE).report(Some(HOSTILE_TEXT), 1);
    let count = |part| page.matches(part).count();
    assert_eq!([count("<script"), count("</script"), count("</style"), count("<img"), count("<!--")], [2, 2, 2, 0, 0]);
    assert!(!page.contains(|c: char| (c.is_control() && c != '\n') || ['\u{202e}', '\u{2028}'].contains(&c)));
}

#[test]
fn grows_in_step_with_the_input() {
    let folder = Folder::with(EXPRESSION);
    // Brackets make the stack as deep as the input is long.
    let size = |count| folder.report(Some(&format!("{}id{}", "id+(".repeat(count), ")".repeat(count))), 0).len();
    let [small, middle, large] = [20, 40, 60].map(size);
    assert_eq!(large - middle, middle - small);
}

#[test]
fn a_failure_leaves_files_as_they_were() {
    let folder = Folder::with(EXPRESSION);
    let page = folder.report(None, 0);
    for arguments in [["-o", "spec.toml"], ["-o", "no/folder.html"], ["absent.txt", "-opage.html"]] {
        folder.run(&[["report", "spec.toml"], arguments].concat()).exits(2).says("cannot");
    }
    assert_eq!(read(&folder.0.path("spec.toml")), EXPRESSION);
    folder.0.write("spec.toml", "rules.s = 'unknown'");
    assert_eq!(folder.report(None, 1), page);
    assert_eq!(std::fs::read_dir(folder.0.path("")).unwrap().count(), 2);
}
