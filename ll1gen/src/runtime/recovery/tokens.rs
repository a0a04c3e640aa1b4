//! All tokens of a broken text, scanned once for recovery to go back and forth in.

use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::errors::message::QUOTES;
use crate::runtime::errors::vocabulary::{Bracket, Role};
use crate::runtime::language::{Language, TokenKind};
use crate::runtime::lexing::layout::Layout;
use crate::runtime::lexing::lexeme::{Fault, Raw};
use crate::runtime::lexing::scanner::{ModeHistory, Scanner};
use core::ops::Range;

/// A closer may pass over this many openers of other kinds to find its own.
const MOST_PASSED: usize = 8;

pub struct Tokens {
    /// The last is the end of input.
    pub list: Vec<Raw>,
    /// For each bracket the index of its partner; for every other token its own.
    partners: Vec<usize>,
    /// The index of each indent, in order, with that of its dedent.
    dedents: Vec<(usize, usize)>,
    pub modes: ModeHistory,
}

/// How a scan departs from the rules of indentation. Tokens are given by their offsets, in order.
#[derive(Default)]
struct Leniency {
    /// Brackets without a partner. An opener takes in the lines that are indented under it.
    unmatched: Vec<usize>,
    /// Openers that join no lines.
    closed_at_once: Vec<usize>,
    /// A newline, after which one line ends no blocks however it is indented.
    level_after: Option<usize>,
}

impl Tokens {
    /// The ways to scan `text`, the likeliest first.
    ///
    /// Under indentation one mistake can change all the tokens that follow, and only a parse
    /// tells which way undoes that.
    pub fn readings(language: &Language, text: &str) -> Vec<Self> {
        let scan = |leniency| Tokens::scan(language, text, leniency);
        let plain = scan(Leniency::default());
        let rules = match language.lexicon().indentation() {
            Some(rules) => rules,
            None => return vec![plain],
        };
        let openers = plain.unmatched(language, &rules.openers);
        let closers = plain.unmatched(language, &rules.closers);
        let mut unmatched = [&openers[..], &closers[..]].concat();
        unmatched.sort_unstable();
        let first = if unmatched.is_empty() {
            plain
        } else {
            scan(Leniency { unmatched: unmatched.clone(), ..Leniency::default() })
        };
        let bad_dedent = first.list.iter().position(|token| token.fault == Fault::UnknownIndentation);
        let newline = first.list[..bad_dedent.unwrap_or(0)].iter().rfind(|token| token.kind == rules.newline);
        let level_after = newline.map(|newline| newline.start);

        let mut readings = vec![first];
        if !openers.is_empty() {
            readings.push(scan(Leniency { unmatched: closers, closed_at_once: openers, level_after: None }));
        }
        if level_after.is_some() {
            readings.push(scan(Leniency { unmatched, closed_at_once: Vec::new(), level_after }));
        }
        readings
    }

    /// The offsets of the brackets among `kinds` that have no partner.
    fn unmatched(&self, language: &Language, kinds: &[TokenKind]) -> Vec<usize> {
        let is_paired_by_role =
            |kind| matches!(language.vocabulary().token(kind).role, Role::Opens(_) | Role::Closes(_));
        let alone = self.list.iter().enumerate().filter(|&(index, _)| self.partners[index] == index);
        let brackets = alone.filter(|(_, token)| kinds.contains(&token.kind) && is_paired_by_role(token.kind));
        brackets.map(|(_, token)| token.start).collect()
    }

    fn scan(language: &Language, text: &str, leniency: Leniency) -> Self {
        let mut scanner = Scanner::new(language.lexicon(), text).with_history();
        scanner.layout.unmatched = leniency.unmatched;
        let mut list = Vec::new();
        // The layout to go back to at the end of the line that ends no blocks.
        let mut kept_layout: Option<Layout> = None;
        while list.last().is_none_or(|last: &Raw| last.kind != TokenKind::EndOfInput) {
            let mut token = scanner.next_token();
            if let Some(end) = closing_quote(text, token) {
                scanner.skip_to(end);
                token.end = end;
            }
            match language.lexicon().indentation() {
                Some(rules) if token.kind == rules.dedent && kept_layout.is_some() => continue,
                Some(rules) if token.kind == rules.newline => {
                    if let Some(layout) = kept_layout.take() {
                        scanner.layout = layout;
                        scanner.layout.admit(rules, text, token);
                    }
                    kept_layout = (leniency.level_after == Some(token.start)).then(|| scanner.layout.clone());
                }
                Some(rules)
                    if token.start < token.end && leniency.closed_at_once.binary_search(&token.start).is_ok() =>
                {
                    scanner.layout.admit(rules, text, Raw { kind: rules.closers[0], ..token });
                }
                _ => {}
            }
            list.push(token);
        }
        let (partners, dedents) = (partners(language, &list), dedents(language, &list));
        Tokens { list, partners, dedents, modes: scanner.history.unwrap_or_default() }
    }

