//! What follows the automaton's match: looking up a keyword, or finding a closer.

use super::{Shared, keywords};
use crate::emit::Context;
use crate::emit::names::token_words;
use crate::emit::print::option;
use crate::grammar::{ModeId, TokenId};
use crate::spec::{Delimited, Pattern};
use crate::tables::delimiters;
use proc_macro2::TokenStream;
use quote::quote;

/// Whether [`lexeme`] has nothing to add to the match.
pub fn is_plain(cx: &Context, mode: ModeId, token: TokenId) -> bool {
    delimited(cx, token).is_none() && !cx.compiled.lexer.modes[mode].keywords.values().any(|&cover| cover == token)
}

/// The lexeme, given that `token` has matched from `start` to `end`.
pub fn lexeme(cx: &Context, shared: &mut Shared, mode: ModeId, token: TokenId, end: &TokenStream) -> TokenStream {
    let kind = cx.names.token(token);
    if is_plain(cx, mode, token) {
        return quote!(Raw::new(#kind, start, #end));
    }
    if let Some(delimited) = delimited(cx, token) {
        let words = token_words(&cx.grammar.tokens[token]).snake();
        let name = shared.item(format!("delimiters {token:?}"), &format!("{}_DELIMITERS", words.to_uppercase()), |name| {
            let delimiters = delimiters(delimited);
            let ((open, after_open), (close, after_close)) = (delimiters.open, delimiters.close);
            let (escape, nested) = (option(delimiters.escape), delimiters.nested);
            quote! {
                const #name: Delimiters<'static> =
                    Delimiters { open: (#open, #after_open), close: (#close, #after_close), escape: #escape, nested: #nested };
            }
        });
        return quote!(#name.scan(#kind, text, start, #end));
    }
    let kind = keywords::lookup(cx, shared, mode, token, end);
    quote!(Raw::new(#kind, start, #end))
}

fn delimited<'a>(cx: &Context<'a>, token: TokenId) -> Option<&'a Delimited> {
    if let Some(Pattern::Delimited(delimited)) = &cx.grammar.tokens[token].pattern { Some(delimited) } else { None }
}
