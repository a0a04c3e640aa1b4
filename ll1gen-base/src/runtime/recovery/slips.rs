//! The mistakes that people make far more often than chance would have it, in any language.

use super::race::Runner;
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::errors::words::{is_misspelling, look_alike, quoted};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::input::Input;
use crate::runtime::lexing::lexeme::{Marker, Raw};
use crate::runtime::lexing::lines::first_line;

#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    /// A keyword is misspelt, or the spec's `help` names what was meant.
    Spelling,
    MissingIndent,
    UnclosedString,
    /// A line break means nothing in most languages, so people put one where it does.
    StrayLineBreak,
    /// But they seldom write one in the place of something else.
    LineBreakForToken,
    TrailingComma,
    /// As `=` for `==`, or `,` for `;`.
    Confusion,
    Other,
}

/// Marks that are taken for each other.
const CONFUSED: [[&str; 2]; 2] = [[",", ";"], [":", "="]];

impl Slip {
    /// By how much it raises the odds of the patch that undoes it.
    pub fn weight(self) -> f32 {
        match self {
            Slip::Spelling => 10_000.0,
            Slip::MissingIndent | Slip::UnclosedString | Slip::StrayLineBreak | Slip::TrailingComma => 300.0,
            Slip::Confusion => 30.0,
            Slip::Other => 1.0,
            Slip::LineBreakForToken => 1.0 / 30.0,
        }
    }

    /// The one that the runner's patch undoes. A long text has evidence of its own, so less is taken for a slip there.
    pub fn of<S: Input>(language: &Language, text: &str, runner: &Runner<S>, is_long: bool) -> Slip {
        let (vocabulary, lexicon, patch) = (language.vocabulary(), language.lexicon(), &runner.patch);
        let (token, supplied) = match (&patch.skipped[..], patch.supplied.first()) {
            ([], Some(&kind)) if lexicon.marker(kind) == Some(Marker::Indent) => return Slip::MissingIndent,
            // Only with: modes
            ([], Some(&kind)) if !is_long && closes_string(language, kind) => return Slip::UnclosedString,
            ([], _) => return Slip::Other,
            ([token, ..], supplied) => (*token, supplied),
        };
        let written = token.text(text);
        let is_last = matches!(runner.tally.next[0], Some(next) if vocabulary.is_closer(next.kind));
        let is_line_break = token.is_solid() && written.trim().is_empty();
        let Some(&kind) = supplied else {
            return match written {
                _ if is_line_break && !is_last && lexicon.marker(token.kind).is_none() => Slip::StrayLineBreak,
                _ if is_line_break && !is_long => Slip::LineBreakForToken,
                "," if is_last && (!is_long || first_line(&text[token.end..]).trim().is_empty()) => Slip::TrailingComma,
                _ => Slip::Other,
            };
        };
        let meant = &*vocabulary.token(kind).text;
        let is_twice = |long: &str, short: &str| long.strip_prefix(short) == Some(short);
        match () {
            () if is_spelling_slip(language, text, token, kind) => Slip::Spelling,
            () if is_line_break => Slip::LineBreakForToken,
            () if token.is_solid() && (is_twice(meant, written) || is_twice(written, meant)) => Slip::Confusion,
            () if !is_long && (CONFUSED.contains(&[written, meant]) || CONFUSED.contains(&[meant, written])) => {
                Slip::Confusion
            }
            () => Slip::Other,
        }
    }
}

// Only with: modes
fn closes_string(language: &Language, kind: TokenKind) -> bool {
    let Pairing::Closes(pair) = language.vocabulary().token(kind).pairing else { return false };
    language.vocabulary().tokens.iter().any(|info| info.role == Role::Quote && info.pairing == Pairing::Opens(pair))
}

/// Whether what is `written` is a known or a likely way to misspell the token that is `meant`.
pub fn is_spelling_slip(language: &Language, text: &str, written: Raw, meant: TokenKind) -> bool {
    let vocabulary = language.vocabulary();
    let (info, word, keyword) = (vocabulary.token(written.kind), written.text(text), &*vocabulary.token(meant).text);
    let is_invalid = info.role == Role::Invalid;
    if vocabulary.is_class(meant) || !is_invalid && !vocabulary.is_class(written.kind) {
        return false;
    }
    is_misspelling(word, keyword)
        || is_invalid && info.text.contains(&*quoted(keyword))
        || word.chars().map(|c| look_alike(c).unwrap_or(c)).eq(keyword.chars())
}
