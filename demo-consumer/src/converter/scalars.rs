//! What the text of a token means. The grammar has checked its form.

use super::values::{MomentKind, Scalar};
use crate::toml::ast::{self, BooleanValue, DateTimeValue, KeyPart, StringValue};
use crate::toml::{Diagnostic, Token};

pub fn key(part: KeyPart) -> Result<String, Diagnostic> {
    match part {
        KeyPart::BareKey(token) => Ok(token.text().to_owned()),
        KeyPart::BasicString(token) => unescape(token, "\""),
        KeyPart::LiteralString(token) => Ok(unquote(token, "'").to_owned()),
    }
}

pub fn string(string: ast::String) -> Result<Scalar, Diagnostic> {
    Ok(Scalar::String(match string.value() {
        StringValue::BasicString(token) => unescape(token, "\"")?,
        StringValue::MultilineBasicString(token) => unescape(token, "\"\"\"")?,
        StringValue::LiteralString(token) => unquote(token, "'").to_owned(),
        StringValue::MultilineLiteralString(token) => unquote(token, "'''").to_owned(),
    }))
}

/// A line break straight after the opening quotes is no part of the string.
fn unquote<'t>(token: Token<'t>, quotes: &str) -> &'t str {
    let inside = &token.text()[quotes.len()..token.text().len() - quotes.len()];
    inside.strip_prefix('\n').or(inside.strip_prefix("\r\n")).unwrap_or(inside)
}

fn unescape(token: Token, quotes: &str) -> Result<String, Diagnostic> {
    let mut text = String::new();
    let mut rest = unquote(token, quotes);
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => (Some('\x08'), 1),
            b't' => (Some('\t'), 1),
            b'n' => (Some('\n'), 1),
            b'f' => (Some('\x0c'), 1),
            b'r' => (Some('\r'), 1),
            b'"' => (Some('"'), 1),
            b'\\' => (Some('\\'), 1),
            b'u' => (scalar_value(&escape[1..5]), 5),
            b'U' => (scalar_value(&escape[1..9]), 9),
            // The backslash ends a line, and takes the blanks after it away.
            _ => {
                rest = escape.trim_ascii_start();
                continue;
            }
        };
        let letter = token.span().end - quotes.len() - escape.len();
        let refusal = || Diagnostic::error(letter - 1..letter + length, "this escape names no Unicode scalar value");
        text.push(character.ok_or_else(refusal)?);
        rest = &escape[length..];
    }
    Ok(text + rest)
}

fn scalar_value(hex: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(hex, 16).expect("an escape has at most eight hex digits"))
}

pub fn integer(integer: ast::Integer) -> Result<Scalar, Diagnostic> {
    let text = integer.text().replace('_', "");
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (text.as_str(), 10),
    };
    let value = i64::from_str_radix(digits, radix);
    value.map(Scalar::Integer).map_err(|_| Diagnostic::error(integer.span(), "this integer does not fit in 64 bits"))
}

pub fn float(float: ast::Float) -> Result<Scalar, Diagnostic> {
    let value: f64 = float.text().replace('_', "").parse().expect("Rust reads each form of FLOAT");
    if value.is_infinite() && !float.text().ends_with("inf") {
        return Err(Diagnostic::error(float.span(), "this float does not fit in 64 bits"));
    }
    Ok(Scalar::Float(value))
}

pub fn boolean(boolean: ast::Boolean) -> Scalar {
    Scalar::Boolean(matches!(boolean.value(), BooleanValue::KwTrue(_)))
}

pub fn moment(moment: ast::DateTime) -> Result<Scalar, Diagnostic> {
    let kind = match moment.value() {
        DateTimeValue::OffsetDateTime(_) => MomentKind::OffsetDateTime,
        DateTimeValue::LocalDateTime(_) => MomentKind::LocalDateTime,
        DateTimeValue::LocalDate(_) => MomentKind::LocalDate,
        DateTimeValue::LocalTime(_) => MomentKind::LocalTime,
    };
    let text = moment.text();
    if kind != MomentKind::LocalTime {
        let [year, month, day] = [0..4, 5..7, 8..10].map(|part| text[part].parse().expect("a date is YYYY-MM-DD"));
        let days = days_in(year, month);
        if day > days {
            return Err(Diagnostic::error(moment.span(), format!("this month has only {days} days")));
        }
    }
    Ok(Scalar::Moment(kind, text.replace(' ', "T").to_ascii_uppercase()))
}

fn days_in(year: u32, month: u32) -> u32 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u32::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
