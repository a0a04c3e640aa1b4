//! The body of one function: decisions, steps, and the groups and loops inside it.

use super::arms::{self, Arm};
use super::loops::Form;
use super::nested::Nested;
use super::sets::LONGEST_PATTERN;
use super::{Output, Rules, level_literal};
use crate::bnf::lookahead::Choice;
use crate::bnf::{Level, Mark, NonterminalId, Slot};
use crate::emit::flow::{self, Stmt};
use crate::emit::print::number;
use crate::emit::spelling::{Scope, ident};
use crate::grammar::TokenId;
use crate::plan::{Alternative, Call, CallKind, Routine, Step};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::collections::BTreeMap;

/// Groups nested more deeply than this get functions of their own.
const MOST_INLINED: usize = 6;

/// Whether a variable of a function may have this name.
pub fn is_local(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    matches!(stem, "p" | "depth" | "level" | "start" | "kind" | "alternative" | "waiting" | "next")
}

/// Makes the code that ends an alternative: with a jump and its arguments, or without.
pub type End<'a, 'b> = &'b mut dyn FnMut(&mut Function<'a>, Option<(NonterminalId, Vec<Ident>)>) -> Vec<Stmt>;

pub struct Function<'a> {
    pub rules: &'a Rules<'a>,
    output: &'a mut Output,
    /// How many variables are in scope.
    variables: usize,
    pub labels: Scope,
    /// How many more routines may be written in the place of their call.
    pub room: usize,
}

type Slots = BTreeMap<Slot, Ident>;

impl<'a> Function<'a> {
    pub fn new(rules: &'a Rules<'a>, output: &'a mut Output) -> Self {
        Function { rules, output, variables: 0, labels: Scope::default(), room: MOST_INLINED }
    }

    pub fn new_slot(&mut self) -> Ident {
        self.new_variable("start")
    }

    pub fn new_variable(&mut self, stem: &str) -> Ident {
        self.variables += 1;
        ident(&if self.variables == 1 { stem.to_owned() } else { format!("{stem}{}", self.variables) })
    }

