//! All tokens of a broken text, scanned once for recovery to go back and forth in.

use super::alloc::vec::Vec;
use super::language::{Language, TokenKind};
use super::message::QUOTES;
use super::scanner::{Fault, ModeHistory, Raw, Scanner};
use super::vocabulary::{Bracket, Role};

/// A closer may pass over this many openers of other kinds to find its own.
const MOST_PASSED: usize = 8;

pub struct Tokens {
    /// The last is the end of input.
    pub list: Vec<Raw>,
    /// For each bracket the index of its partner; for every other token its own.
    partners: Vec<usize>,
    pub modes: ModeHistory,
}

impl Tokens {
    pub fn of(language: &Language, text: &str) -> Self {
        let mut scanner = Scanner::new(language, text).with_history();
        let tokens = Tokens::scan(scanner.clone());
        // One bracket left open would otherwise make a single line of all that follows.
        if let Some(rules) = language.indentation() {
            let is_bracket = |token: &Raw| rules.openers.contains(&token.kind) || rules.closers.contains(&token.kind);
            let is_paired_by_role =
                |token: &Raw| matches!(language.vocabulary().token(token.kind).role, Role::Opens(_) | Role::Closes(_));
            let alone = tokens.list.iter().enumerate().filter(|&(index, _)| tokens.partners[index] == index);
            let unmatched = alone.map(|(_, token)| token).filter(|token| is_bracket(token) && is_paired_by_role(token));
            scanner.layout.unmatched = unmatched.map(|token| token.start).collect();
        }
        if scanner.layout.unmatched.is_empty() { tokens } else { Tokens::scan(scanner) }
    }

    fn scan(mut scanner: Scanner<'_>) -> Self {
        let mut list = Vec::new();
        while list.last().is_none_or(|last: &Raw| last.kind != TokenKind::EndOfInput) {
            let mut token = scanner.next_token();
            if let Some(end) = closing_quote(scanner.text, token) {
                scanner.skip_to(end);
                token.end = end;
            }
            list.push(token);
        }
        Tokens { partners: partners(&scanner.language, &list), list, modes: scanner.history.unwrap_or_default() }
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
