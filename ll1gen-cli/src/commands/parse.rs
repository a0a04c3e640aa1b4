//! `ll1gen parse`: parses inputs at once, with the interpreter, and prints their trees.

use super::start::ParserArgs;
use crate::failure::{Failure, Outcome};
use crate::files::{InputArgs, Origin, SpecArgs, Unread};
use crate::terminal::{self, BOLD, Stdout, count, visible};
use crate::tree;
use indicatif::{ProgressBar, ProgressStyle};
use ll1gen::interpreter::Interpreter;
use ll1gen::pipeline;
use ll1gen::runtime::{Error, Options, Tree};
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  ll1gen parse calc.toml --text 'print 1 + 2;'
  ll1gen parse json.toml --quiet data/*.json
  ll1gen parse json.toml --format dot small.json | dot -Tsvg > tree.svg";

/// Parse input with a spec and print its tree; no compiler is needed
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    #[command(flatten)]
    inputs: InputArgs,
    /// How to print the tree
    #[arg(long, short, value_enum, default_value_t = Format::Tree)]
    format: Format,
    /// Go on after an error: report each one, and print a tree all the same
    #[arg(long, short)]
    recover: bool,
    /// Print no trees, only errors
    #[arg(long, short)]
    quiet: bool,
    #[command(flatten)]
    parser: ParserArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Drawn with box lines
    Tree,
    /// An S-expression on one line
    Sexp,
    /// One object a line for each input, with its errors
    Json,
    /// A graph for Graphviz
    Dot,
}

pub fn run(args: &Args) -> Outcome {
    let interpreter = Interpreter::new(args.spec.run(|sources, diagnostics| {
        let compiled = pipeline::compile(sources, diagnostics);
        if args.quiet {
            diagnostics.drop_warnings();
        }
        compiled
    })?);
    let options = args.parser.options(interpreter.grammar())?;
    let origins = args.inputs.origins();
    let is_batch = origins.len() > 1;
    let progress = if is_batch { progress_bar(origins.len()) } else { ProgressBar::hidden() };
    let mut run = Run { args, interpreter, options, is_batch, progress, out: Stdout::lock() };

    let (mut wrong, mut unreadable) = (0, 0);
    for &origin in &origins {
        match run.input(origin) {
            Ok(()) => {}
            Err(Failure::Wrong) => wrong += 1,
            Err(Failure::Usage) => unreadable += 1,
            Err(stop @ Failure::Output(_)) => return Err(stop),
        }
        run.progress.inc(1);
    }
    run.progress.finish_and_clear();
    if is_batch {
        let (files, parsed) = (count(origins.len(), "file"), origins.len() - wrong - unreadable);
        let unreadable = if unreadable > 0 { format!(", {unreadable} unreadable") } else { String::new() };
        terminal::report(&format!("{files}: {parsed} parsed, {wrong} with errors{unreadable}\n"));
    }
    match (wrong, unreadable) {
        (0, 0) => Ok(()),
        (_, 0) => Err(Failure::Wrong),
        _ => Err(Failure::Usage),
    }
}

/// It shows only where standard error is a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files").expect("the template is valid");
    ProgressBar::new(files as u64).with_style(style)
}

struct Run<'a> {
    args: &'a Args,
    interpreter: Interpreter,
    options: Options,
    is_batch: bool,
    progress: ProgressBar,
    out: Stdout,
}

impl Run<'_> {
    fn input(&mut self, origin: Origin) -> Outcome {
        let progress = self.progress.clone();
        let source = match origin.read(self.args.spec.files.encoding) {
            Ok(source) => source,
            Err(unread) => return progress.suspend(|| self.skip(&origin.name(), &unread)),
        };
        let (tree, errors) = self.parse(&source.text);
        if !self.args.quiet {
            progress.suspend(|| self.print(&source.name, tree.as_ref(), &errors))?;
        }
        if errors.is_empty() {
            return Ok(());
        }
        progress.suspend(|| {
            source.report(self.interpreter.grammar(), &errors);
            self.end_report();
        });
        Err(Failure::Wrong)
    }

    fn skip(&mut self, name: &str, unread: &Unread) -> Outcome {
        if self.args.format == Format::Json && !self.args.quiet {
            tree::json::write_unread(&mut self.out, name, unread)?;
            self.out.flush()?;
        }
        let failure = unread.report_input();
        self.end_report();
        Err(failure)
    }

    fn end_report(&self) {
        if self.is_batch {
            terminal::report("\n");
        }
    }

    fn parse<'s>(&self, text: &'s str) -> (Option<Tree<'s>>, Vec<Error>) {
        if self.args.recover {
            let (tree, errors) = self.interpreter.parse_resilient(text, self.options);
            return (Some(tree), errors);
        }
        let parsed = match self.args.quiet {
            true => self.interpreter.validate(text, self.options).map(|()| None),
            false => self.interpreter.parse(text, self.options).map(Some),
        };
        // Only recovery finds the fixes.
        let with_fixes =
            |_| (None, self.interpreter.parse_resilient(text, self.options).1.into_iter().take(1).collect());
        parsed.map_or_else(with_fixes, |tree| (tree, Vec::new()))
    }

    fn print(&mut self, name: &str, tree: Option<&Tree>, errors: &[Error]) -> io::Result<()> {
        let (out, grammar) = (&mut self.out, self.interpreter.grammar());
        match (self.args.format, tree) {
            (Format::Json, _) => tree::json::write(out, grammar, name, tree, errors)?,
            (_, None) => {}
            (Format::Sexp, Some(tree)) => writeln!(out, "{tree}")?,
            (Format::Dot, Some(tree)) => tree::dot::write(out, grammar, name, tree)?,
            (Format::Tree, Some(tree)) => {
                if self.is_batch {
                    writeln!(out, "{}", out.palette.paint(BOLD, format!("==> {} <==", visible(name))))?;
                }
                tree::boxes::write(out, grammar, tree)?;
            }
        }
        out.flush()
    }
}