    pub fn body(&mut self, id: NonterminalId, parameters: &[Ident]) -> TokenStream {
        let Some((members, Form::Driven(driver))) = self.rules.form(id) else {
            let mut body = self.routine(id, parameters);
            body.push(Stmt::Return(quote!(Ok(()))));
            return flow::print(body);
        };
        let next_type = &driver.next_type;
        flow::print(self.decision(id, parameters, &mut |_, jump| {
            let next = jump.map_or_else(|| quote!(#next_type::Done), |(to, slots)| driver.next(members, to, &slots));
            vec![Stmt::Return(quote!(Ok(#next)))]
        }))
    }

    /// Code that runs off its end when `id` is done.
    fn routine(&mut self, id: NonterminalId, parameters: &[Ident]) -> Vec<Stmt> {
        match self.rules.form(id) {
            Some((members, Form::Nested(entries))) => Nested::code(self, members, entries, id, parameters),
            _ => self.decision(id, parameters, &mut |_, _| Vec::new()),
        }
    }

    /// Picks an alternative of `id`, and runs it.
    pub fn decision(&mut self, id: NonterminalId, parameters: &[Ident], end: End<'a, '_>) -> Vec<Stmt> {
        let (routine, arms) = (&self.rules.plan.routines[id], &self.rules.arms[id]);
        let mut bodies: Vec<(&Arm, Vec<Stmt>)> = Vec::new();
        for arm in arms {
            bodies.push((
                arm,
                self.alternative(&routine.alternatives[arm.alternative], arm.knows_token, parameters, end),
            ));
        }
        let default = routine.default.and_then(|_| bodies.pop()).map(|(_, body)| body);
        let guard = |arm: &Arm| {
            routine.alternatives[arm.alternative].guard.map(level_literal).map(|power| quote!(level <= #power))
        };
        match (&mut bodies[..], default) {
            ([], Some(only)) => only,
            ([(arm, then)], Some(otherwise)) if guard(arm).is_none() && is_short_test(routine, arm) => {
                let names = &self.rules.cx.names;
                let test = match arm.tokens[..] {
                    [only] => {
                        let token = names.token(only);
                        quote!(p.at(#token))
                    }
                    _ => {
                        let owner = self.first_name(routine, &routine.alternatives[arm.alternative]);
                        let tokens = self.output.sets.list(
                            names,
                            owner,
                            &routine.offers.iter().map(|offer| offer.0).collect::<Vec<_>>(),
                        );
                        quote!(p.at_any(#tokens))
                    }
                };
                vec![Stmt::If(test, std::mem::take(then), otherwise)]
            }
            (_, default) if arms::peeks(routine) => {
                let choice = self.lookahead(routine);
                let mut arms: Vec<_> = (bodies.into_iter())
                    .map(|(arm, body)| {
                        let (index, guard) = (number(arm.alternative), guard(arm).map(|guard| quote!(if #guard)));
                        (quote!(#index #guard), body)
                    })
                    .collect();
                arms.push((quote!(_), self.otherwise(routine, default)));
                vec![Stmt::Do(quote!(let alternative = #choice;)), Stmt::Match(quote!(alternative), arms)]
            }
            (_, default) => {
                let mut arms = Vec::new();
                for (arm, body) in bodies {
                    let owner = self.first_name(routine, &routine.alternatives[arm.alternative]);
                    let (pattern, test) = self.output.sets.pattern(&self.rules.cx.names, owner, &arm.tokens);
                    let conditions: Vec<TokenStream> = test.into_iter().chain(guard(arm)).collect();
                    let keyword = (!conditions.is_empty()).then(|| quote!(if));
                    arms.push((quote!(#pattern #keyword #(#conditions)&&*), body));
                }
                arms.push((quote!(_), self.otherwise(routine, default)));
                vec![Stmt::Match(quote!(p.kind()), arms)]
            }
        }
    }

    /// The name of the rule that `alternative` begins with, or else of its own.
    fn first_name(&self, routine: &'a Routine, alternative: &Alternative) -> &'a str {
        let first = alternative.calls().next().filter(|_| arms::first_token(alternative).is_none());
        &first.map_or(routine, |call| &self.rules.plan.routines[call.target]).name
    }

    /// The code for the tokens that have no arm.
    fn otherwise(&mut self, routine: &'a Routine, default: Option<Vec<Stmt>>) -> Vec<Stmt> {
        let (names, owner) = (&self.rules.cx.names, self.first_name(routine, &routine.alternatives[0]));
        let owner = if routine.alternatives.len() == 2 && default.is_some() { owner } else { &routine.name };
        let is_ranked = routine.alternatives.iter().any(|alternative| alternative.guard.is_some());
        let offers = match is_ranked {
            true => self.output.sets.operators(names, &self.rules.cx.grammar.rules[routine.rule].name, &routine.offers),
            false => {
                self.output.sets.list(names, owner, &routine.offers.iter().map(|offer| offer.0).collect::<Vec<_>>())
            }
        };
        let Some(default) = default else { return vec![Stmt::Return(quote!(p.fail(#offers)))] };
        let pass = if is_ranked { quote!(p.pass_operators(level, #offers);) } else { quote!(p.pass(#offers);) };
        [Stmt::Do(pass)].into_iter().chain(default).collect()
    }

    /// An expression for the number of the alternative to take; a greater one if none fits.
    fn lookahead(&self, routine: &Routine) -> TokenStream {
        let none = number(routine.alternatives.len());
        let arms = self.branches(&routine.branches, 1);
        quote!(match p.kind() { #arms _ => #none })
    }

    fn branches(&self, branches: &[(TokenId, Choice)], ahead: usize) -> TokenStream {
        let mut groups: Vec<(&Choice, Vec<TokenId>)> = Vec::new();
        for (token, choice) in branches {
            match groups.iter_mut().find(|(known, _)| *known == choice) {
                Some((_, tokens)) => tokens.push(*token),
                None => groups.push((choice, vec![*token])),
            }
        }
        let arms = groups.into_iter().map(|(choice, tokens)| {
            let pattern = self.rules.cx.names.token_pattern(&tokens);
            match choice {
                Choice::Take(index) => {
                    let index = number(*index);
                    quote!(#pattern => #index,)
                }
                Choice::Peek { branches, candidates } => {
                    let (arms, ahead) = (self.branches(branches, ahead + 1), number(ahead));
                    let candidates = candidates.iter().copied().map(number);
                    quote!(#pattern => match p.peek(#ahead) { #arms _ => p.guess(&[#(#candidates),*])? },)
                }
            }
        });
        arms.collect()
    }

    fn alternative(
        &mut self,
        alternative: &Alternative,
        knows_token: bool,
        parameters: &[Ident],
        end: End<'a, '_>,
    ) -> Vec<Stmt> {
        let mut slots: Slots = (0..).map(Slot).zip(parameters.iter().cloned()).collect();
        let known = arms::first_token(alternative).filter(|_| knows_token);
        let (jump, outer_variables) = (alternative.jump(), self.variables);
        let mut body = Vec::new();
        for (index, step) in jump.map_or(&alternative.steps[..], |(before, _, _)| before).iter().enumerate() {
            let names = &self.rules.cx.names;
            let code = match step {
                Step::Token(_) if known == Some(index) => quote!(p.bump()),
                Step::Token(token) => {
                    let token = names.token(*token);
                    quote!(p.expect(#token)?)
                }
                Step::Call(call) => {
                    body.extend(self.call(call, &slots));
                    continue;
                }
                Step::Mark(mark) => self.mark(*mark, &mut slots),
                Step::TagLast(field) => {
                    let field = names.field(*field);
                    quote!(p.tree.tag_last(#field))
                }
                Step::Forbid(tokens) => {
                    let tokens = names.token_list(tokens);
                    quote!(p.forbid(#tokens)?)
                }
            };
            body.push(Stmt::Do(quote!(#code;)));
        }
        let waiting =
            jump.iter().flat_map(|(_, _, after)| after.iter().rev()).filter_map(|step| self.deferred(step, &slots));
        body.extend(waiting.map(|step| Stmt::Do(quote!(p.tree.defer(#step);))));
        body.extend(end(self, jump.map(|(_, call, _)| (call.target, arguments(call, &slots)))));
        self.variables = outer_variables;
        body
    }

    fn call(&mut self, call: &Call, slots: &Slots) -> Vec<Stmt> {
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
        let call = self.rules.call(self.output, call.target, &arguments, &depth, &level);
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
                let name = slots.entry(slot).insert_entry(self.new_slot()).into_mut();
                quote!(let #name = p.tree.position())
            }
            Mark::Hole => quote!(p.tree.hole()),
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

/// Whether the arm's tokens are few, and just those that an error would list.
fn is_short_test(routine: &Routine, arm: &Arm) -> bool {
    (1..=LONGEST_PATTERN).contains(&arm.tokens.len()) && arm.tokens.len() == routine.offers.len()
}

fn arguments(call: &Call, slots: &Slots) -> Vec<Ident> {
    call.arguments.iter().map(|slot| slots[slot].clone()).collect()
}
