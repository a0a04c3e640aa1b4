//! `ll1gen trace`: the moves of the textbook's parser on one input.

use super::analyze::{FormArg, show_method};
use super::start::ParserArgs;
use crate::failure::{Failure, Outcome};
use crate::files::{OneInputArgs, Origin, Source, SpecArgs};
use crate::method::input::Input;
use crate::method::trace::{Action, Fault, Machine};
use crate::method::{Method, json};
use crate::screen::trace::Extent;
use crate::screen::{self, Screen};
use crate::terminal::Output;
use ll1gen::diagnostic::{Diagnostic, Diagnostics};
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  ll1gen trace expression.toml --text 'id + id * id'
  ll1gen trace json.toml small.json --json";

/// Show the stack, the input and the action for each move of the parser
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    input: OneInputArgs,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Show every move of a long trace, not only the first and the last
    #[arg(long, conflicts_with = "json")]
    all: bool,
    #[command(flatten)]
    form: FormArg,
    #[command(flatten)]
    parser: ParserArgs,
}

pub fn run(args: &Args) -> Outcome {
    show_method(&args.spec, &args.form, |spec, method, _| {
        let origin = args.input.origin().unwrap_or(Origin::Stdin);
        let source = origin.read(args.spec.files.encoding).map_err(|unread| unread.report_input())?;
        show_trace(spec, method, &source, &args.parser, |machine| Ok(print(args, machine)?))
    })
}

/// Calls `show` on a machine that has made no move yet, then reports the error at which it stops, if any.
pub fn show_trace(
    spec: &Source,
    method: &Method,
    source: &Source,
    parser: &ParserArgs,
    show: impl FnOnce(&Machine) -> Outcome,
) -> Outcome {
    let input = Input::read(&spec.text, &source.text, parser.options(&method.grammar)?)?;
    let mut machine = Machine::new(method, &input, parser.start.index(&method.grammar)?);
    show(&machine)?;
    match machine.by_ref().last() {
        Some(Action::Error(fault)) => Err(report(source, &machine, fault)),
        _ => Ok(()),
    }
}

fn print(args: &Args, machine: &Machine) -> io::Result<()> {
    if args.json {
        let mut out = Output::stdout();
        json::write_trace(&mut out, machine.clone())?;
        return out.flush();
    }
    screen::trace::write(&mut Screen::stdout(), machine, if args.all { Extent::All } else { Extent::Ends })
}

fn report(source: &Source, machine: &Machine, fault: Fault) -> Failure {
    match machine.parse_error(fault) {
        Some(error) => source.report(std::slice::from_ref(error)),
        None => {
            let span = machine.input.tokens[machine.position()].span.clone();
            let mut diagnostics = Diagnostics::default();
            diagnostics.push(Diagnostic::error(span.into(), format!("the trace stops: {}", machine.explain(fault))));
            source.show(&diagnostics);
        }
    }
    Failure::Wrong
}
