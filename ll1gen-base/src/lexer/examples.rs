//! Finds a short text for each token, for fixes to write.

use super::dfa::{Automaton, StateId};
use super::{Lexer, Matcher};
use crate::grammar::{Grammar, TokenId};
use crate::spec::Pattern;
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;
use std::collections::VecDeque;

/// In this order, the characters that a person would pick.
const LIKED: &str = "x0\"'\n abcdefghijklmnopqrstuvwxyzXABCDEFGHIJKLMNOPQRSTUVWYZ123456789";

impl Lexer {
    /// The shortest text for each token that is no literal.
    pub fn examples(&self, grammar: &Grammar) -> SortedMap<TokenId, String> {
        let mut examples = SortedMap::new();
        for (token, mut text) in self.matchers.iter().flat_map(|matcher| shortest(&matcher.reduced)) {
            if let Some(delimited) = grammar.tokens[token].delimited() {
                let ((open, after_open), (close, after_close)) =
                    (delimited.split(&delimited.open), delimited.split(&delimited.close));
                text += &format!(
                    "{close}{}{after_close}",
                    text.get(open.len()..text.len() - after_open.len()).unwrap_or("")
                );
            }
            if !token.is_built_in() && !grammar.tokens[token].skip {
                examples.or_insert_with(token, || text);
            }
        }
        examples
    }

    /// If `token`, which `example` is, begins and ends with a quote: that, and the character that escapes it.
    pub fn quoting(&self, grammar: &Grammar, token: TokenId, example: &str) -> Option<(char, Option<char>)> {
        let quote =
            example.chars().next().filter(|&c| example.len() > 1 && example.ends_with(c) && !c.is_alphanumeric())?;
        if !matches!(grammar.tokens[token].pattern, Some(Pattern::Regex(_))) {
            return None;
        }
        let is_whole = |text: &str| {
            let matches = |it: &Matcher| it.full.longest_match(text, |_, _| true).0 == Some((token, text.len()));
            self.matchers.iter().any(matches)
        };
        let mut marks = (b'!'..=b'~').map(char::from).filter(|&c| c != quote && !c.is_alphanumeric());
        Some((
            quote,
            marks.find(|escape| {
                is_whole(&format!("{quote}{escape}{quote}{quote}")) && !is_whole(&format!("{quote}{escape}{quote}"))
            }),
        ))
    }
}

fn shortest(automaton: &Automaton) -> Vec<(TokenId, String)> {
    let mut is_seen = automaton.states.map(|_| false);
    let (mut pending, mut found) = (VecDeque::from([(StateId::START, String::new())]), Vec::new());
    while let Some((state, text)) = pending.pop_front() {
        let state_moves = automaton.states[state].moves.iter().filter(|(_, to)| !is_seen[*to]);
        let mut moves: Vec<(usize, char, StateId)> = state_moves
            .filter_map(|&(class, to)| {
                let ranges = &automaton.classes[class];
                let liked = LIKED.char_indices().find(|&(_, c)| ranges.iter().take(8).any(|range| range.contains(c)));
                let (rank, c) = liked.or_else(|| Some((LIKED.len(), ranges.first()?.chars().next()?)))?;
                Some((rank, c, to))
            })
            .collect();
        moves.order();
        for (_, c, to) in moves {
            if !std::mem::replace(&mut is_seen[to], true) {
                pending.push_back((to, format!("{text}{c}")));
            }
        }
        found.extend(automaton.states[state].candidates().map(|token| (token, text.clone())));
    }
    found
}
