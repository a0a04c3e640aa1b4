//! `ll1gen analyze`: rewriting steps, FIRST, FOLLOW and the table.

use crate::export;
use crate::failure::{Failure, Outcome};
use crate::files::{self, SpecArgs};
use crate::method::sheets::{self, Extras, Sheet};
use crate::method::{Form, Method, json};
use crate::screen::{self, Screen};
use crate::terminal::{self, Stdout};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::sources::Sources;
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  ll1gen analyze expression.toml
  ll1gen analyze homework.txt --classroom --why
  ll1gen analyze expression.toml --as-written --format latex";

/// Show the rewriting steps, FIRST and FOLLOW, and the LL(1) table
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    form: FormArg,
    /// Say why each token is in each FIRST and FOLLOW set
    #[arg(long)]
    why: bool,
    /// Mark the cells at which panic mode gives up a nonterminal
    #[arg(long)]
    synch: bool,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(clap::Args)]
pub struct FormArg {
    /// Expand `? * +` and rewrite nothing else
    #[arg(long)]
    as_written: bool,
    /// Rewrite only as a textbook does: remove left recursion by substitution, then factor each rule
    #[arg(long, conflicts_with = "as_written")]
    classroom: bool,
}

#[derive(clap::Args)]
pub struct FormatArg {
    /// How to print it
    #[arg(long, short, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// The same as `--format json`
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Markdown,
    Latex,
    Csv,
    Json,
}

impl FormatArg {
    pub fn get(&self) -> Format {
        if self.json { Format::Json } else { self.format }
    }

    /// Prints in one of the formats that are only tables.
    pub fn export(&self, sheets: Vec<Sheet>) -> io::Result<()> {
        let mut out = Stdout::lock();
        match self.get() {
            Format::Latex => export::latex(&mut out, sheets),
            Format::Csv => export::csv(&mut out, sheets),
            _ => export::markdown(&mut out, sheets),
        }?;
        out.flush()
    }
}

pub fn run(args: &Args) -> Outcome {
    let extras = Extras { why: args.why, synch: args.synch };
    show_method(&args.spec, &args.form, |_, method, _| {
        Ok(match args.format.get() {
            Format::Text => screen::analysis::write(&mut Screen::stdout(), method, extras),
            Format::Json => {
                terminal::print(serde_json::to_string(&json::analysis(method, extras)).map_err(io::Error::from)? + "\n")
            }
            _ => args.format.export(sheets::analysis(method, extras)),
        }?)
    })
}

/// Calls `show` whatever conflicts the grammar has. Diagnostics come last, where a reader at a terminal sees them.
pub fn show_method(
    file: &SpecArgs,
    form: &FormArg,
    show: impl FnOnce(&Sources, &Method, &Diagnostics) -> Outcome,
) -> Outcome {
    let sources = file.read()?;
    let wanted = match form {
        FormArg { as_written: true, .. } => Form::AsWritten,
        FormArg { classroom: true, .. } => Form::Classroom,
        _ => Form::Rewritten,
    };
    let mut diagnostics = Diagnostics::default();
    let method =
        Method::read(&sources, wanted, &mut diagnostics).inspect_err(|_| files::show(&sources, &diagnostics))?;
    let shown = show(&sources, &method, &diagnostics);
    files::show(&sources, &diagnostics);
    let has_conflicts = method.analysis.has_conflicts();
    match wanted {
        _ if method.form != wanted => terminal::note("rewriting failed, so this is the grammar as written"),
        Form::AsWritten if has_conflicts => {
            terminal::note("the grammar as written has conflicts; without `--as-written` it is rewritten first");
        }
        Form::Classroom if has_conflicts => terminal::note("without `--classroom`, ll1gen rewrites further"),
        _ => {}
    }
    match shown {
        Err(Failure::Usage) => shown,
        _ if has_conflicts || diagnostics.check().is_err() => Err(Failure::Wrong),
        _ => shown,
    }
}
