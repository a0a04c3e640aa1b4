//! yacc and Bison: declarations, `%%`, rules, and code that is not read.

mod levels;

use super::cursor::{Cursor, Read, c_comment, unescaped};
use crate::import::model::{DefinitionId, Expr, Grammar, Kind, Lexing, Role};
use crate::import::{Problem, Report};
use levels::{Alternative, Precedence};
use std::collections::BTreeMap;

/// What may stand in a name besides letters and digits.
const IN_NAMES: &str = ".-";

fn cursor(text: &str) -> Cursor<'_> {
    Cursor::new(text, "yacc", c_comment)
}

/// Where the rules begin, after the first `%%`.
fn after_divider(text: &str) -> Option<&str> {
    let divider = text.split_inclusive('\n').find(|line| line.trim_start().starts_with("%%"))?;
    let offset = divider.as_ptr().addr() - text.as_ptr().addr();
    text[offset..].trim_start().strip_prefix("%%")
}

pub fn is_likely(text: &str) -> bool {
    let is_declaration =
        |line: &str| ["%token", "%left", "%right", "%nonassoc"].iter().any(|word| line.starts_with(word));
    match after_divider(text).map(cursor).filter(|rules| rules.peek().is_some()) {
        Some(mut rules) => {
            rules.is_at("%") || rules.name(IN_NAMES).is_some() && !rules.is_at("::=") && rules.mark(":[").is_some()
        }
        None => text.lines().any(is_declaration) && read(text, &mut Report::default()).is_ok(),
    }
}

pub fn read(text: &str, report: &mut Report) -> Read<Grammar> {
    let (aliases, precedence, rules) = Default::default();
    let grammar = Grammar::new(Lexing::Declared, true);
    let mut reader = Reader { cursor: cursor(text), grammar, report, aliases, precedence, rules };
    while reader.cursor.peek().is_some() {
        if reader.cursor.eat("%%") {
            if !reader.rules.is_empty() {
                break;
            }
        } else if reader.cursor.is_at("%") {
            reader.declaration()?;
        } else if !reader.cursor.eat(";") {
            reader.rule()?;
        }
    }
    reader.finish()
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    grammar: Grammar,
    report: &'a mut Report,
    /// What a token's name stands for, after `%token PLUS "+"` or `%token END 0`.
    aliases: BTreeMap<DefinitionId, Kind>,
    precedence: Precedence,
    rules: BTreeMap<DefinitionId, Vec<Alternative>>,
}

