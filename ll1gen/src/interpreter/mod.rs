//! Parses at once, with no compiler: the runtime's table parser on tables in memory.

mod examples;
pub mod language;

use crate::grammar::Grammar;
use crate::pipeline::Compiled;
use crate::runtime::driver::{self, Options};
use crate::runtime::error::Error;
use crate::runtime::machine::TableDriven;
use crate::runtime::scanner::{self, Lexeme};
use crate::runtime::{recovery, tree::Tree};
use language::{Language, Start};
use std::sync::Arc;

pub use examples::claims_of;

pub struct Interpreter {
    language: Language,
}

impl Interpreter {
    pub fn new(compiled: Compiled) -> Self {
        Interpreter { language: Language(Arc::new(compiled)) }
    }

    pub fn compiled(&self) -> &Compiled {
        &self.language.0
    }

    pub fn grammar(&self) -> &Grammar {
        &self.compiled().grammar
    }

    pub fn language(&self) -> &Language {
        &self.language
    }

    /// The entry point called `name`.
    pub fn start(&self, name: &str) -> Option<Start> {
        self.grammar().start_named(name).map(Start::from_index)
    }

    pub fn parse<'s>(&self, text: &'s str, options: Options) -> Result<Tree<'s>, Error> {
        driver::parse::<TableDriven>(&self.language, text, options)
    }

    pub fn validate(&self, text: &str, options: Options) -> Result<(), Error> {
        driver::validate::<TableDriven>(&self.language, text, options)
    }

    pub fn parse_resilient<'s>(&self, text: &'s str, options: Options) -> (Tree<'s>, Vec<Error>) {
        recovery::parse_resilient::<TableDriven>(&self.language, text, options)
    }

    pub fn tokenize<'s>(&self, text: &'s str) -> impl Iterator<Item = Lexeme<'s>> + use<'s> {
        scanner::tokenize(self.language.clone(), text)
    }
}
