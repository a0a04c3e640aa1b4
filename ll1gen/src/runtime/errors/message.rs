//! Puts errors into words.

use super::error::{Details, Error, ErrorKind};
use super::lines::Place;
use super::probe::Failure;
use super::render::printable;
use super::vocabulary::{Bracket, Role, Vocabulary};
use crate::runtime::alloc::{boxed::Box, format, string::String, string::ToString, vec::Vec};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::{Fault, Raw};

/// A longer list of what was expected is cut short.
const MOST_LISTED: usize = 8;
/// The characters of a token that a message quotes.
const MOST_QUOTED: usize = 32;

pub const QUOTES: [char; 3] = ['"', '\'', '`'];

/// Makes the errors of one text.
pub struct Reporter<'a> {
    language: &'a Language,
    text: &'a str,
    /// Of the last error, so that lines are counted only once.
    place: Place,
}

impl<'a> Reporter<'a> {
    pub fn new(language: &'a Language, text: &'a str) -> Self {
        Reporter { language, text, place: Place::start_of(text) }
    }

    fn details(&mut self, kind: ErrorKind, found: Raw, message: String) -> Box<Details> {
        self.place = self.place.moved_to(self.text, found.start);
        let (span, place, expected) = (found.start..found.end, self.place, Vec::new());
        Box::new(Details { kind, span, place, found: found.kind, expected, message, help: None, opener: None })
    }

    pub fn too_large(&mut self) -> Error {
        let message = "the input is too large: the limit is 4 GiB, and as many tokens and nodes as 32 bits can count";
        Error(self.details(ErrorKind::TOO_LARGE, Raw::new(TokenKind::Invalid, 0, 0), message.to_string()))
    }

    pub fn too_deep(&mut self, found: Raw, limit: i32) -> Error {
        let message = format!("the input is nested too deeply: the limit is a depth of {limit}");
        Error(self.details(ErrorKind::TOO_DEEP, found, message))
    }

    /// The error for `failure`, which comes after the tokens `before`.
    pub fn syntax(&mut self, failure: &Failure, before: impl Iterator<Item = Raw>) -> Error {
        let vocabulary = self.language.vocabulary();
        let (previous, opener) = context(vocabulary, before);
        let expected = &failure.expected;
        let softened = self.language.lexicon().softened(failure.found.kind).filter(|_| !failure.is_forbidden);
        let found = Raw { kind: softened.unwrap_or(failure.found.kind), ..failure.found };
        let mut details = self.details(ErrorKind::SYNTAX, found, String::new());
        details.expected.clone_from(expected);
        if !matches!(found.fault, Fault::None | Fault::Stray) {
            self.describe_fault(found, &mut details);
            return Error(details);
        }

        let info = vocabulary.token(found.kind);
        let text = &self.text[found.start..found.end];
        let is_blank = found.fault == Fault::None && text.trim().is_empty();
        let shown = if is_blank { info.shown.to_string() } else { quoted(text) };
        details.message = match list(phrases(vocabulary, expected, previous)) {
            Some(wanted) => format!("expected {wanted}, found {shown}"),
            None => format!("unexpected {shown}"),
        };
        let is_namesake = |kind: &TokenKind| vocabulary.token(*kind).shown == shown;
        if self.language.lexicon().has_modes() && expected.iter().any(is_namesake) {
            details.help =
                Some(format!("{shown} is not that token in this mode of the lexer: give the token this `mode`"));
        } else if found.fault == Fault::Stray {
            let here = if self.language.lexicon().has_modes() { "of the lexer's present mode " } else { "" };
            details.kind = ErrorKind::INVALID_TOKEN;
            details.help =
                text.chars().next().map(|c| format!("no token {here}begins with this character (U+{:04X})", c as u32));
        } else if info.role == Role::Invalid {
            (details.kind, details.message) = (ErrorKind::INVALID_TOKEN, format!("{shown} is {}", info.shown));
        } else if failure.is_forbidden {
            details.help = Some(format!("{shown} cannot be chained with the operator before it"));
        } else if let Role::Reserved(name) = info.role {
            let help = format!("{shown} is a reserved word, so it cannot be used as {}", vocabulary.token(name).shown);
            details.help = expected.contains(&name).then_some(help);
        }
        let is_due = |&(_, bracket): &(Raw, Bracket)| {
            found.kind == TokenKind::EndOfInput
                || expected.iter().any(|&kind| vocabulary.token(kind).role == Role::Closes(bracket))
        };
        details.opener = opener.filter(is_due).map(|(opener, _)| opener.start..opener.end);
        Error(details)
    }

