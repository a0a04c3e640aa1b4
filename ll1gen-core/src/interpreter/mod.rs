//! Parses at once, with no compiler: the runtime's table parser on tables in memory.

mod examples;

use crate::grammar::Grammar;
use crate::pipeline::Compiled;
use crate::runtime::errors::error::Error;
use crate::runtime::language::{Language, Start, TokenKind};
use crate::runtime::lexing::lexeme::Lexeme;
use crate::runtime::parsing::driver::{self, Options};
use crate::runtime::parsing::given;
use crate::runtime::parsing::machine::TableDriven;
use crate::runtime::{Tree, recovery::mend};
use std::ops::Range;

pub struct Interpreter {
    compiled: Compiled,
    language: Language,
}

impl Interpreter {
    pub fn new(compiled: Compiled) -> Self {
        Interpreter { language: compiled.tables.clone(), compiled }
    }

    pub fn compiled(&self) -> &Compiled {
        &self.compiled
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
        mend::parse_resilient::<TableDriven>(&self.language, text, options)
    }

    pub fn tokenize<'s>(&self, text: &'s str) -> impl Iterator<Item = Lexeme<'s>> + use<'s> {
        self.tokenize_with(text, Options::new())
    }

    pub fn tokenize_with<'s>(&self, text: &'s str, options: Options) -> impl Iterator<Item = Lexeme<'s>> + use<'s> {
        driver::tokenize::<TableDriven>(&self.language, text, options)
    }

    pub fn parse_prefix<'s>(&self, text: &'s str, options: Options) -> Result<(Tree<'s>, usize), Error> {
        driver::parse_prefix::<TableDriven>(&self.language, text, options)
    }

    pub fn parse_tokens<'s>(
        &self,
        text: &'s str,
        tokens: impl IntoIterator<Item = (TokenKind, Range<usize>)>,
        options: Options,
    ) -> Result<Tree<'s>, Error> {
        given::parse_tokens::<TableDriven>(&self.language, text, tokens, options)
    }

    pub fn complete(&self, text: &str, offset: usize, options: Options) -> Vec<TokenKind> {
        mend::complete(&self.language, text, offset, options)
    }
}
