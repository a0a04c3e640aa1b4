//! Turns a patch of tokens into an edit of the text.

use super::patch::Patch;
use super::race::{Runner, Site};
use super::slips::is_spelling_slip;
use super::window::Window;
use crate::runtime::alloc::{format, string::String, string::ToString};
use crate::runtime::errors::fix::Fix;
use crate::runtime::errors::phrases::name_of;
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::errors::words::{has_line_break, is_in_word, is_misspelling, look_alike, quoted};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::input::{Editable, Mode};
use crate::runtime::lexing::lexeme::{Fault, Marker, Raw};
use crate::runtime::lexing::lines::{first_line, last_line};
use crate::runtime::lexing::meter::Meter;
use core::ops::Range;

// Only with: indentation
use crate::runtime::lexing::layout::next_line;

/// To skip or supply more tokens than this is no advice.
const MOST_TOKENS: usize = 8;
/// How many bytes after a token are enough to see whether they would join it.
const MOST_JOINED: usize = 16;
/// How many tokens back an opener is looked for.
const FURTHEST_OPENER: usize = 1000;

fn after_blanks(text: &str, mut at: usize) -> usize {
    while let Some(b' ' | b'\t') = text.as_bytes().get(at) {
        at += 1;
    }
    at
}

fn before_blanks(text: &str, mut at: usize) -> usize {
    while let [.., b' ' | b'\t'] = text.as_bytes()[..at] {
        at -= 1;
    }
    at
}

/// The blanks that begin the line of `offset`.
fn indentation(text: &str, offset: usize) -> Range<usize> {
    let start = offset - last_line(&text.as_bytes()[..offset]).len();
    start..after_blanks(text, start)
}

/// The first and the last character, or a space for each if there are none.
fn ends(text: &str) -> (char, char) {
    (text.chars().next().unwrap_or(' '), text.chars().next_back().unwrap_or(' '))
}