    fn describe_fault(&self, found: Raw, details: &mut Details) {
        let text = &self.text[found.start..found.end];
        let next = self.text[found.end..].chars().next();
        (details.kind, details.message) = match (found.fault, next) {
            (Fault::Unclosed { token, opener }, _) => {
                let opener = text.get(..usize::from(opener)).unwrap_or(text);
                details.span.end = found.start + opener.len();
                let name = noun(&self.language.vocabulary().token(token).shown);
                (ErrorKind::UNCLOSED, format!("unclosed {name}: this {} is never closed", quoted(opener)))
            }
            (Fault::UnknownIndentation, _) => {
                (ErrorKind::INDENTATION, "this dedent matches no outer level of indentation".to_string())
            }
            (Fault::MixedIndentation, _) => {
                (ErrorKind::INDENTATION, "the indentation mixes tabs and spaces inconsistently".to_string())
            }
            (_, None | Some('\r' | '\n')) if text.starts_with(QUOTES) => {
                let what = if next.is_some() { "line" } else { "input" };
                (ErrorKind::UNCLOSED, format!("unclosed string: the {what} ends before the closing quote"))
            }
            (_, None) => (ErrorKind::INVALID_TOKEN, format!("invalid token: the input ends after {}", quoted(text))),
            (_, Some(next)) => {
                let next = quoted(next.encode_utf8(&mut [0; 4]));
                (ErrorKind::INVALID_TOKEN, format!("invalid token: {} cannot go on with {next}", quoted(text)))
            }
        };
    }
}

/// The last of `tokens`, and the innermost bracket that they leave open.
fn context(vocabulary: &Vocabulary, tokens: impl Iterator<Item = Raw>) -> (TokenKind, Option<(Raw, Bracket)>) {
    let mut open: Vec<(Raw, Bracket)> = Vec::new();
    let mut previous = TokenKind::EndOfInput;
    for token in tokens {
        previous = token.kind;
        match vocabulary.token(token.kind).role {
            Role::Opens(bracket) => open.push((token, bracket)),
            Role::Closes(bracket) => _ = open.pop_if(|(_, innermost)| *innermost == bracket),
            _ => {}
        }
    }
    (previous, open.pop().filter(|(opener, _)| opener.start < opener.end))
}

/// What was expected, with labels in the place of the tokens that they cover.
fn phrases(vocabulary: &Vocabulary, expected: &[TokenKind], previous: TokenKind) -> Vec<String> {
    let mut uncovered = expected.to_vec();
    let mut labels = Vec::new();
    for label in vocabulary.labels.iter().filter(|label| label.after.contains(&previous)) {
        let count = uncovered.len();
        if label.first.iter().all(|kind| expected.binary_search(kind).is_ok()) {
            uncovered.retain(|kind| label.first.binary_search(kind).is_err());
        }
        labels.extend((uncovered.len() < count).then(|| label.text.to_string()));
    }
    uncovered.sort_by_key(|&kind| kind == TokenKind::EndOfInput);
    let mut phrases = Vec::new();
    for phrase in labels.into_iter().chain(uncovered.iter().map(|&kind| vocabulary.token(kind).shown.to_string())) {
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    phrases
}

fn list(mut phrases: Vec<String>) -> Option<String> {
    if phrases.len() > MOST_LISTED + 1 {
        let others = phrases.split_off(MOST_LISTED).len();
        phrases.push(format!("one of {others} other tokens"));
    }
    let last = phrases.pop()?;
    Some(if phrases.is_empty() { last } else { format!("{} or {last}", phrases.join(", ")) })
}

/// A label without its article, or a token's name as plain words.
fn noun(shown: &str) -> String {
    let bare = shown.strip_prefix("a ").or_else(|| shown.strip_prefix("an "));
    bare.map_or_else(|| shown.replace('_', " ").to_lowercase(), ToString::to_string)
}

/// `text` in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(MOST_QUOTED).map(printable).collect();
    format!("`{shown}{}`", if text.chars().nth(MOST_QUOTED).is_some() { "..." } else { "" })
}
