//! ABNF, as RFC 5234 and RFC 7405 define it. Nothing is skipped, and names and strings ignore case.

use super::cursor::{Cursor, Read, line_length};
use crate::import::class::Class;
use crate::import::model::{DefinitionId, Expr, Grammar, Kind, Lexing, Role};
use crate::import::{Problem, Report};
use ll1gen::diagnostic::Span;

/// The rules that any grammar may use without defining them.
const CORE: [(&str, &str); 16] = [
    ("alpha", "%x41-5A / %x61-7A"),
    ("bit", "%x30-31"),
    ("char", "%x01-7F"),
    ("cr", "%x0D"),
    ("crlf", "%x0D.0A"),
    ("ctl", "%x00-1F / %x7F"),
    ("digit", "%x30-39"),
    ("dquote", "%x22"),
    ("hexdig", "%x30-39 / %x41-46 / %x61-66"),
    ("htab", "%x09"),
    ("lf", "%x0A"),
    ("lwsp", "*([%x0D.0A] (%x20 / %x09))"),
    ("octet", "%x00-FF"),
    ("sp", "%x20"),
    ("vchar", "%x21-7E"),
    ("wsp", "%x20 / %x09"),
];

fn cursor(text: &str) -> Cursor<'_> {
    Cursor::new(text, "ABNF", |rest| rest.starts_with(';').then(|| line_length(rest)))
}

/// Whether the text has something that only ABNF has, or reads as ABNF and would not as EBNF.
pub fn is_likely(text: &str) -> bool {
    let mut reader = Reader::new(text);
    if !reader.is_at_rule() {
        return false;
    }
    let is_read = reader.rules().is_ok();
    let is_core =
        |name: &str| name == name.to_uppercase() && CORE.iter().any(|(core, _)| name.eq_ignore_ascii_case(core));
    let undefined = reader.grammar.with_role(Role::Undefined);
    let has_core_rules_alone =
        !undefined.is_empty() && undefined.iter().all(|&id| is_core(&reader.grammar.definitions[id].name));
    // `E = E * T / T` is a textbook's.
    reader.has_own_syntax || is_read && (reader.has_string && reader.has_operator || has_core_rules_alone)
}