    /// The dedents, from the end of `range` on, of the indents within it.
    pub fn dedents_beyond(&self, range: Range<usize>) -> impl Iterator<Item = usize> + '_ {
        let blocks = &self.dedents[self.dedents.partition_point(|&(indent, _)| indent < range.start)..];
        let end = range.end;
        blocks
            .iter()
            .take_while(move |&&(indent, _)| indent < end)
            .map(|&(_, dedent)| dedent)
            .filter(move |&at| at >= end)
    }

    /// Whether the token at `index` is an indent, or a fault in the indentation.
    pub fn is_indentation(&self, language: &Language, index: usize) -> bool {
        let token = self.list[index];
        matches!(token.fault, Fault::UnknownIndentation | Fault::MixedIndentation)
            || language.lexicon().indentation().is_some_and(|rules| token.kind == rules.indent)
    }

    /// The tokens from `from` to the end of its line, and the indentation of the next.
    pub fn up_to_next_line(&self, language: &Language, from: usize) -> Range<usize> {
        let length = language.lexicon().indentation().and_then(|rules| {
            let rest = self.list.get(from..)?;
            let line = 1 + rest.iter().position(|token| token.kind == rules.newline)?;
            Some(line + rest[line..].iter().take_while(|token| token.start == token.end).count())
        });
        from..from + length.unwrap_or(0)
    }

    /// The index after the token at `index`, or after its partner if it opens a bracket.
    pub fn after_group(&self, index: usize) -> usize {
        self.partners[index].max(index) + 1
    }

    /// The index of the end of input.
    pub fn end(&self) -> usize {
        self.list.len() - 1
    }
}

/// Where a string with a fault inside ends. Its rest would otherwise be read as tokens.
fn closing_quote(text: &str, token: Raw) -> Option<usize> {
    /// Bounds the search, which may be repeated for each quote of a line.
    const MOST_BYTES: usize = 1024;
    let quote = text[token.start..token.end]
        .chars()
        .next()
        .filter(|c| token.fault == Fault::Unfinished && QUOTES.contains(c))?;
    let mut rest = text.as_bytes().iter().enumerate().skip(token.end).take(MOST_BYTES);
    loop {
        match rest.next()? {
            (_, b'\n' | b'\r') => return None,
            (_, b'\\') => _ = rest.next(),
            (at, &byte) if char::from(byte) == quote => return Some(at + 1),
            _ => {}
        }
    }
}

fn partners(language: &Language, tokens: &[Raw]) -> Vec<usize> {
    let mut partners: Vec<usize> = (0..tokens.len()).collect();
    let mut open: Vec<(usize, Bracket)> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match language.vocabulary().token(token.kind).role {
            Role::Opens(bracket) => open.push((index, bracket)),
            Role::Closes(bracket) => {
                if let Some(passed) = open.iter().rev().take(MOST_PASSED).position(|&(_, kind)| kind == bracket) {
                    let position = open.len() - 1 - passed;
                    partners.swap(open[position].0, index);
                    open.truncate(position);
                }
            }
            _ => {}
        }
    }
    partners
}

fn dedents(language: &Language, tokens: &[Raw]) -> Vec<(usize, usize)> {
    let (mut blocks, mut open) = (Vec::new(), Vec::new());
    if let Some(rules) = language.lexicon().indentation() {
        for (index, token) in tokens.iter().enumerate() {
            if token.kind == rules.indent {
                open.push(index);
            } else if token.kind == rules.dedent {
                blocks.extend(open.pop().map(|indent| (indent, index)));
            }
        }
    }
    blocks.sort_unstable();
    blocks
}
