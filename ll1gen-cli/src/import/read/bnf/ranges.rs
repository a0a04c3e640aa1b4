//! Ranges of characters written with dots or a dash between their ends.

use super::Report;
use super::token::{Kind, Token, is_edge};
use crate::import::class::escape;

/// Enough for an alphabet. A longer `a | ... | z` would bury the rule, and becomes a class.
const MAX_SPELLED_RANGE: usize = 32;

/// Reads `'a'..'z'`, `"a" … "z"`, `'a'-'z'` and `0 | 1 | ... | 9`.
pub fn read(body: &[Token], report: &mut Report) -> Vec<Token> {
    let mut read: Vec<Token> = Vec::new();
    let mut at = 0;
    while let Some(token) = body.get(at) {
        let rest = &body[at + 1..];
        let (Some(low), Some((high, length))) = (token.single_char(), range_end(token, rest)) else {
            read.push(token.clone());
            at += 1;
            continue;
        };
        let span = token.span.start..rest[length - 1].span.end;
        let piece = |kind| Token { kind, span: span.clone(), indent: None };
        let is_list = rest[0].is("|");
        if low > high {
            report.problem(span, "this range runs backwards", "put the lower character first");
        } else if is_list && (low..=high).count() <= MAX_SPELLED_RANGE {
            let choices = (low..=high).flat_map(|c| [Kind::Mark('|'), Kind::Bare(c.to_string())]);
            read.extend(choices.skip(1).map(piece));
        } else {
            read.push(piece(Kind::Class(format!("[{}-{}]", escape(low), escape(high)))));
        }
        at += 1 + length;
    }
    read
}

/// The last character of the range that `low` starts, and how many tokens of `rest` it takes.
fn range_end(low: &Token, rest: &[Token]) -> Option<(char, usize)> {
    let is_quoted = |token: &Token| matches!(token.kind, Kind::Quoted(_));
    let bar = |at: usize| usize::from(rest.get(at).is_some_and(|token| token.is("|")));
    let start = bar(0);
    let width = match &rest[start..] {
        [dots, ..] if dots.is("…⋯") => 1,
        [dash, high, ..] if dash.is("-") && start == 0 && is_quoted(low) && is_quoted(high) => 1,
        dots => Some(dots.iter().take(3).take_while(|token| token.is(".")).count()).filter(|&count| count > 1)?,
    };
    let end = start + width + bar(start + width);
    let high = rest.get(end)?;
    // A bare `a .. b` within a sequence may be the subrange of a Pascal type.
    let is_range = is_quoted(low) || is_edge(rest.get(end + 1));
    Some((high.single_char().filter(|_| is_range)?, end + 1))
}
