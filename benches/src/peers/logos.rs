//! A logos lexer for JSON, timed with no parser behind it.

use anyhow::{Result, bail};
use logos::Logos;

use crate::check::json_value_count;
use crate::contestant::{Contestant, Language, consume};

/// Lexes bytes: the text is known to be UTF-8, so the string loop need not decode it.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#"(?-u)"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
}

pub fn contestant() -> Contestant {
    Contestant::new(Language::Json, "logos", |text| consume(count_tokens(text)))
        .check(|text| json_value_count(text, count_values(text)))
        .note("only lexes: it counts tokens, stores none and checks no grammar")
}

fn count_tokens(text: &str) -> Result<usize> {
    let mut lexer = Token::lexer(text.as_bytes());
    let mut count = 0;
    while let Some(token) = lexer.next() {
        if token.is_err() {
            bail!("invalid token at byte {}", lexer.span().start);
        }
        count += 1;
    }
    Ok(count)
}

fn count_values(text: &str) -> usize {
    Token::lexer(text.as_bytes()).flatten().fold(0, |count, token| match token {
        Token::RBrace | Token::RBracket | Token::Comma => count,
        // The string before it was a key.
        Token::Colon => count - 1,
        _ => count + 1,
    })
}
