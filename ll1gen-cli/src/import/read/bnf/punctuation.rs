//! Sorts punctuation into notation, which stays a `Mark`, and terminals, which become `Bare`.

use std::collections::{BTreeSet, HashSet};

use super::rules::{Rule, quotes_terminals};
use super::token::{CLOSERS, Kind, OPENERS, SUFFIXES, Token};
use super::words::Vocabulary;
use super::{Report, brackets, ranges, unsupported};

/// The characters that make one terminal when they touch, as in `:=` and `<=`.
const JOINING: &str = "<>=!&:+-*/%^~.?";

pub fn decide(rules: &mut [Rule], vocabulary: &Vocabulary, report: &mut Report) {
    let quoted = quotes_terminals(rules);
    for rule in rules.iter_mut() {
        rule.body = ranges::read(&rule.body, report);
        if rule.body.last().is_some_and(|token| token.is("$")) {
            report.note("a final `$` became a literal: remove it if it stands for the end of input");
        }
        if !vocabulary.single_letters {
            read_double_bars(&mut rule.body);
        }
        if quoted || (rule.definer == "=" && rule.terminated) {
            unsupported::check_special_sequence(&rule.body, report);
        }
        if commas_separate(rule, quoted) {
            rule.body.retain(|token| !token.is(","));
            if !quoted {
                report.note("commas were read as ISO EBNF separators, not as terminals");
            }
        }
    }
    let operators = if quoted {
        unsupported::check_among_quotes(rules, report);
        rules.iter().map(every_ebnf_mark).collect()
    } else {
        brackets::operators(rules, vocabulary, report)
    };
    note_readings(rules, &operators, quoted, report);
    for (rule, operators) in rules.iter_mut().zip(&operators) {
        rule.body = with_terminals(&rule.body, operators, vocabulary.single_letters);
    }
}

/// `||` is the "or" of the language described, not an empty alternative.
fn read_double_bars(body: &mut Vec<Token>) {
    body.dedup_by(|second, first| {
        let is_double = first.is("|") && second.is("|") && first.touches(second);
        if is_double {
            first.kind = Kind::Bare("||".to_owned());
            first.span.end = second.span.end;
        }
        is_double
    });
}

/// Whether the rule is ISO EBNF, which puts a comma between the items of a sequence.
fn commas_separate(rule: &Rule, quoted: bool) -> bool {
    let ends_item = |token: &Token| token.ends_item() || token.is(SUFFIXES);
    let has_comma = rule.body.iter().any(|token| token.is(","));
    let mut pairs = rule.body.windows(2);
    let all_between_items = pairs.clone().all(|pair| !pair[1].is(",") || ends_item(&pair[0]));
    let is_iso = if rule.definer == "=" {
        quoted || rule.terminated
    } else {
        quoted && !pairs.any(|pair| ends_item(&pair[0]) && pair[1].starts_item())
    };
    has_comma && all_between_items && is_iso
}

/// Where terminals are quoted, every bare bracket, suffix and `-` is notation.
fn every_ebnf_mark(rule: &Rule) -> HashSet<usize> {
    (0..rule.body.len()).filter(|&at| is_ebnf(&rule.body[at]) || rule.body[at].is("-")).collect()
}

fn is_ebnf(token: &Token) -> bool {
    token.is(OPENERS) || token.is(CLOSERS) || token.is(SUFFIXES)
}

fn note_readings(rules: &[Rule], operators: &[HashSet<usize>], quoted: bool, report: &mut Report) {
    let (mut as_notation, mut as_terminals) = (BTreeSet::new(), BTreeSet::new());
    for (rule, operators) in rules.iter().zip(operators) {
        for (at, token) in rule.body.iter().enumerate().filter(|(_, token)| is_ebnf(token)) {
            let reading = if operators.contains(&at) { &mut as_notation } else { &mut as_terminals };
            reading.extend(token.mark().map(String::from));
        }
    }
    let listed = |marks: BTreeSet<String>| Vec::from_iter(marks).join(" ");
    if !as_terminals.is_empty() {
        report.note(format!("read as terminals, not as EBNF: {}", listed(as_terminals)));
    }
    // With quotes and no arrow, the grammar is EBNF as anyone would expect.
    if !as_notation.is_empty() && (!quoted || rules.iter().any(Rule::has_arrow)) {
        report.note(format!("read as EBNF, not as terminals: {}", listed(as_notation)));
    }
}

fn with_terminals(body: &[Token], operators: &HashSet<usize>, single_letters: bool) -> Vec<Token> {
    let mut read: Vec<Token> = Vec::new();
    let mut last_joins = false;
    for (at, token) in body.iter().enumerate() {
        let terminal = token.mark().filter(|&mark| mark != '|' && !operators.contains(&at));
        let joins = terminal.is_some() && token.is(JOINING) && !single_letters;
        match (terminal, read.last_mut()) {
            (Some(mark), Some(Token { kind: Kind::Bare(text), span, .. }))
                if joins && last_joins && span.end == token.span.start =>
            {
                text.push(mark);
                span.end = token.span.end;
            }
            (Some(mark), _) => read.push(token.with_kind(Kind::Bare(mark.to_string()))),
            (None, _) => read.push(token.clone()),
        }
        last_joins = joins;
    }
    read
}
