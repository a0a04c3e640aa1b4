//! The test that runs the spec's examples through the generated parsers.

use super::Context;
use super::print::{number, option};
use crate::tables::claims_of;
use proc_macro2::TokenStream;
use quote::quote;

pub fn module(cx: &Context) -> Option<TokenStream> {
    let examples = cx.grammar.examples.iter().map(|example| {
        let start = example.start.as_ref().and_then(|name| cx.grammar.start_named(&name.value)).unwrap_or(0);
        let (text, start) = (&example.text.value, &cx.names.starts[start]);
        let claims = claims_of(example, |claims| {
            let (tree, error_at) = (option(claims.tree), option(claims.error_at.map(number)));
            let expected = option(claims.expected.map(|names| quote!(&[#(#names),*])));
            let errors_at = option(claims.errors_at.map(|offsets| {
                let offsets = offsets.iter().copied().map(number);
                quote!(&[#(#offsets),*])
            }));
            quote!(Claims { tree: #tree, error_at: #error_at, expected: #expected, errors_at: #errors_at })
        });
        quote!((#text, Start::#start, #claims))
    });
    let (has_rd, has_table) = (cx.backends.has_rd(), cx.backends.has_table());
    let rd = has_rd.then(|| quote!(claims.check(&Language, &super::rd::parse_with(text, options))?;));
    let table = has_table.then(|| {
        quote! {
            claims.check(&Language, &super::table::parse_with(text, options))?;
            claims.check_recovery(&super::parse_resilient_with(text, options))?;
        }
    });
    let both = (has_rd && has_table)
        .then(|| quote!(super::compare_with(text, options).map_err(|mismatch| mismatch.to_string())?;));
    (!cx.grammar.examples.is_empty()).then(|| {
        quote! {
            #[cfg(test)]
            mod examples {
                #[allow(unused_imports)]
                use super::runtime::alloc::string::{String, ToString};
                use super::runtime::parsing::examples::Claims;
                use super::{Options, Start, language::Language};

                const EXAMPLES: &[(&str, Start, Claims<'static>)] = &[#(#examples),*];

                fn check(text: &str, options: Options, claims: Claims<'_>) -> Result<(), String> {
                    #rd
                    #table
                    #both
                    Ok(())
                }

                #[test]
                fn hold_in_each_back_end() {
                    for &(text, start, claims) in EXAMPLES {
                        if let Err(why) = check(text, Options::new().start(start), claims) {
                            panic!("the example {:?} does not hold: {}", text, why);
                        }
                    }
                }
            }
        }
    })
}
