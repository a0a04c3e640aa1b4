//! Runs a program of `grammars/calc.toml`.

use crate::calc::ast::{BinaryOp, Expr, Program, Statement, Variable};
use crate::calc::{self, Diagnostic};
use std::collections::HashMap;

/// What the program prints, or a report of its errors.
pub fn run(source: &str) -> Result<String, String> {
    let (tree, errors) = calc::parse_resilient(source);
    let Some(program) = Program::cast(tree.root()) else {
        return Err(errors.iter().map(|error| error.render(source, "program")).collect());
    };
    let mut output = String::new();
    Calculator::default().execute(program, &mut output).map_err(|error| error.render(source, "program"))?;
    Ok(output)
}

#[derive(Default)]
pub struct Calculator {
    variables: HashMap<String, f64>,
}

impl Calculator {
    /// Runs the statements up to the first that fails, and adds what they print to `output`.
    pub fn execute(&mut self, program: Program, output: &mut String) -> Result<(), Diagnostic> {
        for statement in program.statements() {
            match statement {
                Statement::Assign(assign) => {
                    self.variables.insert(assign.name().text().to_owned(), self.evaluate(assign.value())?);
                }
                Statement::Print(print) => {
                    let values = print.args().map(|arg| self.evaluate(arg).map(|value| value.to_string()));
                    let line = values.collect::<Result<Vec<_>, _>>()?.join(" ");
                    output.extend([&line, "\n"]);
                }
            }
        }
        Ok(())
    }

    pub fn evaluate(&self, expr: Expr) -> Result<f64, Diagnostic> {
        calc::fold(expr, |expr, values| match expr {
            Expr::Number(number) => Ok(number.text().parse().expect("a NUMBER is digits, with a point at most")),
            Expr::Variable(variable) => self.value_of(variable),
            Expr::Paren(paren) => Ok(values.of(paren.inner())),
            Expr::Negate(negate) => Ok(-values.of(negate.operand())),
            Expr::Binary(binary) => Ok(apply(binary.op(), values.of(binary.lhs()), values.of(binary.rhs()))),
        })
    }

    fn value_of(&self, variable: Variable) -> Result<f64, Diagnostic> {
        let name = variable.text();
        self.variables.get(name).copied().ok_or_else(|| {
            Diagnostic::error(variable.span(), format!("`{name}` has no value"))
                .help(format!("give it one first, as in `let {name} = 1;`"))
        })
    }
}

fn apply(op: BinaryOp, lhs: f64, rhs: f64) -> f64 {
    match op {
        BinaryOp::Plus(_) => lhs + rhs,
        BinaryOp::Minus(_) => lhs - rhs,
        BinaryOp::Star(_) => lhs * rhs,
        BinaryOp::Slash(_) => lhs / rhs,
        BinaryOp::Caret(_) => lhs.powf(rhs),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_million_terms_fit_on_a_small_stack() {
        let sum = || super::run(&format!("print 1{};", "+1".repeat(999_999)));
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(sum).unwrap();
        assert_eq!(thread.join().unwrap().unwrap(), "1000000\n");
    }
}
