//! The enums `TokenKind`, `NodeKind`, `Field` and `Start`.

use super::Context;
use super::print::{code, doc, number};
use crate::grammar::TokenId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub fn enums(cx: &Context) -> TokenStream {
    let (grammar, names) = (cx.grammar, &cx.names);
    let token_docs = grammar.tokens.entries().map(|(id, token)| match (id, &token.label) {
        (TokenId::END, _) => "The end of input.".to_owned(),
        (TokenId::INVALID, _) => "Text that is no token.".to_owned(),
        (TokenId::WHITESPACE, _) => "Blanks that are skipped.".to_owned(),
        _ => code(&token.spelling),
    });
    let node_docs = grammar.nodes.iter().enumerate().map(|(index, node)| match index {
        0 => "Tokens that recovery skipped.".to_owned(),
        1 => "A token that recovery found absent.".to_owned(),
        _ => code(&node.name),
    });
    let start_names: Vec<&str> = grammar.starts.iter().map(|&start| grammar.rules[start].name.as_str()).collect();
    [
        Kind { name: quote!(TokenKind), summary: "The kinds of token.", spelling: quote!(VOCABULARY.token(self).name) }
            .define(&names.tokens, token_docs),
        Kind {
            name: quote!(NodeKind),
            summary: "The kinds of node.",
            spelling: quote!(VOCABULARY.nodes[self.index()]),
        }
        .define(&names.nodes, node_docs),
        Kind {
            name: quote!(Field),
            summary: "The names of children.",
            spelling: quote!(VOCABULARY.fields[self.index()]),
        }
        .define(&names.fields, grammar.fields.iter().map(|field| code(&field.name))),
        Kind {
            name: quote!(Start),
            summary: "The entry points. The first is the default.",
            spelling: quote!([#(#start_names),*][self.index()]),
        }
        .define(&names.starts, start_names.iter().map(|name| code(name))),
    ]
    .into_iter()
    .collect()
}

struct Kind {
    name: TokenStream,
    summary: &'static str,
    spelling: TokenStream,
}

impl Kind {
    fn define(self, variants: &[Ident], docs: impl Iterator<Item = String>) -> TokenStream {
        let Kind { name, summary, spelling } = self;
        let (summary, docs, indices) = (doc(summary), docs.map(|text| doc(&text)), (0..variants.len()).map(number));
        // No index is out of range. A panic for one would cost each walk of a tree a check.
        let beyond = variants.last().map_or_else(|| quote!(unreachable!()), |last| quote!(Self::#last));
        quote! {
            #summary
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub enum #name {
                #(#docs #variants,)*
            }

            impl #name {
                #[doc = " How the spec and data spell it."]
                pub fn name(self) -> &'static str {
                    #spelling
                }

                #[inline]
                pub(super) const fn index(self) -> usize {
                    self as usize
                }

                #[inline]
                pub(super) fn from_index(index: usize) -> Self {
                    match index {
                        #(#indices => Self::#variants,)*
                        _ => #beyond,
                    }
                }
            }
        }
    }
}
