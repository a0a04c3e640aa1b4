//! The code for the steps of one alternative.

use super::arms::{self, Arm};
use super::fields::makes_child_last;
use super::function::{End, Function};
use super::level_literal;
use super::loops::Form;
use crate::bnf::{Level, Mark, NonterminalId, Slot};
use crate::emit::flow::Stmt;
use crate::emit::print::gaps;
use crate::emit::spelling::ident;
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::plan::{Call, CallKind, Step};
use crate::runtime::lexing::gap::Contexts;
use crate::support::sorted::SortedMap;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

type Slots = SortedMap<Slot, Ident>;

impl<'a> Function<'a> {
    pub fn alternative(&mut self, id: NonterminalId, arm: &Arm, parameters: &[Ident], end: End<'a, '_>) -> Vec<Stmt> {
        let alternative = &self.rules.plan.routines[id].alternatives[arm.alternative];
        let mut slots: Slots = (0..).map(Slot).zip(parameters.iter().cloned()).collect();
        let known = arms::first_token(alternative).filter(|_| arm.knows_token);
        let (jump, outer_variables) = (alternative.jump(), self.variables);
        let mut body = Vec::new();
        let mut steps = jump.map_or(&alternative.steps[..], |(before, _, _)| before).iter().enumerate().peekable();
        let names = &self.rules.cx.names;
        // The field that the caller has passed, until a step has used it.
        let mut own_field = self.rules.takes_field[id].then(|| quote!(field));
        while let Some((index, step)) = steps.next() {
            let makes_child = index + 1 == alternative.steps.len() && makes_child_last(&alternative.steps);
            let mut next_field = || match steps.next_if(|(_, next)| matches!(next, Step::TagLast(_)))? {
                (_, Step::TagLast(field)) => Some(names.field(*field)),
                _ => None,
            };
            let code = match step {
                Step::Token(token, contexts) => {
                    let token = (known != Some(index)).then(|| names.token(*token));
                    let field = next_field().or(own_field.take_if(|_| makes_child));
                    taking(token, field, (*contexts != Contexts::NONE).then(|| self.contexts(*contexts)))
                }
                Step::Call(call) if self.rules.takes_field[call.target] => {
                    let field = next_field().map(|field| quote!(Some(#field))).or(own_field.take_if(|_| makes_child));
                    body.extend(self.call(call, &slots, field));
                    continue;
                }
                Step::Call(call) => {
                    body.extend(self.call(call, &slots, None));
                    continue;
                }
                Step::Mark(mark) if makes_child && own_field.take().is_some() => {
                    let (_, _, arguments) = self.closing(*mark, &slots);
                    quote!(p.close_as(#arguments, field))
                }
                Step::Mark(mark) => self.mark(*mark, &mut slots),
                Step::TagLast(field) => {
                    let field = names.field(*field);
                    quote!(p.tree.tag_last(#field))
                }
                Step::Require(barred) => {
                    let admits = self.admits(barred);
                    quote!(p.require(#admits)?)
                }
                Step::Forbid(barred) => {
                    let admits = self.admits(barred);
                    quote!(p.forbid(#admits)?)
                }
            };
            body.push(Stmt::Do(quote!(#code;)));
        }
        body.extend(own_field.map(|field| Stmt::Do(quote!(p.tree.tag_last(#field);))));
        let waiting =
            jump.iter().flat_map(|(_, _, after)| after.iter().rev()).filter_map(|step| self.deferred(step, &slots));
        body.extend(waiting.map(|step| Stmt::Do(quote!(p.tree.defer(#step);))));
        body.extend(end(self, jump.map(|(_, call, _)| (call.target, arguments(call, &slots)))));
        self.variables = outer_variables;
        body
    }

    /// A closure for the gaps after which a token may come.
    fn admits(&self, barred: &TokenSet) -> TokenStream {
        let (listed, usual) = barred.admitted(self.rules.cx.grammar.tokens.len());
        let mut groups: SortedMap<Gaps, Vec<TokenId>> = SortedMap::new();
        listed.into_iter().for_each(|(token, admitted)| groups.or_default(admitted).push(token));
        let arms = groups.iter().map(|(&admitted, tokens)| {
            let (pattern, admitted) = (self.rules.cx.names.token_pattern(tokens), gaps(admitted));
            quote!(#pattern => #admitted,)
        });
        let usual = gaps(usual);
        if groups.is_empty() { quote!(|_| #usual) } else { quote!(|kind| match kind { #(#arms)* _ => #usual }) }
    }

    fn call(&mut self, call: &Call, slots: &Slots, field: Option<TokenStream>) -> Vec<Stmt> {
        let arguments = arguments(call, slots);
        if self.is_inlined(call) {
            self.room -= 1;
            let body = self.routine(call.target, &arguments);
            self.room += 1;
            return body;
        }
        let depth = if call.kind == CallKind::Counted { quote!(depth.deeper()) } else { quote!(depth) };
        let level = match call.level {
            Level::Any => quote!(ANY_OPERATOR),
            Level::Inherited => quote!(level),
            Level::Operand(power) => level_literal(power),
        };
        let call = self.rules.call(self.referenced, call.target, &arguments, field, &depth, &level);
        vec![Stmt::Do(quote!(#call?;))]
    }

    fn is_inlined(&self, call: &Call) -> bool {
        let target = &self.rules.plan.routines[call.target];
        let is_used_once = match self.rules.form(call.target) {
            Some((_, Form::Nested(entries))) if entries.len() > 1 => false,
            Some((_, Form::Driven(_))) => false,
            _ => self.rules.callers[call.target] == 1,
        };
        let keeps_level = !target.takes_level || call.level == Level::Inherited;
        self.room > 0 && target.is_helper && is_used_once && keeps_level && call.kind == CallKind::Plain
    }

    fn mark(&mut self, mark: Mark, slots: &mut Slots) -> TokenStream {
        match mark {
            Mark::Save(slot) => {
                let name = self.new_slot();
                slots.insert(slot, name.clone());
                quote!(let #name = p.tree.position())
            }
            Mark::Hole => quote!(p.tree.hole()),
            Mark::Close { at: None, .. } => {
                let (_, _, arguments) = self.closing(mark, slots);
                quote!(p.close(#arguments))
            }
            _ => {
                let (method, _, arguments) = self.closing(mark, slots);
                quote!(p.tree.#method(#arguments))
            }
        }
    }

    fn deferred(&self, step: &Step, slots: &Slots) -> Option<TokenStream> {
        let Step::Mark(mark) = step else { return None };
        let (_, variant, arguments) = self.closing(*mark, slots);
        Some(quote!(Deferred::#variant(#arguments)))
    }

    /// For a mark that closes or tags: its method, its variant of `Deferred`, and their arguments.
    fn closing(&self, mark: Mark, slots: &Slots) -> (TokenStream, TokenStream, TokenStream) {
        let names = &self.rules.cx.names;
        let (method, variant, kind, from, end) = match mark {
            Mark::Close { node, from, at: None } => (quote!(close), quote!(Close), names.node(node), from, None),
            Mark::Close { node, from, at } => (quote!(close_late), quote!(CloseLate), names.node(node), from, at),
            Mark::Field { field, from, to: None } => (quote!(tag), quote!(Tag), names.field(field), from, None),
            Mark::Field { field, from, to } => (quote!(tag_late), quote!(TagLate), names.field(field), from, to),
            Mark::Save(_) | Mark::Hole => unreachable!("only closing and tagging can wait"),
        };
        let positions = [from].into_iter().chain(end).map(|slot| &slots[&slot]);
        (method, variant, quote!(#kind #(, #positions)*))
    }
}

/// The call that takes a token. It is given the `token` if that has yet to be checked.
fn taking(token: Option<TokenStream>, field: Option<TokenStream>, contexts: Option<TokenStream>) -> TokenStream {
    let (verb, fails) = if token.is_some() { ("expect", Some(quote!(?))) } else { ("bump", None) };
    let (with_field, with_contexts) = (field.as_ref().map_or("", |_| "_as"), contexts.as_ref().map_or("", |_| "_then"));
    let (method, arguments) = (ident(&format!("{verb}{with_field}{with_contexts}")), [token, field, contexts]);
    let arguments = arguments.iter().flatten();
    quote!(p.#method(#(#arguments),*) #fails)
}

fn arguments(call: &Call, slots: &Slots) -> Vec<Ident> {
    call.arguments.iter().map(|slot| slots[slot].clone()).collect()
}
