//! The body of one function: its decisions, and the groups and loops inside it.

use super::arms::{self, Arm};
use super::loops::Form;
use super::nested::Nested;
use super::sets::{LONGEST_PATTERN, constant};
use super::{Referenced, Rules, level_literal};
use crate::bnf::NonterminalId;
use crate::emit::flow::{self, Stmt};
use crate::emit::print::{gaps, number};
use crate::emit::spelling::{Scope, ident};
use crate::plan::{Alternative, Offers, Routine};
use crate::runtime::lexing::gap::Contexts;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Groups nested more deeply than this get functions of their own.
const MOST_INLINED: usize = 6;

/// Whether a variable of a function may have this name.
pub fn is_local(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    matches!(
        stem,
        "p" | "depth"
            | "level"
            | "start"
            | "kind"
            | "alternative"
            | "waiting"
            | "first"
            | "next"
            | "field"
            | "guess"
            | "outcome"
    )
}

/// Makes the code that ends an alternative: with a jump and its arguments, or without.
pub type End<'a, 'b> = &'b mut dyn FnMut(&mut Function<'a>, Option<(NonterminalId, Vec<Ident>)>) -> Vec<Stmt>;

pub struct Function<'a> {
    pub rules: &'a Rules<'a>,
    pub referenced: &'a mut Referenced,
    /// How many variables are in scope.
    pub variables: usize,
    pub labels: Scope,
    /// How many more routines may be written in the place of their call.
    pub room: usize,
}

impl<'a> Function<'a> {
    pub fn new(rules: &'a Rules<'a>, referenced: &'a mut Referenced) -> Self {
        Function { rules, referenced, variables: 0, labels: Scope::default(), room: MOST_INLINED }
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
    pub fn routine(&mut self, id: NonterminalId, parameters: &[Ident]) -> Vec<Stmt> {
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
            bodies.push((arm, self.alternative(id, arm, parameters, end)));
        }
        let default = routine.default.and_then(|_| bodies.pop()).map(|(_, body)| self.unless_vanishing(id, body, end));
        let guard = |arm: &Arm| {
            routine.alternatives[arm.alternative].guard.map(level_literal).map(|power| quote!(level <= #power))
        };
        match (&mut bodies[..], default) {
            ([], Some(only)) if routine.offers.is_empty() && routine.offers_after.is_empty() => only,
            ([(arm, then)], Some(otherwise)) if guard(arm).is_none() && is_short_test(routine, arm) => {
                let names = &self.rules.cx.names;
                let test = match arm.tokens[..] {
                    [only] => {
                        let token = names.token(only);
                        quote!(p.at(#token))
                    }
                    _ => {
                        let owner = self.first_name(routine, &routine.alternatives[arm.alternative]);
                        let tokens = self.referenced.sets.list(
                            names,
                            owner,
                            &routine.offers.iter().map(|offer| offer.0).collect::<Vec<_>>(),
                        );
                        quote!(p.at_any(#tokens))
                    }
                };
                vec![Stmt::If(test, std::mem::take(then), otherwise)]
            }
            (_, default) if arms::are_numbered(routine, arms) => {
                let choice = self.alternative_number((id, parameters));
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
                    let (pattern, test) = self.referenced.sets.pattern(&self.rules.cx.names, owner, &arm.tokens);
                    let own = arm.test.map(|test| self.test(test, 0));
                    let conditions: Vec<TokenStream> = test.into_iter().chain(own).chain(guard(arm)).collect();
                    let keyword = (!conditions.is_empty()).then(|| quote!(if));
                    arms.push((quote!(#pattern #keyword #(#conditions)&&*), body));
                }
                arms.push((quote!(_), self.otherwise(routine, default)));
                vec![Stmt::Match(quote!(p.kind()), arms)]
            }
        }
    }

    /// The `default` alternative, unless none of the rules that it calls has a use for the token.
    fn unless_vanishing(&mut self, id: NonterminalId, default: Vec<Stmt>, end: End<'a, '_>) -> Vec<Stmt> {
        let routine = &self.rules.plan.routines[id];
        // For one call it would save no more than it costs.
        let is_long = routine.default.is_some_and(|index| routine.alternatives[index].steps.len() > 1);
        let Some(vanishing) = self.rules.plan.vanishing[id].as_ref().filter(|_| is_long) else { return default };
        let tokens: Vec<_> = vanishing.unless.iter().copied().collect();
        let set = self.referenced.sets.table(
            &self.rules.cx.names,
            &constant(&self.rules.cx.names, "CONTINUES", &routine.name),
            &tokens,
        );
        let depth = Some(number(vanishing.depth)).filter(|_| vanishing.depth > 0).into_iter();
        let mut done: Vec<Stmt> = depth.map(|depth| Stmt::Do(quote!(depth.less(#depth).check()?;))).collect();
        done.extend(end(self, None));
        vec![Stmt::If(quote!(#set.has(p.kind())), default, done)]
    }

    /// The name of the rule that `alternative` begins with, or else of its own.
    fn first_name(&self, routine: &'a Routine, alternative: &Alternative) -> &'a str {
        let first = alternative.calls().next().filter(|_| arms::first_token(alternative).is_none());
        &first.map_or(routine, |call| &self.rules.plan.routines[call.target]).name
    }

    pub fn contexts(&mut self, contexts: Contexts) -> TokenStream {
        self.rules.contexts(self.referenced, contexts)
    }

    /// The code for the tokens that have no arm.
    fn otherwise(&mut self, routine: &'a Routine, default: Option<Vec<Stmt>>) -> Vec<Stmt> {
        let mut body = self.offers(routine, default.is_some());
        body.extend(default.unwrap_or_default());
        body
    }

    /// Tells a probe what the alternatives begin with, and fails unless the parser `goes_on`.
    pub fn offers(&mut self, routine: &'a Routine, goes_on: bool) -> Vec<Stmt> {
        let (names, owner) = (&self.rules.cx.names, self.first_name(routine, &routine.alternatives[0]));
        let owner = if routine.alternatives.len() == 2 && goes_on { owner } else { &routine.name };
        let is_ranked = routine.alternatives.iter().any(|alternative| alternative.guard.is_some());
        let mut listed = |offers: &Offers| match is_ranked {
            true => self.referenced.sets.operators(names, &self.rules.cx.grammar.rules[routine.rule].name, offers),
            false => self.referenced.sets.list(names, owner, &offers.iter().map(|offer| offer.0).collect::<Vec<_>>()),
        };
        let pass = |offers| {
            Stmt::Do(if is_ranked { quote!(p.pass_operators(level, #offers);) } else { quote!(p.pass(#offers);) })
        };
        let after_gaps = routine.offers_after.iter().map(|(wanted, offers)| {
            let wanted = gaps(*wanted);
            Stmt::If(quote!(p.is_asked_after(#wanted)), vec![pass(listed(offers))], Vec::new())
        });
        let (mut body, offers): (Vec<Stmt>, _) = (after_gaps.collect(), listed(&routine.offers));
        match goes_on {
            true => body.extend((!routine.offers.is_empty()).then(|| pass(offers))),
            false => body.push(Stmt::Return(quote!(p.fail(#offers)))),
        }
        body
    }
}

/// Whether the arm's tokens are few, and just those that an error would list.
fn is_short_test(routine: &Routine, arm: &Arm) -> bool {
    let are_offered =
        arm.tokens.len() == routine.offers.len() && routine.offers.iter().all(|offer| arm.tokens.contains(&offer.0));
    (1..=LONGEST_PATTERN).contains(&arm.tokens.len())
        && are_offered
        && arm.test.is_none()
        && routine.offers_after.is_empty()
}
