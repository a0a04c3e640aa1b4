//! BNF and EBNF, as books, slides and standards print them.
//!
//! The text never says which dialect it is in, so each pass settles one question from what the whole grammar shows.

mod body;
mod brackets;
mod class;
mod comments;
mod habits;
mod layout;
mod lexer;
mod punctuation;
mod quoted;
mod ranges;
mod rules;
#[cfg(test)]
mod tests;
mod token;
mod typeset;
mod unsupported;
mod words;

use crate::import::model::Grammar;
use crate::import::{Problem, Report};

pub fn read(text: &str, report: &mut Report) -> Result<Grammar, Vec<Problem>> {
    let text = &typeset::plain(text, report).map_err(|problem| vec![problem])?;
    let layout = layout::Layout::of(text, report);
    let tokens = lexer::tokenize(text, &layout, report).map_err(|problem| vec![problem])?;
    let mut rules = rules::split(text, tokens, report);
    report.stop_at_problems()?;
    habits::read(text, &mut rules, report);
    let vocabulary = words::resolve(&mut rules, report);
    punctuation::decide(&mut rules, &vocabulary, report);
    report.stop_at_problems()?;
    let start = layout.start_rule(text, &vocabulary, report);
    let grammar = body::parse(&rules, &vocabulary, start, report);
    report.stop_at_problems().map(|()| grammar)
}
