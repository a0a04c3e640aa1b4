//! `ll1gen trace`: the moves of the textbook's parser on one input.

use super::analyze::{FormArg, Format, FormatArg, show_method};
use super::start::ParserArgs;
use crate::editing::original::Original;
use crate::failure::{Failure, Outcome};
use crate::files::{self, OneInputArgs, Origin, Source, SpecArgs};
use crate::method::input::Input;
use crate::method::trace::{Fault, Machine};
use crate::method::{Method, json, sheets};
use crate::screen::{self, Extent, Screen};
use crate::terminal::Stdout;
use ll1gen::diagnostic::{Diagnostic, Diagnostics};
use ll1gen::sources::Sources;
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
    #[command(flatten)]
    format: FormatArg,
    #[command(flatten)]
    recover: RecoverArg,
    /// Show every move of a long trace, not only the first and the last
    #[arg(long, conflicts_with = "json")]
    all: bool,
    #[command(flatten)]
    form: FormArg,
    #[command(flatten)]
    parser: ParserArgs,
}

#[derive(clap::Args)]
pub struct RecoverArg {
    /// Go on after an error in panic mode, with FOLLOW sets as synchronising tokens
    #[arg(long, short)]
    pub recover: bool,
}

pub fn run(args: &Args) -> Outcome {
    show_method(&args.spec, &args.form, |spec, method, _| {
        let origin = args.input.origin().unwrap_or(Origin::Stdin);
        let source = origin.read(args.spec.files.encoding).map_err(|unread| unread.report_input())?;
        show_trace(spec, method, &source, &args.parser, &args.recover, |machine| Ok(print(args, machine)?))
    })
}

/// Calls `show` on a machine that has made no move yet, then reports its first error, if any.
pub fn show_trace(
    spec: &Sources,
    method: &Method,
    source: &Source,
    parser: &ParserArgs,
    panic_mode: &RecoverArg,
    show: impl FnOnce(&Machine) -> Outcome,
) -> Outcome {
    let input = Input::read(spec, &method.grammar, &source.text, parser.options(&method.grammar)?)?;
    let mut machine = Machine::new(method, &input, parser.start.index(&method.grammar)?).recovering(panic_mode.recover);
    show(&machine)?;
    machine.find_map(|action| action.fault()).map_or(Ok(()), |fault| Err(report(source, &machine, fault)))
}

fn print(args: &Args, machine: &Machine) -> io::Result<()> {
    match args.format.get() {
        Format::Text => {
            screen::trace::write(&mut Screen::stdout(), machine, if args.all { Extent::All } else { Extent::Ends })
        }
        Format::Json => {
            let mut out = Stdout::lock();
            json::write_trace(&mut out, machine.clone())?;
            out.flush()
        }
        _ => args.format.export(vec![sheets::trace(machine.clone())]),
    }
}

fn report(source: &Source, machine: &Machine, fault: Fault) -> Failure {
    match machine.parse_error(fault) {
        Some(error) => source.report(&machine.method.grammar, std::slice::from_ref(error)),
        None => {
            let (original, span) = (Original::of(&source.text), &machine.input.tokens[machine.position()].span);
            let span = original.plain(span.start)..original.plain(span.end);
            let mut diagnostics = Diagnostics::default();
            diagnostics.push(Diagnostic::error(span.into(), format!("the trace stops: {}", machine.explain(fault))));
            files::show(&Sources::of(&source.text, &source.name), &diagnostics);
        }
    }
    Failure::Wrong
}
