//! What must hold for any refusal of a grammar.

pub fn assert_is_placed(report: &str, file: &str) {
    assert!(report.starts_with("error") && report.contains(&format!("--> {file}:")), "no place is named in:\n{report}");
}
