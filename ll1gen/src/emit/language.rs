//! The `language` module, through which the runtime reads the grammar.

use super::print::{call, number, option};
use super::{Context, ast, kinds, lexer};
use crate::grammar::TokenId;
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::interface::Parsing;
use crate::spec::ModeChange;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

pub fn module(cx: &Context) -> TokenStream {
    let (grammar, names, tables) = (cx.grammar, &cx.names, &cx.compiled.tables);
    let (enums, vocabulary, scan) = (kinds::enums(cx), vocabulary(cx), lexer::dispatch(cx));
    let letters = names.twins.unmistakable_letters();
    let skipped: Vec<TokenId> =
        grammar.tokens.ids().filter(|&id| id == TokenId::WHITESPACE || grammar.tokens[id].skip).collect();
    let skipped = names.token_pattern(&skipped);
    let mode_change = lookup(cx, quote!(mode_change), quote!(ModeChange), |token| {
        Some(match grammar.tokens[token].mode_change? {
            ModeChange::Push(mode) => {
                let mode = number(mode.0);
                quote!(ModeChange::Push(#mode))
            }
            ModeChange::Switch(mode) => {
                let mode = number(mode.0);
                quote!(ModeChange::Switch(#mode))
            }
            ModeChange::Pop => quote!(ModeChange::Pop),
        })
    });
    let softened =
        lookup(cx, quote!(softened), quote!(TokenKind), |token| Some(names.token(grammar.tokens[token].softens_to?)));
    let indentation = tables.lexicon().indentation().map(|rules| {
        let [newline, indent, dedent] = [rules.newline, rules.indent, rules.dedent].map(|kind| names.token(kind));
        let (openers, closers) = (names.token_list(&rules.openers), names.token_list(&rules.closers));
        let tab_width = number(rules.tab_width);
        let rules = quote!(Indentation { newline: #newline, indent: #indent, dedent: #dedent, openers: #openers, closers: #closers, tab_width: #tab_width });
        constant(quote!(indentation), quote!(Option<&Indentation>), quote!(Some(&#rules)))
    });
    let lexing = [
        flag(quote!(is_inlined), cx.inlining.lexer),
        (grammar.start_mode.0 > 0).then(|| constant(quote!(start_mode), quote!(Mode), number(grammar.start_mode.0))),
    ];
    let layout = indentation.as_ref().map(|_| {
        quote!(
            use super::runtime::lexing::layout::Indentation;
        )
    });
    let wide: Vec<TokenStream> = ast::wide_nodes(grammar).into_iter().map(|node| names.node(node)).collect();
    let parsing = [
        Some(constant(quote!(default_depth), quote!(usize), number(tables.default_depth()))),
        (tables.lookahead() > 1).then(|| constant(quote!(lookahead), quote!(usize), number(tables.lookahead()))),
        (!wide.is_empty()).then(|| quote!(#[inline] fn needs_index(&self, kind: NodeKind) -> bool { match kind { #(#wide)|* => true, _ => false } })),
    ];
    quote! {
        #[doc = " The symbols of the grammar, and all else that the runtime needs to know of it."]
        #[allow(dead_code, unused_imports, clippy::enum_variant_names, clippy::upper_case_acronyms, clippy::match_single_binding)]
        #[allow(unused_variables, clippy::match_like_matches_macro, clippy::manual_range_patterns)]
        mod language {
            use self::TokenKind as T;
            use super::runtime::errors::vocabulary::{Construct, Label, Pairing, Role, TokenInfo, Vocabulary};
            use super::runtime::interface::{Lexing, Parsing};
            #layout
            use super::runtime::lexing::lexeme::Raw;
            use super::runtime::lexing::meter::Meter;
            use super::runtime::lexing::scanner::{Among, ModeChange};
            use super::runtime::lexing::input::Mode;

            #enums
            #letters

            pub type Text = &'static str;
            pub type List<Item> = &'static [Item];

            #[derive(Clone)]
            pub struct Lexicon;

            impl Lexing for Lexicon {
                #scan
                #[inline]
                fn is_skipped(&self, kind: TokenKind) -> bool { matches!(kind, #skipped) }
                #mode_change
                #softened
                #indentation
                #(#lexing)*
            }

            #[derive(Clone)]
            pub struct Language;

            impl Parsing for Language {
                #[inline]
                fn lexicon(&self) -> &Lexicon { &Lexicon }
                #[inline]
                fn vocabulary(&self) -> &Vocabulary { &VOCABULARY }
                #(#parsing)*
            }

            #vocabulary
        }
    }
}

/// A method that always gives `value`.
fn constant(name: TokenStream, value_type: TokenStream, value: impl ToTokens) -> TokenStream {
    quote!(#[inline] fn #name(&self) -> #value_type { #value })
}

/// A method whose default is `false`.
fn flag(name: TokenStream, is_set: bool) -> Option<TokenStream> {
    is_set.then(|| constant(name, quote!(bool), true))
}

/// A method that maps some tokens to a value.
fn lookup(
    cx: &Context,
    name: TokenStream,
    value_type: TokenStream,
    value: impl Fn(TokenId) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let arms = cx.grammar.tokens.ids().filter_map(|id| {
        let (token, value) = (cx.names.token(id), value(id)?);
        Some(quote!(#token => Some(#value),))
    });
    let arms: TokenStream = arms.collect();
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn #name(&self, kind: TokenKind) -> Option<#value_type> { match kind { #arms _ => None } }
        }
    })
}

fn vocabulary(cx: &Context) -> TokenStream {
    let (names, vocabulary) = (&cx.names, cx.compiled.tables.vocabulary());
    let tokens = vocabulary.tokens.iter().map(|info| {
        let (name, shown, text) = (&info.name, &info.shown, &info.text);
        let role = match info.role {
            Role::Class => quote!(Class),
            Role::Quoted(quote, escape) => {
                let escape = option(escape);
                quote!(Quoted(#quote, #escape))
            }
            Role::Quote => quote!(Quote),
            Role::Literal => quote!(Literal),
            Role::Invalid => quote!(Invalid),
            Role::Reserved(name) => {
                let name = names.token(name);
                quote!(Reserved(#name))
            }
        };
        let pairing = match info.pairing {
            Pairing::None => quote!(None),
            Pairing::Opens(pair) => call(quote!(Opens), [pair]),
            Pairing::Closes(pair) => call(quote!(Closes), [pair]),
        };
        let uses = proc_macro2::Literal::u8_unsuffixed(info.uses);
        quote!(TokenInfo::new(#name, #shown, Role::#role, Pairing::#pairing, #text, #uses))
    });
    let constructs = vocabulary.constructs.iter().map(|it| {
        let (keyword, awaits, after) = (names.token(it.keyword), names.token(it.awaits), names.token_list(&it.after));
        let then = it.then.map(|kind| names.token(kind)).map_or(quote!(None), |kind| quote!(Some(#kind)));
        quote!(Construct { keyword: #keyword, awaits: #awaits, then: #then, after: #after })
    });
    let labels = vocabulary.labels.iter().map(|label| {
        let (text, first, after) = (&label.text, names.token_list(&label.first), names.token_list(&label.after));
        quote!(Label { text: #text, first: #first, after: #after })
    });
    let (nodes, fields) = (&vocabulary.nodes, &vocabulary.fields);
    quote! {
        static VOCABULARY: Vocabulary = Vocabulary {
            tokens: &[#(#tokens),*],
            nodes: &[#(#nodes),*],
            fields: &[#(#fields),*],
            labels: &[#(#labels),*],
            constructs: &[#(#constructs),*],
        };
    }
}
