//! Runs the calculator on standard input. An entry is statements or one expression, and may take several lines.

use crate::calc::ast::{Expr, Program};
use crate::calc::{self, Diagnostic, Options, Start, Tree};
use crate::calculator::Calculator;
use anyhow::Context;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

/// Goes on after a mistake, and fails at the end if there was one.
pub fn run() -> anyhow::Result<ExitCode> {
    let mut calculator = Calculator::default();
    let mut code = ExitCode::SUCCESS;
    let mut entry = String::new();
    loop {
        if io::stdin().is_terminal() {
            eprint!("{}", if entry.is_empty() { "> " } else { ". " });
        }
        let has_ended = io::stdin().read_line(&mut entry).context("error: cannot read standard input")? == 0;
        let mut output = String::new();
        let result = match parse(&entry) {
            Ok(tree) => answer(&mut calculator, &tree, &mut output),
            Err(error) if error.is_incomplete() && !has_ended => continue,
            Err(error) => Err(error.diagnostic()),
        };
        io::stdout().write_all(output.as_bytes())?;
        if let Err(diagnostic) = result {
            eprint!("{}", diagnostic.render(&entry, "entry"));
            code = ExitCode::FAILURE;
        }
        if has_ended {
            return Ok(code);
        }
        entry.clear();
    }
}

/// If the entry is neither a program nor an expression, the error is that of the reading which got further.
fn parse(entry: &str) -> Result<Tree<'_>, calc::Error> {
    calc::parse(entry).or_else(|as_program| {
        let expr = calc::parse_with(entry, Options::new().start(Start::Expr));
        expr.map_err(|as_expr| if as_expr.span().start > as_program.span().start { as_expr } else { as_program })
    })
}

fn answer(calculator: &mut Calculator, tree: &Tree, output: &mut String) -> Result<(), Diagnostic> {
    if let Some(program) = Program::cast(tree.root()) {
        return calculator.execute(program, output);
    }
    let expr = Expr::cast(tree.root()).expect("an entry that is no program is an expression");
    *output = format!("{}\n", calculator.evaluate(expr)?);
    Ok(())
}
