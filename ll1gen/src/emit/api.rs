//! The functions and types that a user of the generated file sees.

use super::Context;
use proc_macro2::TokenStream;
use quote::quote;

/// The items at the top of the file.
pub fn items(cx: &Context) -> TokenStream {
    let (module, backend) = if cx.backends.has_rd() {
        (quote!(rd), quote!(rd::RecursiveDescent))
    } else {
        (quote!(table), quote!(runtime::parsing::machine::TableDriven))
    };
    let recovery = cx.backends.has_table().then(|| {
        quote! {
            #[doc = " Parses any text. The tree keeps every byte, and each mistake is one error."]
            #[allow(dead_code)]
            pub fn parse_resilient(text: &str) -> (Tree<'_>, runtime::alloc::vec::Vec<Error>) {
                parse_resilient_with(text, Options::new())
            }

            #[doc = " Like [`parse_resilient`], with another entry point or depth limit."]
            #[allow(dead_code)]
            pub fn parse_resilient_with(text: &str, options: Options) -> (Tree<'_>, runtime::alloc::vec::Vec<Error>) {
                runtime::recovery::mend::parse_resilient::<#backend>(&language::Language, text, options)
            }
        }
    });
    let comparison = (cx.backends.has_rd() && cx.backends.has_table()).then(|| {
        quote! {
            #[allow(unused_imports)]
            pub use self::runtime::parsing::compare::Mismatch;

            #[doc = " Runs both back ends, and returns the first difference between their trees or errors."]
            #[allow(dead_code)]
            pub fn compare(text: &str) -> core::result::Result<(), Mismatch> {
                compare_with(text, Options::new())
            }

            #[doc = " Like [`compare`], with another entry point or depth limit."]
            #[allow(dead_code)]
            pub fn compare_with(text: &str, options: Options) -> core::result::Result<(), Mismatch> {
                runtime::parsing::compare::compare(&rd::parse_with(text, options), &table::parse_with(text, options))
            }
        }
    });
    quote! {
        #[allow(unused_imports)]
        pub use self::{
            language::{Field, NodeKind, Start, TokenKind},
            #module::{parse, parse_with, validate, validate_with},
            runtime::parsing::driver::Options,
            runtime::errors::error::{Error, ErrorKind},
            runtime::errors::lines::LineIndex,
            runtime::trees::node::{Element, Node, Token},
            runtime::lexing::lexeme::Lexeme,
            runtime::trees::tree::Tree,
            runtime::trees::walk::Event,
        };

        #[doc = " Cuts `text` into lexemes, skipped and invalid ones included."]
        #[allow(dead_code)]
        pub fn tokenize(text: &str) -> impl Iterator<Item = Lexeme<'_>> {
            runtime::lexing::scanner::tokenize(language::Lexicon, text)
        }

        #recovery
        #comparison
    }
}

/// The functions of one back end's module.
pub fn entry_points(backend: TokenStream) -> TokenStream {
    quote! {
        use super::language::Language;
        use super::runtime::parsing::driver;
        use super::{Error, Options, Tree};

        #[doc = " Parses `text` into a tree, or gives its first error."]
        pub fn parse(text: &str) -> Result<Tree<'_>, Error> {
            parse_with(text, Options::new())
        }

        #[doc = " Like [`parse`], with another entry point or depth limit."]
        pub fn parse_with(text: &str, options: Options) -> Result<Tree<'_>, Error> {
            driver::parse::<#backend>(&Language, text, options)
        }

        #[doc = " Gives the same verdict as [`parse`], but builds no tree."]
        pub fn validate(text: &str) -> Result<(), Error> {
            validate_with(text, Options::new())
        }

        #[doc = " Like [`validate`], with another entry point or depth limit."]
        pub fn validate_with(text: &str, options: Options) -> Result<(), Error> {
            driver::validate::<#backend>(&Language, text, options)
        }
    }
}
