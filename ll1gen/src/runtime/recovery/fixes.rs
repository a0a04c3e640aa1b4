//! Turns a patch of tokens into an edit of the text.

use super::race::{Runner, Site};
use super::window::Window;
use crate::runtime::alloc::{format, string::String, string::ToString, vec::Vec};
use crate::runtime::errors::error::Fix;
use crate::runtime::errors::phrases::name_of;
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::errors::words::{has_line_break, is_in_word, is_misspelling, look_alike, quoted};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::lexeme::{Fault, Marker, Raw};
use crate::runtime::lexing::meter::Meter;
use crate::runtime::lexing::scanner::Mode;
use crate::runtime::parsing::input::Editable;
use core::ops::Range;

/// To skip or supply more tokens than this is no advice.
const MOST_TOKENS: usize = 8;
const BLANKS: [char; 2] = [' ', '\t'];

/// The blanks that begin the line of `offset`.
fn indentation(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    start..text.len() - text[start..].trim_start_matches(BLANKS).len()
}

impl<S: Editable> Window<'_, S> {
    /// `None` if the patch cannot be written down.
    pub fn fix(&mut self, Runner { patch, site, .. }: &Runner<S>) -> Option<Fix> {
        let (text, vocabulary) = (self.job.text, self.job.language.vocabulary());
        let lexicon = self.job.language.lexicon();
        let marker = |kind| lexicon.marker(kind);
        if patch.skipped.len() + patch.supplied.len() > MOST_TOKENS {
            return None;
        }
        let is_layout = |kind| matches!(marker(kind), Some(Marker::Indent | Marker::Dedent));
        if patch.skipped.iter().any(|token| !token.is_solid()) || patch.supplied.iter().any(|&kind| is_layout(kind)) {
            return self.fix_indentation(site, &patch.skipped, &patch.supplied).filter(|_| !patch.has_effect);
        }
        if let Some(fix) = self.fix_string(&patch.skipped, &patch.supplied) {
            return Some(fix);
        }
        if self.throws_text_away(&patch.skipped, &patch.supplied) {
            return None;
        }
        let station = self.before(patch.before);
        self.input.restart(station.input, station.reach);
        let mode = self.input.source.mode();

        let starts_line = site.previous.kind == TokenKind::EndOfInput || marker(site.previous.kind).is_some();
        let is_on_later_line = has_line_break(&text[site.seam.offset..site.found.start]);
        let leads = |kind: &TokenKind| !self.clings_left(*kind) && site.suspect.is_none() && site.found.is_solid();
        let goes_with_next = starts_line
            || patch.supplied.first().is_some_and(leads) && (!is_on_later_line || self.begins(patch.supplied[0], site));
        let at = if goes_with_next { site.found.start } else { site.seam.offset };
        let mut span = patch.skipped.first().map_or(at..at, |first| first.start..patch.resume());
        let mut new = String::new();
        let mut before = &text[site.previous.start..site.previous.end];
        if span.start > site.previous.end {
            before = "";
        }
        for &kind in &patch.supplied {
            let word = &vocabulary.token(kind).text[..];
            if word.is_empty() {
                return None;
            }
            let is_spaced = !before.is_empty()
                && patch.skipped.is_empty()
                && word.starts_with(is_in_word)
                && !before.ends_with(['(', '[', '{', '.']);
            new += if is_spaced || self.would_join(mode, before, word) { " " } else { "" };
            new += word;
            before = word;
            if word == "\n" && marker(kind).is_some() {
                new += &text[indentation(text, span.start)];
                span.end = text.len() - text[span.end..].trim_start_matches(BLANKS).len();
            }
        }
        if new.is_empty() && text[span.clone()].trim().is_empty() {
            // The lines are joined.
            (span.end, new) = (text.len() - text[span.end..].trim_start_matches(BLANKS).len(), " ".to_string());
            before = "";
        } else if new.is_empty() {
            span = with_spare_blanks(text, span);
            before = &text
                [site.previous.start..if span.start == site.previous.end { span.start } else { site.previous.start }];
        }
        let rest = &text[span.end..];
        let was_spaced = !new.is_empty()
            && span.is_empty()
            && at > site.seam.offset
            && !starts_line
            && !self.is_opener(patch.supplied[patch.supplied.len() - 1]);
        if self.would_join(mode, before, rest)
            || was_spaced && !rest.starts_with(char::is_whitespace) && !rest.is_empty()
        {
            new.push(' ');
        }
        // The closer of a block goes under its opener.
        if let Some(opener) =
            site.suspect.filter(|opener| span.is_empty() && has_line_break(&text[opener.end..at.max(opener.end)]))
        {
            let line_end = text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length);
            let at = if text[at..line_end].trim().is_empty() { line_end } else { at };
            let line = format!("{}{}", &text[indentation(text, opener.start)], new.trim());
            (span, new) = (at..at, if text[..at].ends_with('\n') { line + "\n" } else { format!("\n{line}") });
        }
        let message = self.describe(&patch.skipped, &patch.supplied, site);
        (text[span.clone()] != new).then_some(Fix { message, span, text: new })
    }

    fn is_opener(&self, kind: TokenKind) -> bool {
        let info = self.job.language.vocabulary().token(kind);
        matches!(info.pairing, Pairing::Opens(_)) && !info.text.ends_with(is_in_word)
    }

    /// Whether it is usually written straight after the token before it.
    fn clings_left(&self, kind: TokenKind) -> bool {
        let info = self.job.language.vocabulary().token(kind);
        matches!(info.pairing, Pairing::Closes(_)) || matches!(&info.text[..], "," | ";" | ":" | "\n")
    }

    /// Whether it rather begins the next line than ends this one.
    fn begins(&self, kind: TokenKind, site: &Site) -> bool {
        let (vocabulary, depth) = (self.job.language.vocabulary(), |at| indentation(self.job.text, at).len());
        if depth(site.found.start) > depth(site.previous.start) {
            return false;
        }
        let is_after_operator =
            vocabulary.token(site.previous.kind).role.is_class() == vocabulary.token(kind).role.is_class();
        vocabulary.construct(kind, site.previous.kind).is_some()
            || is_after_operator && !vocabulary.token(kind).text.starts_with(is_in_word) && self.is_opener(kind)
    }

    /// Whether the lexer would read on from the token `first` into the text after it.
    fn would_join(&self, mode: Mode, first: &str, rest: &str) -> bool {
        if first.is_empty()
            || rest.is_empty()
            || first.ends_with(char::is_whitespace)
            || rest.starts_with(char::is_whitespace)
        {
            return false;
        }
        let both: String = first.chars().chain(rest.chars().take(8)).collect();
        let scan = |text: &str| {
            self.job.language.lexicon().scan(mode, TokenKind::EndOfInput, text, 0, &mut Meter::for_text(text))
        };
        let is_whole = scan(first).fault == Fault::None && scan(first).end == first.len();
        first.ends_with(is_in_word) && rest.starts_with(is_in_word) || is_whole && scan(&both).end != first.len()
    }

    /// A malformed number or string is to be corrected, and some other token in its place is no advice.
    fn throws_text_away(&self, skipped: &[Raw], supplied: &[TokenKind]) -> bool {
        let ([token], [kind]) = (skipped, supplied) else { return false };
        let is_malformed = token.fault != Fault::None && token.fault != Fault::Stray
            || self.job.language.vocabulary().token(token.kind).role == Role::Invalid;
        is_malformed && !self.is_slip(Some((token.kind, token.start..token.end)), Some(kind))
    }

    /// A string that the line ends in is closed, and one in the wrong quotes gets the right ones.
    fn fix_string(&self, skipped: &[Raw], supplied: &[TokenKind]) -> Option<Fix> {
        let ([token], [last] | [_, last]) = (skipped, supplied) else { return None };
        let (vocabulary, lexicon) = (self.job.language.vocabulary(), self.job.language.lexicon());
        let is_string = |text: &str| {
            let raw = lexicon.scan(lexicon.start_mode(), TokenKind::EndOfInput, text, 0, &mut Meter::for_text(text));
            raw.fault == Fault::None && raw.end == text.len() && vocabulary.token(raw.kind).role.is_class()
        };
        let own = &self.job.text[token.start..token.end];
        if token.fault == Fault::Unfinished {
            let quote = own.chars().find(|&c| vocabulary.escape_within(c).is_some())?;
            let (text, message) = (quote.to_string(), format!("close the string with `{quote}`"));
            // The string may have taken in the token that is missing after it.
            let last = vocabulary.token(*last);
            let kept = if last.role.is_class() { own } else { own.strip_suffix(&last.text[..])? };
            let at = token.start + kept.len();
            return is_string(&format!("{kept}{quote}")).then_some(Fix { span: at..at, text, message });
        }
        let is_quote = |c: char| matches!(look_alike(c).unwrap_or(c), '\'' | '"' | '`');
        let inner = own.strip_prefix(is_quote)?.strip_suffix(is_quote).filter(|_| !is_string(own))?;
        let quote = ['"', '\''].iter().find(|quote| is_string(&format!("{quote}{inner}{quote}")))?;
        let (text, message) = (format!("{quote}{inner}{quote}"), format!("quote it with `{quote}`"));
        Some(Fix { span: token.start..token.end, text, message })
    }

    /// Puts the line on the level of the one before, or one level further in.
    fn fix_indentation(&self, site: &Site, skipped: &[Raw], supplied: &[TokenKind]) -> Option<Fix> {
        let (text, lexicon) = (self.job.text, self.job.language.lexicon());
        let span = indentation(text, site.found.start);
        let above = &text[indentation(text, text[..site.seam.offset].trim_end().len())];
        let (new, message) = match (skipped, supplied) {
            _ if span.end != site.found.start || span.end == text.len() => return None,
            ([_], []) => (above.to_string(), "indent this line like the one before"),
            (_, [kind])
                if lexicon.marker(*kind) == Some(Marker::Indent) && skipped.iter().all(|token| !token.is_solid()) =>
            {
                (above.to_string() + if above.contains('\t') { "\t" } else { "    " }, "indent this line")
            }
            _ => return None,
        };
        (text[span.clone()] != new).then(|| Fix { span, text: new, message: message.to_string() })
    }

    fn describe(&self, skipped: &[Raw], supplied: &[TokenKind], site: &Site) -> String {
        let (text, vocabulary) = (self.job.text, self.job.language.vocabulary());
        let name = |&kind: &TokenKind| match vocabulary.token(kind) {
            info if info.text == "\n" => "a line break".to_string(),
            info if info.role.is_class() => info.shown.to_string(),
            info => quoted(&info.text),
        };
        let new = supplied.iter().map(name).collect::<Vec<_>>().join(" and ");
        let old = skipped.first().zip(skipped.last()).map(|(first, last)| &text[first.start..last.end]);
        let shown = |old: &str| if old.trim().is_empty() { "the line break".to_string() } else { quoted(old) };
        match (old, supplied, site.suspect) {
            (Some(old), [], _) => format!("remove {}", shown(old)),
            (Some(old), [kind], _)
                if !vocabulary.token(*kind).role.is_class() && is_misspelling(old, &vocabulary.token(*kind).text) =>
            {
                format!("did you mean {new}?")
            }
            (Some(old), ..) => format!("replace {} with {new}", shown(old)),
            (None, _, Some(opener)) => format!("insert {new} to close the {} above", name_of(vocabulary, text, opener)),
            (None, ..) => format!("insert {new}"),
        }
    }
}

/// The text of a token that is removed, with the blanks that would be left over.
fn with_spare_blanks(text: &str, span: Range<usize>) -> Range<usize> {
    let (before, after) = (text[..span.start].trim_end_matches(BLANKS), text[span.end..].trim_start_matches(BLANKS));
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    let is_word_next = text[span.end..].starts_with(|c: char| !c.is_whitespace() && !",;:)]}".contains(c));
    match () {
        () if starts_line => span.start..text.len() - after.len(),
        () if is_word_next => span,
        () => before.len()..span.end,
    }
}
