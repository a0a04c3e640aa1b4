//! The enums for rules and fields that can be of several kinds.

use super::Ast;
use crate::emit::print::{code, doc, number};
use crate::emit::spelling::Scope;
use crate::grammar::Rule;
use crate::grammar::shape::Kind;
use crate::support::ids::Id;
use crate::support::sorted::SortedSet;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// Choices that contain each other can make the enums grow as the square of the
/// grammar. Beyond this many variants in all, further choices stay untyped.
const MOST_VARIANTS: usize = 20_000;

impl Ast<'_> {
    /// Defines the enum for a rule that always yields one of `kinds`.
    pub(super) fn rule_choice(&mut self, rule: &Rule, kinds: &SortedSet<Kind>) {
        if kinds.len() > 1 {
            let name = self.cx.names.words(rule.plain_name()).pascal();
            let name = if self.types.is_taken(&name) { format!("Any{name}") } else { name };
            let name = self.define(&name, &format!("What the rule {} can be.", code(&rule.name)), kinds);
            self.rule_enums.extend(name);
        }
    }

    /// The enum for a child that can be of several `kinds`; that of a rule if one fits.
    pub(super) fn child_choice(&mut self, name: &str, summary: &str, kinds: &SortedSet<Kind>) -> Option<Ident> {
        match self.choices.get(kinds) {
            Some(known) if self.rule_enums.contains(known) => Some(known.clone()),
            _ => self.define(name, summary, kinds),
        }
    }

    fn define(&mut self, name: &str, summary: &str, kinds: &SortedSet<Kind>) -> Option<Ident> {
        let summary = doc(summary);
        if let Some(same) = self.choices.get(kinds) {
            let name = self.types.take(name);
            self.enums.extend(quote!(#summary pub type #name<'t> = #same<'t>;));
            return Some(name);
        }
        self.variants += kinds.len();
        if self.variants > MOST_VARIANTS {
            return None;
        }
        let name = self.types.take(name);
        let item = self.choice(&name, kinds);
        self.enums.extend([summary, item]);
        self.choices.insert(kinds.clone(), name.clone());
        Some(name)
    }

    fn choice(&self, name: &Ident, kinds: &SortedSet<Kind>) -> TokenStream {
        let (grammar, names) = (self.cx.grammar, &self.cx.names);
        let mut scope = Scope::default();
        let (mut variants, mut casts, mut unwrapped) = (Vec::new(), Vec::new(), Vec::new());
        let (mut nodes, mut tokens, mut most_kinds) = (Vec::new(), Vec::new(), 0);
        let has_nodes = kinds.iter().any(|kind| matches!(kind, Kind::Node(_)));
        let has_tokens = kinds.iter().any(|kind| matches!(kind, Kind::Token(_)));
        let wrap = (has_nodes && has_tokens).then(|| quote!(.into()));
        // The nodes come first, as `Variants` numbers them.
        for (kind, number) in kinds.iter().zip((0..).map(number)) {
            match *kind {
                Kind::Node(id) => {
                    let (kind, view, summary) =
                        (&names.nodes[id], &self.views[id], doc(&code(&grammar.nodes[id].name)));
                    let variant = scope.take(&kind.to_string());
                    variants.push(quote!(#summary #variant(#view<'t>)));
                    nodes.push(quote!(super::NodeKind::#kind));
                    most_kinds = most_kinds.max(id.index() + 1);
                    casts.push(quote!((#number, node, _) => Some(Self::#variant(#view { node })),));
                    unwrapped.push(quote!(Self::#variant(view) => view.node #wrap,));
                }
                Kind::Token(id) => {
                    let (kind, summary) = (&names.tokens[id], doc(&code(grammar.spelling(id))));
                    let mut variant = kind.to_string();
                    if scope.is_taken(&variant) {
                        variant = format!("{}Token", variant.trim_end_matches('_'));
                    }
                    let variant = scope.take(&variant);
                    variants.push(quote!(#summary #variant(super::Token<'t>)));
                    tokens.push(quote!(super::TokenKind::#kind));
                    most_kinds = most_kinds.max(id.index() + 1);
                    casts.push(quote!((#number, _, token) => Some(Self::#variant(token)),));
                    unwrapped.push(quote!(Self::#variant(token) => token #wrap,));
                }
            }
        }
        let size = number(2 * most_kinds);
        let (inner, inner_type, kind_type) = match (has_nodes, has_tokens) {
            (true, true) => (quote!(element), quote!(Element), None),
            (true, false) => (quote!(node), quote!(Node), Some(quote!(NodeKind))),
            (false, _) => (quote!(token), quote!(Token), Some(quote!(TokenKind))),
        };
        let kind = kind_type.map(|kind_type| {
            quote! {
                #[doc = " Its kind."]
                pub fn kind(self) -> super::#kind_type { self.#inner().kind() }
            }
        });
        quote! {
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            pub enum #name<'t> {
                #(#variants,)*
            }

            view::implement!(#name, #inner);

            impl<'t> #name<'t> {
                #[doc = " The view of a node or a token, if that is of one of these kinds and holds no errors."]
                #[cfg_attr(not(debug_assertions), inline(always))]
                pub fn cast(element: impl Into<super::Element<'t>>) -> Option<Self> {
                    const VARIANTS: &view::Variants<#size> = &view::Variants::of(&[#(#nodes),*], &[#(#tokens),*]);
                    match VARIANTS.find(element.into())? { #(#casts)* _ => None }
                }

                #[doc = " What it is a view of."]
                pub fn #inner(self) -> super::#inner_type<'t> {
                    match self { #(#unwrapped)* }
                }

                #kind

                #[doc = " Its bytes in the input."]
                pub fn span(self) -> core::ops::Range<usize> { self.#inner().span() }

                #[doc = " The input within its span."]
                pub fn text(self) -> &'t str { self.#inner().text() }
            }
        }
    }
}
