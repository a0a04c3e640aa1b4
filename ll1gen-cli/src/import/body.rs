//! Parses the bodies, once every token has one meaning.

use super::rules::Rule;
use super::token::{CLOSERS, Kind, SUFFIXES, Token, closer_of};
use super::words::Vocabulary;
use super::{Problem, Report};

/// Bounds the recursion here and in everything that walks an [`Item`].
const MAX_NESTING: usize = 50;

/// Alternatives, each a sequence.
pub type Choice = Vec<Vec<Item>>;

pub struct Item {
    pub atom: Atom,
    /// `?`, `*` or `+`.
    pub suffix: Option<char>,
}

pub enum Atom {
    Rule(usize),
    Literal(String),
    /// A character class, as a regex.
    Class(String),
    Group(Choice),
}

/// The body of each name in the vocabulary, with its repeated rules merged.
pub fn parse(rules: &[Rule], vocabulary: &Vocabulary, report: &mut Report) -> Vec<Choice> {
    let mut bodies: Vec<Choice> = vocabulary.names.iter().map(|_| Vec::new()).collect();
    for rule in rules {
        match parse_body(&rule.body) {
            Ok(choice) => bodies[vocabulary.owner(rule)].extend(choice),
            Err(problem) => report.problems.push(problem),
        }
    }
    bodies
}

fn parse_body(mut rest: &[Token]) -> Result<Choice, Problem> {
    let choice = parse_choice(&mut rest, 0)?;
    match rest.first() {
        Some(closer) => Err(misplaced(closer, "closes nothing")),
        None => Ok(choice),
    }
}

fn parse_choice(rest: &mut &[Token], depth: usize) -> Result<Choice, Problem> {
    let mut choice = Vec::new();
    let mut items = Vec::new();
    while let Some(token) = rest.first().filter(|token| !token.is(CLOSERS)) {
        *rest = &rest[1..];
        let (atom, mut suffix) = match &token.kind {
            Kind::Mark('|') => {
                choice.push(std::mem::take(&mut items));
                continue;
            }
            Kind::Mark(_) if token.is(SUFFIXES) => return Err(misplaced(token, "follows nothing")),
            Kind::Mark(opener) => parse_group(token, *opener, rest, depth)?,
            Kind::Rule(index) => (Atom::Rule(*index), None),
            Kind::Class(regex) => (Atom::Class(regex.clone()), None),
            Kind::Empty => (Atom::Group(vec![Vec::new()]), None),
            Kind::Quoted(text) | Kind::Bare(text) | Kind::Word(text) | Kind::Bracketed(text) => {
                (Atom::Literal(text.clone()), None)
            }
        };
        while let Some(next) = rest.first().filter(|next| next.is(SUFFIXES)) {
            *rest = &rest[1..];
            suffix = combine(suffix, next.mark());
        }
        push_simplified(&mut items, atom, suffix);
    }
    choice.push(items);
    Ok(choice)
}

/// Parses up to the closing bracket, and gives the suffix that the brackets stand for.
fn parse_group(open: &Token, opener: char, rest: &mut &[Token], depth: usize) -> Result<(Atom, Option<char>), Problem> {
    if depth == MAX_NESTING {
        return Err(Problem::new(
            open.span.clone(),
            format!("brackets nest more than {MAX_NESTING} deep"),
            "move the inner part to a rule of its own",
        ));
    }
    let choice = parse_choice(rest, depth + 1)?;
    if rest.split_off_first().and_then(Token::mark) != Some(closer_of(opener)) {
        return Err(misplaced(open, "is never closed"));
    }
    let suffix = match opener {
        '[' => Some('?'),
        // In `{ x }+` the braces only group.
        '{' if !rest.first().is_some_and(|next| next.is("+")) => Some('*'),
        _ => None,
    };
    Ok((Atom::Group(choice), suffix))
}

/// Adds an item without the parentheses it has no need of.
fn push_simplified(items: &mut Vec<Item>, atom: Atom, suffix: Option<char>) {
    match atom {
        Atom::Group(choice) if choice.iter().all(Vec::is_empty) => {}
        Atom::Group(choice) if choice.len() == 1 && (suffix.is_none() || choice[0].len() == 1) => {
            items
                .extend(choice.into_iter().flatten().map(|item| Item { suffix: combine(item.suffix, suffix), ..item }));
        }
        atom => items.push(Item { atom, suffix }),
    }
}

/// The one suffix that does what both do: any two different ones make `*`.
fn combine(inner: Option<char>, outer: Option<char>) -> Option<char> {
    match (inner, outer) {
        (Some(inner), Some(outer)) if inner != outer => Some('*'),
        _ => inner.or(outer),
    }
}

fn misplaced(token: &Token, fault: &str) -> Problem {
    let mark = token.mark().unwrap_or_default();
    Problem::new(token.span.clone(), format!("this `{mark}` {fault}"), format!("write '{mark}' if it is a terminal"))
}
