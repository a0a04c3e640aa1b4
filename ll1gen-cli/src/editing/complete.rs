//! The names that can be written at a place in a spec.

use super::index::{Index, Kind, Name, Notation, Scope, Usage};
use super::word_start;
use ll1gen::diagnostic::Span;
use ll1gen::sources::Sources;
use ll1gen::spec::{AT_WORDS, Piece, Text, spell_literal, split_partly};
use std::collections::BTreeMap;

pub struct Completions {
    /// What has been typed of it.
    pub span: Span,
    /// Each text, with what it names. A word of the notation names nothing.
    pub items: BTreeMap<String, Option<Kind>>,
}

pub fn at(sources: &Sources, index: &Index, offset: usize) -> Option<Completions> {
    let point = Span { start: offset, end: offset };
    let content = |text: &Text| text.span_of(0..text.value.len());
    let (notation, text) = index.strings.iter().find(|(_, text)| content(text).contains(point))?;
    let before = sources.text(Span { start: content(text).start, end: offset });
    let stem = &before[..word_start(before)];
    let mut span = Span { start: offset - (before.len() - stem.len()), end: offset };
    let kinds: &[Kind] = match notation {
        Notation::Regex if stem.ends_with("(?&") => &[Kind::Pattern],
        Notation::Regex | Notation::Include => return None,
        Notation::Start => &[Kind::Rule],
        Notation::Mode => &[Kind::Mode],
        Notation::Token | Notation::Body => {
            let pieces = split_partly(text).0;
            let mut earlier = pieces.iter().rev().skip_while(|(_, it)| it.start >= offset).peekable();
            let current = earlier.next_if(|(piece, it)| offset < it.end || offset == it.end && is_open_ended(piece));
            span = current.map_or(span, |(_, it)| Span { start: it.start, end: offset });
            let is_quoted = sources.text(span).starts_with('\'');
            match (current.map(|it| &it.0), earlier.next().map(|it| &it.0)) {
                (Some(Piece::Comment), _) => return None,
                (Some(Piece::Literal(_) | Piece::Empty), _) if is_quoted => {
                    span.end = current?.1.end;
                    &[Kind::Literal]
                }
                (Some(Piece::Literal(_)), _) => return None,
                _ if is_quoted => &[Kind::Literal],
                _ if *notation == Notation::Token => &[Kind::Token, Kind::Literal],
                (_, Some(Piece::Arrow)) => &[Kind::Node],
                (_, Some(Piece::Mark('-'))) => &[Kind::Node, Kind::Token, Kind::Literal],
                (_, Some(Piece::Mark('&' | '!'))) => &[Kind::Token, Kind::Literal, Kind::Parameter],
                _ => &[Kind::Rule, Kind::Template, Kind::Token, Kind::Parameter, Kind::Field],
            }
        }
    };
    let mut items = candidates(index, kinds, point);
    if kinds.contains(&Kind::Parameter) {
        items.extend(AT_WORDS.map(|(word, _)| (word.to_owned(), None)));
    }
    Some(Completions { span, items: items.into_iter().filter_map(|it| written_in(sources, text, it)).collect() })
}

/// Whether more typing would add to the piece.
fn is_open_ended(piece: &Piece) -> bool {
    matches!(piece, Piece::Name(_) | Piece::Comment | Piece::Faulty | Piece::Newline | Piece::Touching | Piece::Try)
}

fn candidates(index: &Index, kinds: &[Kind], point: Span) -> Vec<(String, Option<Kind>)> {
    let mut found = Vec::new();
    for entry in index.in_force() {
        found.push((entry.name.text.clone(), entry.kind));
        found.extend(entry.literal.as_deref().map(|literal| (spell_literal(literal), Kind::Literal)));
        if entry.kind == Kind::Rule && !entry.name.text.starts_with('_') {
            found.push((entry.name.text.clone(), Kind::Node));
        }
        if entry.extent.contains(point) {
            found.extend(entry.parameters.iter().map(|parameter| (parameter.value.clone(), Kind::Parameter)));
        }
    }
    for mention in index.mentions.iter().filter(|mention| !mention.span.contains(point)) {
        let Name { scope, text } = &mention.name;
        match (scope, mention.usage) {
            (Scope::Fields, _) => found.push((format!("{text}:"), Kind::Field)),
            (Scope::Nodes, Usage::Label) => found.push((text.clone(), Kind::Node)),
            (Scope::Modes, Usage::Label) => found.push((text.clone(), Kind::Mode)),
            (Scope::Literals, _) => found.push((spell_literal(text), Kind::Literal)),
            _ => {}
        }
    }
    found.push(("main".to_owned(), Kind::Mode));
    found.into_iter().filter(|(_, kind)| kinds.contains(kind)).map(|(text, kind)| (text, Some(kind))).collect()
}

/// The item as the TOML string `within` has to spell it, if it can.
fn written_in<T>(sources: &Sources, within: &Text, (text, kind): (String, T)) -> Option<(String, T)> {
    match sources.text(within.span).as_bytes() {
        [b'"', ..] => Some((text.replace('\\', "\\\\").replace('"', "\\\""), kind)),
        [b'\'', b'\'', b'\'', ..] => Some((text, kind)),
        _ => (!text.contains('\'')).then_some((text, kind)),
    }
}
