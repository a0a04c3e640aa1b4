//! Runs the stages on a spec that a proposal has changed.

use super::clashes::{self, Cause};
use crate::analysis::{self, Analysis};
use crate::diagnostic::{Diagnostics, Span};
use crate::grammar::{self, Grammar, TokenId, TokenSet};
use crate::lexer::{Contextual, Lexer};
use crate::rewrite::Rewriting;
use crate::runtime::language::{Language, Start};
use crate::runtime::parsing::driver::Options;
use crate::runtime::parsing::given::parse_tokens;
use crate::runtime::parsing::machine::TableDriven;
use crate::settle::settle;
use crate::spec::Spec;
use crate::support::ids::Id;
use crate::support::sorted::SortedMap;
use crate::{plan, tables};
use std::sync::Arc;

pub struct Trial {
    grammar: Grammar,
    rewriting: Rewriting,
    /// The tokens of each conflict that is left, as they are spelt.
    pub left: SortedMap<Cause, Vec<String>>,
}

impl Trial {
    /// `None` if the change has made another error.
    pub fn of(spec: &Spec) -> Option<Self> {
        let diagnostics = &mut Diagnostics::default();
        let grammar = grammar::resolve(spec, diagnostics).ok()?;
        let (rewriting, analysis) = settle(&grammar, &Contextual::default(), diagnostics).ok()?;
        Some(Trial { left: left(&grammar, &rewriting, &analysis), grammar, rewriting })
    }

    pub fn work(&self) -> usize {
        self.rewriting.work
    }

    pub fn parser(&self) -> Parser<'_> {
        Parser::new(&self.grammar, &self.rewriting, Span::default())
    }
}

pub fn left(grammar: &Grammar, rewriting: &Rewriting, analysis: &Analysis) -> SortedMap<Cause, Vec<String>> {
    let spelt = |tokens: TokenSet| tokens.iter().map(|token| grammar.spelling(token).to_owned()).collect();
    clashes::by_cause(rewriting.result(), analysis)
        .into_iter()
        .map(|(cause, clash)| (cause, spelt(clash.tokens())))
        .collect()
}

/// A parser of tokens for a grammar that may have conflicts.
pub struct Parser<'a> {
    grammar: &'a Grammar,
    language: Language,
}

impl<'a> Parser<'a> {
    /// In a conflict it takes the production that is written at `preferred`, or else the first.
    pub fn new(grammar: &'a Grammar, rewriting: &Rewriting, preferred: Span) -> Self {
        let analysis = analysis::analyze_preferring(rewriting.result(), Some(preferred));
        let plan = plan::plan(grammar, rewriting.result(), &analysis);
        Parser {
            grammar,
            language: Arc::new(tables::build(grammar, &Arc::new(Lexer::default()), rewriting, &analysis, &plan)),
        }
    }

    /// Whether it accepts these tokens of `original`, with a blank between each two. A change may have numbered them anew.
    pub fn accepts(&self, original: &Grammar, start: usize, tokens: &[TokenId]) -> bool {
        let own = |token: TokenId| self.grammar.tokens.iter().position(|it| it.spelling == original.spelling(token));
        let kinds = tokens.iter().map(|&token| own(token).map_or(TokenId::INVALID, TokenId::new).into());
        let ranges = (0..).map(|index| 2 * index..2 * index + 1);
        let options = Options::new().start(Start::from_index(start));
        parse_tokens::<TableDriven>(&self.language, &"x ".repeat(tokens.len()), kinds.zip(ranges), options).is_ok()
    }
}
