//! Stage 6: a plan becomes the data that the runtime reads.
//!
//! The interpreter uses these values as they are, and the emitter prints them as statics.

mod program;
mod vocabulary;

pub use program::Program;

use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::grammar::{Grammar, TokenId};
use crate::interpreter::language::TokenKind;
use crate::lexer::Lexer;
use crate::plan::Plan;
use crate::runtime::layout::Indentation;
use crate::runtime::vocabulary::Vocabulary;

pub struct Tables {
    pub vocabulary: Vocabulary,
    pub indentation: Option<Indentation>,
    pub program: Program,
    /// The most tokens that any decision looks at.
    pub lookahead: usize,
    pub default_depth: usize,
}

pub fn build(grammar: &Grammar, lexer: &Lexer, bnf: &Bnf, analysis: &Analysis, plan: &Plan) -> Tables {
    let program = program::assemble(plan);
    let indentation = grammar.indentation.as_ref().map(|rules| Indentation {
        newline: rules.newline.into(),
        indent: rules.indent.into(),
        dedent: rules.dedent.into(),
        openers: kinds(rules.brackets.iter().map(|pair| pair.0)),
        closers: kinds(rules.brackets.iter().map(|pair| pair.1)),
        tab_width: rules.tab_width as usize,
    });
    let vocabulary = vocabulary::collect(grammar, lexer, bnf, analysis);
    Tables { vocabulary, indentation, lookahead: program.lookahead(), program, default_depth: plan.default_depth }
}

fn kinds(tokens: impl Iterator<Item = TokenId>) -> Vec<TokenKind> {
    tokens.map(TokenKind::from).collect()
}
