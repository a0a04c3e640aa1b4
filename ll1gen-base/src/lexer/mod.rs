//! The tokens of a grammar become a [`Lexer`]: one minimal automaton for each mode.
//!
//! Afterwards no token matches the empty string, and every automaton is within
//! its size limit. An automaton reads characters, not bytes. For a token with
//! `open` it matches only the opener; the runtime finds the closer.

mod ascii;
mod contextual;
mod dfa;
mod examples;
mod keywords;
mod minimize;
mod nfa;
mod patterns;
mod range;
mod regex;

pub use contextual::Contextual;
pub use dfa::{Automaton, State, StateId};
pub use keywords::Keywords;
pub use range::CharRange;

use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{Grammar, ModeId, TokenId, TokenSet};
use crate::spec;
use crate::support::ids::{IdVec, define_id};
use crate::support::sorted::SortedMap;
use dfa::TooLarge;
use patterns::Pattern;
use std::collections::HashMap;

define_id!(
    /// An automaton for some of the tokens. Those of the modes come first.
    MatcherId
);

impl From<ModeId> for MatcherId {
    fn from(mode: ModeId) -> Self {
        MatcherId(mode.0)
    }
}

/// The default has no automaton, and serves a parser that is given its tokens.
#[derive(Clone, Debug, Default)]
pub struct Lexer {
    pub matchers: IdVec<MatcherId, Matcher>,
    /// By the number of a context, from 1. A mode has none if it has no contextual token of that context.
    pub contexts: SortedMap<(u16, ModeId), InContext>,
    /// What must, or must not, match after a token.
    pub trailers: SortedMap<TokenId, Vec<Trailer>>,
    pub contextual: Contextual,
    /// For each mode, in the order in which they win ties.
    patterns: IdVec<ModeId, Vec<Pattern>>,
}

#[derive(Clone, Debug)]
pub struct Matcher {
    /// Recognizes each of its tokens. The interpreter walks this one.
    pub full: Automaton,
    /// Takes the `keywords` for the tokens that cover them. Generated code follows this one.
    pub reduced: Automaton,
    pub keywords: Keywords,
}

#[derive(Clone, Copy, Debug)]
pub struct InContext {
    /// The contextual tokens, and those that can beat them.
    pub with_rivals: MatcherId,
    pub alone: MatcherId,
}

#[derive(Clone, Debug)]
pub struct Trailer {
    pub is_wanted: bool,
    /// It stops at its first match.
    pub automaton: Automaton,
}

impl Lexer {
    pub fn mode(&self, mode: ModeId) -> &Matcher {
        &self.matchers[mode.into()]
    }

    /// The token that would match `keyword`'s text if it were not reserved.
    pub fn covering(&self, keyword: TokenId) -> Option<TokenId> {
        self.patterns.ids().find_map(|mode| self.mode(mode).keywords.get(&keyword).copied())
    }

    fn patterns_of(&self, mode: ModeId, tokens: &TokenSet) -> Vec<&Pattern> {
        self.patterns[mode].iter().filter(|pattern| tokens.contains(pattern.token)).collect()
    }

