//! Writes a visit that calls every accessor of a generated parser's typed views.

use anyhow::{Context, Result};
use syn::{ImplItem, Item, ItemEnum, ItemImpl, ReturnType, Type, Variant};

/// The methods of a view that give no child.
const BUILT_IN: [&str; 4] = ["cast", "node", "span", "text"];

/// An implementation of `Visit` for each view and each enum in `parser`.
pub fn implementations(parser: &str) -> Result<String> {
    let start = parser.find("\npub mod ast {").context("there is no `ast` module")?;
    let length = parser[start..].find("\n}\n").context("the `ast` module has no end")?;
    let module: syn::ItemMod = syn::parse_str(&parser[start..start + length + 2])?;
    let items = module.content.context("the `ast` module is empty")?.1;
    let is_view = |name: &str| items.iter().any(|item| matches!(item, Item::Struct(view) if view.ident == name));
    let bodies = items.iter().filter_map(|item| match item {
        Item::Enum(choice) => Some((choice.ident.to_string(), each_variant(choice))),
        Item::Impl(methods) if methods.trait_.is_none() => {
            Some((last_name(&methods.self_ty).filter(|name| is_view(name))?, each_accessor(methods)))
        }
        _ => None,
    });
    Ok(bodies
        .map(|(name, body)| {
            format!("impl Visit for ast::{name}<'_> {{ fn count_nodes(self) -> usize {{ {body} }} }}\n")
        })
        .collect())
}

fn each_variant(choice: &ItemEnum) -> String {
    let (tokens, nodes): (Vec<_>, Vec<_>) = choice.variants.iter().partition(|variant| {
        variant.fields.iter().all(|field| last_name(&field.ty).is_some_and(|name| name == "Token"))
    });
    let pattern = |variant: &Variant| format!("Self::{}(child)", variant.ident);
    let any_token = Some(tokens.into_iter().map(pattern).collect::<Vec<_>>().join(" | ")).filter(|it| !it.is_empty());
    let arms = nodes.into_iter().map(pattern).chain(any_token).map(|pattern| pattern + " => child.count_nodes(),");
    format!("match self {{ {} }}", arms.collect::<String>())
}

fn each_accessor(methods: &ItemImpl) -> String {
    let calls = methods.items.iter().filter_map(|item| {
        let ImplItem::Fn(method) = item else { return None };
        let ReturnType::Type(_, result) = &method.sig.output else { return None };
        let count = match last_name(result).as_deref() {
            Some("Option") => "map_or(0, Visit::count_nodes)",
            Some(_) => "count_nodes()",
            None => "map(Visit::count_nodes).sum::<usize>()",
        };
        let name = method.sig.ident.to_string();
        (!BUILT_IN.contains(&name.as_str())).then(|| format!(" + self.{name}().{count}"))
    });
    format!("1{}", calls.collect::<String>())
}

fn last_name(named: &Type) -> Option<String> {
    let Type::Path(named) = named else { return None };
    Some(named.path.segments.last()?.ident.to_string())
}
