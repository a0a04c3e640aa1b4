//! `ll1gen report`: one HTML page on a grammar, and on the parse of an input.

use super::analyze::{FormArg, show_method};
use super::start::ParserArgs;
use super::trace::show_trace;
use crate::failure::{Failure, Outcome};
use crate::files::{OneInputArgs, Origin, SpecArgs};
use crate::method::trace::Machine;
use crate::report::page;
use crate::terminal::{self, visible};
use ll1gen::output::write_if_changed;
use std::fmt::Display;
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
    parser: ParserArgs,
}

pub fn run(args: &Args) -> Outcome {
    args.check_output()?;
    show_method(&args.spec, &args.form, |spec, method, diagnostics| {
        let write = |machine: Option<&Machine>| args.write(&page(spec, method, diagnostics, machine.cloned()));
        let Some(origin) = args.input.origin() else {
            // Only the player has a use for `--start`, but a wrong one is wrong all the same.
            args.parser.start.index(&method.grammar)?;
            return write(None);
        };
        let source = origin.read(args.spec.files.encoding).map_err(|unread| unread.report_input())?;
        show_trace(spec, method, &source, &args.parser, |machine| write(Some(machine)))
    })
}

impl Args {
    /// Refuses to write the page over what it is made from.
    fn check_output(&self) -> Outcome {
        let Ok(output) = self.output.canonicalize() else { return Ok(()) };
        let mut origins = [Origin::of(&self.spec.path)].into_iter().chain(self.input.origin());
        let is_output = |path: &Path| path.canonicalize().is_ok_and(|path| path == output);
        if origins.any(|origin| matches!(origin, Origin::File(path) if is_output(path))) {
            return Err(self.unwritable("the page is made from that file"));
        }
        Ok(())
    }

    fn write(&self, page: &str) -> Outcome {
        if self.output == Path::new("-") {
            return Ok(terminal::print(page)?);
        }
        write_if_changed(&self.output, page.as_bytes()).map_err(|error| self.unwritable(error))
    }

    fn unwritable(&self, why: impl Display) -> Failure {
        Failure::usage(format_args!("cannot write {}: {why}", visible(&self.output.display().to_string())))
    }
}
