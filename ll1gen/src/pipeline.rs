//! The stages in their order, from spec text to tables. Nothing here does I/O.

use crate::analysis::{self, Analysis};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Lexer};
use crate::plan::{self, Plan};
use crate::rewrite::{self, Rewriting};
use crate::spec;
use crate::tables::{self, Tables};
use std::sync::Arc;

/// What every stage has made of a spec that has no errors.
pub struct Compiled {
    pub grammar: Grammar,
    pub lexer: Arc<Lexer>,
    pub rewriting: Rewriting,
    pub analysis: Analysis,
    pub plan: Plan,
    pub tables: Arc<Tables>,
}

/// The first stages alone, for showing a grammar that may have conflicts.
///
/// `text` has been through [`spec::encoding::normalize`]; spans refer to it.
pub fn read(text: &str, diagnostics: &mut Diagnostics) -> Result<Grammar, Failed> {
    let grammar = grammar::resolve(spec::read(text, diagnostics)?, diagnostics)?;
    refuse_conditions_and_tries(&grammar, diagnostics)?;
    Ok(grammar)
}

/// The later stages have no form for these.
fn refuse_conditions_and_tries(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<(), Failed> {
    for alternative in grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
        alternative.body.walk(&mut |expr| {
            if matches!(expr.kind, spec::ExprKind::Condition(_) | spec::ExprKind::Try(_)) {
                diagnostics.push(Diagnostic::error(expr.span, "conditions and `@try` are not supported yet"));
            }
        });
    }
    diagnostics.check()
}

/// `text` is as for [`read`].
pub fn compile(text: &str, diagnostics: &mut Diagnostics) -> Result<Compiled, Failed> {
    let grammar = read(text, diagnostics)?;
    let lexer = Arc::new(lexer::build(&grammar, diagnostics)?);
    let rewriting = rewrite::rewrite(&grammar, diagnostics)?;
    let bnf = rewriting.result();
    let analysis = analysis::analyze(bnf);
    for conflict in analysis::conflicts(&grammar, bnf, &analysis) {
        diagnostics.push(conflict.diagnostic);
    }
    diagnostics.check()?;
    analysis::warn_of_dead_ends(&grammar, bnf, &analysis, diagnostics);
    let plan = plan::plan(&grammar, bnf, &analysis);
    let tables = Arc::new(tables::build(&grammar, &lexer, bnf, &analysis, &plan));
    Ok(Compiled { grammar, lexer, rewriting, analysis, plan, tables })
}
