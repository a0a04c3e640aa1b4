//! Runs a program of `grammars/calc.toml`.

use crate::calc::ast::{self, BinaryOp, Expr, Statement};
use crate::calc::{self, LineIndex};
use std::collections::HashMap;

/// What the program prints, or a report of its errors.
pub fn run(source: &str) -> Result<String, String> {
    let (tree, errors) = calc::parse_resilient(source);
    let Some(program) = ast::Program::cast(tree.root()) else {
        return Err(errors.iter().map(|error| error.render(source, "program")).collect());
    };
    let mut calculator = Calculator::default();
    let executed = program.statements().try_for_each(|statement| calculator.execute(statement));
    executed.map(|()| calculator.output).map_err(|unset| report(source, unset))
}

#[derive(Default)]
struct Calculator<'t> {
    variables: HashMap<&'t str, f64>,
    output: String,
}

/// Each method fails with a variable that has no value.
impl<'t> Calculator<'t> {
    fn execute(&mut self, statement: Statement<'t>) -> Result<(), ast::Variable<'t>> {
        match statement {
            Statement::Assign(assign) => {
                self.variables.insert(assign.name().text(), self.evaluate(assign.value())?);
            }
            Statement::Print(print) => {
                let values = print.args().map(|arg| Ok(self.evaluate(arg)?.to_string()));
                let line = values.collect::<Result<Vec<_>, _>>()?.join(" ");
                self.output.extend([&line, "\n"]);
            }
        }
        Ok(())
    }

    fn evaluate(&self, mut expr: Expr<'t>) -> Result<f64, ast::Variable<'t>> {
        // `1+1+...+1` leans left without limit, so that side is a loop and not a recursion.
        let mut operations = Vec::new();
        let mut value = loop {
            match expr {
                Expr::Binary(binary) => {
                    operations.push(binary);
                    expr = binary.lhs();
                }
                Expr::Paren(paren) => expr = paren.inner(),
                Expr::Negate(negate) => break -self.evaluate(negate.operand())?,
                Expr::Number(number) => break number.text().parse().expect("a NUMBER is digits, with a point at most"),
                Expr::Variable(variable) => break *self.variables.get(variable.text()).ok_or(variable)?,
            }
        };
        for binary in operations.into_iter().rev() {
            let rhs = self.evaluate(binary.rhs())?;
            value = match binary.op() {
                BinaryOp::Plus(_) => value + rhs,
                BinaryOp::Minus(_) => value - rhs,
                BinaryOp::Star(_) => value * rhs,
                BinaryOp::Slash(_) => value / rhs,
                BinaryOp::Caret(_) => value.powf(rhs),
            };
        }
        Ok(value)
    }
}

fn report(source: &str, unset: ast::Variable) -> String {
    let (line, column) = LineIndex::new(source).line_column(unset.span().start);
    let text = source.lines().nth(line - 1).unwrap_or("").replace('\t', " ");
    let caret = " ".repeat(column - 1) + &"^".repeat(unset.text().len());
    format!("error: `{}` has no value\n --> program:{line}:{column}\n  | {text}\n  | {caret}\n", unset.text())
}
