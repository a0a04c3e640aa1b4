//! The stages in their order, from the text of a spec to tables. Nothing here does I/O.

use crate::advice;
use crate::analysis::{self, Analysis};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Lexer};
use crate::plan::{self, Plan};
use crate::rewrite::Rewriting;
use crate::runtime::lexing::gap::Contexts;
use crate::settle::settle;
use crate::sources::Sources;
use crate::spec::{self, Spec};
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

pub fn compile(sources: &Sources, diagnostics: &mut Diagnostics) -> Result<Compiled, Failed> {
    compile_spec(sources, &spec::read(sources, diagnostics)?, diagnostics)
}

/// The stages after the first.
pub fn compile_spec(sources: &Sources, spec: &Spec, diagnostics: &mut Diagnostics) -> Result<Compiled, Failed> {
    let grammar = grammar::resolve(spec, diagnostics)?;
    let mut lexer = lexer::build(&grammar, diagnostics)?;
    let (rewriting, analysis) = settle(&grammar, &lexer.contextual, diagnostics)?;
    let subject = advice::Subject { sources, spec, grammar: &grammar, rewriting: &rewriting, analysis: &analysis };
    advice::conflicts(&subject).into_iter().for_each(|conflict| diagnostics.push(conflict.diagnostic));
    diagnostics.check()?;
    analysis::check(&grammar, rewriting.result(), &analysis, diagnostics)?;
    let plan = plan::plan(&grammar, rewriting.result(), &analysis);
    if plan.contexts.is_full() {
        let place = lexer.contextual.tokens.iter().next().map(|token| grammar.tokens[token].span).unwrap_or_default();
        let message = format!("contextual tokens can come in more than {} combinations", Contexts::MOST - 2);
        return Err(diagnostics.fail(Diagnostic::error(place, message).help("make some of them plain tokens")));
    }
    lexer.add_contexts(&grammar, &plan.contexts.all, diagnostics)?;
    let lexer = Arc::new(lexer);
    let tables = Arc::new(tables::build(&grammar, &lexer, &rewriting, &analysis, &plan));
    Ok(Compiled { grammar, lexer, rewriting, analysis, plan, tables })
}
