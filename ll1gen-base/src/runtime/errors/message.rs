//! Puts errors into words.

use super::error::{Details, Error, ErrorKind, Help};
use super::failure::Failure;
use super::phrases::{Wanted, name_of, wanted};
use super::vocabulary::Role;
use super::words::{deceptive_character, has_line_break, is_in_word, is_misspelling, is_word, quoted, whole_word};
use crate::runtime::alloc::{boxed::Box, format, string::String, string::ToString, vec::Vec};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::lexeme::{Fault, Marker, Raw};
use crate::runtime::lexing::lines::{Place, line_breaks};
use core::ops::Range;

/// How many lines above an error an opener is always shown.
const NEAR: usize = 8;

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
        let (found, help, labels, fixes) = (found.kind, None, Vec::new(), Vec::new());
        Box::new(Details { kind, span, place, found, expected, message, help, labels, fixes, is_incomplete: false })
    }

    pub fn too_large(&mut self) -> Error {
        let message = "the input is too large: the limit is 4 GiB, and as many tokens and nodes as 32 bits can count";
        Error(self.details(ErrorKind::TOO_LARGE, Raw::new(TokenKind::Invalid, 0, 0), message.to_string()))
    }

    pub fn too_deep(&mut self, found: Raw, limit: i32) -> Error {
        let message = format!("the input is nested too deeply: the limit is a depth of {limit}");
        Error(self.details(ErrorKind::TOO_DEEP, found, message))
    }

    pub fn too_costly(&mut self, offset: usize) -> Error {
        let message = "the input is too costly to parse: it would have to be read again too many times".to_string();
        Error(self.details(ErrorKind::TOO_COSTLY, Raw::new(TokenKind::Invalid, offset, offset), message))
    }

    /// `offset` is where the last good token ends.
    pub fn invalid_range(&mut self, index: usize, span: &Range<usize>, fault: &str, offset: usize) -> Error {
        let message = format!("the range {span:?} of token {index} {fault}");
        Error(self.details(ErrorKind::INVALID_RANGE, Raw::new(TokenKind::Invalid, offset, offset), message))
    }

    pub fn syntax(&mut self, failure: &Failure) -> Error {
        let softened = self.language.lexicon().softened(failure.found.kind).filter(|_| !failure.is_forbidden);
        let found = Raw { kind: softened.unwrap_or(failure.found.kind), ..failure.found };
        let mut details = self.details(ErrorKind::SYNTAX, found, String::new());
        details.expected.clone_from(&failure.expected);
        details.is_incomplete = self.is_incomplete(failure);
        match found.fault {
            Fault::None | Fault::Stray => self.describe_token(found, failure, &mut details),
            Fault::Unfinished if found.text(self.text).chars().all(is_in_word) => {
                self.describe_token(found, failure, &mut details)
            }
            _ => self.describe_fault(found, &mut details),
        }
        Error(details)
    }

    fn describe_token(&self, found: Raw, failure: &Failure, details: &mut Details) {
        let (vocabulary, is_invalid) = (self.language.vocabulary(), found.kind == TokenKind::Invalid);
        let text =
            &self.text[if is_invalid { whole_word(self.text, found.start..found.end) } else { found.start..found.end }];
        let info = vocabulary.token(found.kind);
        let shown = match text {
            _ if !is_invalid && text.trim().is_empty() && !info.shown.starts_with('`') => info.shown.to_string(),
            "\n" | "\r" | "\r\n" => "the end of the line".to_string(),
            _ => quoted(text),
        };
        let wanted = wanted(self.language, self.text, failure);
        details.message = match &*wanted.words {
            _ if info.role == Role::Invalid && info.shown != info.name && info.shown != shown => {
                format!("{shown} is {}", info.shown)
            }
            _ if info.role == Role::Invalid => format!("{shown} is not allowed"),
            // Only with: indentation
            _ if self.language.lexicon().marker(found.kind) == Some(Marker::Indent) => {
                "unexpected indentation".to_string()
            }
            "" => format!("unexpected {shown}"),
            words => format!("expected {words}, found {shown}"),
        };
        if is_invalid || info.role == Role::Invalid {
            details.kind = ErrorKind::INVALID_TOKEN;
        }
        details.help = self.help(found, text, failure);
        if info.role != Role::Invalid {
            self.add_labels(found, failure, &wanted, details);
        }
    }

    fn help(&self, found: Raw, text: &str, failure: &Failure) -> Option<Help> {
        let (vocabulary, shown) = (self.language.vocabulary(), quoted(text));
        let info = vocabulary.token(found.kind);
        Some(Help::Advice(match info.role {
            Role::Invalid if info.text.is_empty() => return None,
            Role::Invalid => info.text.to_string(),
            // Only with: levels
            _ if failure.is_forbidden => format!("{shown} cannot be chained with the operator before it"),
            // Only with: conditions
            _ if failure.expected.is_empty() => gap_advice(&self.text[failure.previous_end..found.start]).to_string(),
            // Only with: keywords
            Role::Reserved(name) if failure.expects(name) && self.is_meant_as_name(found, failure) => {
                format!("{shown} is a reserved word, so it cannot be used as {}", vocabulary.token(name).shown)
            }
            _ if !vocabulary.is_class(found.kind) => return None,
            _ => match deceptive_character(text) {
                Some(warning) if found.kind == TokenKind::Invalid => warning,
                _ => return self.guess_keyword(text, failure),
            },
        }))
    }

    fn guess_keyword(&self, word: &str, failure: &Failure) -> Option<Help> {
        let vocabulary = self.language.vocabulary();
        for &kind in &failure.expected {
            let keyword = &vocabulary.token(kind).text;
            if !vocabulary.is_class(kind) && is_misspelling(word, keyword) {
                return Some(Help::Guess(format!("did you mean {}?", quoted(keyword))));
            }
        }
        None
    }

    /// Where much else could come, a keyword is more often misplaced than taken for a name.
    // Only with: keywords
    fn is_meant_as_name(&self, found: Raw, failure: &Failure) -> bool {
        const FEW: usize = 8;
        let rest = self.text[found.end..].trim_start_matches(' ');
        failure.expected.len() <= FEW || rest.starts_with(['=', '.', ',', ')', ';'])
    }

    fn add_labels(&self, found: Raw, failure: &Failure, wanted: &Wanted, details: &mut Details) {
        let vocabulary = self.language.vocabulary();
        if let Some(opener) = wanted.opener {
            let name = name_of(vocabulary, self.text, opener);
            let breaks_off = matches!(self.text.as_bytes()[found.start..], [] | [b'\n' | b'\r', ..]);
            // Only with: modes
            if breaks_off && vocabulary.token(opener.kind).role == Role::Quote {
                (details.kind, details.message) =
                    (ErrorKind::UNCLOSED, format!("unclosed string: this {name} is never closed"));
                details.labels.push((opener.start..opener.end, "the string begins here".to_string()));
                return;
            }
            // Within a long block, a mistake seldom has to do with its opener.
            let is_near = line_breaks(&self.text.as_bytes()[opener.end..found.start]) <= NEAR;
            if is_near || breaks_off || vocabulary.is_closer(found.kind) {
                details.labels.push((opener.start..opener.end, format!("this {name} is still open")));
            }
        }
        let (previous, end) = (failure.nesting.previous, failure.previous_end);
        let is_line_done = self.language.lexicon().marker(previous.kind).is_some() || self.text[..end].ends_with('\n');
        // A block's closer has a line of its own, so it is not missed at the end of the one before.
        let ends_block =
            wanted.opener.is_some() && matches!(wanted.finisher, Some(kind) if is_word(&vocabulary.token(kind).text));
        let could_end = failure.expects(TokenKind::EndOfInput);
        if previous.is_solid()
            && !is_line_done
            && !ends_block
            && !could_end
            && has_line_break(&self.text[end..found.start])
        {
            details.labels.push((end..end, "something may be missing here".to_string()));
        }
    }

    fn is_incomplete(&self, failure: &Failure) -> bool {
        let Failure { found, expected, .. } = failure;
        let can_go_on = match found.fault {
            // Only with: delimited
            Fault::Unclosed { token, .. } => expected.contains(&token) || self.language.lexicon().is_skipped(token),
            Fault::Unfinished => expected.iter().any(|&kind| {
                let vocabulary = self.language.vocabulary();
                vocabulary.is_class(kind) || vocabulary.token(kind).text.starts_with(&self.text[found.start..])
            }),
            _ => found.start == self.text.len(),
        };
        can_go_on && found.end == self.text.len()
    }

    fn describe_fault(&self, found: Raw, details: &mut Details) {
        let text = found.text(self.text);
        let next = self.text[found.end..].chars().next();
        let is_string = self.language.vocabulary().first_quote(text).is_some();
        (details.kind, details.message) = match (found.fault, next) {
            // Only with: delimited
            (Fault::Unclosed { token, opener }, _) => {
                let opener = text.get(..usize::from(opener)).unwrap_or(text);
                details.span.end = found.start + opener.len();
                let name = noun(&self.language.vocabulary().token(token).shown);
                (ErrorKind::UNCLOSED, format!("unclosed {name}: this {} is never closed", quoted(opener)))
            }
            // Only with: indentation
            (Fault::UnknownIndentation, _) => {
                (ErrorKind::INDENTATION, "this dedent matches no outer level of indentation".to_string())
            }
            // Only with: indentation
            (Fault::MixedIndentation, _) => {
                (ErrorKind::INDENTATION, "the indentation mixes tabs and spaces inconsistently".to_string())
            }
            (_, None | Some('\r' | '\n')) if is_string => {
                let what = if next.is_some() { "line" } else { "input" };
                (ErrorKind::UNCLOSED, format!("unclosed string: the {what} ends before the closing quote"))
            }
            (_, None) => (ErrorKind::INVALID_TOKEN, format!("the input ends in the middle of {}", quoted(text))),
            (_, Some('\r' | '\n')) => {
                (ErrorKind::INVALID_TOKEN, format!("the line ends in the middle of {}", quoted(text)))
            }
            (_, Some(next)) => {
                let next = &self.text[found.end..found.end + next.len_utf8()];
                details.help = deceptive_character(next).map(Help::Advice);
                (ErrorKind::INVALID_TOKEN, format!("{} cannot go on with {}", quoted(text), quoted(next)))
            }
        };
    }
}

/// For a place where no token can come after the text that was skipped.
// Only with: conditions
fn gap_advice(skipped: &str) -> &'static str {
    match skipped {
        "" => "something must separate it from what comes before",
        _ if has_line_break(skipped) => "a line break cannot stand before it",
        _ => "a space cannot stand before it",
    }
}

/// A label without its article, or a token's name as plain words.
// Only with: delimited
fn noun(shown: &str) -> String {
    let bare = shown.strip_prefix("a ").or_else(|| shown.strip_prefix("an "));
    bare.map_or_else(|| shown.replace('_', " ").to_lowercase(), ToString::to_string)
}
