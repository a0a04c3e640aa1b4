//! Any bytes as a spec: through every stage, the examples and the emitter.

#![no_main]

use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::sources::Sources;
use ll1gen::spec::encoding::decode;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = decode(bytes.to_vec()) {
        check(&text);
    }
});

fn check(spec: &str) {
    let (sources, mut diagnostics) = (Sources::of(spec, "spec.toml"), Diagnostics::default());
    let Ok(compiled) = ll1gen::pipeline::compile(&sources, &mut diagnostics) else {
        return assert_is_placed(&diagnostics.render(&sources, false));
    };
    Interpreter::new(compiled).check_examples(&mut diagnostics);
    diagnostics.render(&sources, false);
    // The emitter parses what it writes, and may still refuse names that collide in Rust.
    if let Err(error) = ll1gen::Config::new().generate_source(spec, "spec.toml") {
        assert_is_placed(&error.to_string());
    }
}

fn assert_is_placed(report: &str) {
    assert!(report.starts_with("error") && report.contains("--> spec.toml:"), "no place is named in:\n{report}");
}
