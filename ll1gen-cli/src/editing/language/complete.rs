//! The keywords and punctuation that can come at a place.

use crate::editing::{is_word_character, word_start};
use ll1gen::grammar::{Token, TokenId};
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;

/// How far back the start of a keyword is looked for.
const LONGEST: usize = 40;

pub struct Completion<'a> {
    /// Where what has been typed of it begins.
    pub start: usize,
    pub text: &'a str,
    pub is_keyword: bool,
}

pub fn completions<'a>(
    interpreter: &'a Interpreter,
    text: &str,
    offset: usize,
    options: Options,
) -> Vec<Completion<'a>> {
    let tokens = &interpreter.grammar().tokens;
    if is_in_comment_or_string(interpreter, text, offset, options) {
        return Vec::new();
    }
    let mut found: Vec<Completion> = Vec::new();
    for start in starts(&text[..offset]) {
        let typed = &text[start..offset];
        if !tokens.iter().any(|token| continues(token, typed)) {
            continue;
        }
        for kind in interpreter.complete(text, start, options) {
            let token = &tokens[TokenId::from(kind)];
            let Some(literal) = token.literal().filter(|_| continues(token, typed)) else { continue };
            let is_keyword = literal.contains(char::is_alphabetic);
            let would_join = text[..start].ends_with(is_word_character) && literal.starts_with(is_word_character);
            if !would_join && found.iter().all(|other| other.text != literal) {
                found.push(Completion { start, text: literal, is_keyword });
            }
        }
    }
    found
}

/// Where a token that is being typed may have begun: `@med` is more likely `@media` than `@` and `median`.
fn starts(before: &str) -> Vec<usize> {
    let run = before.char_indices().rev().take(LONGEST).take_while(|(_, c)| !c.is_whitespace());
    let is_inside_word =
        |at: usize| before[..at].ends_with(is_word_character) && before[at..].starts_with(is_word_character);
    let mut starts: Vec<usize> = run.map(|(at, _)| at).filter(|&at| !is_inside_word(at)).collect();
    starts.reverse();
    // While a name is typed, what could follow it would only be in the way.
    if !before[word_start(before)..].starts_with(|c: char| c == '_' || c.is_alphabetic()) {
        starts.push(before.len());
    }
    starts
}

fn continues(token: &Token, typed: &str) -> bool {
    let Some(literal) = token.literal().filter(|literal| !literal.trim().is_empty()) else { return false };
    let is_done = literal == typed && !token.is_keyword();
    let has_case = !token.ignore_case;
    !is_done
        && if has_case { literal.starts_with(typed) } else { literal.to_lowercase().starts_with(&typed.to_lowercase()) }
}

fn is_in_comment_or_string(interpreter: &Interpreter, text: &str, offset: usize, options: Options) -> bool {
    let mut lexemes = interpreter.tokenize_with(text, options);
    let Some(lexeme) = lexemes.find(|lexeme| lexeme.span().end >= offset).filter(|it| it.span().start < offset) else {
        return false;
    };
    let token = &interpreter.grammar().tokens[TokenId::from(lexeme.kind())];
    let is_inside = offset < lexeme.span().end;
    let is_comment = token.skip && !lexeme.text().trim().is_empty();
    let is_line_comment = is_comment && token.delimited().is_none() && !lexeme.text().ends_with(['\n', '/']);
    let is_string =
        token.literal().is_none() && (token.delimited().is_some() || lexeme.text().contains(['"', '\'', '`']));
    let is_unclosed = is_string && TokenId::from(lexeme.kind()) == TokenId::INVALID;
    is_line_comment || is_unclosed || is_inside && (is_comment || is_string)
}
