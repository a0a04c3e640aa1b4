//! The parsing expression grammars of the pest crate.

use super::cursor::{Cursor, Read, c_comment, range, unescaped};
use super::define;
use crate::import::class::Class;
use crate::import::model::{DefinitionId, Expr, Grammar, Kind, Lexing, Role};
use crate::import::{Problem, Report};
use ll1gen::diagnostic::Span;
use ll1gen::support::graph::reversed;

const CLASSES: [(&str, &str); 10] = [
    ("ASCII_DIGIT", "[0-9]"),
    ("ASCII_NONZERO_DIGIT", "[1-9]"),
    ("ASCII_BIN_DIGIT", "[01]"),
    ("ASCII_OCT_DIGIT", "[0-7]"),
    ("ASCII_HEX_DIGIT", "[0-9a-fA-F]"),
    ("ASCII_ALPHA_LOWER", "[a-z]"),
    ("ASCII_ALPHA_UPPER", "[A-Z]"),
    ("ASCII_ALPHA", "[a-zA-Z]"),
    ("ASCII_ALPHANUMERIC", "[a-zA-Z0-9]"),
    ("ASCII", r"[\x00-\x7F]"),
];

fn cursor(text: &str) -> Cursor<'_> {
    Cursor::new(text, "pest", c_comment)
}

/// Whether the first rule has the form `name = { ... }`, and something shows that the braces are not EBNF's.
pub fn is_likely(text: &str) -> bool {
    let mut cursor = cursor(text);
    if cursor.name("").is_none() || !cursor.eat("=") {
        return false;
    }
    let has_modifier = cursor.mark("_@$!").is_some();
    let has_sign = ["~", "_{", "@{", "ASCII_"].iter().any(|sign| text.contains(sign));
    cursor.is_at("{")
        && (has_modifier || has_sign && (text.contains(" ~ ") || read(text, &mut Report::default()).is_ok()))
}

pub fn read(text: &str, report: &mut Report) -> Read<Grammar> {
    let mut reader = Reader { cursor: cursor(text), grammar: Grammar::new(Lexing::Ordered, false), report };
    while reader.cursor.peek().is_some() {
        reader.rule()?;
    }
    let mut grammar = reader.grammar;
    put_in_built_ins(&mut grammar);
    for name in ["WHITESPACE", "COMMENT"] {
        let found = grammar.definitions.entries().find(|(_, it)| it.name == name && it.role != Role::Undefined);
        if let Some((id, _)) = found {
            skip(&mut grammar, id);
        }
    }
    Ok(grammar)
}

fn built_in(name: &str, span: Span) -> Option<Expr> {
    let class = |regex: &str| Some(Expr::class(Class::parse(regex)?, span));
    match name {
        "ANY" => Some(Expr::class(Class::any(), span)),
        "SOI" => Some(Expr::empty(span)),
        "EOI" => Some(Expr::leaf(Kind::End, span)),
        "POP" | "POP_ALL" | "PEEK" | "PEEK_ALL" | "DROP" => Some(Expr::leaf(Kind::Unsupported("pest's stack"), span)),
        _ => match CLASSES.iter().find(|(known, _)| *known == name) {
            Some((_, regex)) => class(regex),
            None if name.len() > 2 && name == name.to_uppercase() => class(&format!(r"[\p{{{name}}}]")),
            None => None,
        },
    }
}

/// A grammar may define a rule with the name of a built-in one, which then wins.
fn put_in_built_ins(grammar: &mut Grammar) {
    for newline in grammar.definitions.iter_mut().filter(|it| it.name == "NEWLINE" && it.role == Role::Undefined) {
        let line_ends = ["\n", "\r\n", "\r"].map(|text| Expr::literal(text, newline.span));
        (newline.role, newline.body) = (Role::Pattern, Expr::choice(line_ends.into(), newline.span));
    }
    let bodies = grammar.definitions.map(|it| built_in(&it.name, it.span).filter(|_| it.role == Role::Undefined));
    for definition in grammar.definitions.iter_mut() {
        definition.body.rewrite(&mut |expr| {
            let Some(mut body) = expr.used().and_then(|id| bodies[id].clone()) else { return expr };
            body.rewrite(&mut |part| Expr { span: expr.span, ..part });
            body
        });
    }
}

