//! What follows the automaton's match: testing its guards, looking up a keyword, or finding a closer.

use super::scan::Scan;
use super::{keywords, scan};
use crate::emit::print::{code, doc, option};
use crate::grammar::TokenId;
use crate::lexer::{Keywords, Trailer};
use crate::tables::delimiters;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Scan<'_> {
    /// Whether `lexeme` has nothing to add to the match.
    pub fn is_plain(&self, token: TokenId) -> bool {
        self.cx.grammar.tokens[token].delimited().is_none() && !self.keywords.values().any(|&cover| cover == token)
    }

    /// The lexeme, given that `token` has matched from `start` to `end`.
    pub fn lexeme(&mut self, token: TokenId, end: &TokenStream) -> TokenStream {
        let (kind, declared) = (self.cx.names.token(token), &self.cx.grammar.tokens[token]);
        let Some(delimited) = declared.delimited() else {
            let kind = if self.is_plain(token) {
                kind
            } else {
                let lookup = keywords::function(self.cx, self.shared, self.keywords, token);
                quote!(#lookup(bytes, start, #end))
            };
            return quote!(Raw::new(#kind, start, #end));
        };
        let wanted = format!("{}_DELIMITERS", self.cx.names.token_words(declared).snake().to_uppercase());
        let name = self.shared.item(format!("delimiters {token:?}"), &wanted, |name| {
            let delimiters = delimiters(delimited, declared.ignore_case);
            let ((open, after_open), (close, after_close)) = (delimiters.open, delimiters.close);
            let (escape, nested, ignore_case) = (option(delimiters.escape), delimiters.nested, delimiters.ignore_case);
            quote! {
                const #name: Delimiters<'static> = Delimiters {
                    open: (#open, #after_open), close: (#close, #after_close), escape: #escape, nested: #nested, ignore_case: #ignore_case
                };
            }
        });
        let may_end = self
            .may_end(token)
            .map_or_else(|| quote!(|_, _| true), |test| quote!(|end, meter| #test(text, end, meter)));
        quote!(#name.scan(Raw::new(#kind, start, #end), text, meter, &#may_end))
    }

    /// Whether a match of the guarded `token` up to `at` counts.
    pub fn guard(&mut self, token: TokenId) -> TokenStream {
        let declared = &self.cx.grammar.tokens[token];
        let after = declared.after.as_ref().map(|after| {
            let wanted = format!("can_precede_{}", self.cx.names.token_words(declared).snake());
            let pattern = self.cx.names.token_pattern(&after.iter().collect::<Vec<_>>());
            let summary = doc(&format!("Whether {} matches after this token.", code(&declared.spelling)));
            let name = self.shared.item(format!("after {token:?}"), &wanted, |name| {
                quote!(#summary #[inline] fn #name(previous: T) -> bool { match previous { #pattern => true, _ => false } })
            });
            quote!(#name(previous))
        });
        let before =
            self.may_end(token).filter(|_| declared.delimited().is_none()).map(|test| quote!(#test(text, at, meter)));
        let tests = after.into_iter().chain(before);
        quote!(#(#tests)&&*)
    }

    /// The function for the token's `before` and `not_before`.
    fn may_end(&mut self, token: TokenId) -> Option<Ident> {
        let (cx, key) = (self.cx, format!("trailers {token:?}"));
        let (trailers, words) =
            (cx.compiled.lexer.trailers.get(&token)?, cx.names.token_words(&cx.grammar.tokens[token]).snake());
        if let Some(known) = self.shared.known.get(&key) {
            return Some(known.clone());
        }
        let mut tests = Vec::new();
        for Trailer { is_wanted, automaton } in trailers {
            let name = self.shared.scope.take(&format!("scan_after_{words}"));
            let function = scan::trailer(cx, self.shared, automaton, &Keywords::new(), &name);
            self.shared.items.extend(function);
            let not = (!is_wanted).then(|| quote!(!));
            tests.push(quote!(#not meter.matches(end, || #name(text, end))));
        }
        let summary =
            doc(&format!("Whether the text from `end` on lets {} end there.", code(cx.grammar.spelling(token))));
        Some(self.shared.item(key, &format!("can_end_{words}"), |name| {
            quote!(#summary #[inline] fn #name(text: &str, end: usize, meter: &mut Meter) -> bool { #(#tests)&&* })
        }))
    }
}
