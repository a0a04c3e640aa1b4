//! Splits a rule's body into pieces, and explains notation from elsewhere.

use super::Text;
use crate::diagnostic::{Diagnostic, Span, list};
use crate::support::suggest::nearest;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Name(String),
    Literal(String),
    Empty,
    Arrow,
    Newline,
    Touching,
    Try,
    /// One of `( ) | ? * + : $ & !`, or of `< , > [ - ]` after a name.
    Mark(char),
    /// Only [`split_partly`] gives these two.
    Comment,
    Faulty,
    End,
}

pub const AT_WORDS: [(&str, Piece); 3] =
    [("@newline", Piece::Newline), ("@touching", Piece::Touching), ("@try", Piece::Try)];

fn starts_name(c: char) -> bool {
    c == '_' || c.is_alphabetic()
}

fn word_length(text: &str) -> usize {
    text.len() - text.trim_start_matches(|c: char| c.is_alphanumeric() || unicode_ident::is_xid_continue(c)).len()
}

/// The length of the name at the start of `text`, primes included.
fn name_length(text: &str) -> usize {
    text.len() - text[word_length(text)..].trim_start_matches('\'').len()
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && name_length(text) == text.len() && !matches!(text, "_" | "ε" | "ϵ")
}

/// The pieces of `text`, the last of them [`Piece::End`].
pub fn split(text: &Text) -> Result<Vec<(Piece, Span)>, Box<Diagnostic>> {
    let (mut pieces, first_fault) = split_partly(text);
    pieces.retain(|(piece, _)| *piece != Piece::Comment);
    first_fault.map_or(Ok(pieces), Err)
}

/// Like `split`, with the comments, and going on after a fault. Gives the first fault too.
pub fn split_partly(text: &Text) -> (Vec<(Piece, Span)>, Option<Box<Diagnostic>>) {
    let (mut pieces, mut first_fault) = (Vec::new(), None);
    let mut faulty = |fault| {
        first_fault.get_or_insert(fault);
        Piece::Faulty
    };
    // The `<` and `[` that are open. Anywhere else these marks are another notation's.
    let mut open: Vec<char> = Vec::new();
    let mut at = 0;
    while let Some(c) = text.value[at..].chars().next() {
        let rest = &text.value[at..];
        let previous = || pieces.iter().rfind(|(piece, _)| *piece != Piece::Comment);
        let is_after_name = || matches!(previous(), Some((Piece::Name(_) | Piece::Mark('>'), _)));
        let is_list_mark = match c {
            '<' => is_after_name() && !text.value[..at].ends_with(char::is_whitespace),
            '[' => is_after_name() && rest[1..].trim_start().starts_with('-'),
            '>' => open.pop_if(|mark| *mark == '<').is_some(),
            ']' => open.pop_if(|mark| *mark == '[').is_some(),
            '-' => open.last() == Some(&'['),
            ',' => !open.is_empty(),
            _ => false,
        };
        let (piece, length) = match c {
            _ if is_list_mark => {
                open.extend(matches!(c, '<' | '[').then_some(c));
                (Some(Piece::Mark(c)), 1)
            }
            '#' => (Some(Piece::Comment), rest.find('\n').unwrap_or(rest.len())),
            _ if c.is_whitespace() => (None, c.len_utf8()),
            '\'' | '"' => match literal(text, at, c) {
                Ok((literal, length)) if literal.is_empty() => (Some(Piece::Empty), length),
                Ok((literal, length)) => (Some(Piece::Literal(literal)), length),
                Err(fault) => (Some(faulty(fault)), rest.find(char::is_whitespace).unwrap_or(rest.len())),
            },
            _ if starts_name(c) => match &rest[..name_length(rest)] {
                name @ ("ε" | "ϵ") => (Some(Piece::Empty), name.len()),
                name => (Some(Piece::Name(name.to_owned())), name.len()),
            },
            '@' if rest[1..].starts_with(starts_name) => {
                let length = 1 + word_length(&rest[1..]);
                (Some(at_word(&rest[..length], text.span_of(at..at + length)).unwrap_or_else(&mut faulty)), length)
            }
            '-' if rest.starts_with("->") => (Some(Piece::Arrow), 2),
            '(' | ')' | '|' | '?' | '*' | '+' | ':' | '$' | '&' | '!'
                if !rest.starts_with("::=") && !rest.starts_with(":=") =>
            {
                (Some(Piece::Mark(c)), 1)
            }
            _ => (Some(faulty(Box::new(foreign_notation(text, at, c)))), c.len_utf8()),
        };
        pieces.extend(piece.map(|piece| (piece, text.span_of(at..at + length))));
        at += length;
    }
    pieces.push((Piece::End, text.span_of(at..at)));
    (pieces, first_fault)
}

