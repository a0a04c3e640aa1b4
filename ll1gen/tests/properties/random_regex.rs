//! Random regexes, and a matcher that follows the definition of each operator.

use crate::seeds::Random;
use std::collections::BTreeSet;
use std::fmt;

/// Characters of each UTF-8 length, from both sides of the surrogates, and a blank.
pub const CHARACTERS: [char; 12] = ['a', 'b', 'c', 'A', '_', '0', '-', ' ', 'é', '\u{d7ff}', '\u{e000}', '🦀'];

/// How a class is written, and what it holds.
type Class = (&'static str, fn(char) -> bool);

const CLASSES: [Class; 10] = [
    ("[a-c]", |c| matches!(c, 'a'..='c')),
    ("[a-zA-Z]", |c| c.is_ascii_alphabetic()),
    ("[^a]", |c| c != 'a'),
    (r"\w", |c| c == '_' || c.is_ascii_alphanumeric()),
    (r"\W", |c| c != '_' && !c.is_ascii_alphanumeric()),
    (r"[\d\s]", |c| c == ' ' || c.is_ascii_digit()),
    (r"[\w&&[^b]]", |c| c != 'b' && (c == '_' || c.is_ascii_alphanumeric())),
    (r"[\x{e9}-\x{e000}]", |c| matches!(c, 'é'..='\u{e000}')),
    ("(?i:a)", |c| matches!(c, 'a' | 'A')),
    (".", |c| c != '\n'),
];

pub enum Regex {
    Character(char),
    Class(Class),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
}

impl Regex {
    pub fn random(random: &mut Random, depth: usize) -> Self {
        let inner = |random: &mut Random| Regex::random(random, depth - 1);
        match random.below(if depth == 0 { 4 } else { 12 }) {
            0..2 => Regex::Character(*random.pick(&CHARACTERS)),
            2..4 => Regex::Class(*random.pick(&CLASSES)),
            4..7 => Regex::Sequence(random.several(2..=3, inner)),
            7..9 => Regex::Choice(random.several(2..=3, inner)),
            _ => {
                let (least, most) = *random.pick(&[(0, None), (1, None), (1, None), (0, Some(1)), (2, Some(3))]);
                Regex::Repeat(Box::new(inner(random)), least, most)
            }
        }
    }

    /// Where in `text` a match can end, if it begins at one of `starts`.
    pub fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let past = |holds: &dyn Fn(char) -> bool| {
            let next = |&at: &usize| text[at..].chars().next().filter(|&c| holds(c)).map(|c| at + c.len_utf8());
            starts.iter().filter_map(next).collect()
        };
        match self {
            Regex::Character(wanted) => past(&|c| c == *wanted),
            Regex::Class((_, holds)) => past(holds),
            Regex::Sequence(parts) => parts.iter().fold(starts.clone(), |starts, part| part.ends(text, &starts)),
            Regex::Choice(parts) => parts.iter().flat_map(|part| part.ends(text, starts)).collect(),
            Regex::Repeat(inner, least, most) => {
                let mut ends = (0..*least).fold(starts.clone(), |starts, _| inner.ends(text, &starts));
                let mut fresh = ends.clone();
                for _ in *least..most.unwrap_or(least + text.len()) {
                    fresh = &inner.ends(text, &fresh) - &ends;
                    if fresh.is_empty() {
                        break;
                    }
                    ends.extend(&fresh);
                }
                ends
            }
        }
    }

    /// A text that it matches.
    pub fn sample(&self, random: &mut Random) -> String {
        match self {
            Regex::Character(c) => c.to_string(),
            Regex::Class((_, holds)) => {
                random.pick(&CHARACTERS.into_iter().filter(|&c| holds(c)).collect::<Vec<_>>()).to_string()
            }
            Regex::Sequence(parts) => parts.iter().map(|part| part.sample(random)).collect(),
            Regex::Choice(parts) => random.pick(parts).sample(random),
            Regex::Repeat(inner, least, most) => {
                random.several(*least..=most.unwrap_or(3), |random| inner.sample(random)).concat()
            }
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Regex::Character(c) => write!(f, "{c}"),
            Regex::Class((written, _)) => f.write_str(written),
            Regex::Sequence(parts) => parts.iter().try_for_each(|part| write!(f, "{part}")),
            Regex::Choice(parts) => write!(f, "({})", parts.iter().map(Regex::to_string).collect::<Vec<_>>().join("|")),
            Regex::Repeat(inner, least, None) => write!(f, "({inner}){{{least},}}"),
            Regex::Repeat(inner, least, Some(most)) => write!(f, "({inner}){{{least},{most}}}"),
        }
    }
}
