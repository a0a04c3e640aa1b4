//! The `lexer` module: each mode's automaton as direct code.

mod accept;
mod classes;
mod keywords;
mod scan;
mod shortcuts;
mod states;

use super::Context;
use super::print::number;
use super::spelling::Scope;
use crate::grammar::{ModeId, TokenId};
use crate::lexer::{InContext, MatcherId, StateId};
use crate::support::ids::IdVec;
use crate::support::sort::Sort;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn module(cx: &Context) -> TokenStream {
    let (mut shared, functions) = (Shared::default(), function_names(cx));
    functions.iter().for_each(|name| _ = shared.scope.take(&name.to_string()));
    let functions = functions.entries().map(|(id, name)| {
        scan::function(cx, &mut shared, &cx.compiled.lexer.matchers[id], name, (id.0 as usize) < cx.grammar.modes.len())
    });
    let functions: TokenStream = functions.collect();
    let delimiters = cx.features.has_any("delimited").then(|| {
        quote!(
            use super::runtime::lexing::delimited::Delimiters;
        )
    });
    let keywords = cx.features.has_any("keywords").then(|| {
        quote!(
            use super::runtime::lexing::keywords::Keywords;
        )
    });
    let shortcuts = cx.features.has_any("shortcuts").then(|| {
        let functions = shortcuts::items(cx, &mut shared);
        quote!(use super::runtime::lexing::shortcuts::{Extent, Shortcuts}; #functions)
    });
    let items = shared.items;
    quote! {
        #[doc = " The lexer's automaton. Each function gives the lexeme that begins at `start`."]
        #[allow(dead_code, unused_imports, clippy::collapsible_match, clippy::single_match, clippy::manual_range_patterns)]
        #[allow(unused_assignments, unused_mut, unused_variables, clippy::match_like_matches_macro)]
        mod lexer {
            use super::TokenKind as T;
            #delimiters
            #keywords
            use super::runtime::lexing::meter::Meter;
            use super::runtime::lexing::runs::*;
            use super::runtime::lexing::lexeme::Raw;

            #shortcuts
            #functions
            #items
        }
    }
}

/// The methods of `Lexicon` that lead into the lexer.
pub fn dispatch(cx: &Context) -> TokenStream {
    let (functions, lexer) = (function_names(cx), &cx.compiled.lexer);
    let previous = cx.features.has_any("after").then(|| quote!(previous,));
    let call_with = |id: MatcherId, whole: Option<bool>| {
        let (name, whole) = (&functions[id], whole.map(|whole| quote!(::<#whole>)));
        quote!(super::lexer::#name #whole(#previous text, start, meter))
    };
    let call = |id: MatcherId| call_with(id, cx.inlining.lexer.then_some(true));
    let checked = |raw: TokenStream| {
        if lexer.trailers.is_empty() { raw } else { quote!({ let raw = #raw; meter.checked(raw, text) }) }
    };
    let scan = checked(by_mode(cx, |mode| call(mode.into())));
    let shortcuts = cx.features.has_any("shortcuts").then(shortcuts::methods);
    let copied = cx.inlining.lexer.then(|| {
        let scan = checked(by_mode(cx, |mode| call_with(mode.into(), Some(false))));
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan_in_line(&self, mode: Mode, previous: T, text: &str, start: usize, meter: &mut Meter) -> Raw { #scan }
        }
    });
    let contexts = cx.features.has_any("contexts").then(|| {
        let arms = lexer.contexts.iter().map(|(&(context, mode), &InContext { with_rivals, alone })| {
            let edges = lexer.matchers[alone].full.edges(StateId::START);
            let mut first: Vec<_> = edges.iter().flat_map(|(_, ranges)| classes::Class::new(ranges).ascii).collect();
            first.order();
            let (context, mode, first) = (number(context), number(mode.0), (!first.is_empty()).then(|| classes::pattern(&first)).into_iter());
            let (rivals, alone) = ((with_rivals != alone).then(|| call(with_rivals)), call(alone));
            let raw = checked(rivals.map_or_else(|| alone.clone(), |rivals| quote!(if among.has_rivals { #rivals } else { #alone })));
            quote!((#context, #mode, #(#first |)* 0x80..) => Some(#raw),)
        });
        let contextual: Vec<TokenId> = lexer.contextual.tokens.iter().collect();
        let contextual = cx.names.token_pattern(&contextual);
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan_among(&self, among: Among, previous: T, text: &str, start: usize, meter: &mut Meter) -> Option<Raw> {
                match (among.context, among.mode, *text.as_bytes().get(start)?) { #(#arms)* _ => None }
            }

            #[inline]
            fn is_contextual(&self, kind: T) -> bool { matches!(kind, #contextual) }
        }
    });
    quote! {
        #shortcuts
        #copied

        #[inline(never)]
        fn scan(&self, mode: Mode, previous: T, text: &str, start: usize, meter: &mut Meter) -> Raw { #scan }

        #contexts
    }
}

/// An expression that depends on `mode`.
fn by_mode(cx: &Context, value: impl Fn(ModeId) -> TokenStream) -> TokenStream {
    let main = value(ModeId::MAIN);
    let others = cx.grammar.modes.ids().map(|mode| (number(mode.0), value(mode)));
    let arms: Vec<_> = others
        .filter(|(_, other)| other.to_string() != main.to_string())
        .map(|(mode, other)| quote!(#mode => #other,))
        .collect();
    if arms.is_empty() { main } else { quote!(match mode { #(#arms)* _ => #main }) }
}

/// That of a context is named after its first contextual token.
fn function_names(cx: &Context) -> IdVec<MatcherId, Ident> {
    let mut scope = Scope::default();
    let names = cx.compiled.lexer.matchers.entries().map(|(id, matcher)| {
        let mut tokens =
            matcher.full.states.iter().flat_map(|state| state.candidates()).map(|token| &cx.grammar.tokens[token]);
        let mode = cx.grammar.modes.get(id.0 as usize).map(|mode| mode.name.as_str());
        let name = mode.or_else(|| Some(&tokens.find(|token| token.contextual)?.spelling)).unwrap_or("context");
        scope.take(&format!("scan_{}", cx.names.words(name).snake()))
    });
    names.collect()
}

/// The constants and functions that the scanning functions refer to.
#[derive(Default)]
pub struct Shared {
    items: TokenStream,
    scope: Scope,
    /// By a key that says what each is for.
    known: std::collections::HashMap<String, Ident>,
}

impl Shared {
    /// The name of the item for `key`, which `define` makes if it is new.
    fn item(&mut self, key: String, wanted: &str, define: impl FnOnce(&Ident) -> TokenStream) -> Ident {
        let name = self.known.entry(key).or_insert_with(|| {
            let name = self.scope.take(wanted);
            self.items.extend(define(&name));
            name
        });
        name.clone()
    }
}
