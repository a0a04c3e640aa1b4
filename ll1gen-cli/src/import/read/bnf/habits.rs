//! What people write in the place of `|` and `ε`, and lines that look like rules but are none.

use super::Report;
use super::rules::{Rule, quotes_terminals};
use super::token::{Kind, Token, before, is_edge};
use std::collections::HashSet;

pub fn read(text: &str, rules: &mut [Rule], report: &mut Report) {
    check_comments(text, rules, report);
    if !quotes_terminals(rules) {
        check_sets(rules, report);
        read_slashes(rules, report);
    }
    read_signs_for_nothing(rules, report);
}

/// A comment in the place of an alternative may describe it in words.
fn check_comments(text: &str, rules: &[Rule], report: &mut Report) {
    for rule in rules {
        let after_bars = (0..rule.body.len()).filter(|&at| rule.body[at].is("|"));
        let starts = after_bars.map(|at| (rule.body[at].span.end, rule.body.get(at + 1)));
        for (start, _) in [(rule.body_start, rule.body.first())].into_iter().chain(starts).filter(|it| is_edge(it.1)) {
            let rest = text[start..].trim_start_matches([' ', '\t']);
            let rest =
                if rest.trim_start().starts_with(['/', '(']) && rule.terminated { rest.trim_start() } else { rest };
            let Some(comment) = comment_at(rest).filter(|comment| !says_nothing(comment)) else { continue };
            let span = text.len() - rest.len()..text.len() - rest.len() + comment.len();
            if rule.body.is_empty() {
                let message = format!("the body of `{}` is only a comment", &text[rule.span.clone()]);
                let help = r"write what it matches, such as [a-z], [\p{L}] or #x0A; or write ε if it matches nothing";
                report.problem(span, message, help);
            } else {
                report.note_at(span, "an alternative that is only a comment was read as ε");
            }
        }
    }
}

fn comment_at(rest: &str) -> Option<&str> {
    let kinds = [("/*", "*/"), ("(*", "*)"), ("//", "\n"), ("#", "\n"), ("--", "\n")];
    let (opener, closer) = kinds.into_iter().find(|(opener, _)| rest.starts_with(opener))?;
    let inside = rest[opener.len()..].find(closer).map(|length| length + closer.trim().len());
    Some(inside.map_or(rest, |length| &rest[..opener.len() + length]))
}

fn says_nothing(comment: &str) -> bool {
    let comment = comment.to_lowercase();
    let mut words = comment.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words
        .next()
        .is_none_or(|first| ["empty", "nothing", "eps", "epsilon", "ε", "null", "lambda", "none"].contains(&first))
}

/// `V = {S, A}` and `G = (V, T, P, S)` describe a grammar, and are no rules of it.
fn check_sets(rules: &[Rule], report: &mut Report) {
    let has_arrows = rules.iter().any(Rule::has_arrow);
    for rule in rules.iter().filter(|rule| has_arrows && !rule.has_arrow()) {
        if let [first, .., last] = &rule.body[..]
            && first.is("{(")
            && last.is("})")
        {
            let help = "leave only the rules, or start this line with `#`";
            report.problem(
                rule.span.start..last.span.end,
                "this could be a rule, or a set that describes the grammar",
                help,
            );
        }
    }
}

/// Without a `|` or a second rule for any name, a grammar could have no choice but by `/`.
fn read_slashes(rules: &mut [Rule], report: &mut Report) {
    let has = |marks| rules.iter().flat_map(|rule| &rule.body).any(|token| token.is(marks));
    let names: HashSet<_> = rules.iter().map(|rule| &rule.name).collect();
    let (is_choice, is_division) = (!has("|") && names.len() == rules.len(), has("|") && has("*"));
    for rule in rules {
        for at in 0..rule.body.len() {
            let (token, next) = (&rule.body[at], rule.body.get(at + 1));
            let is_doubled = [before(&rule.body, at), next].into_iter().flatten().any(|it| it.is("/"));
            if !token.is("/") || is_division || is_doubled || at == 0 || next.is_none() {
                continue;
            }
            if is_choice {
                report.note_at(token.span.clone(), "`/` was read as a choice: write '/' for the terminal");
                rule.body[at].kind = Kind::Mark('|');
            } else {
                report.note_at(token.span.clone(), "`/` was read as a terminal: write `|` for a choice");
            }
        }
    }
}

fn spelling(token: &Token) -> Option<String> {
    token.word().map(str::to_owned).or(token.mark().map(String::from))
}

/// A sign can mean ε only if it always stands alone, and the grammar has no other way to write that.
fn read_signs_for_nothing(rules: &mut [Rule], report: &mut Report) {
    let (mut alone, mut accompanied) = (HashSet::new(), HashSet::new());
    let has_epsilon = rules.iter().flat_map(|rule| &rule.body).any(|token| token.kind == Kind::Empty);
    for rule in rules.iter() {
        for (at, token) in rule.body.iter().enumerate() {
            let is_alone = is_edge(before(&rule.body, at)) && is_edge(rule.body.get(at + 1));
            if is_alone { &mut alone } else { &mut accompanied }.extend(spelling(token));
        }
        if let Kind::Word(name) = &rule.name {
            accompanied.insert(name.clone());
        }
    }
    let has = |sign: &str| alone.contains(sign) || accompanied.contains(sign);
    for token in rules.iter_mut().flat_map(|rule| &mut rule.body) {
        let Some(sign) = spelling(token).filter(|sign| !accompanied.contains(sign)) else { continue };
        let is_nothing = match sign.as_str() {
            "€" | "Є" | "є" | "Ɛ" | "ℇ" | "Λ" | "#" | "lambda" | "empty" => !has_epsilon,
            _ if has_epsilon => continue,
            // Beside a `d` it is only the next letter.
            "e" => !has("d") && !has("f"),
            "^" | "@" | "∅" | "nil" => false,
            "null" | "NULL" if !has("true") && !has("TRUE") => false,
            _ => continue,
        };
        if is_nothing {
            report.note_at(token.span.clone(), format!("`{sign}` was read as ε: write '{sign}' for the terminal"));
            token.kind = Kind::Empty;
        } else {
            report.note_at(
                token.span.clone(),
                format!("`{sign}` was read as a terminal: write ε if it stands for nothing"),
            );
        }
    }
}
