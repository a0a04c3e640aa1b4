//! Tells a spec, however wrong, from the other TOML files that an editor opens.
//!
//! Linters have `[rules]` too, and other programs `[tokens]`. So a heading is not enough: what stands under it counts.

use super::index::{Index, Kind, Notation, Scope, Usage};
use ll1gen::spec::keys::{GRAMMAR, SPEC};
use ll1gen::spec::{Piece, split_partly};
use ll1gen::support::suggest::nearest;
use std::collections::BTreeSet;

/// `index` is of `text` alone.
pub fn looks_like_spec(text: &str, index: &Index) -> bool {
    if text.lines().next().is_some_and(|line| line.starts_with("#:schema") && line.contains("spec.schema.json")) {
        return true;
    }
    let top: BTreeSet<&str> = index.keys.iter().map(|path| path[0].as_str()).collect();
    let own = top.iter().filter(|key| nearest(key, SPEC.keys.iter().copied()).is_some()).count();
    // A setting may lack its heading.
    let foreign = top.iter().filter(|key| !GRAMMAR.keys.contains(key)).count() - own;
    let strings = |wanted| index.strings.iter().filter(move |(notation, _)| *notation == wanted).map(|it| &it.1);
    let mut bodies = strings(Notation::Body).peekable();
    let has_bodies = bodies.peek().is_some();

    let is_known = |name| index.kind(name).is_some_and(|kind| matches!(kind, Kind::Rule | Kind::Token | Kind::Literal));
    let mut uses = index.mentions.iter().filter(|it| it.usage == Usage::Use && it.name.scope != Scope::Modes);
    if own > foreign && uses.any(|mention| is_known(&mention.name)) {
        return true;
    }
    let has_sequence = bodies.any(|body| matches!(split_partly(body), (pieces, None) if is_sequence(&pieces)));
    let has_regex = strings(Notation::Regex).any(|regex| regex.value.contains(['[', '\\']));
    let has_settings = index.keys.iter().any(|path| {
        matches!(&path[..], [table, key] if table == "grammar" && key != "name" && GRAMMAR.keys.contains(&key.as_str()))
    });
    let has_tokens = top.contains("tokens") && (has_regex || has_bodies);
    foreign == 0 && (has_sequence || has_tokens || has_settings || top.contains("grammar") && top.contains("rules"))
}

/// Whether it is meant to be used alone, and not only through the specs that include it.
pub fn stands_alone(index: &Index) -> bool {
    index.keys.iter().any(|path| *path == ["examples"] || *path == ["grammar", "start"] || *path == ["grammar", "name"])
}

fn is_sequence<T>(pieces: &[(Piece, T)]) -> bool {
    pieces.iter().filter(|(piece, _)| !matches!(piece, Piece::End | Piece::Comment)).count() > 1
}
