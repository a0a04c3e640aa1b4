//! Numbers the sets of contextual tokens that the lexer is asked to try.

use crate::grammar::{Gaps, TokenSet};
use crate::runtime::lexing::gap::Contexts;

#[derive(Debug, Default)]
pub struct ContextTable {
    /// The tokens of each context, from number 1 on. Number 0 has none.
    pub all: Vec<TokenSet>,
}

impl ContextTable {
    /// Gives numbers to what `tokens` has after each gap.
    pub(super) fn add(&mut self, tokens: &TokenSet) -> Contexts {
        for context in by_gap(tokens) {
            if !context.is_empty() && !self.all.contains(&context) && !self.is_full() {
                self.all.push(context);
            }
        }
        self.get(tokens)
    }

    pub fn get(&self, tokens: &TokenSet) -> Contexts {
        let number = |context| self.all.iter().position(|known| *known == context).map_or(0, |index| index as u16 + 1);
        let [touching, spaced, newline] = by_gap(tokens).map(number);
        Contexts::by_gap(touching, spaced, newline)
    }

    pub fn is_full(&self) -> bool {
        self.all.len() + 1 >= Contexts::MOST
    }
}

fn by_gap(tokens: &TokenSet) -> [TokenSet; 3] {
    Gaps::EACH.map(|gap| tokens.after(gap).iter().collect())
}
