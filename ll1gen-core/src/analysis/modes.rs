//! Warns where a rule needs a token that the lexer's mode cannot give there.
//!
//! It follows the modes that the lexer may be in. Where it cannot know, as after a `pop`, it
//! assumes more of them, so a warning is never false.

use crate::bnf::{Bnf, Symbol};
use crate::diagnostic::{Diagnostic, Diagnostics, Span, list};
use crate::grammar::{Grammar, ModeId, Token, TokenId};
use crate::spec::ModeChange;
use std::collections::BTreeMap;

/// A bit for each mode.
type Modes = u64;

fn bits(modes: &[ModeId]) -> Modes {
    modes.iter().fold(0, |all, mode| all | 1 << mode.0)
}

pub fn warn(grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    if grammar.modes.len() == 1 {
        return;
    }
    let flow = Flow::of(grammar);
    let (mut entries, mut exits) = (bnf.nonterminals.map(|_| 0), bnf.nonterminals.map(|_| 0));
    bnf.starts.iter().for_each(|&start| entries[start] = flow.past_skipped(bits(&[grammar.start_mode])));
    let mut needed: BTreeMap<(Span, TokenId), Modes> = BTreeMap::new();
    loop {
        let known = (entries.clone(), exits.clone());
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                exits[id] |= production.symbols.iter().fold(entries[id], |modes, symbol| match symbol {
                    Symbol::Token(token, origin) if modes != 0 => {
                        *needed.entry((origin.span, *token)).or_default() |= modes;
                        flow.past(*token, modes)
                    }
                    Symbol::Call(call) if modes != 0 => {
                        entries[call.target] |= modes;
                        exits[call.target]
                    }
                    _ => modes,
                });
            }
        }
        if (&entries, &exits) == (&known.0, &known.1) {
            break;
        }
    }
    for ((span, id), modes) in needed.into_iter().filter(|&((_, id), modes)| flow.lexed_in(id) & modes == 0) {
        let names = |modes: Modes| {
            list(grammar.modes.entries().filter(|(id, _)| modes >> id.0 & 1 == 1).map(|(_, it)| &it.name))
        };
        diagnostics.push(
            Diagnostic::warning(span, format!("the lexer cannot give `{}` here", grammar.written(id)))
                .label(format!(
                    "its mode here is {}, and the token belongs to {}",
                    names(modes),
                    names(flow.lexed_in(id))
                ))
                .help("declare the token with a `mode` that lists this one too"),
        );
    }
}

struct Flow<'a> {
    grammar: &'a Grammar,
    /// The modes that a `pop` can lead back to.
    outer: Modes,
}

impl<'a> Flow<'a> {
    fn of(grammar: &'a Grammar) -> Self {
        let pushes = grammar.tokens.iter().filter(|token| matches!(token.mode_change, Some(ModeChange::Push(_))));
        Flow { grammar, outer: pushes.fold(0, |all, token| all | bits(&token.modes)) }
    }

    fn lexed_in(&self, id: TokenId) -> Modes {
        let tokens = &self.grammar.tokens;
        let keywords = tokens.iter().filter(|token| token.softens_to == Some(id));
        let own = if tokens[id].pattern.is_some() { bits(&tokens[id].modes) } else { Modes::MAX };
        keywords.fold(own, |all, keyword| all | bits(&keyword.modes))
    }

    fn changed_by(&self, token: &Token, modes: Modes) -> Modes {
        match token.mode_change {
            Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) => bits(&[mode]),
            // With nothing to pop the mode stays, which takes a mode that was not pushed.
            Some(ModeChange::Pop) => self.outer | modes & self.unpushed(),
            None => modes,
        }
    }

    fn unpushed(&self) -> Modes {
        let switches = self.grammar.tokens.iter().filter_map(|token| match token.mode_change {
            Some(ModeChange::Switch(mode)) => Some(mode),
            _ => None,
        });
        bits(&switches.chain([self.grammar.start_mode]).collect::<Vec<_>>())
    }

    fn past(&self, id: TokenId, modes: Modes) -> Modes {
        let possible = Some(modes & self.lexed_in(id)).filter(|&possible| possible != 0).unwrap_or(modes);
        let keywords = self.grammar.tokens.iter().filter(|token| token.softens_to == Some(id));
        let after =
            keywords.chain([&self.grammar.tokens[id]]).fold(0, |all, token| all | self.changed_by(token, possible));
        self.past_skipped(after)
    }

    fn past_skipped(&self, mut modes: Modes) -> Modes {
        loop {
            let skipped = self.grammar.tokens.iter().filter(|token| token.skip && bits(&token.modes) & modes != 0);
            let more = skipped.fold(modes, |all, token| all | self.changed_by(token, modes));
            if std::mem::replace(&mut modes, more) == more {
                return modes;
            }
        }
    }
}
