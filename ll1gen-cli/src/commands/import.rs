//! `ll1gen import`: a spec from BNF or EBNF text.

use crate::failure::{Failure, Outcome};
use crate::files::{EncodingArg, Origin, Source};
use crate::import::import;
use crate::terminal::{self, visible};
use ll1gen::diagnostic::{Diagnostic, Diagnostics};
use ll1gen::spec::encoding::normalize;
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
    let source = Source { text: normalize(&source.text), ..source };
    match import(&source.text) {
        Ok(imported) => {
            imported.notes.iter().for_each(|note| terminal::note(visible(note)));
            Ok(terminal::print(imported.spec)?)
        }
        Err(problems) => {
            let mut diagnostics = Diagnostics::default();
            for problem in problems {
                let error = Diagnostic::error(problem.span.into(), problem.message);
                diagnostics.push(Diagnostic { help: problem.help.into_iter().collect(), ..error });
            }
            source.show(&diagnostics);
            Err(Failure::Wrong)
        }
    }
}
