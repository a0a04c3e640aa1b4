//! The alternatives of a lexer rule or a parser rule.

use super::{Commands, Reader, set};
use crate::import::class::Class;
use crate::import::model::{Expr, Kind};
use crate::import::read::cursor::{Read, range, unescaped};

pub struct Alternative {
    pub body: Expr,
    pub is_right_associative: bool,
    pub commands: Option<Commands>,
}

impl Reader<'_> {
    pub(super) fn alternatives(&mut self) -> Read<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative()?];
        while self.cursor.eat("|") {
            alternatives.push(self.alternative()?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let (start, mut items, mut is_right_associative) = (self.cursor.here(), Vec::new(), false);
        while self.cursor.peek().is_some_and(|c| !"|;)#-".contains(c)) {
            if self.cursor.is_at("<") {
                let options: String = self.cursor.enclosed('>')?.0.split_whitespace().collect();
                is_right_associative |= options.contains("assoc=right");
            } else if self.cursor.is_at("{") {
                let span = self.cursor.code('{', '}')?;
                let predicate = "this predicate was dropped, so the spec takes text that it kept out";
                self.report.note_at(span, if self.cursor.eat("?") { predicate } else { super::DROPPED_CODE });
            } else {
                items.push(self.element()?);
            }
        }
        let body = Expr::sequence(items, self.cursor.since(start));
        let mut alternative = Alternative { body, is_right_associative, commands: None };
        if self.is_in_lexer && self.cursor.eat("->") {
            alternative.commands = Some(self.commands()?);
        } else if !self.is_in_lexer && self.cursor.eat("#") {
            let label = Kind::Node(self.name("a label")?.0.to_owned());
            alternative.body = alternative.body.wrapped(label, self.cursor.since(start));
        }
        Ok(alternative)
    }

    fn element(&mut self) -> Read<Expr> {
        let (start, mut ahead) = (self.cursor.here(), self.cursor.clone());
        let label = ahead.name("").filter(|_| ahead.eat("=") || ahead.eat("+="));
        if label.is_some() {
            self.cursor = ahead;
        }
        let mut element = self.atom()?;
        if let Some((label, _)) = label.filter(|_| !self.is_in_lexer && !element.is_empty()) {
            element = element.wrapped(Kind::Field(label.to_owned()), self.cursor.since(start));
        }
        let Some(suffix) = self.cursor.mark("?*+") else { return Ok(element) };
        let is_lazy = self.cursor.eat("?");
        let span = self.cursor.since(start);
        element = element.suffixed(suffix, span);
        Ok(if is_lazy { element.wrapped(Kind::Lazy, span) } else { element })
    }

    fn atom(&mut self) -> Read<Expr> {
        self.cursor.enter()?;
        let start = self.cursor.here();
        let atom = match self.cursor.mark("(~.") {
            Some('(') => self.group()?,
            Some(mark) => {
                let left_out = if mark == '~' { Some(self.atom()?) } else { None };
                let span = self.cursor.since(start);
                match left_out {
                    _ if !self.is_in_lexer => Expr::new(Kind::OtherToken, Vec::from_iter(left_out), span),
                    Some(left_out) => Expr::new(Kind::Except, vec![Expr::class(Class::any(), span), left_out], span),
                    None => Expr::class(Class::any(), span),
                }
            }
            None if self.cursor.is_at("'") => self.quoted()?,
            None if self.is_in_lexer && self.cursor.is_at("[") => set::read(self.cursor.enclosed(']')?)?,
            None => self.reference()?,
        };
        self.cursor.leave();
        Ok(atom)
    }

    fn group(&mut self) -> Read<Expr> {
        let start = self.cursor.here();
        if self.opens("options", "{") {
            self.options()?;
        }
        self.cursor.eat(":");
        let mut bodies = Vec::new();
        for Alternative { body, commands, .. } in self.alternatives()? {
            if commands.is_some() || matches!(body.kind, Kind::Node(_)) {
                self.report.note_at(body.span, "a label or a command within a group was dropped");
            }
            bodies.push(if let Kind::Node(_) = body.kind { body.parts[0].clone() } else { body });
        }
        let group = Expr::choice(bodies, self.cursor.since(start));
        self.cursor.expect(")").map(|()| group)
    }

    fn quoted(&mut self) -> Read<Expr> {
        let first = self.cursor.enclosed('\'')?;
        if !(self.is_in_lexer && self.cursor.eat("..")) {
            return Ok(Expr::literal(&unescaped(first)?, first.1));
        }
        if !self.cursor.is_at("'") {
            return Err(self.cursor.expected("a character"));
        }
        let last = self.cursor.enclosed('\'')?;
        Ok(Expr::class(range(first, last)?, first.1.to(last.1)))
    }

    fn reference(&mut self) -> Read<Expr> {
        let (name, span) = self.name("an item, `|` or `;`")?;
        if !self.is_in_lexer && self.cursor.is_at("[") {
            self.drop_code('[', ']')?;
        }
        Ok(Expr::leaf(if name == "EOF" { Kind::End } else { Kind::Use(self.grammar.mention(name, span)) }, span))
    }
}
