//! `ll1gen import`: a spec from BNF or EBNF text.

use crate::failure::Outcome;
use crate::files::{self, EncodingArg, Origin};
use crate::import;
use crate::terminal::{self, visible};
use ll1gen::diagnostic::Diagnostics;
use std::path::PathBuf;

/// Print a spec for a grammar written in BNF or EBNF
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ll1gen import slides.txt > grammar.toml\n  echo 'S -> aSb | ε' | ll1gen import -")]
pub struct Args {
    /// The grammar as a book or a standard prints it; `-` means standard input
    file: PathBuf,
    #[command(flatten)]
    files: EncodingArg,
}

pub fn run(args: &Args) -> Outcome {
    let source = Origin::of(&args.file).read(args.files.encoding).map_err(|unread| unread.report())?;
    let mut diagnostics = Diagnostics::default();
    let (sources, imported) = import::as_sources(&source.text, &visible(&source.name), &mut diagnostics);
    files::show(&sources, &diagnostics);
    for note in imported? {
        terminal::note(visible(&note));
    }
    Ok(terminal::print(&sources.root().text)?)
}
