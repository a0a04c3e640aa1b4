//! Guesses a colour for each token, from how the spec declares it and from what it looks like.

use crate::editing::{Colour, is_word_character};
use ll1gen::grammar::{ModeId, Token, TokenId};
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Tree;
use ll1gen::runtime::errors::vocabulary::Role;
use std::ops::Range;

const QUOTES: [char; 3] = ['"', '\'', '`'];

/// Words in the name of a token that settle its colour. The first that fits wins.
const HINTS: [(&[&str], Colour); 4] = [
    (&["comment", "shebang", "hashbang"], Colour::Comment),
    (&["regex", "regexp"], Colour::Regex),
    (&["string", "str", "char", "template"], Colour::String),
    (&["number", "num", "int", "integer", "float"], Colour::Number),
];

/// In order. A soft keyword has the colour of what it is used as.
pub fn colours(interpreter: &Interpreter, tree: &Tree) -> Vec<(Range<usize>, Colour)> {
    let tokens = &interpreter.grammar().tokens;
    let roles = &interpreter.language().vocabulary().tokens;
    let declared: Vec<_> = tokens.iter().zip(roles).map(|(token, info)| by_declaration(token, info.role)).collect();
    let mut colours = Vec::new();
    for lexeme in tree.lexemes().filter(|lexeme| !lexeme.text().trim().is_empty()) {
        let id = TokenId::from(lexeme.kind());
        if !id.is_built_in() && !tokens[id].invalid {
            let colour = declared[lexeme.kind().index()].unwrap_or_else(|| by_text(&tokens[id], lexeme.text()));
            colours.push((lexeme.span(), colour));
        }
    }
    colours
}

fn by_declaration(token: &Token, role: Role) -> Option<Colour> {
    let has_word = |hints: &[&str]| token.spelling.split('_').any(|word| hints.contains(&word.to_lowercase().as_str()));
    match token.literal() {
        _ if token.skip => Some(Colour::Comment),
        _ if role == Role::Quote => Some(Colour::String),
        Some(text) if text.contains(char::is_alphabetic) => Some(Colour::Keyword),
        Some(_) => Some(Colour::Operator),
        None => {
            let hinted = HINTS.iter().find(|(hints, _)| has_word(hints)).map(|(_, colour)| *colour);
            hinted.or((matches!(role, Role::Quoted(..)) || token.delimited().is_some()).then_some(Colour::String))
        }
    }
}

fn by_text(token: &Token, text: &str) -> Colour {
    let is_word = text.contains(is_word_character) && !text.contains(char::is_whitespace);
    if !token.modes.contains(&ModeId::MAIN) && token.spelling.to_lowercase().contains("text") || text.ends_with(QUOTES)
    {
        Colour::String
    } else if text.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) && is_word {
        Colour::Number
    } else if is_word {
        Colour::Variable
    } else if text.contains(is_word_character) {
        Colour::String
    } else {
        Colour::Operator
    }
}
