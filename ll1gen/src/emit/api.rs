//! The functions and types that a user of the generated file sees.

use super::print::doc;
use super::spelling::ident;
use super::{Context, visitor};
use proc_macro2::TokenStream;
use quote::quote;

/// A function, and its twin that takes options. `body` is the twin's.
fn with_twin(
    name: &str,
    summary: &str,
    parameters: &[(&str, TokenStream)],
    result: &TokenStream,
    body: &TokenStream,
) -> TokenStream {
    let (plain, twin) = (ident(name), ident(&format!("{name}_with")));
    let (summary, like) = (doc(summary), doc(&format!("Like [`{name}`], with another entry point or depth limit.")));
    let (names, types): (Vec<_>, Vec<_>) = parameters.iter().map(|(name, kind)| (ident(name), kind)).unzip();
    // A library then compiles the others only where they are used.
    let inline = (!matches!(name, "parse" | "validate")).then(|| quote!(#[inline]));
    quote! {
        #summary
        #inline
        pub fn #plain(text: &str #(, #names: #types)*) -> #result { #twin(text #(, #names)*, Options::new()) }

        #like
        #inline
        pub fn #twin(text: &str #(, #names: #types)*, options: Options) -> #result { #body }
    }
}

/// The items at the top of the file.
pub fn items(cx: &Context) -> TokenStream {
    let (module, backend) = if cx.backends.has_rd() {
        (quote!(rd), quote!(super::rd::RecursiveDescent))
    } else {
        (quote!(table), quote!(super::runtime::parsing::machine::TableDriven))
    };
    let tokens = [("tokens", quote!(impl IntoIterator<Item = (TokenKind, Range<usize>)>))];
    let mut functions = vec![
        with_twin(
            "parse_prefix",
            "Parses as much of `text` as continues the start rule, and gives the offset after its last token.",
            &[],
            &quote!(Result<(Tree<'_>, usize), Error>),
            &quote!(driver::parse_prefix::<Backend>(&Language, text, options)),
        ),
        with_twin(
            "parse_tokens",
            "Parses tokens that the caller has cut from `text`. What lies between them is skipped text.",
            &tokens,
            &quote!(Result<Tree<'_>, Error>),
            &quote!(given::parse_tokens::<Backend>(&Language, text, tokens, options)),
        ),
    ];
    let mut named = vec![quote!(tokenize)];
    let (mut recovery, mut comparison) = (None, None);
    if cx.backends.has_table() {
        let mended = quote!((Tree<'_>, Vec<Error>));
        recovery = Some(quote!(
            use super::runtime::recovery::mend;
        ));
        named.push(quote!(parse_resilient, parse_resilient_with));
        functions.extend([
            with_twin(
                "parse_resilient",
                "Parses any text. The tree keeps every byte, and each mistake is one error, with its fixes.",
                &[],
                &mended,
                &quote!(mend::parse_resilient::<Backend>(&Language, text, options)),
            ),
            with_twin(
                "parse_tokens_resilient",
                "Is to [`parse_tokens`] what [`parse_resilient`] is to `parse`.",
                &tokens,
                &mended,
                &quote!(mend::parse_tokens_resilient::<Backend>(&Language, text, tokens, options)),
            ),
            with_twin(
                "complete",
                "The tokens that can come at `offset`, also after earlier mistakes.",
                &[("offset", quote!(usize))],
                &quote!(impl Iterator<Item = TokenKind> + Clone + use<>),
                &quote!(mend::complete(&Language, text, offset, options).into_iter()),
            ),
        ]);
    }
    if cx.backends.has_rd() && cx.backends.has_table() {
        comparison = Some(quote!(
            pub use super::runtime::parsing::compare::Mismatch;
        ));
        named.push(quote!(Mismatch, compare, compare_with));
        functions.push(with_twin(
            "compare",
            "Runs both back ends, and returns the first difference between their trees or errors.",
            &[],
            &quote!(Result<(), Mismatch>),
            &quote!(super::runtime::parsing::compare::compare(
                &super::rd::parse_with(text, options),
                &super::table::parse_with(text, options)
            )),
        ));
    }
    let visitor = visitor::items(cx);
    quote! {
        #[allow(unused_imports)]
        pub use self::{
            language::{Field, NodeKind, Start, TokenKind},
            #module::{parse, parse_with, validate, validate_with},
            ll1gen_api::{#(#named),*},
            runtime::parsing::driver::Options,
            runtime::errors::error::{Error, ErrorKind},
            runtime::lexing::lines::LineIndex,
            runtime::trees::node::{Element, Node, Token},
            runtime::lexing::lexeme::Lexeme,
            runtime::trees::tree::Tree,
            runtime::trees::walk::Event,
        };

        #[comment = " As a glob, these give way to any item of the same name beside this file."]
        #[allow(unused_imports)]
        pub use self::ll1gen_api::*;

        #[allow(dead_code, unused_imports, unused_variables)]
        mod ll1gen_api {
            pub use super::runtime::errors::{diagnostic::Diagnostic, fix::Fix};
            pub use super::runtime::trees::fold::{Results, fold};
            pub use super::runtime::trees::{node::NodeId, tree::OwnedTree, view::View, walk::Flow};
            #comparison
            use super::language::Language;
            use super::runtime::alloc::vec::Vec;
            use super::runtime::parsing::{driver, given};
            #recovery
            use super::{Error, Event, Lexeme, Node, NodeKind, Options, Token, TokenKind, Tree, ast};
            use #backend as Backend;
            use core::ops::Range;

            #[doc = " Cuts `text` into lexemes, skipped and invalid ones included."]
            #[inline]
            pub fn tokenize(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
                driver::tokenize::<Backend>(&Language, text, Options::new())
            }

            #(#functions)*
            #visitor
        }
    }
}

/// The functions of one back end's module.
pub fn entry_points(backend: &TokenStream) -> TokenStream {
    let parse = with_twin(
        "parse",
        "Parses `text` into a tree, or gives its first error.",
        &[],
        &quote!(Result<Tree<'_>, Error>),
        &quote!(driver::parse::<#backend>(&Language, text, options)),
    );
    let validate = with_twin(
        "validate",
        "Gives the same verdict as [`parse`], but builds no tree.",
        &[],
        &quote!(Result<(), Error>),
        &quote!(driver::validate::<#backend>(&Language, text, options)),
    );
    quote! {
        use super::language::Language;
        use super::runtime::parsing::driver;
        use super::{Error, Options, Tree};

        #parse
        #validate
    }
}
