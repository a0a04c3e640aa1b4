//! Finds the keywords that a regex token would match too.
//!
//! Generated code scans these as that token, in its fast loop, and then looks
//! the text up. That keeps a state for each letter of each keyword out of it.

use super::dfa::Determinized;
use super::patterns::{Pattern, Rank};
use crate::grammar::{Grammar, TokenId};
use crate::support::sorted::SortedMap;

/// For each keyword, the token that covers it.
pub type Keywords = SortedMap<TokenId, TokenId>;

pub fn covered(grammar: &Grammar, patterns: &[&Pattern], built: &Determinized) -> Keywords {
    let mut covers: SortedMap<TokenId, Option<TokenId>> = SortedMap::new();
    for (state, ended) in built.automaton.states.iter().zip(built.ended.iter()) {
        if let Some(keyword) = state.accepts {
            let first_regex = ended.iter().map(|&index| patterns[index]).find(|pattern| pattern.rank == Rank::Regex);
            let runner_up = first_regex.filter(|pattern| !pattern.is_guarded).map(|pattern| pattern.token);
            // Under `ignore_case` a keyword has many spellings, and one token must cover them all.
            let cover = covers.or_insert_with(keyword, || runner_up);
            *cover = cover.filter(|_| *cover == runner_up);
        }
    }
    let can_be_looked_up = |keyword: TokenId| {
        let token = &grammar.tokens[keyword];
        let text = token.literal().filter(|_| token.ignore_case == grammar.ignore_case).unwrap_or("");
        text.starts_with(|c: char| c == '_' || c.is_alphabetic()) && (text.is_ascii() || !grammar.ignore_case)
    };
    let covers = covers.into_iter().filter(|&(keyword, _)| can_be_looked_up(keyword));
    covers.filter_map(|(keyword, cover)| Some((keyword, cover?))).collect()
}
