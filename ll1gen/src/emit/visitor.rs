//! The `Visitor` trait: a method to enter and one to leave each kind of node.

use super::print::{code, doc};
use super::spelling::Scope;
use super::{Context, ast};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn items(cx: &Context) -> TokenStream {
    let (mut methods, mut enters, mut leaves) = (Vec::new(), Vec::new(), Vec::new());
    let mut stems = Scope::default();
    for (id, view) in ast::view_names(cx).0.entries().filter_map(|(id, view)| Some((id, view.as_ref()?))) {
        let (name, kind) = (&cx.grammar.nodes[id].name, &cx.names.nodes[id]);
        let enter = stems.take(&format!("enter_{}", cx.names.words(name).snake()));
        let leave = format_ident!("{}", enter.to_string().replacen("enter", "leave", 1));
        let [before, after] = ["Before", "After"].map(|when| doc(&format!("{when} the children of a {}.", code(name))));
        methods.push(quote! {
            #before
            fn #enter(&mut self, view: ast::#view<'t>) -> Flow { Flow::Continue }
            #after
            fn #leave(&mut self, view: ast::#view<'t>) -> Flow { Flow::Continue }
        });
        enters.push(quote!(NodeKind::#kind => visitor.#enter(ast::#view { node }),));
        leaves.push(quote!(NodeKind::#kind => visitor.#leave(ast::#view { node }),));
    }
    quote! {
        #[doc = " What [`Node::visit`] calls, in the order of the source."]
        pub trait Visitor<'t> {
            #[doc = " At each token."]
            fn token(&mut self, token: Token<'t>) -> Flow { Flow::Continue }

            #[doc = " In the place of entering a node that has errors, and so no view. It is not left, but its children are visited."]
            fn broken(&mut self, node: Node<'t>) -> Flow { Flow::Continue }

            #(#methods)*
        }

        impl<'t> Node<'t> {
            #[doc = " Takes `visitor` through this node and all below it, without recursion. It gives `Flow::Stop` if that did."]
            pub fn visit(self, visitor: &mut (impl Visitor<'t> + ?Sized)) -> Flow {
                super::runtime::trees::walk::visit(self, |event| match event {
                    Event::Token(token) => visitor.token(token),
                    Event::Enter(node) if node.has_errors() => visitor.broken(node),
                    Event::Leave(node) if node.has_errors() => Flow::Continue,
                    Event::Enter(node) => match node.kind() { #(#enters)* _ => Flow::Continue },
                    Event::Leave(node) => match node.kind() { #(#leaves)* _ => Flow::Continue },
                })
            }
        }
    }
}
