//! Any text as a grammar in another notation.

#![no_main]

mod report;

use ll1gen::diagnostic::Diagnostics;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(&String::from_utf8_lossy(bytes)));

fn check(text: &str) {
    let mut diagnostics = Diagnostics::default();
    let (sources, imported) = ll1gen_cli::import::as_sources(text, "grammar.txt", &mut diagnostics);
    if imported.is_ok() {
        let spec = &sources.root().text;
        assert!(ll1gen_cli::import::is_spec(spec, "".as_ref()), "this is no spec:\n{spec}");
    }
    if imported.is_err() || ll1gen::pipeline::compile(&sources, &mut diagnostics).is_err() {
        report::assert_is_placed(&diagnostics.render(&sources, false), "grammar.txt");
    }
}