/// Makes skipped tokens of `WHITESPACE` or `COMMENT`: one for each kind of comment, since only a whole token can nest.
fn skip(grammar: &mut Grammar, id: DefinitionId) {
    let users = reversed(&grammar.uses());
    let (name, span) = (grammar.definitions[id].name.clone(), grammar.definitions[id].span);
    let body = grammar.definitions[id].body.clone();
    let is_only_here = |used: &DefinitionId| users[*used].iter().all(|user| [id, *used].contains(user));
    let kinds = if name == "WHITESPACE" { std::slice::from_ref(&body) } else { body.alternatives() };
    grammar.definitions[id].role = Role::Pattern;
    for (number, kind) in (1..).zip(kinds) {
        let token = match kind.used().filter(is_only_here) {
            Some(own) if grammar.definitions[own].role != Role::Undefined => own,
            _ if kinds.len() == 1 && is_only_here(&id) => id,
            _ => grammar.add(&format!("{name}_{number}"), span, Role::Token, kind.clone()),
        };
        let token = &mut grammar.definitions[token];
        (token.role, token.keys.skip) = (Role::Token, true);
    }
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    grammar: Grammar,
    report: &'a mut Report,
}

impl Reader<'_> {
    fn rule(&mut self) -> Read<()> {
        let name = self.cursor.name("").ok_or_else(|| self.cursor.expected("a rule"))?;
        self.cursor.expect("=")?;
        let modifier = self.cursor.mark("_@$!");
        self.cursor.expect("{")?;
        let body = self.choice()?;
        self.cursor.expect("}")?;
        if modifier == Some('$') {
            self.report.note_at(name.1, "where a `${ }` rule becomes a token, the rules within it make no nodes");
        }
        let role = if matches!(modifier, Some('@' | '$')) { Role::Atomic } else { Role::Rule };
        let id = define(&mut self.grammar, name, role, body)?;
        self.grammar.definitions[id].is_hidden = modifier == Some('_');
        Ok(())
    }

    fn choice(&mut self) -> Read<Expr> {
        self.cursor.eat("|");
        let start = self.cursor.here();
        let mut alternatives = vec![self.sequence()?];
        while self.cursor.eat("|") {
            alternatives.push(self.sequence()?);
        }
        Ok(Expr::choice(alternatives, self.cursor.since(start)))
    }

    fn sequence(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        let mut items = vec![self.term()?];
        while self.cursor.eat("~") {
            items.push(self.term()?);
        }
        Ok(Expr::sequence(items, self.cursor.since(start)))
    }

    fn term(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        self.cursor.enter()?;
        let term = match self.cursor.mark("#!&") {
            Some('#') => {
                let (tag, _) = self.cursor.name("").ok_or_else(|| self.cursor.expected("a tag"))?;
                self.cursor.expect("=")?;
                self.term()?.wrapped(Kind::Field(tag.to_owned()), self.cursor.since(start))
            }
            Some(sign) => self.term()?.wrapped(Kind::Look { is_negated: sign == '!' }, self.cursor.since(start)),
            None => {
                let atom = self.atom()?;
                self.suffixes(atom, start)?
            }
        };
        self.cursor.leave();
        Ok(term)
    }

    fn suffixes(&mut self, term: Expr, start: Span) -> Read<Expr> {
        let term = match self.cursor.mark("?*+{") {
            None => return Ok(term),
            Some('{') => {
                let least = self.cursor.number()?;
                let max = if self.cursor.eat(",") { self.cursor.number()? } else { least };
                self.cursor.expect("}")?;
                let (min, span) = (least.unwrap_or(0), self.cursor.since(start));
                if max.is_some_and(|max| max < min) {
                    return Err(Problem::new(span, "this count runs backwards", "put the lower number first"));
                }
                term.repeated(min, max, span)
            }
            Some(suffix) => term.suffixed(suffix, self.cursor.since(start)),
        };
        self.cursor.enter()?;
        self.suffixes(term, start).inspect(|_| self.cursor.leave())
    }

    fn atom(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        if self.cursor.eat("(") {
            let inner = self.choice()?;
            return self.cursor.expect(")").map(|()| inner);
        }
        if self.cursor.is_at("'") {
            let low = self.cursor.enclosed('\'')?;
            self.cursor.expect("..")?;
            let high = if self.cursor.is_at("'") {
                self.cursor.enclosed('\'')?
            } else {
                Err(self.cursor.expected("a character"))?
            };
            return Ok(Expr::class(range(low, high)?, self.cursor.since(start)));
        }
        let literal = if self.cursor.eat("^") { Expr::any_case } else { Expr::literal };
        if self.cursor.is_at("\"") {
            return Ok(literal(&unescaped(self.cursor.enclosed('"')?)?, self.cursor.since(start)));
        }
        let (name, span) = self.cursor.name("").ok_or_else(|| self.cursor.expected("a name, a string or a group"))?;
        let brackets = match name {
            "PUSH" | "PUSH_LITERAL" if self.cursor.is_at("(") => ('(', ')'),
            "PEEK" if self.cursor.is_at("[") => ('[', ']'),
            _ => return Ok(Expr::leaf(Kind::Use(self.grammar.mention(name, span)), span)),
        };
        Ok(Expr::leaf(Kind::Unsupported("pest's stack"), span.to(self.cursor.code(brackets.0, brackets.1)?)))
    }
}
