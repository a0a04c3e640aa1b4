//! Says in a few words what was expected.

use super::failure::Failure;
use super::vocabulary::{Pairing, Vocabulary};
use super::words::{is_word, quoted};
use crate::runtime::alloc::{format, string::String, vec::Vec};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::Raw;

/// A longer list says less than a choice from it does.
const MOST_LISTED: usize = 7;
const MOST_CHOSEN: usize = 4;

pub struct Wanted {
    /// What comes after "expected". It is empty if nothing could have come.
    pub words: String,
    /// The token that would finish the construct.
    pub finisher: Option<TokenKind>,
    /// The token that has begun it, if that is worth showing.
    pub opener: Option<Raw>,
}

pub fn wanted(language: &Language, text: &str, failure: &Failure) -> Wanted {
    let vocabulary = language.vocabulary();
    let construct = failure.construct.filter(|(_, awaited)| failure.expects(*awaited));
    let closer = closer_of(vocabulary, failure);
    let finisher = if let Some((_, awaited)) = construct { Some(awaited) } else { closer };
    let shows_opener = failure.found.kind == TokenKind::EndOfInput || closer.is_some() && construct.is_none();
    let opener = failure.opener.filter(|opener| opener.is_solid() && shows_opener);

    let (labels, unlabelled) = labelled(vocabulary, failure);
    let (mut all, mut enders) = (Phrases(labels.0.clone()), Phrases(Vec::new()));
    for kind in unlabelled {
        let info = vocabulary.token(kind);
        if Some(kind) != finisher {
            all.add(&[&info.shown]);
            if kind == TokenKind::EndOfInput
                || matches!(info.text.as_bytes(), [b',' | b';' | b':' | b')' | b']' | b'\n'])
            {
                enders.add(&[&info.shown]);
            }
        }
    }
    let is_short = all.0.len() < MOST_LISTED;
    let mut chosen = Phrases(Vec::new());
    let words = match (construct, finisher) {
        (Some((keyword, awaited)), _) if !is_short || all.0.is_empty() || !labels.0.is_empty() => {
            let awaited = vocabulary.token(awaited);
            let verb = if is_word(&awaited.text) { "in" } else { "to end" };
            format!("{} {verb} this {}", awaited.shown, name_of(vocabulary, text, keyword))
        }
        (_, Some(finisher)) if is_short => {
            chosen.add(&[&vocabulary.token(finisher).shown]).add(&all.0).list(MOST_LISTED)
        }
        (_, Some(finisher)) => {
            chosen.add(&[&vocabulary.token(finisher).shown]).add(&enders.0).add(&labels.0).list(MOST_CHOSEN)
        }
        _ if is_short => all.list(MOST_LISTED),
        _ if !enders.0.is_empty() || !labels.0.is_empty() => chosen.add(&labels.0).add(&enders.0).list(MOST_LISTED),
        _ => format!("something like {}", all.list(MOST_CHOSEN)),
    };
    Wanted { words, finisher, opener }
}

/// The text of a token, or what a fix would write for one that has none.
pub fn name_of(vocabulary: &Vocabulary, text: &str, token: Raw) -> String {
    if token.is_solid() { quoted(token.text(text)) } else { String::from(&*vocabulary.token(token.kind).shown) }
}

/// The expected token that would close the innermost opener.
fn closer_of(vocabulary: &Vocabulary, failure: &Failure) -> Option<TokenKind> {
    let Pairing::Opens(pair) = vocabulary.token(failure.opener?.kind).pairing else { return None };
    for &kind in &failure.expected {
        if vocabulary.token(kind).pairing == Pairing::Closes(pair) {
            return Some(kind);
        }
    }
    None
}

/// The labels that stand for some of the expected tokens, and the tokens that are left, with the end of input last.
fn labelled<'v>(vocabulary: &'v Vocabulary, failure: &Failure) -> (Phrases<'v>, Vec<TokenKind>) {
    let (mut labels, mut left) = (Phrases(Vec::new()), failure.expected.clone());
    'labels: for label in &vocabulary.labels[..] {
        if !label.after.contains(&failure.nesting.previous.kind) {
            continue;
        }
        for &kind in &label.first[..] {
            if !failure.expects(kind) {
                continue 'labels;
            }
        }
        for kind in core::mem::take(&mut left) {
            if label.first.contains(&kind) {
                labels.add(&[&label.text]);
            } else {
                left.push(kind);
            }
        }
    }
    if let [TokenKind::EndOfInput, ..] = left[..] {
        left.remove(0);
        left.push(TokenKind::EndOfInput);
    }
    (labels, left)
}

/// No two of them are the same.
struct Phrases<'v>(Vec<&'v str>);

impl<'v> Phrases<'v> {
    /// More than are ever listed need not be kept.
    fn add(&mut self, phrases: &[&'v str]) -> &mut Self {
        for phrase in phrases {
            if self.0.len() <= MOST_LISTED && !self.0.contains(phrase) {
                self.0.push(phrase);
            }
        }
        self
    }

    fn list(&self, most: usize) -> String {
        let (mut list, count) = (String::new(), self.0.len().min(most));
        for index in 0..count {
            if index > 0 {
                list += if index + 1 < count { ", " } else { " or " };
            }
            list += self.0[index];
        }
        list
    }
}
