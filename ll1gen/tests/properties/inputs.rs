//! Makes inputs for a grammar: its sentences, and texts that are nearly so.

use crate::model::{Expr, Model, Symbol, Token};
use crate::seeds::Random;
use std::collections::BTreeSet;

/// A derivation is given up after this many symbols.
const MOST_SYMBOLS: usize = 40;

/// Distinct inputs for the rule `start`, from `tries` derivations, shortest first.
pub fn for_rule(random: &mut Random, model: &Model, start: usize, tries: usize) -> Vec<Vec<Token>> {
    let mut inputs = BTreeSet::from([Vec::new()]);
    for _ in 0..tries {
        let mut derivation = Derivation { model, tokens: Vec::new(), symbols_left: MOST_SYMBOLS };
        // One that is given up is still the beginning of a sentence.
        _ = derivation.add(random, &Expr::rule(start));
        inputs.insert(mutated(random, &model.tokens, derivation.tokens.clone()));
        inputs.insert(derivation.tokens);
    }
    let mut inputs: Vec<Vec<Token>> = inputs.into_iter().collect();
    if model.to_string().contains("@newline") {
        inputs.iter_mut().flatten().filter(|_| random.percent(30)).for_each(Token::make_ascii_uppercase);
    }
    inputs.sort_by_key(Vec::len);
    inputs
}

/// `input` with a token deleted, inserted or replaced, or cut short; now and then several times.
pub fn mutated(random: &mut Random, tokens: &[Token], mut input: Vec<Token>) -> Vec<Token> {
    for _ in 0..*random.pick(&[1, 1, 1, 2, 4]) {
        let at = random.below(input.len() + 1);
        match random.below(4) {
            0 if at < input.len() => _ = input.remove(at),
            1 if at < input.len() => input[at] = *random.pick(tokens),
            2 => input.truncate(at),
            _ => input.insert(at, *random.pick(tokens)),
        }
    }
    input
}

struct Derivation<'a> {
    model: &'a Model,
    tokens: Vec<Token>,
    symbols_left: usize,
}

impl Derivation<'_> {
    fn add(&mut self, random: &mut Random, expr: &Expr) -> Option<()> {
        match expr {
            Expr::Symbol(symbol) => {
                self.symbols_left = self.symbols_left.checked_sub(1)?;
                match *symbol {
                    Symbol::Token(crate::model::NAME) if !self.model.soft.is_empty() && random.percent(50) => {
                        self.tokens.push(*random.pick(&self.model.soft));
                    }
                    Symbol::Token(token) => self.tokens.push(token),
                    Symbol::Rule(rule) => {
                        let alternative = random.pick(&self.model.rules[rule].alternatives);
                        self.add(random, &alternative.body)?;
                    }
                }
                Some(())
            }
            Expr::Sequence(parts) => parts.iter().try_for_each(|part| self.add(random, part)),
            Expr::Choice(parts) => {
                let part = random.pick(parts);
                self.add(random, part)
            }
            Expr::Field(_, inner) => self.add(random, inner),
            Expr::Condition(..) => Some(()),
            Expr::Try(_, tokens) => tokens.iter().try_for_each(|&token| self.add(random, &Expr::token(token))),
            Expr::Repeat(inner, operator) => {
                let rounds = random.within(usize::from(*operator == '+')..=if *operator == '?' { 1 } else { 3 });
                (0..rounds).try_for_each(|_| self.add(random, inner))
            }
        }
    }
}
