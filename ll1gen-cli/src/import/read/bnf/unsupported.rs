//! Reports the EBNF that a spec cannot express, and terminals that seem to lack their quotes.

use std::collections::HashSet;

use super::rules::Rule;
use super::token::{Kind, SUFFIXES, Token, before};
use super::{Report, brackets};

/// Reports ISO's `? any text ?`, whose first `?` is not the suffix of anything.
pub fn check_special_sequence(body: &[Token], report: &mut Report) {
    let opens = |&at: &usize| body[at].is("?") && before(body, at).is_none_or(|token| token.is("|,([{-"));
    if let Some(open) = (0..body.len()).find(opens)
        && let Some(close) = body[open + 1..].iter().find(|token| token.is("?"))
    {
        report.problem(
            body[open].span.start..close.span.end,
            "a spec cannot express a special sequence",
            "put a name here, and define it under [tokens] afterwards",
        );
    }
}

/// Checks the bare punctuation of a grammar that quotes its terminals.
pub fn check_among_quotes(rules: &[Rule], report: &mut Report) {
    let tokens = rules.iter().flat_map(|rule| &rule.body);
    let quoted_chars: HashSet<_> = tokens.filter_map(Token::single_char).collect();
    for rule in rules {
        // One for each rule: what follows a construct that was not understood is noise.
        let known = report.problems.len();
        for (at, token) in rule.body.iter().enumerate() {
            let Some(mark) = token.mark() else { continue };
            check_notation(&rule.body, at, report);
            if report.problems.len() == known && !quoted_chars.contains(&mark) {
                check_missing_quotes(&rule.body, at, report);
            }
            if report.problems.len() > known {
                break;
            }
        }
    }
}

fn check_notation(body: &[Token], at: usize, report: &mut Report) {
    let token = &body[at];
    let previous = before(body, at);
    let is_count = |token: &Token| matches!(&token.kind, Kind::Bare(text) if text.parse::<u32>().is_ok());
    // ISO and ABNF write `3 * x`, and regexes `x{3}`.
    let is_counted = previous.is_some_and(|item| {
        (token.is("*") && is_count(item))
            || (token.is("{") && item.touches(token) && body.get(at + 1).is_some_and(is_count))
    });
    let is_prefix = previous.is_some_and(|item| !item.touches(token))
        && body.get(at + 1).is_some_and(|next| next.starts_item() && token.touches(next));
    let (message, help) = match token.mark() {
        _ if is_counted => (
            "EBNF is read without counted repetitions",
            "write the item out that many times; for ABNF, use `import --from abnf`",
        ),
        Some('-') if previous.is_some_and(|item| item.ends_item() || item.is(SUFFIXES)) => return,
        Some('*') if is_prefix => (
            "this `*` could repeat what is before it, or as in ABNF what is after it",
            "write `x* y` for the first; for ABNF, use `import --from abnf`",
        ),
        Some('/') => ("`/` could be a terminal or a choice", "write '/' for the terminal, or `|` for a choice"),
        Some('-' | '~' | '!' | '&' | '^' | '.' | '…' | ',' | '%') => (
            "this is not notation that a spec has, and other terminals are in quotes",
            "put it in quotes if it is a terminal; otherwise rewrite it with `|`, `( )`, `?`, `*` and `+`",
        ),
        _ => return,
    };
    report.problem(token.span.clone(), message, help);
}

/// `E + T` and `( E )` are valid EBNF, but hardly ever meant as that.
fn check_missing_quotes(body: &[Token], at: usize, report: &mut Report) {
    let token = &body[at];
    let is_symbol = |token: &Token| matches!(token.kind, Kind::Rule(_) | Kind::Bare(_));
    if !body.get(at + 1).is_some_and(is_symbol) {
        return;
    }
    let is_infix =
        before(body, at).is_some_and(|left| is_symbol(left) && left.touches(token) == token.touches(&body[at + 1]));
    if token.is("*+") && is_infix {
        brackets::report_suffix(token, report);
    } else if token.is("(")
        && body.get(at + 2).is_some_and(|close| close.is(")"))
        && !body.get(at + 3).is_some_and(|suffix| suffix.is(SUFFIXES))
    {
        report.problem(
            token.span.clone(),
            "`( )` around one symbol could be terminals or a group",
            "write '(' and ')' for terminals, or leave them out",
        );
    }
}
