//! The `lexer` module: each mode's automaton as direct code.

mod accept;
mod classes;
mod keywords;
mod scan;
mod states;

use super::Context;
use super::print::number;
use super::spelling::{Scope, Words};
use crate::grammar::ModeId;
use crate::support::ids::IdVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn module(cx: &Context) -> TokenStream {
    let mut shared = Shared::default();
    let functions = function_names(cx);
    let functions: TokenStream =
        functions.entries().map(|(mode, name)| scan::function(cx, &mut shared, mode, name)).collect();
    let items = shared.items;
    quote! {
        #[doc = " The lexer's automaton. Each function gives the lexeme that begins at `start`."]
        #[allow(dead_code, unused_imports, clippy::collapsible_match, clippy::single_match, clippy::manual_range_patterns)]
        mod lexer {
            use super::TokenKind as T;
            use super::runtime::lexing::delimited::Delimiters;
            use super::runtime::lexing::keywords::Keywords;
            use super::runtime::lexing::runs::*;
            use super::runtime::lexing::lexeme::Raw;

            #functions
            #items
        }
    }
}

/// The methods of `Lexicon` that lead into the lexer.
pub fn dispatch(cx: &Context) -> TokenStream {
    let functions = function_names(cx);
    let main = &functions[ModeId::MAIN];
    let others = functions.entries().skip(1).map(|(mode, name)| {
        let mode = number(mode.0);
        quote!(#mode => super::lexer::#name(text, start),)
    });
    let (mode, body) = match functions.len() {
        1 => (quote!(_), quote!(super::lexer::#main(text, start))),
        _ => (quote!(mode), quote!(match mode { #(#others)* _ => super::lexer::#main(text, start) })),
    };
    let (text, skip) = match states::plain_blanks(&cx.compiled.lexer) {
        Some(blanks) => {
            let blanks = classes::pattern(&blanks);
            (
                quote!(text),
                quote!(super::runtime::lexing::runs::skip_any_blanks(
                    text.as_bytes(),
                    at,
                    |byte| matches!(byte, #blanks)
                )),
            )
        }
        None => (quote!(_), quote!(at)),
    };
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn skip_blanks(&self, #text: &str, at: usize) -> usize { #skip }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn scan(&self, #mode: Mode, _: T, text: &str, start: usize, _: &mut Meter) -> Raw { #body }
    }
}

fn function_names(cx: &Context) -> IdVec<ModeId, Ident> {
    let mut scope = Scope::default();
    cx.grammar.modes.map(|mode| scope.take(&format!("scan_{}", Words::of_name(&mode.name).snake())))
}

/// The constants and functions that the scanning functions refer to.
#[derive(Default)]
struct Shared {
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
