//! The parts of a yacc file that are not grammar: declarations, actions and trailing code.

use std::ops::Range;

use super::token::Kind;
use super::words::Vocabulary;
use super::{Problem, Report, quoted};

/// Where the rules stand in the text.
pub struct Layout {
    pub rules: Range<usize>,
    /// Whether braces hold code.
    pub has_actions: bool,
    /// The name after `%start`.
    start: Option<Range<usize>>,
}

impl Layout {
    pub fn of(text: &str, report: &mut Report) -> Self {
        let mut dividers = Vec::new();
        let mut start = None;
        let mut end = text.len() - text.trim_start_matches('\u{feff}').len();
        let whole = end..text.len();
        for line in text[whole.clone()].split_inclusive('\n') {
            let offset = end;
            end += line.len();
            let mut words = line.split_whitespace();
            match words.next() {
                Some("%%") => dividers.push(offset..end),
                Some("%start") => {
                    let name = words.next().map(|name| name.trim_end_matches(';'));
                    start = name.and_then(|name| {
                        let at = offset + line.rfind(name)?;
                        Some(at..at + name.len())
                    });
                }
                Some("%left" | "%right" | "%nonassoc" | "%precedence") => report.note(
                    "precedence declarations were dropped: \
                     write them as { left = ... } or { right = ... } levels in the rule",
                ),
                _ => {}
            }
        }
        let rules = match dividers.as_slice() {
            [] => whole,
            [only] if text[only.end..].trim().is_empty() => whole.start..only.start,
            [only] => only.end..whole.end,
            [first, second, ..] => first.end..second.start,
        };
        Self { rules, has_actions: !dividers.is_empty() || text.contains("$$ =") || text.contains("$$="), start }
    }

    /// The index of the rule that parsing starts with.
    pub fn start_rule(&self, text: &str, vocabulary: &Vocabulary, report: &mut Report) -> usize {
        let Some(span) = self.start.clone() else {
            return 0;
        };
        let name = &text[span.clone()];
        let rule = vocabulary.rule(&Kind::Word(name.to_owned()));
        if rule.is_none() {
            report.problem(
                span,
                format!("the start symbol `{name}` has no rule"),
                "name a rule, or leave `%start` out to start with the first one",
            );
        }
        rule.unwrap_or(0)
    }
}

/// The length of the `%prec TOKEN` that `rest` starts with, if it does.
pub fn precedence_override(rest: &str) -> Option<usize> {
    let token = rest.strip_prefix("%prec ")?.trim_start();
    let length = match quoted::read(token) {
        Some((_, length)) => length,
        None => token.len() - token.trim_start_matches(is_code_name).len(),
    };
    Some(rest.len() - token.len() + length)
}

fn is_code_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The offset just past the action that opens at `start`.
pub fn end_of_action(text: &str, start: usize) -> Result<usize, Problem> {
    let mut depth = 0_usize;
    let mut at = start;
    while let Some(c) = text[at..].chars().next() {
        let rest = &text[at..];
        let through = |closer: &str| rest.find(closer).map_or(rest.len(), |end| end + closer.len());
        at += match c {
            '/' if rest.starts_with("/*") => through("*/"),
            '/' if rest.starts_with("//") => through("\n"),
            '"' | '\'' => quoted::read(rest).map_or(1, |(_, length)| length),
            _ => c.len_utf8(),
        };
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => return Ok(at),
            '}' => depth -= 1,
            _ => {}
        }
    }
    Err(Problem::new(
        start..start + 1,
        "this action is never closed",
        "close it with `}`, or write '{' for the terminal",
    ))
}
