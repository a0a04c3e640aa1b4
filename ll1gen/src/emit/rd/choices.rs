//! The code for what a decision asks beyond its token: gaps, tries and further tokens.

use super::arms::Test;
use super::function::Function;
use super::loops::Form;
use crate::bnf::NonterminalId;
use crate::bnf::choice::Choice;
use crate::emit::flow::{self, Stmt};
use crate::emit::print::{gaps, number};
use crate::grammar::TokenId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The routine whose choices are being written, with its slots.
pub type Owner<'o> = (NonterminalId, &'o [Ident]);

impl<'a> Function<'a> {
    pub fn test(&mut self, test: Test, ahead: usize) -> TokenStream {
        match (test, number(ahead)) {
            (Test::Gap(wanted), position) => {
                let wanted = gaps(wanted);
                if ahead == 0 { quote!(p.is_after(#wanted)) } else { quote!(p.is_ahead_after(#position, #wanted)) }
            }
            (Test::Try(text), _) => {
                self.referenced.tries.insert(text);
                self.referenced.require(text);
                let name = &self.rules.try_names[&text];
                quote!(#name(p, depth)?)
            }
        }
    }

    /// An expression for the number of the alternative to take; a greater one if none fits.
    pub fn alternative_number(&mut self, owner: Owner) -> TokenStream {
        let routine = &self.rules.plan.routines[owner.0];
        let (arms, none) = (self.branches(owner, &routine.branches, 0), number(routine.alternatives.len()));
        let endings = (!routine.endings.is_empty()).then(|| {
            let mut body = self.offers(routine, true);
            body.push(Stmt::Do(self.guess(owner, &routine.endings)));
            let body = flow::print(body);
            quote!(T::Invalid => { #body })
        });
        let by_token = quote!(match p.kind() { #arms #endings _ => #none });
        if routine.guesses() { quote!(match p.guessed() { Some(guess) => guess, None => #by_token }) } else { by_token }
    }

    fn branches(&mut self, owner: Owner, branches: &[(TokenId, Choice)], ahead: usize) -> TokenStream {
        let mut groups: Vec<(&Choice, Vec<TokenId>)> = Vec::new();
        for (token, choice) in branches {
            match groups.iter_mut().find(|(known, _)| *known == choice) {
                Some((_, tokens)) => tokens.push(*token),
                None => groups.push((choice, vec![*token])),
            }
        }
        let arms = groups.into_iter().map(|(choice, tokens)| {
            let (pattern, value) = (self.rules.cx.names.token_pattern(&tokens), self.choice(owner, choice, ahead));
            quote!(#pattern => #value,)
        });
        arms.collect()
    }

    /// `ahead` counts from the current token to the one that was last looked at.
    fn choice(&mut self, owner: Owner, choice: &Choice, ahead: usize) -> TokenStream {
        let none = number(self.rules.plan.routines[owner.0].alternatives.len());
        let (test, then, otherwise) = match choice {
            Choice::Take(index) => return quote::ToTokens::into_token_stream(number(*index)),
            Choice::Other => return quote!(#none),
            Choice::Guess(candidates) => return self.guess(owner, candidates),
            Choice::Peek { context, branches, candidates } => {
                let (contexts, arms) = (
                    self.contexts(self.rules.plan.contexts.get(&context.tokens)),
                    self.branches(owner, branches, ahead + 1),
                );
                let (ahead, guess) = (number(ahead + 1), self.guess(owner, candidates));
                return quote!(match p.peek(#ahead, #contexts) { #arms _ => #guess });
            }
            Choice::Rescan { context, branches } => {
                let (contexts, arms) =
                    (self.contexts(self.rules.plan.contexts.get(&context.tokens)), self.branches(owner, branches, 0));
                return quote!(match p.scan(#contexts) { #arms _ => #none });
            }
            Choice::Gap { gaps, then, otherwise } => (Test::Gap(*gaps), then, otherwise),
            Choice::Try { text, then, otherwise } => (Test::Try(*text), then, otherwise),
        };
        let (test, value, rest) =
            (self.test(test, ahead), self.choice(owner, then, ahead), self.choice(owner, otherwise, ahead));
        match **otherwise {
            Choice::Gap { .. } | Choice::Try { .. } => quote!(if #test { #value } else #rest),
            _ => quote!(if #test { #value } else { #rest }),
        }
    }

    fn guess(&mut self, (id, slots): Owner, candidates: &[usize]) -> TokenStream {
        let again = self.rules.call(self.referenced, id, slots, None, &quote!(depth), &quote!(level));
        let done = match self.rules.form(id) {
            Some((_, Form::Driven(driver))) => Some(&driver.next_type).map(|next| quote!(.map(|()| #next::Done))),
            _ => None,
        };
        let candidates = candidates.iter().copied().map(number);
        quote!(return p.guess([#(#candidates),*], |p| #again) #done)
    }
}
