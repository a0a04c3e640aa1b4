//! Renames a name wherever it stands, or says why that would break the spec.

use super::index::{Index, Kind, Mention, Name, Quotes, Scope, Usage};
use ll1gen::diagnostic::Span;
use ll1gen::spec::is_name;

pub fn check_renamable(index: &Index, name: &Name) -> Result<(), String> {
    let is_written = index.mentions_of(name).any(|mention| mention.usage == Usage::Definition);
    match index.kind(name) {
        Some(Kind::Literal) => Err("a literal is text of the language, and has no name to change".to_owned()),
        Some(Kind::Mode) if name.text == "main" => Err("the mode `main` is built in".to_owned()),
        Some(Kind::Token) if !is_written => {
            Err(format!("`{}` is a default of `[indentation]`: write it there, and then rename it", name.text))
        }
        _ => Ok(()),
    }
}

/// The text to put at each mention of `name`.
pub fn edits(index: &Index, name: &Name, new: &str) -> Result<Vec<(Span, String)>, String> {
    check_renamable(index, name)?;
    if !is_name(new) {
        return Err(format!("`{new}` cannot be a name: use letters, digits and `_`, and do not start with a digit"));
    }
    if let Some(kind) = namesake(index, name, new).filter(|_| new != name.text) {
        return Err(format!("there is a {} `{new}` already", kind.noun()));
    }
    // A hidden name makes no node, so the trees have to be written anew in any case.
    let is_hidden = new.starts_with('_') && index.kind(name) != Some(Kind::Token);
    let mentions = index.mentions_of(name).filter(|mention| !(is_hidden && mention.usage == Usage::InTree));
    mentions.map(|mention| Ok((mention.span, spelling(mention, new)?))).collect()
}

/// What `name` would be taken for, or would take the place of, if it were called `new`.
fn namesake(index: &Index, name: &Name, new: &str) -> Option<Kind> {
    let in_scope = |scope| {
        let other = Name::new(scope, new);
        index.definition(&other).and(index.kind(&other))
    };
    let rival_in = |extent: Span| {
        let is_rival = |other: &&Mention| {
            let scopes = (name.scope, other.name.scope);
            other.name.text == new
                && matches!(scopes, (Scope::Symbols, Scope::Parameters(_)) | (Scope::Parameters(_), Scope::Symbols))
        };
        index.mentions_in(extent).iter().find(is_rival).and_then(|other| index.kind(&other.name))
    };
    let templates = index.mentions_of(name).filter_map(|mention| index.entry_around(mention.span));
    let shadowed = templates.filter(|entry| entry.kind == Kind::Template).find_map(|entry| rival_in(entry.extent));
    in_scope(name.scope).or(shadowed).or_else(|| match name.scope {
        Scope::Symbols => in_scope(Scope::Nodes),
        Scope::Nodes => in_scope(Scope::Symbols),
        Scope::Modes => (new == "main").then_some(Kind::Mode),
        _ => None,
    })
}

fn spelling(mention: &Mention, new: &str) -> Result<String, String> {
    let is_bare = new.chars().all(|c| c == '_' || c.is_ascii_alphanumeric());
    match mention.quotes {
        Quotes::None if !is_bare => Ok(format!("\"{new}\"")),
        Quotes::Single if new.contains('\'') => Err(format!(
            "`{}` stands in a string in single quotes, which cannot hold a prime: change those to ''' first",
            mention.name.text
        )),
        _ => Ok(new.to_owned()),
    }
}
