//! All tokens of a broken text, scanned once for recovery to go back and forth in.

use super::alloc::{vec, vec::Vec};
use super::language::{Language, TokenKind};
use super::message::QUOTES;
use super::scanner::{Fault, ModeHistory, Raw, Scanner};
use super::vocabulary::{Bracket, Role};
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

impl Tokens {
    /// One or two ways to scan `text`, the likelier first.
    ///
    /// Under indentation, a bracket left open would make a single line of all that follows.
    /// Instead it ends with the lines that are indented under it, or with its own line.
    pub fn readings(language: &Language, text: &str) -> Vec<Self> {
        let scanner = Scanner::new(language, text).with_history();
        let plain = Tokens::scan(scanner.clone(), &[]);
        let rules = match language.indentation() {
            Some(rules) => rules,
            None => return vec![plain],
        };
        let openers = plain.unmatched(language, &rules.openers);
        let closers = plain.unmatched(language, &rules.closers);
        let rescan = |mut unmatched: Vec<usize>, closed_at_once: &[usize]| {
            let mut scanner = scanner.clone();
            unmatched.sort_unstable();
            scanner.layout.unmatched = unmatched;
            Tokens::scan(scanner, closed_at_once)
        };
        match (openers.is_empty(), closers.is_empty()) {
            (true, true) => vec![plain],
            (true, false) => vec![rescan(closers, &[])],
            (false, _) => vec![rescan([&openers[..], &closers[..]].concat(), &[]), rescan(closers, &openers)],
        }
    }

    /// The offsets of the brackets among `kinds` that have no partner.
    fn unmatched(&self, language: &Language, kinds: &[TokenKind]) -> Vec<usize> {
        let is_paired_by_role =
            |kind| matches!(language.vocabulary().token(kind).role, Role::Opens(_) | Role::Closes(_));
        let alone = self.list.iter().enumerate().filter(|&(index, _)| self.partners[index] == index);
        let brackets = alone.filter(|(_, token)| kinds.contains(&token.kind) && is_paired_by_role(token.kind));
        brackets.map(|(_, token)| token.start).collect()
    }

    /// The openers at the offsets `closed_at_once` join no lines.
    fn scan(mut scanner: Scanner<'_>, closed_at_once: &[usize]) -> Self {
        let language = scanner.language.clone();
        let mut list = Vec::new();
        while list.last().is_none_or(|last: &Raw| last.kind != TokenKind::EndOfInput) {
            let mut token = scanner.next_token();
            if let Some(end) = closing_quote(scanner.text, token) {
                scanner.skip_to(end);
                token.end = end;
            }
            let is_closed = token.start < token.end && closed_at_once.binary_search(&token.start).is_ok();
            if let Some(rules) = language.indentation().filter(|_| is_closed) {
                scanner.layout.admit(rules, scanner.text, Raw { kind: rules.closers[0], ..token });
            }
            list.push(token);
        }
        let (partners, dedents) = (partners(&language, &list), dedents(&language, &list));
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
            || language.indentation().is_some_and(|rules| token.kind == rules.indent)
    }

    /// The tokens from `from` to the end of its line, and the indentation of the next.
    pub fn up_to_next_line(&self, language: &Language, from: usize) -> Range<usize> {
        let length = language.indentation().and_then(|rules| {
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
    if let Some(rules) = language.indentation() {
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
