//! The `rd` module: a function for each rule, with `match` and loops.

mod arms;
mod choices;
mod fields;
mod function;
mod loops;
mod nested;
mod sets;
mod steps;

use super::names::Names;
use super::print::{doc, doc_block, number};
use super::spelling::{Scope, Words};
use super::{Context, api};
use crate::bnf::NonterminalId;
use crate::plan::{CallKind, Plan, Routine};
use crate::runtime::lexing::gap::Contexts;
use crate::support::graph::{Graph, reachable, reversed};
use crate::support::ids::IdVec;
use crate::support::sort::Sort;
use crate::support::sorted::{SortedMap, SortedSet};
use arms::Arm;
use function::Function;
use loops::Form;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use sets::TokenSets;

pub fn module(cx: &Context) -> TokenStream {
    let rules = Rules::new(cx);
    let mut referenced = Referenced::default();
    let starts = rules.plan.starts.iter().zip(&rules.plan.start_contexts).zip(&cx.names.starts).map(
        |((&id, &contexts), variant)| {
            let contexts = rules.contexts(&mut referenced, contexts);
            let call = rules.call(&mut referenced, id, &[], None, &quote!(depth), &quote!(ANY_OPERATOR));
            quote!(Start::#variant => { p.scan(#contexts); #call })
        },
    );
    let starts: TokenStream = starts.collect();
    let mut functions = SortedMap::new();
    while let Some(id) = referenced.pending.pop() {
        functions.insert(id, rules.function(&mut referenced, id));
    }
    let tries: TokenStream =
        referenced.tries.clone().into_iter().map(|text| rules.attempt(&mut referenced, text)).collect();
    let (functions, sets) = (functions.into_values(), referenced.sets.items);
    let entry_points = api::entry_points(&quote!(RecursiveDescent));
    quote! {
        #[doc = " The recursive-descent parser: a function for each rule."]
        #[allow(dead_code)]
        pub mod rd {
            #entry_points

            pub(super) struct RecursiveDescent;

            #[comment = " A grammar's shape can call for code that these lints would question in a person's."]
            #[allow(unused_imports, unused_variables, unused_assignments, unreachable_code)]
            #[allow(clippy::collapsible_if, clippy::collapsible_match, clippy::enum_variant_names, clippy::never_loop)]
            #[allow(clippy::only_used_in_recursion, clippy::too_many_arguments, clippy::upper_case_acronyms)]
            #[allow(clippy::needless_late_init, clippy::if_same_then_else, clippy::match_single_binding)]
            #[allow(unreachable_patterns, clippy::diverging_sub_expression, clippy::redundant_closure)]
            mod rules {
                use super::super::runtime::trees::sink::{Deferred, Position};
                use super::super::runtime::parsing::probe::Output;
                use super::super::runtime::lexing::gap::{Contexts, Gaps};
                use super::super::runtime::lexing::input::Input;
                use super::super::runtime::parsing::parser::{ANY_OPERATOR, Backend, Depth, Level, Parsed, Parser, TokenSet};
                use super::super::{Field, NodeKind, Start, TokenKind as T};

                impl Backend for super::RecursiveDescent {
                    fn run<I: Input, O: Output>(p: &mut Parser<I, O>, start: Start, depth: Depth) -> Parsed {
                        match start { #starts }
                    }
                }

                #(#functions)*
                #tries
                #sets
            }
        }
    }
}

/// What is known of the grammar before any function is written.
struct Rules<'a> {
    cx: &'a Context<'a>,
    plan: &'a Plan,
    names: IdVec<NonterminalId, Ident>,
    /// For the text of each try, the function that makes it.
    try_names: SortedMap<NonterminalId, Ident>,
    arms: IdVec<NonterminalId, Vec<Arm>>,
    /// For each loop of the plan.
    forms: Vec<Form>,
    /// How many calls other than jumps lead to each routine. One that guesses calls itself.
    callers: IdVec<NonterminalId, usize>,
    takes_depth: IdVec<NonterminalId, bool>,
    /// Whether its callers tell it the field of the one child that it yields.
    takes_field: IdVec<NonterminalId, bool>,
    /// Whether some call of it counts towards the depth limit, so that it has to check that.
    is_counted: IdVec<NonterminalId, bool>,
}

/// What the functions written so far refer to.
#[derive(Default)]
struct Referenced {
    sets: TokenSets,
    called: SortedSet<NonterminalId>,
    pending: Vec<NonterminalId>,
    tries: SortedSet<NonterminalId>,
}

impl Referenced {
    fn require(&mut self, id: NonterminalId) {
        self.pending.extend(self.called.insert(id).then_some(id));
    }
}

impl<'a> Rules<'a> {
    fn new(cx: &'a Context<'a>) -> Self {
        let plan = &cx.compiled.plan;
        let routines = &plan.routines;
        let mut callers = routines.map(|_| 0);
        let calls = routines.iter().flat_map(|routine| routine.calls()).filter(|call| call.kind != CallKind::Jump);
        calls.map(|call| call.target).chain(plan.starts.iter().copied()).for_each(|target| callers[target] += 1);
        routines.ids().filter(|&id| routines[id].guesses()).for_each(|id| callers[id] += 1);
        let graph: Graph<NonterminalId> = routines
            .map(|routine| routine.calls().map(|call| call.target).chain(routine.tries.iter().copied()).collect());
        let mut is_counted = routines.map(|_| false);
        let counted = routines.iter().flat_map(|routine| routine.calls()).filter(|call| call.kind == CallKind::Counted);
        counted.for_each(|call| is_counted[call.target] = true);
        let takes_depth = reachable(&reversed(&graph), routines.ids().filter(|&id| is_counted[id]));

        // The author's rules choose their names first.
        let mut scope = Scope::default();
        let mut order: Vec<NonterminalId> = routines.ids().collect();
        order.order_by(|&id| routines[id].is_helper);
        let names = order.into_iter().map(|id| {
            let name = &routines[id].name;
            (
                id,
                scope.take(&format!(
                    "{}{}",
                    if name.starts_with('_') { "_" } else { "" },
                    words(&cx.names, &routines[id]).snake()
                )),
            )
        });
        let names = names.collect::<SortedMap<_, _>>().into_values().collect();
        let tried: SortedSet<NonterminalId> =
            routines.iter().flat_map(|routine| routine.tries.iter().copied()).collect();
        let try_name =
            |id| (id, scope.take(&format!("try_{}", words(&cx.names, &routines[id]).snake().replace("_try", ""))));
        let try_names = tried.into_iter().map(try_name).collect();
        let arms = routines.map(arms::of);
        let forms = plan
            .loops
            .iter()
            .map(|members| loops::form(&cx.names, plan, members, &arms, &callers, &mut scope))
            .collect();
        Rules {
            cx,
            plan,
            names,
            try_names,
            arms,
            forms,
            callers,
            takes_depth,
            takes_field: fields::takers(plan),
            is_counted,
        }
    }

    fn form(&self, id: NonterminalId) -> Option<(&[NonterminalId], &Form)> {
        self.plan.routines[id].in_loop.map(|index| (&self.plan.loops[index][..], &self.forms[index]))
    }

    /// The name of the contextual tokens that can be the next.
    fn contexts(&self, referenced: &mut Referenced, contexts: Contexts) -> TokenStream {
        if contexts == Contexts::NONE {
            return quote!(Contexts::NONE);
        }
        let name = referenced.sets.contexts(self.cx.grammar, &self.cx.names, self.plan, contexts);
        quote!(#name)
    }

    /// The function that makes a try.
    fn attempt(&self, referenced: &mut Referenced, text: NonterminalId) -> TokenStream {
        let (name, key) = (&self.try_names[&text], number(text.0));
        let summary = doc(&format!("Whether [`{}`] parses here. It takes no input.", self.names[text]));
        let call = self.call(referenced, text, &[], None, &quote!(depth.deeper()), &quote!(ANY_OPERATOR));
        quote! {
            #summary
            fn #name(p: &mut Parser<impl Input, impl Output>, depth: Depth) -> Parsed<bool> {
                if let Some(outcome) = p.mark(#key) { return Ok(outcome); }
                let outcome = #call;
                p.rewind(outcome)
            }
        }
    }

    /// A call of the function for `id`, or of the one that drives its loop.
    fn call(
        &self,
        referenced: &mut Referenced,
        id: NonterminalId,
        slots: &[Ident],
        field: Option<TokenStream>,
        depth: &TokenStream,
        level: &TokenStream,
    ) -> TokenStream {
        let context = self.context(id, depth, level);
        if let Some((members, Form::Driven(driver))) = self.form(id) {
            members.iter().for_each(|&member| referenced.require(member));
            let (name, next) = (&driver.function, driver.next(members, id, slots));
            return if driver.only_entry.is_some() { quote!(#name(#context)) } else { quote!(#name(#context, #next)) };
        }
        referenced.require(id);
        let name = self.path(id);
        let field = self.takes_field[id].then(|| field.unwrap_or_else(|| quote!(None))).into_iter();
        quote!(#name(#context #(, #slots)* #(, #field)*))
    }

    /// The arguments or parameters that come before a function's slots.
    fn context(&self, id: NonterminalId, depth: &TokenStream, level: &TokenStream) -> TokenStream {
        let depth = self.takes_depth[id].then(|| quote!(, #depth));
        let level = self.plan.routines[id].takes_level.then(|| quote!(, #level));
        quote!(p #depth #level)
    }

    fn parameters(&self, id: NonterminalId) -> TokenStream {
        let rest = self.context(id, &quote!(depth: Depth), &quote!(level: Level)).into_iter().skip(1);
        quote!(p: &mut Parser<impl Input, impl Output> #(#rest)*)
    }

    fn path(&self, id: NonterminalId) -> TokenStream {
        let name = &self.names[id];
        if function::is_local(&name.to_string()) { quote!(self::#name) } else { quote!(#name) }
    }

    fn function(&self, referenced: &mut Referenced, id: NonterminalId) -> TokenStream {
        let (grammar, routine) = (self.cx.grammar, &self.plan.routines[id]);
        let doc = doc_block(&match routine.is_helper {
            true => self.cx.compiled.rewriting.result().show_nonterminal(grammar, id),
            false => grammar.show_rule(&grammar.rules[routine.rule]),
        });
        let mut function = Function::new(self, referenced);
        let slots: Vec<Ident> = (0..routine.parameters).map(|_| function.new_slot()).collect();
        let body = function.body(id, &slots);
        let (name, parameters) = (&self.names[id], self.parameters(id));
        let inline = self.cx.inlining.rules[id].then(|| quote!(#[cfg_attr(not(debug_assertions), inline(always))]));
        let field = self.takes_field[id].then(|| quote!(, field: Option<Field>));
        let check = self.is_counted[id].then(|| quote!(depth.check()?;));
        let (result, driver) = match self.form(id) {
            Some((members, Form::Driven(driver))) => {
                let next = &driver.next_type;
                (quote!(Parsed<#next>), (members[0] == id).then(|| driver.items(self, members)))
            }
            _ => (quote!(Parsed), None),
        };
        quote! {
            #driver
            #doc
            #inline
            fn #name(#parameters #(, #slots: Position)* #field) -> #result { #check #body }
        }
    }
}

/// The words of a routine's name. Several primes that rewriting has added become their number.
fn words(names: &Names, routine: &Routine) -> Words {
    let stem = routine.name.trim_end_matches('\'');
    match routine.name.len() - stem.len() {
        primes @ 2.. if routine.is_helper => Words::of_rule(&format!("{stem}_{primes}"), &names.twins),
        _ => Words::of_rule(&routine.name, &names.twins),
    }
}

fn level_literal(power: u8) -> TokenStream {
    let power = number(power);
    quote!(#power)
}
