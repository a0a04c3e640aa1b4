//! Finds the keywords that a regex token would match too.
//!
//! Generated code scans these as that token, in its fast loop, and then looks
//! the text up. That keeps a state for each letter of each keyword out of it.

use super::dfa::Determinized;
use crate::grammar::{Grammar, TokenId};
use std::collections::BTreeMap;

/// For each keyword, the token that covers it.
pub type Keywords = BTreeMap<TokenId, TokenId>;

pub fn covered(grammar: &Grammar, built: &Determinized) -> Keywords {
    let mut covers: BTreeMap<TokenId, Option<TokenId>> = BTreeMap::new();
    for (state, &runner_up) in built.automaton.states.iter().zip(built.runners_up.iter()) {
        if let Some(keyword) = state.accepts {
            // Under `ignore_case` a keyword has many spellings, and one token must cover them all.
            let cover = covers.entry(keyword).or_insert(runner_up);
            *cover = cover.filter(|_| *cover == runner_up);
        }
    }
    let can_be_looked_up = |keyword: TokenId| {
        let text = grammar.tokens[keyword].literal().unwrap_or("");
        text.starts_with(|c: char| c == '_' || c.is_alphabetic()) && (text.is_ascii() || !grammar.ignore_case)
    };
    let covers = covers.into_iter().filter(|&(keyword, _)| can_be_looked_up(keyword));
    covers.filter_map(|(keyword, cover)| Some((keyword, cover?))).collect()
}