impl<S: Editable> Window<'_, S> {
    /// `None` if the patch cannot be written down.
    pub fn fix(&mut self, Runner { patch, site, .. }: &Runner<S>) -> Option<Fix> {
        if patch.skipped.len() + patch.supplied.len() > MOST_TOKENS {
            return None;
        }
        // Only with: indentation
        if self.changes_indentation(patch) {
            return self.fix_indentation(site, patch);
        }
        if patch.skipped.iter().any(|token| !token.is_solid()) {
            return None;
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
        let (mut span, mut new) = if patch.supplied.is_empty() {
            self.removal(site, patch, mode)?
        } else {
            self.insertion(site, patch, mode)?
        };
        let text = self.job.text;
        // The closer of a block goes under its opener.
        match site.suspect {
            Some(opener) if span.is_empty() && has_line_break(&text[opener.end..span.start.max(opener.end)]) => {
                let rest = first_line(&text[span.start..]);
                let at = span.start + if rest.trim().is_empty() { rest.len() } else { 0 };
                let line = format!("{}{}", &text[indentation(text, opener.start)], new.trim());
                (span, new) = (at..at, if text[..at].ends_with('\n') { line + "\n" } else { format!("\n{line}") });
            }
            _ if text[span.clone()] == new => return None,
            _ => {}
        }
        Some(self.described(span, new, patch, site))
    }

    /// The bytes to replace, and what to leave there.
    fn removal(&self, site: &Site, patch: &Patch, mode: Mode) -> Option<(Range<usize>, String)> {
        let (text, span) = (self.job.text, patch.skipped.first()?.start..patch.resume());
        if text[span.clone()].trim().is_empty() {
            // The lines are joined.
            return Some((span.start..after_blanks(text, span.end), " ".to_string()));
        }
        let span = with_spare_blanks(text, span);
        let joins =
            span.start == site.previous.end && self.would_join(mode, site.previous.text(text), &text[span.end..]);
        Some((span, if joins { " " } else { "" }.to_string()))
    }

    /// The same for a patch that supplies tokens.
    fn insertion(&self, site: &Site, patch: &Patch, mode: Mode) -> Option<(Range<usize>, String)> {
        let (text, vocabulary, lexicon) = (self.job.text, self.job.language.vocabulary(), self.job.language.lexicon());
        let (first, last) = (*patch.supplied.first()?, *patch.supplied.last()?);
        let starts_line = site.previous.kind == TokenKind::EndOfInput || lexicon.marker(site.previous.kind).is_some();
        let is_on_later_line = has_line_break(&text[site.seam.offset..site.found.start]);
        let leads = !self.clings_left(first) && site.suspect.is_none() && site.found.is_solid();
        let goes_with_next = starts_line || leads && (!is_on_later_line || self.begins(first, site));
        let at = if goes_with_next { site.found.start } else { site.seam.offset };
        let mut span = if let Some(token) = patch.skipped.first() { token.start..patch.resume() } else { at..at };
        let (mut new, mut before) =
            (String::new(), if span.start > site.previous.end { "" } else { site.previous.text(text) });
        for &kind in &patch.supplied {
            let word = &vocabulary.token(kind).text[..];
            if word.is_empty() {
                return None;
            }
            let is_spaced = !before.is_empty()
                && patch.skipped.is_empty()
                && is_in_word(ends(word).0)
                && !matches!(ends(before).1, '(' | '[' | '{' | '.');
            new += if is_spaced || self.would_join(mode, before, word) { " " } else { "" };
            new += word;
            before = word;
            // Only with: indentation
            if lexicon.marker(kind) == Some(Marker::Newline) {
                new +=
                    &text[indentation(text, if patch.has_effect { next_line(text, span.start) } else { span.start })];
                span.end = after_blanks(text, span.end);
            }
        }
        let rest = &text[span.end..];
        let was_spaced = span.is_empty() && at > site.seam.offset && !starts_line && !self.is_opener(last);
        if self.would_join(mode, before, rest) || was_spaced && !ends(rest).0.is_whitespace() {
            new.push(' ');
        }
        Some((span, new))
    }

    fn is_opener(&self, kind: TokenKind) -> bool {
        let info = self.job.language.vocabulary().token(kind);
        matches!(info.pairing, Pairing::Opens(_)) && !is_in_word(ends(&info.text).1)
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
        // Only with: constructs
        if vocabulary.construct(kind, site.previous.kind).is_some() {
            return true;
        }
        let is_after_operator = vocabulary.is_class(site.previous.kind) == vocabulary.is_class(kind);
        is_after_operator && !is_in_word(ends(&vocabulary.token(kind).text).0) && self.is_opener(kind)
    }

    /// Whether the lexer would read on from the token `first` into the text after it.
    fn would_join(&self, mode: Mode, first: &str, rest: &str) -> bool {
        let (last, next) = (ends(first).1, ends(rest).0);
        if last.is_whitespace() || next.is_whitespace() {
            return false;
        }
        let both = format!("{first}{}", &rest[..rest.floor_char_boundary(MOST_JOINED)]);
        is_in_word(last) && is_in_word(next)
            || self.as_token(mode, first).is_some() && self.first_lexeme(mode, &both).end != first.len()
    }

    fn first_lexeme(&self, mode: Mode, text: &str) -> Raw {
        self.job.language.lexicon().scan(mode, TokenKind::EndOfInput, text, 0, &mut Meter::for_text(text))
    }

    /// The token that all of `text` is.
    fn as_token(&self, mode: Mode, text: &str) -> Option<TokenKind> {
        let raw = self.first_lexeme(mode, text);
        (raw.fault == Fault::None && raw.end == text.len()).then_some(raw.kind)
    }

    fn is_malformed(&self, token: Raw) -> bool {
        !matches!(token.fault, Fault::None | Fault::Stray)
            || self.job.language.vocabulary().token(token.kind).role == Role::Invalid
    }

    /// A malformed number or string is to be corrected, and some other token in its place is no advice.
    fn throws_text_away(&self, skipped: &[Raw], supplied: &[TokenKind]) -> bool {
        let ([token], [kind]) = (skipped, supplied) else { return false };
        self.is_malformed(*token) && !is_spelling_slip(self.job.language, self.job.text, *token, *kind)
    }

    /// A string that the line ends in is closed, and one in the wrong quotes gets the right ones.
    fn fix_string(&self, skipped: &[Raw], supplied: &[TokenKind]) -> Option<Fix> {
        let ([token], [last] | [_, last]) = (skipped, supplied) else { return None };
        let (vocabulary, lexicon) = (self.job.language.vocabulary(), self.job.language.lexicon());
        let is_string =
            |text: &str| matches!(self.as_token(lexicon.start_mode(), text), Some(kind) if vocabulary.is_class(kind));
        let own = token.text(self.job.text);
        if let (Some(quote), true) = (vocabulary.first_quote(own), self.is_malformed(*token)) {
            // The string may have taken in the token that is missing after it.
            let kept = if vocabulary.is_class(*last) {
                Some(own)
            } else {
                own.strip_suffix(&vocabulary.token(*last).text[..])
            };
            if let Some(kept) = kept.filter(|kept| is_string(&format!("{kept}{quote}"))) {
                let at = token.start + kept.len();
                return Some(Fix::new(at..at, quote.to_string(), format!("close the string with `{quote}`")));
            }
        }
        let is_quote = |c: char| matches!(look_alike(c).unwrap_or(c), '\'' | '"' | '`');
        let mut inner = own.chars();
        if is_quote(inner.next()?) && is_quote(inner.next_back()?) && !is_string(own) {
            for quote in ['"', '\''].iter() {
                let text = format!("{quote}{}{quote}", inner.as_str());
                if is_string(&text) {
                    return Some(Fix::new(token.start..token.end, text, format!("quote it with `{quote}`")));
                }
            }
        }
        None
    }

    // Only with: indentation
    fn changes_indentation(&self, patch: &Patch) -> bool {
        let is_layout = |&kind: &TokenKind| {
            matches!(self.job.language.lexicon().marker(kind), Some(Marker::Indent | Marker::Dedent))
        };
        patch.skipped.iter().any(|token| !token.is_solid()) || patch.supplied.iter().any(is_layout)
    }

    /// Puts the line on the level of the one before, or one level further in.
    // Only with: indentation
    fn fix_indentation(&self, site: &Site, Patch { skipped, supplied, has_effect, .. }: &Patch) -> Option<Fix> {
        let (text, lexicon) = (self.job.text, self.job.language.lexicon());
        let span = indentation(text, site.found.start);
        let above = &text[indentation(text, text[..site.seam.offset].trim_end().len())];
        let (new, message) = match (&skipped[..], &supplied[..]) {
            _ if *has_effect || span.end != site.found.start || span.end == text.len() => return None,
            ([_], []) => (above.to_string(), "indent this line like the one before"),
            (_, [kind])
                if lexicon.marker(*kind) == Some(Marker::Indent) && skipped.iter().all(|token| !token.is_solid()) =>
            {
                (above.to_string() + if above.contains('\t') { "\t" } else { "    " }, "indent this line")
            }
            _ => return None,
        };
        (text[span.clone()] != new).then(|| Fix::new(span, new, message.to_string()))
    }

    /// The opener for a patch that only supplies its closer.
    fn closed_by(&self, patch: &Patch, site: &Site) -> Option<Raw> {
        let pairing = |kind| self.job.language.vocabulary().token(kind).pairing;
        let (Pairing::Closes(pair), 1) = (pairing(*patch.supplied.first()?), patch.supplied.len()) else { return None };
        let opener = site.suspect.or(self.opener_before(site.seam, 0..FURTHEST_OPENER, 0))?;
        (pairing(opener.kind) == Pairing::Opens(pair)).then_some(opener)
    }

    fn described(&self, span: Range<usize>, new: String, patch: &Patch, site: &Site) -> Fix {
        let (text, vocabulary) = (self.job.text, self.job.language.vocabulary());
        let mut names = String::new();
        for &kind in &patch.supplied {
            let info = vocabulary.token(kind);
            names += if names.is_empty() { "" } else { " and " };
            match &*info.text {
                "\n" => names += "a line break",
                _ if vocabulary.is_class(kind) => names += &info.shown,
                literal => names += &quoted(literal),
            }
        }
        let Some(first) = patch.skipped.first() else {
            let mut fix = Fix::new(span, new, format!("insert {names}"));
            if let Some(opener) = site.suspect {
                fix.message += &format!(" to close the {} above", name_of(vocabulary, text, opener));
            }
            if let Some(opener) = self.closed_by(patch, site) {
                fix.label = Some((
                    opener.start..opener.end,
                    format!("this {} is not closed", name_of(vocabulary, text, opener)),
                ));
            }
            return fix;
        };
        let old = &text[first.start..patch.resume()];
        let shown = if old.trim().is_empty() { "the line break".to_string() } else { quoted(old) };
        match patch.supplied[..] {
            [] => Fix::new(span, new, format!("remove {shown}")),
            [kind] if !vocabulary.is_class(kind) && is_misspelling(old, &vocabulary.token(kind).text) => {
                let label = Some((span.clone(), "this may be misspelt".to_string()));
                Fix { label, ..Fix::new(span, new, format!("did you mean {names}?")) }
            }
            _ => Fix::new(span, new, format!("replace {shown} with {names}")),
        }
    }
}

/// The text of a token that is removed, with the blanks that would be left over.
fn with_spare_blanks(text: &str, span: Range<usize>) -> Range<usize> {
    let (start, next) = (before_blanks(text, span.start), ends(&text[span.end..]).0);
    match text.as_bytes()[..start] {
        [] | [.., b'\n' | b'\r'] => span.start..after_blanks(text, span.end),
        _ if next.is_whitespace() || matches!(next, ',' | ';' | ':' | ')' | ']' | '}') => start..span.end,
        _ => span,
    }
}
