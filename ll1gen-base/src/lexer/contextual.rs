//! Which tokens compete with the contextual ones.
//!
//! Only those matter to the lexer, of all that the parser can take. So most places share a context.

use super::dfa::{self, TooLarge};
use super::patterns::{Pattern, Rank};
use crate::grammar::{Gaps, Grammar, ModeId, TokenId, TokenSet};
use crate::support::graph::{reachable, reversed};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedMap;

#[derive(Clone, Debug, Default)]
pub struct Contextual {
    pub tokens: TokenSet,
    /// For each of them, the tokens that can beat it where both match.
    rivals: SortedMap<TokenId, TokenSet>,
    /// For each of them, all tokens that can match at the same place.
    neighbours: SortedMap<TokenId, TokenSet>,
    soft_keywords: Vec<(TokenId, TokenId)>,
}

impl Contextual {
    pub(super) fn of(grammar: &Grammar, modes: &IdVec<ModeId, Vec<Pattern>>) -> Result<Self, TooLarge> {
        let tokens = grammar.tokens.ids().filter(|&id| grammar.tokens[id].contextual).collect();
        let mut found = Contextual { tokens, soft_keywords: grammar.soft_keywords(), ..Contextual::default() };
        for patterns in modes.iter() {
            if patterns.iter().any(|pattern| found.tokens.contains(pattern.token)) {
                found.compare(patterns)?;
            }
        }
        Ok(found)
    }

    fn compare(&mut self, patterns: &[Pattern]) -> Result<(), TooLarge> {
        // As plain regexes, openers hide no longer match.
        let plain: Vec<Pattern> = patterns.iter().map(|it| Pattern { rank: Rank::Regex, ..it.clone() }).collect();
        let built = dfa::determinize(&plain.iter().collect::<Vec<_>>())?;
        let graph = built.automaton.graph();
        let backwards = reversed(&graph);
        for (own, pattern) in patterns.iter().enumerate().filter(|(_, it)| self.tokens.contains(it.token)) {
            let ends = || graph.ids().filter(|&state| built.ended[state].contains(&own));
            let is_longer = reachable(&graph, ends().flat_map(|state| graph[state].iter().copied()));
            let is_no_longer = reachable(&backwards, ends());
            for (state, ended) in built.ended.entries().filter(|(state, _)| is_longer[*state] || is_no_longer[*state]) {
                for &other in ended {
                    let wins_tie = other < own && ended.contains(&own);
                    if is_longer[state] || wins_tie || patterns[other].rank == Rank::Opener {
                        self.rivals.or_default(pattern.token).insert(patterns[other].token);
                    }
                    self.neighbours.or_default(pattern.token).insert(patterns[other].token);
                }
            }
        }
        Ok(())
    }

    /// The tokens that can beat a contextual one among `tokens`.
    pub fn rivals_of(&self, tokens: &TokenSet) -> TokenSet {
        let own = self.rivals.iter().filter(|(token, _)| tokens.contains(**token));
        own.fold(TokenSet::default(), |all, (_, rivals)| all.union(rivals))
    }

    /// What the text of `token` may be in another context.
    pub fn neighbours_of(&self, token: TokenId) -> TokenSet {
        let groups = self.neighbours.values().filter(|group| group.contains(token));
        groups.fold(TokenSet::default(), |all, group| all.union(group)).without(&[token].into_iter().collect())
    }

    /// The tokens whose presence matters beside those of `acceptable`.
    pub fn relevant_to(&self, acceptable: &TokenSet) -> TokenSet {
        let mut relevant = self.tokens.union(&self.rivals_of(&self.with_soft_keywords(acceptable)));
        for &(keyword, name) in &self.soft_keywords {
            relevant.insert_after(name, relevant.gaps(keyword));
        }
        relevant
    }

    /// Of the tokens that the parser can take, those that the lexer has to know of.
    pub fn context(&self, acceptable: &TokenSet) -> TokenSet {
        let mut context = TokenSet::default();
        if self.tokens.is_empty() {
            return context;
        }
        let acceptable = self.with_soft_keywords(acceptable);
        for gap in Gaps::EACH {
            let here = acceptable.after(gap);
            let own = here.intersection(&self.tokens);
            context.add_all(&here.intersection(&self.rivals_of(&own)).union(&own));
        }
        context
    }

    fn with_soft_keywords(&self, tokens: &TokenSet) -> TokenSet {
        let keywords = self.soft_keywords.iter().map(|&(keyword, name)| (keyword, tokens.gaps(name)));
        tokens.union(&keywords.collect())
    }
}
