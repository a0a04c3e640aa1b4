//! What ordinary slips get. Each file in `data/slips` holds some, between lines of dashes.

use crate::support::{Scratch, assert_snapshots, read, run, stems};

#[test]
fn each_gets_one_error_that_says_what_to_change() {
    let (mut snapshots, mut count) = (Vec::new(), 0);
    for language in stems("slips", "txt") {
        let (scratch, slips) = (Scratch::new(), read(&format!("slips/{language}.txt")));
        let slips = slips.split("----\n").enumerate();
        let files: Vec<String> = slips.map(|(number, slip)| scratch.write(&format!("slip{number}"), slip)).collect();
        let spec = format!("../../../grammars/{language}.toml");
        let arguments = ["parse", &spec, "--recover", "--quiet"].into_iter().chain(files.iter().map(String::as_str));
        let report = run(&Vec::from_iter(arguments)).exits(1).stderr.replace(&scratch.path(""), "");
        assert_eq!(report.matches("--> slip").count(), files.len(), "{report}");
        snapshots.push((format!("slips/{language}.stderr"), report));
        count += files.len();
    }
    assert!(count >= 40);
    assert_snapshots(snapshots);
}
