//! Prints code, and keeps the author's text inert inside comments.

use crate::runtime::errors::words::printable;
use crate::runtime::lexing::gap::{Contexts, Gaps};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// For each item at the top of the file. A file that is included can have no attributes of its own.
pub const ATTRIBUTES: &str = "\
#[rustfmt::skip]
#[allow(unreachable_pub, unused_qualifications, unused_results, clippy::pedantic, clippy::nursery)]
";

pub fn pretty(items: TokenStream) -> String {
    let file = syn::parse2(items).expect("the emitter builds valid Rust");
    let mut spaced = String::new();
    let mut ends_item = false;
    // The printer leaves no room between items.
    for line in prettyplease::unparse(&file).lines() {
        let code = line.trim_start();
        let is_import = code.starts_with("use ") || code.starts_with("pub use ");
        let starts_item = ["///", "#[", "fn ", "pub ", "pub(", "impl", "const ", "static ", "mod ", "enum "]
            .iter()
            .any(|start| code.starts_with(start));
        if ends_item && starts_item && (!is_import || line == code) {
            spaced.push('\n');
        }
        if ["mod ", "pub mod ", "pub use "].iter().any(|start| line.starts_with(start)) {
            spaced.push_str(ATTRIBUTES);
        }
        ends_item = !code.starts_with("//") && code.ends_with(['}', ';']);
        spaced.extend([line, "\n"]);
    }
    spaced
}

/// A line of a comment, after its slashes.
pub fn inert(line: &str) -> String {
    std::iter::once(" ".to_owned()).chain(line.chars().map(printable)).collect()
}

/// A doc comment. The author's text in it has been through [`code`].
pub fn doc(text: &str) -> TokenStream {
    let lines = text.split('\n').map(inert);
    quote!(#(#[doc = #lines])*)
}

/// A doc comment that shows rules. No line of a rule can begin with a fence.
pub fn doc_block(rules: &str) -> TokenStream {
    doc(&format!("```text\n{rules}\n```"))
}

/// `text` as a Markdown code span of one line.
pub fn code(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", text.replace('\n', "\\n"))
}

/// A number without a suffix.
pub fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// `name` with numbers for its arguments.
pub fn call(name: impl quote::ToTokens, arguments: impl IntoIterator<Item = impl TryInto<u64>>) -> TokenStream {
    let arguments = arguments.into_iter().map(number);
    quote!(#name(#(#arguments),*))
}

pub fn gaps_name(gaps: Gaps) -> &'static str {
    ["NONE", "TOUCHING", "SPACED", "NOT_NEWLINE", "NEWLINE", "NOT_SPACED", "NOT_TOUCHING", "ANY"][usize::from(gaps.0)]
}

pub fn gaps(gaps: Gaps) -> TokenStream {
    let name = super::spelling::ident(gaps_name(gaps));
    quote!(Gaps::#name)
}

pub fn contexts(contexts: Contexts) -> TokenStream {
    match contexts.only() {
        Some(only) => call(quote!(Contexts::all), [only]),
        None => call(quote!(Contexts::by_gap), Gaps::EACH.map(|gap| contexts.after(gap))),
    }
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(None), |value| quote!(Some(#value)))
}
