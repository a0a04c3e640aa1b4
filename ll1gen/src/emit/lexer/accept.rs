//! What follows the automaton's match: looking up a keyword, or finding a closer.

use super::Shared;
use crate::emit::Context;
use crate::emit::names::token_words;
use crate::emit::print::{code, doc, number, option};
use crate::grammar::{ModeId, TokenId};
use crate::interpreter::language::delimiters;
use crate::spec::{Delimited, Pattern};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Whether [`lexeme`] has nothing to add to the match.
pub fn is_plain(cx: &Context, mode: ModeId, token: TokenId) -> bool {
    delimited(cx, token).is_none() && keywords(cx, mode, token).next().is_none()
}

/// The lexeme, given that `token` has matched from `start` to `end`.
pub fn lexeme(cx: &Context, shared: &mut Shared, mode: ModeId, token: TokenId, end: &TokenStream) -> TokenStream {
    let kind = cx.names.token(token);
    if is_plain(cx, mode, token) {
        return quote!(Raw::new(#kind, start, #end));
    }
    let words = token_words(&cx.grammar.tokens[token]).snake();
    if let Some(delimited) = delimited(cx, token) {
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
    let name = shared.item(format!("keywords {mode:?} {token:?}"), &format!("keyword_or_{words}"), |name| {
        let summary = doc(&format!("Tells the keywords from other uses of {}.", code(cx.grammar.spelling(token))));
        let body = keyword_lookup(cx, mode, token);
        quote! {
            #summary
            #[inline]
            fn #name(word: &[u8]) -> T { #body }
        }
    });
    quote!(Raw::new(#name(&text.as_bytes()[start..#end]), start, #end))
}

fn delimited<'a>(cx: &Context<'a>, token: TokenId) -> Option<&'a Delimited> {
    if let Some(Pattern::Delimited(delimited)) = &cx.grammar.tokens[token].pattern { Some(delimited) } else { None }
}

fn keywords<'a>(cx: &Context<'a>, mode: ModeId, cover: TokenId) -> impl Iterator<Item = (TokenId, &'a str)> {
    let (grammar, covered) = (cx.grammar, cx.compiled.lexer.modes[mode].keywords.iter());
    covered
        .filter(move |(_, token)| **token == cover)
        .filter_map(|(&keyword, _)| Some((keyword, grammar.tokens[keyword].literal()?)))
}

fn keyword_lookup(cx: &Context, mode: ModeId, cover: TokenId) -> TokenStream {
    let ignore_case = cx.grammar.ignore_case;
    let arms = keywords(cx, mode, cover).map(|(keyword, text)| {
        let text = if ignore_case { text.to_ascii_lowercase() } else { text.to_owned() };
        let (text, kind) = (Literal::byte_string(text.as_bytes()), cx.names.token(keyword));
        quote!(#text => #kind,)
    });
    let longest = number(keywords(cx, mode, cover).map(|(_, text)| text.len()).max().unwrap_or(0));
    let (word, kind) =
        (if ignore_case { quote!(lower_case(word, &mut [0; #longest])) } else { quote!(word) }, cx.names.token(cover));
    quote!(match #word { #(#arms)* _ => #kind })
}
