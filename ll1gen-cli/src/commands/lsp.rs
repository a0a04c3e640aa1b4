//! `ll1gen lsp`: a language server on standard input and output.

use crate::failure::{Failure, Outcome};
use crate::files::{EncodingArg, SpecArgs};
use crate::lsp::{self, Ending, LanguageService, SpecService};
use crate::terminal;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples, for an editor to start:
  ll1gen lsp
  ll1gen lsp --grammar calc.toml";

/// Run a language server for specs, or for the language of one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Serve the language of this spec, and reload it when it changes
    #[arg(long, value_name = "SPEC")]
    grammar: Option<PathBuf>,
    /// Parse documents from this entry point [default: the spec's first]
    #[arg(long, value_name = "RULE", requires = "grammar")]
    start: Option<String>,
    /// Some editors add this, and there is no other way to talk
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(args: &Args) -> Outcome {
    let language = args.grammar.as_deref().map(|path| language_service(path, args.start.clone())).transpose()?;
    if io::stdin().is_terminal() {
        terminal::note("this is for an editor to start: it waits for the Language Server Protocol on standard input");
    }
    let ending = match language {
        Some(service) => lsp::serve(service, io::stdin(), io::stdout().lock())?,
        None => lsp::serve(SpecService::default(), io::stdin(), io::stdout().lock())?,
    };
    if ending == Ending::Abrupt {
        terminal::error("the editor has left without `shutdown`");
        return Err(Failure::Wrong);
    }
    Ok(())
}

fn language_service(path: &Path, start: Option<String>) -> Outcome<LanguageService> {
    if path == Path::new("-") {
        return Err(Failure::usage("`--grammar` needs a file: standard input carries the protocol"));
    }
    let spec = SpecArgs { path: path.to_owned(), files: EncodingArg { encoding: None } };
    let read = move || spec.read().map_err(|_| "It cannot be read: the server's log says why".to_owned());
    // A file that is there may yet be mended.
    let sources = read();
    if sources.is_err() && !path.is_file() {
        return Err(Failure::Usage);
    }
    Ok(LanguageService::new(path, sources, Box::new(read), start))
}
