//! `ll1gen import`: a spec from a grammar in another notation.

use crate::failure::Outcome;
use crate::files::{self, EncodingArg, Origin};
use crate::import::{self, Choices, Notation};
use crate::terminal::{self, visible};
use ll1gen::diagnostic::Diagnostics;
use std::path::PathBuf;

/// Print a spec for a grammar written in BNF, EBNF, ABNF, ANTLR, pest or yacc
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  ll1gen import slides.txt > grammar.toml\n  ll1gen import rfc.txt --from abnf --start URI\n  echo 'S -> aSb | ε' | ll1gen import -"
)]
pub struct Args {
    /// The grammar; `-` means standard input
    file: PathBuf,
    /// Its notation [default: by its extension, then by its text]
    #[arg(long, value_enum, value_name = "NOTATION")]
    from: Option<Notation>,
    /// The rule that parsing starts with [default: the first, unless it reaches too few of the others]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    #[command(flatten)]
    files: EncodingArg,
}

pub fn run(args: &Args) -> Outcome {
    let source = Origin::of(&args.file).read(args.files.encoding).map_err(|unread| unread.report())?;
    let mut diagnostics = Diagnostics::default();
    let choices = Choices { notation: args.from, start: args.start.as_deref() };
    let (sources, imported) = import::as_sources_with(&source.text, &visible(&source.name), choices, &mut diagnostics);
    files::show(&sources, &diagnostics);
    for note in imported? {
        terminal::note(visible(&note));
    }
    Ok(terminal::print(&sources.root().text)?)
}
