//! The logos lexer that lelwel's parser reads. Whitespace is a token, as its lossless tree needs.

use logos::Logos;

use super::parser::{Diagnostic, Span};

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
pub enum Token {
    #[expect(clippy::upper_case_acronyms, reason = "lelwel fixes the name")]
    EOF,
    Error,
    #[regex(r"[ \t\r\n]+")]
    Whitespace,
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

pub fn tokenize(text: &str, diagnostics: &mut Vec<Diagnostic>) -> (Vec<Token>, Vec<Span>) {
    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(text.as_bytes()).spanned() {
        tokens.push(token.unwrap_or_else(|()| {
            diagnostics.push((span.clone(), "invalid token".to_owned()));
            Token::Error
        }));
        spans.push(span);
    }
    (tokens, spans)
}
