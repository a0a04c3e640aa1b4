//! The `language` module, through which the runtime reads the grammar.

use super::print::{number, option};
use super::{Context, kinds, lexer};
use crate::grammar::TokenId;
use crate::runtime::program::Step;
use crate::runtime::vocabulary::Role;
use crate::spec::ModeChange;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn module(cx: &Context) -> TokenStream {
    let (grammar, names, tables) = (cx.grammar, &cx.names, &cx.compiled.tables);
    let (enums, vocabulary, scan) = (kinds::enums(cx), vocabulary(cx), lexer::dispatch(cx));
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
    let indentation = option(tables.indentation.as_ref().map(|rules| {
        let [newline, indent, dedent] = [rules.newline, rules.indent, rules.dedent].map(|kind| names.token(kind));
        let (openers, closers) = (names.token_list(&rules.openers), names.token_list(&rules.closers));
        let tab_width = number(rules.tab_width);
        quote!(&Indentation { newline: #newline, indent: #indent, dedent: #dedent, openers: #openers, closers: #closers, tab_width: #tab_width })
    }));
    let (lookahead, default_depth, inlines) =
        (number(tables.lookahead), number(tables.default_depth), cx.inlining.lexer);
    let has_holes = tables.program.table.steps.contains(&Step::Hole);
    let has_modes = grammar.modes.len() > 1;
    quote! {
        #[doc = " The symbols of the grammar, and all else that the runtime needs to know of it."]
        #[allow(dead_code, unused_imports, clippy::enum_variant_names, clippy::upper_case_acronyms, clippy::match_single_binding)]
        mod language {
            use self::TokenKind as T;
            use super::runtime::layout::Indentation;
            use super::runtime::scanner::{Mode, ModeChange, Raw};
            use super::runtime::vocabulary::{Bracket, Label, Role, TokenInfo, Vocabulary};

            #enums

            pub type Text = &'static str;
            pub type List<Item> = &'static [Item];

            #[derive(Clone)]
            pub struct Language;

            impl Language {
                #[inline]
                pub fn vocabulary(&self) -> &Vocabulary { &VOCABULARY }
                #scan
                #[inline]
                pub fn is_skipped(&self, kind: TokenKind) -> bool { matches!(kind, #skipped) }
                #mode_change
                #softened
                #[inline]
                pub fn indentation(&self) -> Option<&Indentation> { #indentation }
                #[inline]
                pub fn has_modes(&self) -> bool { #has_modes }
                #[inline]
                pub fn has_holes(&self) -> bool { #has_holes }
                #[inline]
                pub fn lookahead(&self) -> usize { #lookahead }
                #[inline]
                pub fn default_depth(&self) -> usize { #default_depth }
                #[inline]
                pub fn inlines_lexer(&self) -> bool { #inlines }
            }

            #vocabulary
        }
    }
}

/// A method that maps some tokens to a value.
fn lookup(
    cx: &Context,
    name: TokenStream,
    value_type: TokenStream,
    value: impl Fn(TokenId) -> Option<TokenStream>,
) -> TokenStream {
    let arms = cx.grammar.tokens.ids().filter_map(|id| {
        let (token, value) = (cx.names.token(id), value(id)?);
        Some(quote!(#token => Some(#value),))
    });
    let arms: TokenStream = arms.collect();
    let (kind, body) = if arms.is_empty() {
        (quote!(_), quote!(None))
    } else {
        (quote!(kind), quote!(match kind { #arms _ => None }))
    };
    quote! {
        #[inline]
        pub fn #name(&self, #kind: TokenKind) -> Option<#value_type> { #body }
    }
}

fn vocabulary(cx: &Context) -> TokenStream {
    let (names, vocabulary) = (&cx.names, &cx.compiled.tables.vocabulary);
    let tokens = vocabulary.tokens.iter().map(|info| {
        let (name, shown) = (&info.name, &info.shown);
        let bracket = |bracket| format_ident!("{}", format!("{bracket:?}"));
        let role = match info.role {
            Role::Class => quote!(Class),
            Role::Literal => quote!(Literal),
            Role::Invalid => quote!(Invalid),
            Role::Reserved(name) => {
                let name = names.token(name);
                quote!(Reserved(#name))
            }
            Role::Opens(kind) => {
                let kind = bracket(kind);
                quote!(Opens(Bracket::#kind))
            }
            Role::Closes(kind) => {
                let kind = bracket(kind);
                quote!(Closes(Bracket::#kind))
            }
        };
        quote!(TokenInfo::new(#name, #shown, Role::#role))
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
        };
    }
}
