//! The LL(1) method at work on one grammar, as data: rewriting steps, sets, the table and traces.
//!
//! Nothing here prints, and all of it works for a grammar that has conflicts.

pub mod input;
pub mod json;
pub mod reasons;
pub mod sheets;
pub mod steps;
pub mod trace;
pub mod ways;

use ll1gen::advice::{self, Conflict, Subject};
use ll1gen::analysis::{self, Analysis, Cell};
use ll1gen::bnf::{Bnf, Level, NonterminalId, Production, Symbol};
use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::grammar::{self, Grammar, TokenId, TokenSet};
use ll1gen::rewrite::{self, Rewriting};
use ll1gen::settle::settle;
use ll1gen::sources::Sources;
use ll1gen::{lexer, spec};

/// Which productions the table is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Rewritten,
    /// By the textbook's two algorithms alone.
    Classroom,
    /// With `? * +` expanded, and nothing else done.
    AsWritten,
}

pub struct Method {
    pub grammar: Grammar,
    /// It is `AsWritten` too where rewriting has failed.
    pub form: Form,
    pub rewriting: Rewriting,
    pub analysis: Analysis,
    pub conflicts: Vec<Conflict>,
}

impl Method {
    /// Fails only if the spec has no grammar to show. Its other errors are in `diagnostics` all the same.
    pub fn read(sources: &Sources, wanted: Form, diagnostics: &mut Diagnostics) -> Result<Self, Failed> {
        let spec = spec::read(sources, diagnostics)?;
        let resolve = if wanted == Form::Rewritten { grammar::resolve } else { grammar::resolve_to_show };
        let grammar = resolve(&spec, diagnostics)?;
        let mut about_tokens = Diagnostics::default();
        let contextual = lexer::build(&grammar, &mut about_tokens).map(|lexer| lexer.contextual).unwrap_or_default();
        let analysed = |rewriting: Rewriting| {
            let analysis = analysis::analyze(rewriting.result());
            (rewriting, analysis)
        };
        let rewritten = match wanted {
            Form::Rewritten => settle(&grammar, &contextual, diagnostics),
            Form::Classroom => rewrite::classroom(&grammar, diagnostics).map(analysed),
            Form::AsWritten => Err(Failed),
        };
        let form = if rewritten.is_ok() { wanted } else { Form::AsWritten };
        let (rewriting, analysis) = rewritten.unwrap_or_else(|Failed| analysed(Rewriting::as_written(&grammar)));
        let conflicts = match wanted {
            _ if form != wanted => Vec::new(),
            Form::Rewritten => advice::conflicts(&Subject {
                sources,
                spec: &spec,
                grammar: &grammar,
                rewriting: &rewriting,
                analysis: &analysis,
            }),
            _ => advice::describe(&grammar, rewriting.result(), &analysis),
        };
        diagnostics.append(about_tokens);
        conflicts.iter().for_each(|conflict| diagnostics.push(conflict.diagnostic.clone()));
        Ok(Method { grammar, form, rewriting, analysis, conflicts })
    }

    /// Whether panic mode gives up the nonterminal at this token, which it has no production for.
    pub fn is_synch(&self, id: NonterminalId, token: TokenId) -> bool {
        self.analysis.follow[id].contains(token) && !self.analysis.table[id].cells.contains_key(&token)
    }

    /// Whether any pass after the first has changed the productions.
    pub fn is_rewritten(&self) -> bool {
        self.rewriting.steps.len() > 1
    }

    /// The productions that the table is made from.
    pub fn bnf(&self) -> &Bnf {
        self.rewriting.result()
    }

    pub fn name(&self, id: NonterminalId) -> &str {
        &self.bnf().nonterminals[id].name
    }

    /// As `E -> T E'`.
    pub fn production(&self, id: NonterminalId, index: usize) -> String {
        self.bnf().show_production(&self.grammar, id, index)
    }

    /// As `T E'`.
    pub fn right_side(&self, id: NonterminalId, index: usize) -> String {
        self.bnf().show_symbols(&self.grammar, &self.bnf().nonterminals[id].productions[index].symbols)
    }

    /// With `ε` last, if it can match nothing.
    pub fn first(&self, id: NonterminalId) -> Vec<&str> {
        let first = &self.analysis.sets.first[id];
        self.spellings(&first.tokens).chain(first.nullable.then_some("ε")).collect()
    }

    pub fn follow(&self, id: NonterminalId) -> Vec<&str> {
        self.spellings(&self.analysis.follow[id]).collect()
    }

    pub fn spellings<'a>(&'a self, tokens: &TokenSet) -> impl Iterator<Item = &'a str> + use<'a> {
        end_last(tokens).into_iter().map(|token| self.grammar.spelling(token))
    }

    /// The tokens that the productions use, and `$`.
    pub fn columns(&self) -> Vec<TokenId> {
        let tokens = self
            .bnf()
            .symbols()
            .filter_map(|symbol| if let Symbol::Token(token, _) = symbol { Some(*token) } else { None });
        end_last(&tokens.chain(self.cells().map(|(_, token, _)| token)).chain([TokenId::END]).collect())
    }

    /// The cells that are not empty, row by row.
    pub fn cells(&self) -> impl Iterator<Item = (NonterminalId, TokenId, &Cell)> {
        let rows = self.analysis.table.entries();
        rows.flat_map(|(id, row)| row.cells.iter().map(move |(&token, cell)| (id, token, cell)))
    }
}

/// What precedence adds to a production, which its symbols do not show.
pub fn precedence_of(production: &Production) -> Option<String> {
    let operand = production.symbols.iter().filter_map(Symbol::call).find_map(|call| match call.level {
        Level::Operand(least) => Some(format!("its operand takes power {least} and up")),
        Level::Any | Level::Inherited => None,
    });
    let is_nonassoc = production.symbols.iter().any(|symbol| matches!(symbol, Symbol::Forbid(..)));
    let power = production.guard.map(|power| format!("power {power}"));
    let notes: Vec<String> =
        [power, operand, is_nonassoc.then(|| "does not chain".into())].into_iter().flatten().collect();
    (!notes.is_empty()).then(|| notes.join("; "))
}

/// The tokens in the order of the spec, and `$` after them as in a textbook.
pub fn end_last(tokens: &TokenSet) -> Vec<TokenId> {
    let mut ordered: Vec<TokenId> = tokens.iter().collect();
    ordered.sort_by_key(|&token| token == TokenId::END);
    ordered
}
