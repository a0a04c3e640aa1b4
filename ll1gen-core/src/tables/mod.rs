//! Stage 6: a plan becomes the data that the runtime reads.
//!
//! The interpreter uses these values as they are, and the emitter prints them as statics.

mod claims;
mod lexicon;
mod pairs;
mod production;
mod program;
mod splice;
mod vocabulary;

pub use claims::claims_of;
pub use lexicon::{Lexicon, delimiters};
pub use program::Program;

use crate::analysis::Analysis;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::plan::Plan;
use crate::rewrite::Rewriting;
use crate::runtime::errors::vocabulary::Vocabulary;
use crate::runtime::interface::{Parsing, Predicting};
use crate::runtime::language::{self, TokenKind};
use crate::runtime::parsing::program::{Address, RowId, Table};
use std::sync::Arc;

pub struct Tables {
    lexicon: language::Lexicon,
    vocabulary: Vocabulary,
    pub program: Program,
    lookahead: usize,
    default_depth: usize,
}

pub fn build(grammar: &Grammar, lexer: &Arc<Lexer>, rewriting: &Rewriting, analysis: &Analysis, plan: &Plan) -> Tables {
    let program = program::assemble(grammar, plan);
    Tables {
        lexicon: Arc::new(Lexicon::new(grammar, Arc::clone(lexer))),
        vocabulary: vocabulary::collect(grammar, lexer, rewriting, analysis),
        lookahead: program.lookahead(),
        default_depth: plan.default_depth,
        program,
    }
}

impl Parsing for Tables {
    fn lexicon(&self) -> &language::Lexicon {
        &self.lexicon
    }

    fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    fn default_depth(&self) -> usize {
        self.default_depth
    }

    fn lookahead(&self) -> usize {
        self.lookahead
    }
}

impl Predicting for Tables {
    fn table(&self) -> &Table {
        &self.program.table
    }

    fn predict(&self, row: RowId, kind: TokenKind) -> Address {
        self.table().rows[row as usize].find(kind)
    }
}