pub fn read(text: &str, report: &mut Report) -> Read<Grammar> {
    let mut reader = Reader::new(text);
    reader.rules()?;
    let mut grammar = reader.grammar;
    for id in grammar.with_role(Role::Undefined) {
        let definition = &mut grammar.definitions[id];
        if let Some((_, body)) = CORE.iter().find(|(name, _)| definition.name.eq_ignore_ascii_case(name)) {
            let span = definition.span;
            (definition.role, definition.body) = (Role::Pattern, Reader::new(body).alternation()?);
            definition.body.rewrite(&mut |expr| Expr { span, ..expr });
            if definition.name.eq_ignore_ascii_case("octet") {
                report.note_at(span, "a spec reads characters, not bytes, so an octet is one from U+0000 to U+00FF");
            }
        }
    }
    Ok(grammar)
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    grammar: Grammar,
    has_own_syntax: bool,
    has_string: bool,
    /// Whether it has a `/`, or a count before an item.
    has_operator: bool,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        let grammar = Grammar::new(Lexing::Characters, false);
        Reader { cursor: cursor(text), grammar, has_own_syntax: false, has_string: false, has_operator: false }
    }

    /// Indentation is no guide, since RFCs indent their rules.
    fn is_at_rule(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.name("-").is_some() && ahead.is_at("=")
    }

    fn mention(&mut self, (name, span): (&str, Span)) -> DefinitionId {
        let id = self.grammar.mention(&name.to_lowercase(), span);
        if self.grammar.definitions[id].role == Role::Undefined {
            self.grammar.definitions[id].name = name.to_owned();
        }
        id
    }

    fn rules(&mut self) -> Read<()> {
        while self.cursor.peek().is_some() {
            let (name, span) = self.cursor.name("-").ok_or_else(|| self.cursor.expected("a rule or an item"))?;
            let adds = self.cursor.eat("=/");
            if !adds {
                self.cursor.expect("=")?;
            }
            self.has_own_syntax |= adds && self.has_string;
            let (id, body) = (self.mention((name, span)), self.alternation()?);
            let rule = &mut self.grammar.definitions[id];
            match (rule.role, adds) {
                (Role::Undefined, false) => (rule.role, rule.span, rule.body) = (Role::Rule, span, body),
                (Role::Undefined, true) => {
                    let message = format!("`{name}` has no rule yet for `=/` to add to");
                    return Err(Problem::new(span, message, "put the rule with `=` before this one"));
                }
                (_, true) => {
                    let all = [rule.body.alternatives(), body.alternatives()].concat();
                    rule.body = Expr::choice(all, rule.body.span);
                }
                (_, false) => {
                    return Err(Problem::new(span, format!("`{name}` is defined twice"), "`=/` adds alternatives"));
                }
            }
        }
        Ok(())
    }

    fn alternation(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        self.cursor.enter()?;
        let mut alternatives = vec![self.concatenation()?];
        while self.cursor.eat("/") {
            self.has_operator = true;
            alternatives.push(self.concatenation()?);
        }
        self.cursor.leave();
        Ok(Expr::choice(alternatives, self.cursor.since(start)))
    }

    fn concatenation(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        let mut items = vec![self.repetition()?];
        while self.cursor.peek().is_some_and(|c| !"/)]".contains(c)) && !self.is_at_rule() {
            items.push(self.repetition()?);
        }
        Ok(Expr::sequence(items, self.cursor.since(start)))
    }

    fn repetition(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        let least = self.cursor.number()?;
        let (min, max) = match self.cursor.eat("*") {
            true => (least.unwrap_or(0), self.cursor.number()?),
            false => (least.unwrap_or(1), least.or(Some(1))),
        };
        let count = self.cursor.since(start);
        if max.is_some_and(|max| max < min) {
            return Err(Problem::new(count, "this count runs backwards", "put the lower number first"));
        }
        if count.end > count.start {
            // In `a* b` the star is EBNF's.
            if count.end != self.cursor.here().start {
                return Err(self.cursor.expected("the item straight after its count"));
            }
            self.has_operator = true;
        }
        Ok(self.element()?.repeated(min, max, self.cursor.since(start)))
    }

    fn element(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        if let Some(opener) = self.cursor.mark("([") {
            let inner = self.alternation()?;
            self.cursor.expect(if opener == '(' { ")" } else { "]" })?;
            return Ok(if opener == '(' { inner } else { inner.suffixed('?', self.cursor.since(start)) });
        }
        if self.cursor.is_at("<") {
            return Ok(Expr::leaf(Kind::Unsupported("a description in words"), self.up_to('>')?.1));
        }
        if self.cursor.is_at("%") {
            return self.value();
        }
        if self.cursor.is_at("\"") {
            self.has_string = true;
            return self.up_to('"').map(|(text, span)| Expr::any_case(text, span));
        }
        let name = if self.is_at_rule() { None } else { self.cursor.name("-") };
        let name = name.ok_or_else(|| self.cursor.expected("a name, a string, a `%` value or a group"))?;
        Ok(Expr::leaf(Kind::Use(self.mention(name)), name.1))
    }

    /// ABNF has no escapes.
    fn up_to(&mut self, closer: char) -> Read<(&'a str, Span)> {
        let rest = &self.cursor.rest()[1..];
        let Some(length) = rest[..line_length(rest)].find(closer) else {
            return Err(Problem::new(self.cursor.here(), "this is never closed", format!("close it with `{closer}`")));
        };
        Ok((&rest[..length], self.cursor.take(length + 2).1))
    }

    /// `%x41`, `%x41-5A`, `%d13.10` or `%s"text"`.
    fn value(&mut self) -> Read<Expr> {
        let rest = &self.cursor.rest()[1..];
        let length = rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte)).count();
        let (written, span) = self.cursor.take(1 + length);
        let invalid = || Problem::new(span, "this is no value", "write one such as %x41, %x41-5A or %d13.10");
        let radix = match written.to_ascii_lowercase().as_bytes() {
            [_, case @ (b's' | b'i')] if self.cursor.is_at("\"") => {
                let (text, end) = self.up_to('"')?;
                self.has_own_syntax = true;
                return Ok(if *case == b's' { Expr::literal } else { Expr::any_case }(text, span.to(end)));
            }
            [_, b'x', ..] => 16,
            [_, b'd', ..] => 10,
            [_, b'b', ..] => 2,
            _ => return Err(invalid()),
        };
        let code = |digits: &str| u32::from_str_radix(digits, radix).ok().filter(|&code| code <= 0x10_ffff);
        let value = match written[2..].split_once('-') {
            Some((low, high)) => {
                let (low, high) = code(low).zip(code(high)).filter(|(low, high)| low <= high).ok_or_else(invalid)?;
                Expr::class(Class::of_codes(low, high), span)
            }
            None => {
                let text: Option<String> =
                    written[2..].split('.').map(|digits| char::from_u32(code(digits)?)).collect();
                Expr::literal(&text.ok_or_else(invalid)?, span)
            }
        };
        self.has_own_syntax = true;
        Ok(value)
    }
}
