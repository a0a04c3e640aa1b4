//! Any bytes as a spec: through every stage, the examples and the emitter.

#![no_main]

mod report;

use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::sources::Sources;
use ll1gen::spec::encoding::decode;
use report::assert_is_placed;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = decode(bytes.to_vec()) {
        check(&text);
    }
});

fn check(spec: &str) {
    let (sources, mut diagnostics) = (Sources::of(spec, "spec.toml"), Diagnostics::default());
    let Ok(compiled) = ll1gen::pipeline::compile(&sources, &mut diagnostics) else {
        return assert_is_placed(&diagnostics.render(&sources, false), "spec.toml");
    };
    Interpreter::new(compiled).check_examples(&mut diagnostics);
    diagnostics.render(&sources, false);
    // The emitter parses what it writes, and may still refuse names that collide in Rust.
    if let Err(error) = ll1gen::Config::new().generate_source(spec, "spec.toml") {
        assert_is_placed(&error.to_string(), "spec.toml");
    }
}
