//! Says what each token matches, and which wins a tie.

use super::regex::Library;
use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{Grammar, ModeId, Token, TokenId};
use crate::spec::{self, Delimited};
use crate::support::sort::Sort;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];

/// On a tie, the earlier rank wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Opener,
    Literal,
    Regex,
    Implicit,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub token: TokenId,
    pub rank: Rank,
    pub regex: Hir,
    /// Whether a match counts only if what stands around it fits.
    pub is_guarded: bool,
}

/// The patterns that the spec gives.
pub fn of_tokens(grammar: &Grammar, library: &Library, diagnostics: &mut Diagnostics) -> Result<Vec<Pattern>, Failed> {
    let mut patterns = Vec::new();
    for (id, token) in grammar.tokens.entries() {
        let (rank, regex) = match &token.pattern {
            None => continue,
            Some(spec::Pattern::Literal(text)) => (Rank::Literal, Ok(literal(&text.value, token.ignore_case))),
            Some(spec::Pattern::Regex(text)) => (Rank::Regex, library.parse(text, &token.spelling, token.ignore_case)),
            Some(spec::Pattern::Delimited(delimited)) => (Rank::Opener, opener(delimited, token, library)),
        };
        // What must come after a token with `open` is asked at its closer.
        let is_guarded = if rank == Rank::Opener { token.after.is_some() } else { token.is_guarded() };
        match regex {
            Ok(regex) if can_be_empty(&regex) => diagnostics.push(
                matches_nothing(token).help("make it match at least one character, and put the `?` or `*` in the rule"),
            ),
            Ok(regex) => patterns.push(Pattern { token: id, rank, regex, is_guarded }),
            Err(diagnostic) => diagnostics.push(*diagnostic),
        }
    }
    diagnostics.check().map(|()| patterns)
}

/// The regexes of `before` and `not_before`, each with whether it is to match.
pub fn trailers(grammar: &Grammar, library: &Library, diagnostics: &mut Diagnostics) -> Vec<(bool, Pattern)> {
    let mut trailers = Vec::new();
    for (id, token) in grammar.tokens.entries() {
        for (is_wanted, text) in [(true, &token.before), (false, &token.not_before)] {
            let Some(text) = text else { continue };
            match library.parse(text, &token.spelling, false) {
                Ok(regex) if can_be_empty(&regex) => diagnostics.push(
                    Diagnostic::error(text.span, "this regex can match the empty string, so it matches everywhere")
                        .help("for the end of a line or of the input, write `not_before = '[^\\r\\n]'`"),
                ),
                Ok(regex) => {
                    trailers.push((is_wanted, Pattern { token: id, rank: Rank::Regex, regex, is_guarded: false }))
                }
                Err(diagnostic) => diagnostics.push(*diagnostic),
            }
        }
    }
    trailers
}

/// The patterns of one mode, those of line breaks and blanks included, in the order in which they win ties.
pub fn of_mode(grammar: &Grammar, written: &[Pattern], mode: ModeId) -> Vec<Pattern> {
    let is_in_mode = |pattern: &&Pattern| grammar.tokens[pattern.token].modes.contains(&mode);
    let mut patterns: Vec<Pattern> = written.iter().filter(is_in_mode).cloned().collect();
    let implicit = |token, regex| Pattern { token, rank: Rank::Implicit, regex, is_guarded: false };
    if let Some(indentation) = grammar.indentation.as_ref().filter(|_| mode == ModeId::MAIN) {
        let line_break = Hir::alternation(["\r\n", "\n", "\r"].map(|text| literal(text, false)).into());
        if let Some(text) = &indentation.continuation {
            patterns.push(implicit(TokenId::WHITESPACE, Hir::concat(vec![literal(text, false), line_break.clone()])));
        }
        patterns.push(implicit(indentation.newline, line_break));
    }
    if grammar.modes[mode].whitespace {
        // A run stops before each blank that could start a token, to give that token its turn.
        let is_free = |&blank: &char| !patterns.iter().any(|pattern| can_start_with(&pattern.regex, blank));
        let free = Box::new(one_of(BLANKS.into_iter().filter(is_free)));
        let run = Hir::repetition(Repetition { min: 1, max: None, greedy: true, sub: free });
        patterns.push(implicit(TokenId::WHITESPACE, Hir::alternation(vec![run, one_of(BLANKS)])));
    }
    patterns.order_by(|pattern| pattern.rank);
    patterns
}

fn matches_nothing(token: &Token) -> Diagnostic {
    let span = match &token.pattern {
        Some(spec::Pattern::Regex(text) | spec::Pattern::Literal(text)) => text.span,
        _ => token.span,
    };
    Diagnostic::error(span, format!("token `{}` can match the empty string", token.spelling))
        .label("the lexer would never move on")
}

fn can_be_empty(regex: &Hir) -> bool {
    use regex_syntax::hir::HirKind;
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Capture(capture) => can_be_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(parts) => parts.iter().any(can_be_empty),
    }
}

fn can_start_with(regex: &Hir, blank: char) -> bool {
    use regex_syntax::hir::HirKind;
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => false,
        HirKind::Literal(text) => text.0.first() == Some(&(blank as u8)),
        HirKind::Class(class) => super::nfa::ranges_of(class).iter().any(|range| range.contains(blank)),
        HirKind::Alternation(parts) => parts.iter().any(|part| can_start_with(part, blank)),
        kind => {
            let parts = kind.subs();
            let leading = parts.iter().position(|part| !can_be_empty(part)).map_or(parts, |solid| &parts[..=solid]);
            leading.iter().any(|part| can_start_with(part, blank))
        }
    }
}

fn opener(delimited: &Delimited, token: &Token, library: &Library) -> Result<Hir, Box<Diagnostic>> {
    let fence = delimited.fence.as_ref().map(|fence| library.parse(fence, &token.spelling, token.ignore_case));
    let fence = fence.transpose()?.unwrap_or_else(Hir::empty);
    if delimited.split(&delimited.close) == ("", "") && can_be_empty(&fence) {
        let message = format!("the closer of `{}` can be empty", token.spelling);
        return Err(Box::new(Diagnostic::error(delimited.close.span, message)));
    }
    let (before, after) = delimited.split(&delimited.open);
    // The runtime finds the closer by bytes, so only ASCII letters can differ in case.
    let part = |text: &str| {
        Hir::concat(text.chars().map(|c| literal(&c.to_string(), token.ignore_case && c.is_ascii())).collect())
    };
    Ok(Hir::concat(vec![part(before), fence, part(after)]))
}

fn literal(text: &str, ignore_case: bool) -> Hir {
    if !ignore_case {
        return Hir::literal(text.as_bytes());
    }
    let any_case = |c: char| {
        // Unicode would let the Kelvin sign stand for `k`, which no language wants.
        if c.is_ascii() {
            return one_of([c.to_ascii_lowercase(), c.to_ascii_uppercase()]);
        }
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
        class.case_fold_simple();
        Hir::class(Class::Unicode(class))
    };
    Hir::concat(text.chars().map(any_case).collect())
}

fn one_of(chars: impl IntoIterator<Item = char>) -> Hir {
    Hir::class(Class::Unicode(ClassUnicode::new(chars.into_iter().map(|c| ClassUnicodeRange::new(c, c)))))
}
