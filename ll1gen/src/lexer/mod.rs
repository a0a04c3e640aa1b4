//! The tokens of a grammar become a [`Lexer`]: one minimal automaton for each mode.
//!
//! Afterwards no token matches the empty string, and every automaton is within
//! its size limit. An automaton reads characters, not bytes. For a token with
//! `open` it matches only the opener; the runtime finds the closer.

mod dfa;
mod keywords;
mod minimize;
mod nfa;
mod patterns;
mod regex;
mod rescan;

pub use dfa::{Automaton, CharRange, State, StateId};
pub use keywords::Keywords;

use crate::diagnostic::{Diagnostic, Diagnostics, Failed};
use crate::grammar::{Grammar, ModeId, TokenId, TokenSet};
use crate::support::ids::IdVec;

#[derive(Debug)]
pub struct Lexer {
    pub modes: IdVec<ModeId, Mode>,
}

#[derive(Debug)]
pub struct Mode {
    /// Recognizes every token. The interpreter walks this one.
    pub full: Automaton,
    /// Takes the `keywords` for the tokens that cover them. Generated code follows this one.
    pub reduced: Automaton,
    pub keywords: Keywords,
}

impl Lexer {
    /// The token that would match `keyword`'s text if it were not reserved.
    pub fn covering(&self, keyword: TokenId) -> Option<TokenId> {
        self.modes.iter().find_map(|mode| mode.keywords.get(&keyword).copied())
    }
}

pub fn build(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Lexer, Failed> {
    let written = patterns::of_tokens(grammar, diagnostics)?;
    let mut modes = IdVec::default();
    for id in grammar.modes.ids() {
        let patterns = patterns::of_mode(grammar, &written, id);
        let built = dfa::determinize(&patterns).map_err(|token| diagnostics.fail(too_large(grammar, token)))?;
        let keywords = keywords::covered(grammar, &built);
        let reduced = minimize::minimize(&built.automaton, |token| keywords.get(&token).copied().unwrap_or(token));
        if let Some(token) = reduced.token_with_too_many_loops() {
            return Err(diagnostics.fail(too_large(grammar, token)));
        }
        rescan::warn(grammar, &reduced, diagnostics);
        modes.push(Mode { full: minimize::minimize(&built.automaton, |token| token), reduced, keywords });
    }
    let lexer = Lexer { modes };
    warn_of_shadowed_tokens(grammar, &lexer, diagnostics);
    Ok(lexer)
}

fn too_large(grammar: &Grammar, token: TokenId) -> Diagnostic {
    let token = &grammar.tokens[token];
    Diagnostic::error(token.span, format!("token `{}` makes the lexer's automaton too large", token.spelling))
        .note(format!(
            "the limit is {} states, of which {} may lie on loops",
            dfa::MOST_STATES,
            dfa::MOST_LOOPING_STATES
        ))
        .help("a count such as `{24}` multiplies states; match more loosely, and check the text after parsing")
}

fn warn_of_shadowed_tokens(grammar: &Grammar, lexer: &Lexer, diagnostics: &mut Diagnostics) {
    let states = lexer.modes.iter().flat_map(|mode| mode.full.states.iter());
    let winners: TokenSet = states.filter_map(|state| state.accepts).collect();
    for (_, token) in grammar.tokens.entries().filter(|(id, token)| token.pattern.is_some() && !winners.contains(*id)) {
        diagnostics.push(
            Diagnostic::warning(token.span, format!("token `{}` can never match", token.spelling))
                .label("other tokens take all of its text")
                .note("on a tie a literal beats a regex, then the earlier token wins; an `open` wins at once"),
        );
    }
}
