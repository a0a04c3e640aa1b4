//! `ll1gen report`: one HTML page on a grammar, and on the parse of an input.

use super::analyze::{FormArg, show_method};
use super::start::ParserArgs;
use super::trace::{RecoverArg, show_trace};
use crate::failure::Outcome;
use crate::files::{Destination, OneInputArgs, Origin, SpecArgs};
use crate::method::trace::Machine;
use crate::report::{Report, page};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  ll1gen report lua.toml -o lua.html
  ll1gen report expression.toml --text 'id + id * id' -o expression.html

The page is written even if the grammar has conflicts or the input is wrong. The exit status is then 1.";

/// Write one HTML page with diagrams, sets and the table; an input adds a player that steps through its parse
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    input: OneInputArgs,
    /// Where to write the page; `-` means standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    form: FormArg,
    #[command(flatten)]
    recover: RecoverArg,
    /// Mark the cells at which panic mode gives up a nonterminal; `--recover` does so too
    #[arg(long)]
    synch: bool,
    #[command(flatten)]
    parser: ParserArgs,
}

pub fn run(args: &Args) -> Outcome {
    let origins = [Origin::of(&args.spec.path)].into_iter().chain(args.input.origin());
    let sources: Vec<&Path> =
        origins.filter_map(|origin| if let Origin::File(path) = origin { Some(path) } else { None }).collect();
    let destination = Destination::of(Some(&args.output)).apart_from(&sources, "the page is made from that file")?;
    show_method(&args.spec, &args.form, |spec, method, diagnostics| {
        let marks_synch = args.synch || args.recover.recover;
        let write = |machine: Option<&Machine>| {
            destination.write(&page(&Report { sources: spec, method, diagnostics, marks_synch }, machine.cloned()))
        };
        let Some(origin) = args.input.origin() else {
            // Only the player has a use for `--start`, but a wrong one is wrong all the same.
            args.parser.start.index(&method.grammar)?;
            return write(None);
        };
        let source = origin.read(args.spec.files.encoding).map_err(|unread| unread.report_input())?;
        show_trace(spec, method, &source, &args.parser, &args.recover, |machine| write(Some(machine)))
    })
}
