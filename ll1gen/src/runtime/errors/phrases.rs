//! Says in a few words what was expected.

use super::probe::Failure;
use super::vocabulary::{Pairing, Vocabulary};
use super::words::quoted;
use crate::runtime::alloc::{format, string::String, string::ToString, vec::Vec};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::{Marker, Raw};

/// A longer list says less than a choice from it does.
const MOST_LISTED: usize = 7;
const MOST_CHOSEN: usize = 4;

pub struct Wanted {
    /// What comes after "expected"; `None` if nothing could have come.
    pub words: Option<String>,
    /// The token that would finish the construct.
    pub finisher: Option<TokenKind>,
    /// The token that has begun it, if that is worth showing.
    pub opener: Option<Raw>,
}

pub fn wanted(language: &Language, text: &str, failure: &Failure) -> Wanted {
    let (vocabulary, expected) = (language.vocabulary(), &failure.expected);
    let shown = |kind: TokenKind| vocabulary.token(kind).shown.to_string();
    let construct = failure.construct.filter(|(_, awaited)| expected.contains(awaited));
    let closer = failure.opener.and_then(|opener| closer_among(vocabulary, opener.kind, expected));
    let finisher = construct.map(|(_, awaited)| awaited).or(closer);
    let is_at_end = failure.found.kind == TokenKind::EndOfInput;
    let opener =
        failure.opener.filter(|opener| opener.is_solid() && (is_at_end || closer.is_some() && construct.is_none()));

    let (labels, mut tokens) = labelled(vocabulary, expected, failure.nesting.previous.kind);
    tokens.retain(|&kind| Some(kind) != finisher);
    tokens.sort_by_key(|&kind| kind == TokenKind::EndOfInput);
    let ends_something = |kind: &TokenKind| {
        let is_line_end = language.lexicon().marker(*kind) == Some(Marker::Newline);
        let is_mark = matches!(&vocabulary.token(*kind).text[..], "," | ";" | ":" | ")" | "]" | "\n");
        is_line_end || *kind == TokenKind::EndOfInput || is_mark
    };
    let all = distinct(labels.iter().cloned().chain(tokens.iter().copied().map(shown)));
    let enders = distinct(tokens.iter().copied().filter(ends_something).map(shown));
    let is_short = all.len() < MOST_LISTED;
    let words = match (construct, finisher) {
        (Some((keyword, awaited)), _) if !is_short || all.is_empty() || !labels.is_empty() => {
            let verb = if vocabulary.token(awaited).text.starts_with(char::is_alphabetic) { "in" } else { "to end" };
            Some(format!("{} {verb} this {}", shown(awaited), name_of(vocabulary, text, keyword)))
        }
        (_, Some(finisher)) if is_short => list([shown(finisher)].iter().cloned().chain(all).collect()),
        (_, Some(finisher)) => list(
            distinct([shown(finisher)].iter().cloned().chain(enders).chain(labels))
                .into_iter()
                .take(MOST_CHOSEN)
                .collect(),
        ),
        _ if is_short => list(all),
        _ if !enders.is_empty() || !labels.is_empty() => {
            list(distinct(labels.into_iter().chain(enders)).into_iter().take(MOST_LISTED).collect())
        }
        _ => list(all.into_iter().take(MOST_CHOSEN).collect()).map(|some| format!("something like {some}")),
    };
    Wanted { words, finisher, opener }
}

/// The text of a token, or what a fix would write for one that has none.
pub fn name_of(vocabulary: &Vocabulary, text: &str, token: Raw) -> String {
    if token.is_solid() {
        quoted(&text[token.start..token.end])
    } else {
        vocabulary.token(token.kind).shown.to_string()
    }
}

fn closer_among(vocabulary: &Vocabulary, opener: TokenKind, kinds: &[TokenKind]) -> Option<TokenKind> {
    let Pairing::Opens(pair) = vocabulary.token(opener).pairing else { return None };
    kinds.iter().copied().find(|&kind| vocabulary.token(kind).pairing == Pairing::Closes(pair))
}

/// The labels that stand for some of the `expected` tokens, and the tokens that are left.
fn labelled(vocabulary: &Vocabulary, expected: &[TokenKind], previous: TokenKind) -> (Vec<String>, Vec<TokenKind>) {
    let (mut labels, mut uncovered) = (Vec::new(), expected.to_vec());
    for label in vocabulary.labels.iter().filter(|label| label.after.contains(&previous)) {
        let count = uncovered.len();
        if label.first.iter().all(|kind| expected.binary_search(kind).is_ok()) {
            uncovered.retain(|kind| label.first.binary_search(kind).is_err());
        }
        labels.extend((uncovered.len() < count).then(|| label.text.to_string()));
    }
    (distinct(labels.into_iter()), uncovered)
}

/// Beyond as many as are ever listed, it does not matter whether they differ.
fn distinct(phrases: impl Iterator<Item = String>) -> Vec<String> {
    let mut kept = Vec::new();
    for phrase in phrases {
        if kept.len() <= MOST_LISTED && !kept.contains(&phrase) {
            kept.push(phrase);
        }
    }
    kept
}

fn list(mut phrases: Vec<String>) -> Option<String> {
    let last = phrases.pop()?;
    Some(if phrases.is_empty() { last } else { format!("{} or {last}", phrases.join(", ")) })
}
