//! The LL(1) method at work on one grammar, as data: rewriting steps, sets, the table and traces.
//!
//! Nothing here prints, and all of it works for a grammar that has conflicts.

pub mod input;
pub mod json;
pub mod steps;
pub mod trace;

use ll1gen::analysis::{self, Analysis, Cell, Conflict};
use ll1gen::bnf::{Bnf, Level, NonterminalId, Production, Symbol};
use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::grammar::{Grammar, TokenId, TokenSet};
use ll1gen::rewrite::{self, Rewriting};
use ll1gen::{lexer, pipeline};

/// Which productions the table is made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Rewritten,
    /// With `? * +` expanded, and nothing else done.
    AsWritten,
}

pub struct Method {
    pub grammar: Grammar,
    /// It is `AsWritten` too where rewriting has failed.
    pub form: Form,
    pub rewriting: Rewriting,
    pub analysis: Analysis,
    /// The explanations of the conflicts that rewriting has left. A grammar as written has none.
    pub conflicts: Vec<Conflict>,
}

impl Method {
    /// Fails only if the spec has no grammar to show. Its other errors are in `diagnostics` all the same.
    pub fn read(spec: &str, wanted: Form, diagnostics: &mut Diagnostics) -> Result<Self, Failed> {
        let grammar = pipeline::read(spec, diagnostics)?;
        let (form, rewriting) = match (wanted == Form::Rewritten).then(|| rewrite::rewrite(&grammar, diagnostics)) {
            Some(Ok(rewriting)) => (Form::Rewritten, rewriting),
            Some(Err(Failed)) | None => (Form::AsWritten, Rewriting::as_written(&grammar)),
        };
        // Only what is wrong with the tokens matters here, not their automaton.
        let _ = lexer::build(&grammar, diagnostics);
        let analysis = analysis::analyze(rewriting.result());
        let conflicts = match form {
            Form::Rewritten => analysis::conflicts(&grammar, rewriting.result(), &analysis),
            Form::AsWritten => Vec::new(),
        };
        conflicts.iter().for_each(|conflict| diagnostics.push(conflict.diagnostic.clone()));
        Ok(Method { grammar, form, rewriting, analysis, conflicts })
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
        let productions = self.bnf().nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
        let symbols = productions.flat_map(|production| &production.symbols);
        let tokens =
            symbols.filter_map(|symbol| if let Symbol::Token(token, _) = symbol { Some(*token) } else { None });
        end_last(&tokens.chain([TokenId::END]).collect())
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
fn end_last(tokens: &TokenSet) -> Vec<TokenId> {
    let mut ordered: Vec<TokenId> = tokens.iter().collect();
    ordered.sort_by_key(|&token| token == TokenId::END);
    ordered
}
