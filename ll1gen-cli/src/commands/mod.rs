//! The command line. Each command has a file, with its arguments and a `run`.

mod analyze;
mod check;
mod completions;
mod generate;
mod import;
mod lsp;
mod parse;
mod play;
mod report;
mod sample;
mod start;
mod trace;

use crate::failure::Outcome;

const AFTER_HELP: &str = "\
Examples:
  ll1gen check calc.toml
  ll1gen parse calc.toml --text 'print 1 + 2;'
  ll1gen generate calc.toml -o src/calc.rs
  ll1gen help parse

Exit status: 0 on success, 1 if the spec or an input is wrong, 2 for bad usage or a file that cannot be read.";

/// An LL(1) parser generator: try out a grammar, see the method at work, and generate Rust parsers
#[derive(clap::Parser)]
#[command(name = "ll1gen", version, after_help = AFTER_HELP)]
pub enum Command {
    Generate(generate::Args),
    Check(check::Args),
    Parse(parse::Args),
    Analyze(analyze::Args),
    Trace(trace::Args),
    Sample(sample::Args),
    Report(report::Args),
    Play(play::Args),
    Import(import::Args),
    Lsp(lsp::Args),
    Completions(completions::Args),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Command::Generate(args) => generate::run(&args),
            Command::Check(args) => check::run(&args),
            Command::Parse(args) => parse::run(&args),
            Command::Analyze(args) => analyze::run(&args),
            Command::Trace(args) => trace::run(&args),
            Command::Sample(args) => sample::run(&args),
            Command::Report(args) => report::run(&args),
            Command::Play(args) => play::run(&args),
            Command::Import(args) => import::run(&args),
            Command::Lsp(args) => lsp::run(&args),
            Command::Completions(args) => completions::run(&args),
        }
    }
}
