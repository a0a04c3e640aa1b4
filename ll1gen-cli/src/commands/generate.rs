//! `ll1gen generate`: Rust source, for a project that checks it in and has no build script.

use crate::failure::{Failure, Outcome};
use crate::files::{Destination, SpecArgs};
use crate::terminal::{self, visible};
use ll1gen::{Backends, emit, pipeline};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  ll1gen generate calc.toml -o src/calc.rs
  ll1gen generate calc.toml -o src/calc.rs --check";

/// Generate the lexer and the parsers as one Rust file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// Write to this file, if that changes it [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Which parsers to generate
    #[arg(long, value_enum, default_value_t = Backend::Both)]
    backend: Backend,
    /// Let the tree implement `serde::Serialize`; the crate that holds the output then needs `serde`
    #[arg(long)]
    serde: bool,
    /// Write nothing, and fail if the output file is missing or stale
    #[arg(long, requires = "output")]
    check: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Backend {
    /// Both parsers, with `compare` and recovery
    Both,
    /// The recursive-descent parser alone
    Rd,
    /// The table-driven parser alone, with recovery
    Table,
}

pub fn run(args: &Args) -> Outcome {
    let destination =
        Destination::of(args.output.as_deref()).apart_from(&[&args.spec.path], "this command reads it")?.no_spec()?;
    let backends = match args.backend {
        Backend::Both => Backends::BOTH,
        Backend::Rd => Backends::RD,
        Backend::Table => Backends::TABLE,
    };
    let settings = emit::Settings { backends, serde: args.serde, jobs: ll1gen::jobs() };
    let source = args
        .spec
        .run(|sources, diagnostics| emit::emit(&pipeline::compile(sources, diagnostics)?, settings, diagnostics))?;
    match destination {
        Destination::File(path) if args.check => compare(path, &source),
        Destination::Stdout if args.check => Err(Failure::usage("`--check` needs a file to compare with")),
        _ => destination.write(&source),
    }
}

fn compare(path: &Path, source: &str) -> Outcome {
    let name = visible(&path.display().to_string());
    let state = match std::fs::read(path) {
        // Git may have checked it out with CRLF.
        Ok(bytes) if String::from_utf8_lossy(&bytes).replace("\r\n", "\n") == source => return Ok(()),
        Ok(_) => "is not what the spec generates",
        Err(error) if error.kind() == ErrorKind::NotFound => "does not exist",
        Err(error) => return Err(Failure::usage(format_args!("cannot read {name}: {error}"))),
    };
    terminal::error(format_args!("{name} {state}\n  = help: run the same command without `--check`"));
    Err(Failure::Wrong)
}
