//! `ll1gen check`: diagnostics, then the spec's examples.

use crate::failure::{Failure, Outcome};
use crate::files::SpecArgs;
use crate::terminal::{self, count, visible};
use ll1gen::interpreter::Interpreter;
use ll1gen::{emit, pipeline};

/// Check a spec and run its examples
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ll1gen check calc.toml")]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
}

pub fn run(args: &Args) -> Outcome {
    let (interpreter, failures) = args.spec.run(|text, diagnostics| {
        let interpreter = Interpreter::new(pipeline::compile(text, diagnostics)?);
        emit::check_names(interpreter.grammar(), diagnostics);
        diagnostics.check()?;
        let failures = interpreter.check_examples(diagnostics);
        Ok((interpreter, failures))
    })?;
    let grammar = interpreter.grammar();
    let name = visible(&args.spec.path.display().to_string());
    let examples = count(grammar.examples.len(), "example");
    if failures > 0 {
        terminal::report(&format!("\n{name}: {failures} of {examples} failed\n"));
        return Err(Failure::Wrong);
    }
    let rules = count(grammar.rules.len(), "rule");
    let tokens = count(grammar.tokens.ids().filter(|token| !token.is_built_in()).count(), "token");
    let examples = if grammar.examples.is_empty() { "no examples".to_owned() } else { examples + " passed" };
    Ok(terminal::print(format!("{name}: ok ({rules}, {tokens}, {examples})\n"))?)
}
