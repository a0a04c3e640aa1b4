//! What a BNF may borrow from yacc: `%%`, `%start`, `%prec` and actions.

use std::ops::Range;

use super::token::Kind;
use super::words::Vocabulary;
use super::{Report, quoted};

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

    /// The index of the rule that `%start` names.
    pub fn start_rule(&self, text: &str, vocabulary: &Vocabulary, report: &mut Report) -> Option<usize> {
        let span = self.start.clone()?;
        let name = &text[span.clone()];
        let rule = vocabulary.rule(&Kind::Word(name.to_owned()));
        if rule.is_none() {
            report.problem(
                span,
                format!("the start symbol `{name}` has no rule"),
                "name a rule, or leave `%start` out to start with the first one",
            );
        }
        rule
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
