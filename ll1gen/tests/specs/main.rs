//! Specs that are huge, hostile, oddly saved or merely natural. Each gets a parser or a clear error.

mod conflicts;
mod encodings;
mod examples;
mod includes;
mod large;
mod limits;
mod names;
mod natural;
mod notation;
mod warnings;

use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::sources::Sources;

/// The interpreter, if the spec is accepted, and the rendered diagnostics.
fn compile(spec: &str) -> (Option<Interpreter>, String) {
    let (sources, mut diagnostics) = (Sources::of(spec, "spec.toml"), Diagnostics::default());
    let compiled = ll1gen::pipeline::compile(&sources, &mut diagnostics);
    (compiled.ok().map(Interpreter::new), diagnostics.render(&sources, false))
}

#[track_caller]
fn accepted(spec: &str) -> Interpreter {
    let (interpreter, report) = compile(spec);
    interpreter.unwrap_or_else(|| panic!("{report}"))
}

#[track_caller]
fn assert_refused(spec: &str, mention: &str) {
    let (interpreter, report) = compile(spec);
    assert!(interpreter.is_none(), "the spec is accepted");
    assert!(report.contains(mention) && report.contains("--> spec.toml:"), "{report}");
}

#[track_caller]
fn tree(interpreter: &Interpreter, text: &str) -> String {
    interpreter
        .parse(text, Options::new())
        .unwrap_or_else(|error| panic!("{}", error.render(text, "input")))
        .to_string()
}

/// What `item` gives for each number below `count`, joined.
fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}
