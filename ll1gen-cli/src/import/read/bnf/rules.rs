//! Finds where each rule starts and ends.

use super::Report;
use super::token::{Kind, Token, before};
use std::ops::Range;

/// What can stand between a name and its body, a longer one before its prefix.
const DEFINERS: [&str; 11] = ["::=", "-->", "->", "→", "⟶", "=>", "⇒", "⩴", ":=", ":", "="];
const MAX_WORDS_IN_NAME: usize = 8;

/// One rule as it is written. Several may share a name.
pub struct Rule {
    /// A `Word` or a `Bracketed`.
    pub name: Kind,
    /// Where the name stands.
    pub span: Range<usize>,
    /// The offset just after the definer.
    pub body_start: usize,
    pub definer: &'static str,
    pub body: Vec<Token>,
    /// Whether a `;` or `.` ended it.
    pub terminated: bool,
    indent: usize,
    /// Whether the body starts with something like `/* empty */`.
    opens_with_comment: bool,
}

impl Rule {
    /// Whether it is written as in textbooks, where EBNF is the exception.
    pub fn has_arrow(&self) -> bool {
        self.definer.ends_with(['>', '→', '⟶', '⇒'])
    }
}

/// Whether the grammar is one that puts its terminals in quotes.
pub fn quotes_terminals(rules: &[Rule]) -> bool {
    rules.iter().flat_map(|rule| &rule.body).any(Token::shows_quoting)
}

fn is_common_terminal(definer: &str) -> bool {
    matches!(definer, ":=" | ":" | "=" | "=>" | "⇒")
}

pub fn split(text: &str, tokens: Vec<Token>, report: &mut Report) -> Vec<Rule> {
    let splitter = Splitter {
        text,
        tokens: &tokens,
        quoted: tokens.iter().any(Token::shows_quoting),
        numbered: after_number(&tokens, 0).is_some(),
    };
    let mut rules = splitter.rules(report);
    strip_terminators(&mut rules, splitter.quoted, report);
    for rule in rules.iter().filter(|rule| !rule.terminated) {
        check_line_breaks(rule, report);
    }
    for rule in &mut rules {
        strip_leading_bar(rule, report);
    }
    rules
}

struct Splitter<'a> {
    text: &'a str,
    tokens: &'a [Token],
    quoted: bool,
    numbered: bool,
}

impl Splitter<'_> {
    fn rules(&self, report: &mut Report) -> Vec<Rule> {
        let mut rules: Vec<Rule> = Vec::new();
        let mut at = 0;
        while let Some(token) = self.tokens.get(at) {
            if let Some((rule, body_start)) = self.new_rule(at, rules.last()) {
                if let Some(previous) = rules.last_mut().filter(|_| token.indent.is_none()) {
                    previous.body.pop();
                    previous.terminated = true;
                }
                rules.push(rule);
                at = body_start;
            } else if let Some(rule) = rules.last_mut() {
                at = self.extend(rule, at, report);
            } else {
                break;
            }
        }
        if rules.is_empty() {
            report.problem(
                self.tokens.first().map_or(0..0, |token| token.span.clone()),
                "expected a rule",
                "a rule is a name, then `->`, `::=`, `:` or `=`, then its body; start any other line with `#`",
            );
        }
        rules
    }

    /// Adds what stands at `at` to the rule's body, and returns where to go on.
    fn extend(&self, rule: &mut Rule, mut at: usize, report: &mut Report) -> usize {
        let starts_line = self.tokens[at].indent.is_some();
        if starts_line
            && self.numbered
            && let Some(next) = after_number(self.tokens, at)
            && self.tokens.get(next).is_some_and(|token| token.is("|") && token.indent.is_none())
        {
            at = next;
        }
        let mut token = self.tokens[at].clone();
        let mut next = at + 1;
        if let Some((definer, end)) = self.definer(at).filter(|&(definer, _)| definer == rule.definer)
            && (self.quoted || !is_common_terminal(definer))
        {
            if !starts_line {
                report.problem(
                    token.span.start..token.span.start + definer.len(),
                    format!("a second `{definer}` in one rule"),
                    format!("start each rule on a new line, or write '{definer}' for the terminal"),
                );
            }
            // Books repeat the arrow under the first one for each further alternative.
            token.kind = Kind::Mark('|');
            next = end;
        }
        rule.body.push(token);
        next
    }

    /// The rule that starts at `at`, still without a body, and where its body starts.
    fn new_rule(&self, at: usize, previous: Option<&Rule>) -> Option<(Rule, usize)> {
        let indent = self.tokens[at].indent;
        let last = previous.and_then(|rule| rule.body.last());
        if indent.is_none() && !last?.is(";.,") {
            return None;
        }
        let head_at = |name_start| Some((name_start, self.head(name_start)?));
        let (name_start, (name, definer, body_start)) =
            after_number(self.tokens, at).and_then(head_at).or_else(|| head_at(at))?;
        let name_end = self.tokens[body_start - definer.chars().count() - 1].span.end;
        let starts_rule = match (previous, indent) {
            (None, _) => true,
            (Some(previous), Some(indent)) => {
                // An indented `id = E` is more likely the rest of a rule about assignments.
                let continues = definer != previous.definer || last.is_none_or(|last| last.is("|"));
                !(is_common_terminal(definer) && indent > previous.indent && continues)
            }
            (Some(previous), None) => {
                let ends_text = self.tokens.last()?.kind == last?.kind;
                definer == previous.definer && (self.quoted || ends_text || !is_common_terminal(definer))
            }
        };
        let after_definer = &self.text[self.tokens[body_start - 1].span.end..];
        let rule = Rule {
            opens_with_comment: ["/*", "(*"].iter().any(|opener| after_definer.trim_start().starts_with(opener)),
            name,
            span: self.tokens[name_start].span.start..name_end,
            body_start: self.tokens[body_start - 1].span.end,
            definer,
            body: Vec::new(),
            terminated: false,
            indent: indent.or(previous.map(|rule| rule.indent))?,
        };
        starts_rule.then_some((rule, body_start))
    }

    /// The name and definer at `at`, and the index after them.
    fn head(&self, at: usize) -> Option<(Kind, &'static str, usize)> {
        let first = self.tokens.get(at)?;
        if let Kind::Bracketed(_) = first.kind {
            let (definer, end) = self.definer(at + 1)?;
            return Some((first.kind.clone(), definer, end));
        }
        let mut words = vec![first.word().filter(|word| !word.starts_with(char::is_numeric))?];
        let same_line = self.tokens[at + 1..].iter().take_while(|token| token.indent.is_none());
        words.extend(same_line.map_while(Token::word).take(MAX_WORDS_IN_NAME - 1));
        let (definer, end) = self.definer(at + words.len())?;
        // Only ISO EBNF has bare names of several words.
        (words.len() == 1 || definer == "=").then(|| (Kind::Word(words.join(" ")), definer, end))
    }

    /// The definer at `at`, and the index after it.
    fn definer(&self, at: usize) -> Option<(&'static str, usize)> {
        let rest = &self.text[self.tokens.get(at)?.span.start..];
        let definer = DEFINERS.into_iter().find(|definer| rest.starts_with(definer))?;
        Some((definer, at + definer.chars().count()))
    }
}

