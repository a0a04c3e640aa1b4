//! Looks the text of a name up among the keywords that its token covers.

use super::Shared;
use crate::emit::Context;
use crate::emit::print::{code, doc, number};
use crate::grammar::TokenId;
use crate::lexer::Keywords;
use crate::runtime::lexing::keywords::{key_of, slot_of};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// With more slots than this, a table would miss the cache as often as a `match` mispredicts.
const MOST_SLOTS: usize = 1024;
const TRIES_FOR_EACH_SIZE: usize = 2000;

/// The function that gives the kind of some bytes which `cover` has matched.
pub fn function(cx: &Context, shared: &mut Shared, keywords: &Keywords, cover: TokenId) -> Ident {
    let (grammar, name) = (cx.grammar, cx.names.token(cover));
    let wanted = format!("keyword_or_{}", cx.names.token_words(&grammar.tokens[cover]).snake());
    shared.item(format!("keywords {keywords:?} {cover:?}"), &wanted, |function| {
        let covered = keywords.iter().filter(|(_, token)| **token == cover);
        let spelled = covered.filter_map(|(&keyword, _)| {
            let text = grammar.tokens[keyword].literal()?;
            Some((
                if grammar.ignore_case { text.to_ascii_lowercase() } else { text.to_owned() },
                cx.names.token(keyword),
            ))
        });
        let (words, kinds): (Vec<String>, Vec<TokenStream>) = spelled.unzip();
        let ignore_case = grammar.ignore_case;
        let body = if let Some((slots, multiplier)) = perfect_hash(&words) {
            let (slots, multiplier) = (number(slots), number(multiplier));
            quote! {
                const KEYWORDS: &Keywords<#slots> = &Keywords::new(#multiplier, #ignore_case, &[#((#words, #kinds)),*]);
                KEYWORDS.find(bytes, start, end, #name)
            }
        } else {
            let (word, longest) =
                (quote!(&bytes[start..end]), number(words.iter().map(String::len).max().unwrap_or(0)));
            let word = if ignore_case { quote!(lower_case(#word, &mut [0; #longest])) } else { word };
            let words = words.iter().map(|word| Literal::byte_string(word.as_bytes()));
            quote!(match #word { #(#words => #kinds,)* _ => #name })
        };
        let summary = doc(&format!("Tells the keywords from other uses of {}.", code(grammar.spelling(cover))));
        quote! {
            #summary
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn #function(bytes: &[u8], start: usize, end: usize) -> T { #body }
        }
    })
}

/// A number of slots, and a multiplier that gives each word its own.
fn perfect_hash(words: &[String]) -> Option<(usize, u64)> {
    let keys: Vec<u64> = words.iter().map(|word| key_of(word)).collect();
    let sizes = std::iter::successors(Some((2 * keys.len()).next_power_of_two()), |slots| Some(2 * slots));
    sizes.take_while(|&slots| slots <= MOST_SLOTS).find_map(|slots| {
        // The powers of an odd number with well-mixed bits serve as random ones.
        let multipliers = std::iter::successors(Some(1_u64), |last| Some(last.wrapping_mul(0x9e37_79b9_7f4a_7c15)));
        let is_perfect = |&multiplier: &u64| {
            let mut is_taken = vec![false; slots];
            keys.iter().all(|&key| !std::mem::replace(&mut is_taken[slot_of(key, multiplier, slots)], true))
        };
        Some((slots, multipliers.skip(1).take(TRIES_FOR_EACH_SIZE).find(is_perfect)?))
    })
}