    /// Adds the automata for `contexts`, each of which lists the tokens that the parser can take.
    pub fn add_contexts(
        &mut self,
        grammar: &Grammar,
        contexts: &[TokenSet],
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Failed> {
        let skipped: TokenSet = grammar.tokens.ids().filter(|&id| grammar.tokens[id].skip).collect();
        let mut known: HashMap<(ModeId, TokenSet), MatcherId> = HashMap::new();
        for (context, number) in contexts.iter().zip(1..) {
            for mode in grammar.modes.ids() {
                let here: TokenSet = self.patterns[mode].iter().map(|pattern| pattern.token).collect();
                let own = context.intersection(&self.contextual.tokens).intersection(&here);
                if own.is_empty() {
                    continue;
                }
                let rivals = self.contextual.rivals_of(&own).intersection(&context.union(&skipped)).intersection(&here);
                let mut matcher = |tokens: TokenSet| match known.get(&(mode, tokens.clone())) {
                    Some(&id) => Ok(id),
                    None => {
                        let id = self.matchers.push(matcher(grammar, &self.patterns_of(mode, &tokens), diagnostics)?);
                        known.insert((mode, tokens), id);
                        Ok(id)
                    }
                };
                let found = InContext { with_rivals: matcher(own.union(&rivals))?, alone: matcher(own)? };
                self.contexts.insert((number, mode), found);
            }
        }
        Ok(())
    }
}

pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Lexer, Failed> {
    let library = regex::Library::read(&grammar.patterns, diagnostics)?;
    let trailers = patterns::trailers(grammar, &library, diagnostics);
    let written = patterns::of_tokens(grammar, &library, diagnostics)?;
    library.warn_of_unused(grammar.own_text, diagnostics);
    let patterns: IdVec<ModeId, _> = grammar.modes.ids().map(|id| patterns::of_mode(grammar, &written, id)).collect();
    let contextual = Contextual::of(grammar, &patterns).map_err(|cause| diagnostics.fail(too_large(grammar, cause)))?;
    let mut matchers = IdVec::default();
    for patterns in patterns.iter() {
        let plain: Vec<&Pattern> = patterns.iter().filter(|it| !grammar.tokens[it.token].contextual).collect();
        matchers.push(matcher(grammar, &plain, diagnostics)?);
    }
    let mut lexer = Lexer { matchers, contexts: SortedMap::new(), trailers: SortedMap::new(), contextual, patterns };
    for (is_wanted, pattern) in trailers {
        let built = dfa::determinize(&[&pattern]).map_err(|cause| diagnostics.fail(too_large(grammar, cause)))?;
        let automaton = minimize::minimize(&built.automaton.up_to_first_match(), |token| token);
        lexer.trailers.or_default(pattern.token).push(Trailer { is_wanted, automaton });
    }
    warn_of_shadowed_tokens(grammar, &lexer, diagnostics);
    Ok(lexer)
}

fn matcher(grammar: &Grammar, patterns: &[&Pattern], diagnostics: &mut Diagnostics) -> Result<Matcher, Failed> {
    let built = dfa::determinize(patterns).map_err(|cause| diagnostics.fail(too_large(grammar, cause)))?;
    let keywords = keywords::covered(grammar, patterns, &built);
    let reduced = minimize::minimize(&built.automaton, |token| keywords.get(&token).copied().unwrap_or(token));
    if let Some(token) = reduced.token_with_too_many_loops() {
        return Err(diagnostics.fail(too_large(grammar, TooLarge::Token(token))));
    }
    Ok(Matcher { full: minimize::minimize(&built.automaton, |token| token), reduced, keywords })
}

fn too_large(grammar: &Grammar, cause: TooLarge) -> Diagnostic {
    let (TooLarge::Token(token) | TooLarge::Together(token)) = cause;
    let token = &grammar.tokens[token];
    let has_count = |regex: &str| regex.split('{').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let (message, help) = match (cause, &token.pattern) {
        (TooLarge::Together(_), _) => (
            "the tokens together make the lexer's automaton too large".to_owned(),
            "each character of a literal takes a state; write a phrase as several words, or match more loosely",
        ),
        (_, pattern) => (
            format!("token `{}` makes the lexer's automaton too large", token.spelling),
            match pattern {
                Some(spec::Pattern::Regex(regex)) if has_count(&regex.value) => {
                    "a count in `{}` multiplies states; match more loosely, and check the text after parsing"
                }
                _ => "match more loosely, and check the text after parsing",
            },
        ),
    };
    let (states, looping) = (dfa::MOST_STATES, dfa::MOST_LOOPING_STATES);
    Diagnostic::error(token.span, message)
        .note(format!("the limit is {states} states, of which {looping} may lie on loops"))
        .help(help)
}

fn warn_of_shadowed_tokens(grammar: &Grammar, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    let states = lexer.matchers.iter().flat_map(|matcher| matcher.full.states.iter());
    let winners: TokenSet = states.flat_map(State::candidates).collect();
    for (id, token) in grammar.tokens.entries() {
        if token.pattern.is_some() && !token.contextual && !winners.contains(id) {
            diagnostics.push(
                Diagnostic::warning(token.span, format!("token `{}` can never match", token.spelling))
                    .label("other tokens take all of its text")
                    .note("on a tie a literal beats a regex, then the earlier token wins; an `open` wins at once")
                    .help("if it stands only where those others cannot, give it `contextual = true`"),
            );
        }
    }
}
