//! `ll1gen sample`: sentences of the language.

use super::start::StartArg;
use crate::failure::Outcome;
use crate::files::{self, SpecArgs};
use crate::sample::Sampler;
use crate::terminal::{Stdout, visible};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::pipeline;
use ll1gen::runtime::language::Start;
use std::io::{self, IsTerminal, Write};

const EXAMPLES: &str = "\
Examples:
  ll1gen sample calc.toml
  ll1gen sample lua.toml -n 500 --seed 7 --json > sentences.json";

/// Print sentences of the language, which in time use every production
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// How many sentences to print
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10)]
    count: u64,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Print an array of strings, which keeps sentences of several lines apart
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    start: StartArg,
}

pub fn run(args: &Args) -> Outcome {
    let (interpreter, spec) = args.spec.run(|sources, diagnostics| {
        Ok((Interpreter::new(pipeline::compile(sources, diagnostics)?), sources.clone()))
    })?;
    let start = Start::from_index(args.start.index(interpreter.grammar())?);

    let mut sampler = Sampler::new(&interpreter, args.seed);
    let sentences = (0..args.count).map(|_| {
        sampler.sentence(start).map_err(|error| {
            let mut diagnostics = Diagnostics::default();
            let failed = diagnostics.fail(*error);
            files::show(&spec, &diagnostics);
            failed
        })
    });
    let mut out = Stdout::lock();
    if args.json {
        // All first, so that a failure leaves no half of an array.
        let sentences: Vec<String> = sentences.collect::<Result<_, _>>()?;
        writeln!(out, "{}", serde_json::to_string_pretty(&sentences).map_err(io::Error::from)?)?;
    } else {
        let is_terminal = io::stdout().is_terminal();
        for sentence in sentences {
            let sentence = sentence?;
            if is_terminal {
                sentence.split('\n').try_for_each(|line| writeln!(out, "{}", visible(line)))?;
            } else {
                writeln!(out, "{sentence}")?;
            }
        }
    }
    Ok(out.flush()?)
}