impl Reader<'_> {
    fn is_at_rule(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.name(IN_NAMES).is_some() && (!ahead.is_at("[") || ahead.enclosed(']').is_ok()) && ahead.is_at(":")
    }

    /// Takes a name or a literal, if one is next.
    fn symbol(&mut self) -> Read<Option<Expr>> {
        if let Some(quote @ ('\'' | '"')) = self.cursor.peek() {
            let literal = self.cursor.enclosed(quote)?;
            return Ok(Some(Expr::literal(&unescaped(literal)?, literal.1)));
        }
        let name = if self.is_at_rule() { None } else { self.cursor.name(IN_NAMES) };
        Ok(name.map(|(name, span)| Expr::leaf(Kind::Use(self.grammar.mention(name, span)), span)))
    }

    fn declaration(&mut self) -> Read<()> {
        if self.cursor.is_at("%{") {
            let unclosed = || Problem::new(self.cursor.here(), "this `%{` is never closed", "close it with `%}`");
            let length = self.cursor.rest().find("%}").ok_or_else(unclosed)?;
            self.cursor.take(length + "%}".len());
            return Ok(());
        }
        self.cursor.expect("%")?;
        let (word, _) = self.cursor.name("-").ok_or_else(|| self.cursor.expected("a declaration"))?;
        match word {
            "token" | "term" => self.tokens().map(drop),
            "left" | "precedence" => self.tokens().map(|tokens| self.precedence.declare("left", tokens)),
            "right" => self.tokens().map(|tokens| self.precedence.declare("right", tokens)),
            "nonassoc" | "binary" => self.tokens().map(|tokens| self.precedence.declare("nonassoc", tokens)),
            "start" => {
                let (name, span) = self.cursor.name(IN_NAMES).ok_or_else(|| self.cursor.expected("a rule's name"))?;
                self.grammar.start = Some(self.grammar.mention(name, span));
                self.skip_declaration()
            }
            _ => self.skip_declaration(),
        }
    }

    /// The others are about the code that yacc writes.
    fn skip_declaration(&mut self) -> Read<()> {
        while let Some(c) = self.cursor.peek().filter(|c| !"%;".contains(*c)) {
            match c {
                _ if self.cursor.starts_line() && self.is_at_rule() => break,
                '{' => _ = self.cursor.code('{', '}')?,
                '"' | '\'' if self.cursor.enclosed(c).is_ok() => {}
                _ => _ = self.cursor.name(IN_NAMES).unwrap_or_else(|| self.cursor.take(c.len_utf8())),
            }
        }
        Ok(())
    }

    /// The symbols that a declaration lists, each perhaps with a number and another spelling.
    fn tokens(&mut self) -> Read<Vec<Kind>> {
        let mut tokens = Vec::new();
        loop {
            if self.cursor.is_at("<") {
                self.cursor.code('<', '>')?;
            }
            self.cursor.eat(",");
            let Some(token) = self.symbol()? else { return Ok(tokens) };
            let is_end = self.cursor.number()? == Some(0);
            if let Some(id) = token.used() {
                let is_translated = self.cursor.is_at("_(") && self.cursor.eat("_(");
                let alias = if self.cursor.is_at("\"") { self.symbol()? } else { None };
                if is_translated {
                    self.cursor.expect(")")?;
                }
                self.aliases.extend(if is_end { Some(Kind::End) } else { alias.map(|it| it.kind) }.map(|it| (id, it)));
            }
            tokens.push(token.kind);
        }
    }

    fn rule(&mut self) -> Read<()> {
        let (name, span) = self.cursor.name(IN_NAMES).ok_or_else(|| self.cursor.expected("a rule"))?;
        if self.cursor.is_at("[") {
            self.cursor.enclosed(']')?;
        }
        self.cursor.expect(":")?;
        let id = self.grammar.mention(name, span);
        let definition = &mut self.grammar.definitions[id];
        if definition.role == Role::Undefined {
            (definition.role, definition.span) = (Role::Rule, span);
        }
        loop {
            let alternative = self.alternative()?;
            self.rules.entry(id).or_default().push(alternative);
            self.cursor.eat(";");
            if !self.cursor.eat("|") {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let (start, mut items, mut like) = (self.cursor.here(), Vec::new(), None);
        loop {
            let here = self.cursor.here();
            if let Some(symbol) = self.symbol()? {
                items.push(match self.cursor.is_at("[") {
                    true => {
                        symbol.wrapped(Kind::Field(self.cursor.enclosed(']')?.0.to_owned()), self.cursor.since(here))
                    }
                    false => symbol,
                });
            } else if self.cursor.eat("%prec") {
                like = Some(self.symbol()?.ok_or_else(|| self.cursor.expected("a token"))?);
            } else if self.cursor.eat("%?") || self.cursor.is_at("{") {
                let is_predicate = self.cursor.here() != here;
                let what = if is_predicate { "this predicate was dropped" } else { "actions in { } were dropped" };
                self.report.note_at(self.cursor.code('{', '}')?, what);
                if self.cursor.is_at("[") {
                    self.cursor.enclosed(']')?;
                }
            } else if self.cursor.is_at("<") {
                self.cursor.code('<', '>')?;
            } else if ["%dprec", "%merge", "%expect-rr", "%expect"].iter().any(|word| self.cursor.eat(word)) {
                self.cursor.number()?;
                self.report.note_at(here, "this choice between two readings was dropped");
            } else if !self.cursor.eat("%empty") {
                break;
            }
        }
        if self.cursor.peek().is_some_and(|c| !"|;%".contains(c)) && !self.is_at_rule() {
            return Err(self.cursor.expected("a symbol, an action, `|` or `;`"));
        }
        Ok(Alternative { body: Expr::sequence(items, self.cursor.since(start)), like })
    }

    fn finish(mut self) -> Read<Grammar> {
        if let Some(start) = self.grammar.start.filter(|start| !self.rules.contains_key(start)) {
            let start = &self.grammar.definitions[start];
            let help = "name a rule, or leave `%start` out to start with the first one";
            return Err(Problem::new(start.span, format!("the start symbol `{}` has no rule", start.name), help));
        }
        // An alias such as "number" describes its token, where "+" and "if" spell theirs.
        let mut spellings = self.grammar.definitions.map(|_| None);
        let mut described = Vec::new();
        for (&id, alias) in &self.aliases {
            match alias {
                Kind::Literal(text) if is_description(text) => described.push((alias.clone(), id)),
                _ => spellings[id] = Some(alias.clone()),
            }
        }
        let plain = |kind: Kind| match kind {
            Kind::Use(id) => spellings[id].clone().unwrap_or(kind),
            _ => described.iter().find(|(alias, _)| *alias == kind).map_or(kind, |&(_, id)| Kind::Use(id)),
        };
        self.precedence.respell(plain);
        for (id, mut alternatives) in std::mem::take(&mut self.rules) {
            for alternative in &mut alternatives {
                for expr in [&mut alternative.body].into_iter().chain(&mut alternative.like) {
                    expr.rewrite(&mut |expr| Expr { kind: plain(expr.kind), ..expr });
                }
            }
            self.drop_recovery(&mut alternatives);
            self.grammar.definitions[id].body = self.precedence.body(id, alternatives, self.report);
        }
        self.stand_in_for_lexer();
        Ok(self.grammar)
    }

    fn drop_recovery(&mut self, alternatives: &mut Vec<Alternative>) {
        let is_error = |id: DefinitionId| {
            self.grammar.definitions[id].name == "error" && self.grammar.definitions[id].role == Role::Undefined
        };
        let recovers = |alternative: &Alternative| alternative.body.uses().into_iter().any(is_error);
        if !alternatives.iter().all(recovers) {
            for dropped in alternatives.extract_if(.., |alternative| recovers(alternative)) {
                self.report
                    .note_at(dropped.body.span, "alternatives with `error` were dropped: recovery needs no rules");
            }
        }
    }

    fn stand_in_for_lexer(&mut self) {
        let uses = self.grammar.uses();
        let mut names = Vec::new();
        for id in self.grammar.with_role(Role::Undefined) {
            let token = &mut self.grammar.definitions[id];
            let is_used = uses.iter().any(|used| used.contains(&id));
            token.role = if is_used { Role::Token } else { Role::Pattern };
            token.body = Expr::literal(&token.name, token.span);
            names.extend(is_used.then(|| token.name.clone()));
        }
        let intro = "yacc leaves its tokens to a lexer, so each of these matches only its own name \
            until you write its pattern under [tokens]";
        self.report.note_list(intro, names);
    }
}

fn is_description(alias: &str) -> bool {
    const KINDS: [&str; 10] =
        ["number", "integer", "identifier", "name", "string", "variable", "function", "literal", "typename", "text"];
    alias.contains([' ', '-']) && alias.contains(char::is_alphabetic) || KINDS.contains(&alias)
}
