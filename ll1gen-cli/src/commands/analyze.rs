//! `ll1gen analyze`: rewriting steps, FIRST, FOLLOW and the table.

use crate::failure::{Failure, Outcome};
use crate::files::{Source, SpecArgs};
use crate::method::{Form, Method, json};
use crate::screen::{self, Screen};
use crate::terminal;
use ll1gen::diagnostic::Diagnostics;

const EXAMPLES: &str = "\
Examples:
  ll1gen analyze expression.toml
  ll1gen analyze expression.toml --as-written --json";

/// Show the rewriting steps, FIRST and FOLLOW, and the LL(1) table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    form: FormArg,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct FormArg {
    /// Expand `? * +` and rewrite nothing else
    #[arg(long)]
    as_written: bool,
}

pub fn run(args: &Args) -> Outcome {
    show_method(&args.spec, &args.form, |_, method, _| {
        if args.json {
            return Ok(terminal::print(format!("{}\n", json::analysis(method)))?);
        }
        Ok(screen::analysis::write(&mut Screen::stdout(), method)?)
    })
}

/// Calls `show` whatever conflicts the grammar has. Diagnostics come last, where a reader at a terminal sees them.
pub fn show_method(
    file: &SpecArgs,
    form: &FormArg,
    show: impl FnOnce(&Source, &Method, &Diagnostics) -> Outcome,
) -> Outcome {
    let spec = file.read()?;
    let wanted = if form.as_written { Form::AsWritten } else { Form::Rewritten };
    let mut diagnostics = Diagnostics::default();
    let method = Method::read(&spec.text, wanted, &mut diagnostics).inspect_err(|_| {
        spec.show(&diagnostics);
        file.doubt_file();
    })?;
    let shown = show(&spec, &method, &diagnostics);
    spec.show(&diagnostics);
    let has_conflicts = method.analysis.has_conflicts();
    if method.form != wanted {
        terminal::note("rewriting failed, so this is the grammar as written");
    } else if form.as_written && has_conflicts {
        terminal::note("the grammar as written has conflicts; without `--as-written` it is rewritten first");
    }
    match shown {
        Err(Failure::Usage) => shown,
        _ if has_conflicts || diagnostics.check().is_err() => Err(Failure::Wrong),
        _ => shown,
    }
}