fn at_word(word: &str, span: Span) -> Result<Piece, Box<Diagnostic>> {
    if let Some((_, piece)) = AT_WORDS.into_iter().find(|(known, _)| *known == word) {
        return Ok(piece);
    }
    let known = AT_WORDS.map(|(known, _)| known);
    let unknown = Diagnostic::error(span, format!("there is no `{word}`"));
    Err(Box::new(match nearest(word, known) {
        None => unknown.help(format!("a rule may use {}; to match this text, quote it: '{word}'", list(known))),
        candidate => unknown.suggest(candidate),
    }))
}

/// The value and the written length of the literal that opens at `start`.
fn literal(text: &Text, start: usize, quote: char) -> Result<(String, usize), Box<Diagnostic>> {
    let mut value = String::new();
    let mut chars = text.value[start..].char_indices().skip(1);
    while let Some((offset, c)) = chars.next() {
        match c {
            _ if c == quote => return Ok((value, offset + 1)),
            '\\' => value.push(match chars.next() {
                Some((_, 'n')) => '\n',
                Some((_, 'r')) => '\r',
                Some((_, 't')) => '\t',
                Some((_, escaped @ ('\\' | '\'' | '"'))) => escaped,
                Some((at, other)) => {
                    let span = text.span_of(start + offset..start + at + other.len_utf8());
                    let unknown = Diagnostic::error(span, format!("unknown escape `\\{other}`"));
                    return Err(Box::new(unknown.help(r#"the escapes are \n \r \t \\ \' and \""#)));
                }
                None => break,
            }),
            _ => value.push(c),
        }
    }
    let unclosed = Diagnostic::error(text.span_of(start..start + 1), "this literal is never closed");
    Err(Box::new(match value {
        _ if value.contains(['’', '”']) => unclosed.help("it seems to end in a curly quote: write a straight one"),
        _ => unclosed.help(format!("end it with {quote}")),
    }))
}

pub const NO_ARROW_NEEDED: &str =
    "the key is the rule's name and the string only its right side, as in: sum = \"term '+' term\"";

fn foreign_notation(text: &Text, at: usize, c: char) -> Diagnostic {
    let rest = &text.value[at..];
    let found = ["::=", ":="].into_iter().find(|arrow| rest.starts_with(arrow)).unwrap_or(&rest[..c.len_utf8()]);
    let quote_it = format!("to match `{found}` itself, quote it: '{found}'");
    let error = Diagnostic::error(text.span_of(at..at + found.len()), format!("unexpected `{found}` in a rule"));
    match c {
        '‘' | '’' | '“' | '”' | '„' | '`' | '´' => {
            error.help("write a literal in straight quotes, not curly ones: 'x'")
        }
        '′' => error.help("write a prime as a straight quote: E'"),
        '[' | ']' => error.help("write an optional part as `x?` or `(x y)?`").help(quote_it),
        '{' | '}' => error.help("write a repetition as `x*` or `(x y)*`").help(quote_it),
        '<' | '>' => {
            error.help("write a name without angle brackets; a template's touch its name: _list<x>").help(quote_it)
        }
        ':' | '→' => error.help(NO_ARROW_NEEDED),
        '=' if text.value[..at].trim().is_empty() => error.help(NO_ARROW_NEEDED),
        '/' => error.help("write a choice as `a | b`").help(quote_it),
        _ => error.help(quote_it),
    }
}
