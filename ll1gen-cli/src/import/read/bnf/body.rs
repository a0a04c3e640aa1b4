//! Parses the bodies, once every token has one meaning.

use super::rules::Rule;
use super::token::{CLOSERS, Kind, SUFFIXES, Token, closer_of};
use super::words::Vocabulary;
use super::{Problem, Report};
use crate::import::class::Class;
use crate::import::model::{self, DefinitionId, Expr, Grammar, Lexing, Role};
use crate::import::read::cursor::{MAX_NESTING, Read};
use ll1gen::diagnostic::Span;
use ll1gen::support::ids::Id;

/// A rule for each name in the vocabulary, with its repeated rules merged.
pub fn parse(rules: &[Rule], vocabulary: &Vocabulary, start: Option<usize>, report: &mut Report) -> Grammar {
    let mut written: Vec<Vec<&Rule>> = vec![Vec::new(); vocabulary.names.len()];
    rules.iter().for_each(|rule| written[vocabulary.owner(rule)].push(rule));
    let mut grammar = Grammar::new(Lexing::Spaced, true);
    grammar.start = start.map(DefinitionId::new);
    for (name, rules) in vocabulary.names.iter().zip(written) {
        let (span, mut alternatives) = (Span::from(rules[0].span.clone()), Vec::new());
        for rule in rules {
            match (Parser { rest: &rule.body, last: rule.span.clone().into() }).body() {
                Ok(more) => alternatives.extend(more),
                Err(problem) => report.problems.push(problem),
            }
        }
        let body = if alternatives.is_empty() { Expr::empty(span) } else { joined(alternatives) };
        grammar.add(name, span, Role::Rule, body);
    }
    grammar
}

fn joined(alternatives: Vec<Expr>) -> Expr {
    let span = alternatives[0].span.to(alternatives[alternatives.len() - 1].span);
    Expr::choice(alternatives, span)
}

struct Parser<'a> {
    rest: &'a [Token],
    /// The last token that was taken.
    last: Span,
}

impl<'a> Parser<'a> {
    fn take_if(&mut self, is_wanted: impl Fn(&Token) -> bool) -> Option<&'a Token> {
        let token = self.rest.first().filter(|token| is_wanted(token))?;
        (self.rest, self.last) = (&self.rest[1..], token.span.clone().into());
        Some(token)
    }

    fn body(mut self) -> Read<Vec<Expr>> {
        let alternatives = self.alternatives(0)?;
        self.rest.first().map_or(Ok(alternatives), |closer| Err(misplaced(closer, "closes nothing")))
    }

    fn alternatives(&mut self, depth: usize) -> Read<Vec<Expr>> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.take_if(|token| token.is("|")).is_some() {
            alternatives.push(self.sequence(depth)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, depth: usize) -> Read<Expr> {
        let mut items = Vec::new();
        loop {
            if let [Token { kind: Kind::Bare(name), .. }, dash, ..]
            | [_, dash, Token { kind: Kind::Bare(name), .. }, ..] = self.rest
                && dash.is("-")
            {
                let message = format!("`{name}` has no rule, so this cannot be an exception");
                return Err(Problem::new(dash.span.clone(), message, "add its rule, or write '-' for the terminal"));
            }
            let Some(item) = self.item(depth)? else { break };
            let mut removed = Vec::new();
            let dash = self.rest.first().map(|token| token.span.clone().into());
            while let Some(dash) = self.take_if(|token| token.is("-")) {
                removed.push(self.item(depth)?.ok_or_else(|| misplaced(dash, "has nothing after it"))?);
            }
            items.push(match dash.filter(|_| !removed.is_empty()) {
                Some(dash) => Expr::new(model::Kind::Except, vec![item, joined(removed)], dash),
                None => item,
            });
        }
        let span = items.first().map_or(self.last, |first| first.span.to(self.last));
        Ok(Expr::sequence(items, span))
    }

    fn item(&mut self, depth: usize) -> Read<Option<Expr>> {
        let Some(token) = self.take_if(|token| !token.is(CLOSERS) && !token.is("|")) else { return Ok(None) };
        let span = self.last;
        let mut item = match &token.kind {
            Kind::Mark(_) if token.is(SUFFIXES) || token.is("-") => return Err(misplaced(token, "follows nothing")),
            Kind::Mark(opener) => self.group(token, *opener, depth)?,
            Kind::Rule(index) => Expr::leaf(model::Kind::Use(DefinitionId::new(*index)), span),
            Kind::Class(regex) => {
                let invalid = || Problem::new(span, "this is no class of characters", "list its characters and ranges");
                Expr::class(Class::parse(regex).ok_or_else(invalid)?, span)
            }
            Kind::Empty => Expr::empty(span),
            Kind::Quoted(text) | Kind::Bare(text) | Kind::Word(text) | Kind::Bracketed(text) => {
                Expr::literal(text, span)
            }
        };
        while let Some(suffix) = self.take_if(|next| next.is(SUFFIXES)).and_then(Token::mark) {
            item = item.suffixed(suffix, span.to(self.last));
        }
        Ok(Some(item))
    }

    /// Parses up to the closing bracket.
    fn group(&mut self, open: &Token, opener: char, depth: usize) -> Read<Expr> {
        let start = self.last;
        if depth == MAX_NESTING {
            let message = format!("brackets nest more than {MAX_NESTING} deep");
            return Err(Problem::new(start, message, "move the inner part to a rule of its own"));
        }
        let alternatives = self.alternatives(depth + 1)?;
        self.take_if(|token| token.mark() == Some(closer_of(opener)))
            .ok_or_else(|| misplaced(open, "is never closed"))?;
        let span = start.to(self.last);
        let inner = if alternatives.iter().all(Expr::is_empty) { Expr::empty(span) } else { joined(alternatives) };
        Ok(match opener {
            '[' => inner.suffixed('?', span),
            // In `{ x }+` the braces only group.
            '{' if !self.rest.first().is_some_and(|next| next.is("+")) => inner.suffixed('*', span),
            _ => inner,
        })
    }
}

fn misplaced(token: &Token, fault: &str) -> Problem {
    let mark = token.mark().unwrap_or_default();
    Problem::new(token.span.clone(), format!("this `{mark}` {fault}"), format!("write '{mark}' if it is a terminal"))
}