/// The index after the rule number at `at`: `1`, `1.`, `1)`, `1:`, `(1)` or `[1a]`.
fn after_number(tokens: &[Token], mut at: usize) -> Option<usize> {
    at += usize::from(tokens.get(at)?.is("(["));
    tokens.get(at)?.word().filter(|word| word.starts_with(char::is_numeric))?;
    Some(at + 1 + usize::from(tokens.get(at + 1)?.is(".):]")))
}

/// Removes a final `;`, `.` or `,` where it ends rules and is not a terminal.
fn strip_terminators(rules: &mut [Rule], quoted: bool, report: &mut Report) {
    let ends_with = |rule: &Rule, marks| rule.body.last().is_some_and(|token| token.is(marks));
    let Some((last, others)) = rules.split_last() else {
        return;
    };
    // A list set as a sentence has commas between its rules and a full stop after them.
    let is_sentence = !others.is_empty() && others.iter().all(|rule| rule.terminated || ends_with(rule, ","));
    let all_end_with = |mark| rules.iter().all(|rule| rule.terminated || ends_with(rule, mark));
    let ends_alternative = |mark| {
        let mut pairs = rules.iter().flat_map(|rule| rule.body.windows(2));
        pairs.any(|pair| pair[0].is(mark) && pair[1].is("|"))
    };
    let terminators = if is_sentence {
        ",;."
    } else if quoted && !last.has_arrow() {
        ";."
    } else {
        let mut marks = [";", "."].into_iter();
        marks.find(|mark| all_end_with(mark) && !ends_alternative(mark)).unwrap_or("")
    };
    for rule in rules.iter_mut().filter(|rule| !rule.terminated) {
        if let Some(mark) = rule.body.pop_if(|token| token.is(terminators)).and_then(|token| token.mark()) {
            rule.terminated = true;
            if !quoted {
                report.note(format!("a final `{mark}` was read as the end of its rule, not as a terminal"));
            }
        }
    }
}

/// A bar that opens a body on a new line only lines the alternatives up, except in yacc, where
/// it follows an empty one.
fn strip_leading_bar(rule: &mut Rule, report: &mut Report) {
    let Some(bar) = rule.body.first().filter(|token| token.is("|")) else {
        return;
    };
    let is_yacc = rule.definer == ":" && rule.terminated;
    if bar.indent.is_some() && !is_yacc && !rule.opens_with_comment {
        rule.body.remove(0);
        report.note("a `|` on the line under a rule's name was read as layout: write ε for an empty alternative");
    } else {
        report.note("a `|` at the start of a rule was read as following an empty alternative");
    }
}

/// With no terminator, only the layout says that a line belongs to the rule above it.
fn check_line_breaks(rule: &Rule, report: &mut Report) {
    let body = &rule.body;
    // The C and Java standards give each alternative a line under the name, with no bars.
    let may_list_alternatives = body.first().is_some_and(|token| token.indent.is_some())
        && rule.definer == ":"
        && !body.iter().any(|token| token.is("|"));
    for (at, token) in body.iter().enumerate() {
        let (Some(indent), Some(previous)) = (token.indent, before(body, at)) else {
            continue;
        };
        let is_stray = indent <= rule.indent && token.mark().is_none() && !previous.is("|([{");
        if may_list_alternatives || is_stray {
            report.problem(
                token.span.clone(),
                "this line could go on with the line above, or be something new",
                "start it with `|` for an alternative or `#` for a comment, or join it to the line above",
            );
            return;
        }
    }
}
