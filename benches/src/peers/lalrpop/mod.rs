//! LALRPOP, on its own lexer and on logos: its book shows both.

mod value;

use std::sync::LazyLock;

use anyhow::{Result, anyhow};
use lalrpop_util::lalrpop_mod;
use logos::Logos;

use super::logos::Token;
use crate::check::json_value_count;
use crate::contestant::{Contestant, Language, consume};
use value::Value;

lalrpop_mod!(json, "/peers/lalrpop/json.rs");
lalrpop_mod!(json_logos, "/peers/lalrpop/json_logos.rs");

pub fn with_own_lexer() -> Contestant {
    Contestant::new(Language::Json, "lalrpop", |text| consume(parse(text)))
        .check(|text| json_value_count(text, count(&parse(text)?)))
        .note("uses its own lexer, and builds nested vectors that borrow undecoded text")
}

pub fn with_logos() -> Contestant {
    Contestant::new(Language::Json, "lalrpop + logos", |text| consume(parse_with_logos(text)))
        .check(|text| json_value_count(text, count(&parse_with_logos(text)?)))
        .note("lexes with logos, and builds nested vectors that borrow undecoded text")
}

fn parse(text: &str) -> Result<Value<'_>> {
    // Making the parser compiles its regexes, which a program does only once.
    static PARSER: LazyLock<json::JsonParser> = LazyLock::new(json::JsonParser::new);
    PARSER.parse(text).map_err(|error| anyhow!("{error}"))
}

fn parse_with_logos(text: &str) -> Result<Value<'_>> {
    let tokens = Token::lexer(text.as_bytes()).spanned().map(|(token, span)| match token {
        Ok(token) => Ok((span.start, token, span.end)),
        Err(()) => Err(span.start),
    });
    json_logos::JsonParser::new().parse(text, tokens).map_err(|error| anyhow!("{error:?}"))
}

fn count(value: &Value<'_>) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(count).sum(),
        Value::Object(members) => members.iter().map(|(_, value)| count(value)).sum(),
        _ => 0,
    }
}
