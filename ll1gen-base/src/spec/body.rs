//! Parses a rule's body.

use super::body_lexer::{NO_ARROW_NEEDED, Piece, split};
use super::{Alternative, Atom, Body as Expr, Condition, ExprKind, Reference, Repetition, Test, Text};
use crate::diagnostic::{Diagnostic, Span};

/// Later stages recurse over a body, so its depth has to be bounded.
const DEEPEST: usize = 64;

const LOOKS_AT_ONE_TOKEN: &str =
    "`&` and `!` look at one token, as in &'}' or !(NAME | '('); to match `&` or `!` itself, quote it";

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// The top-level alternatives in `text`, each at precedence `level`.
pub fn parse(text: &Text, level: Option<usize>) -> Parsed<Vec<Alternative>> {
    let mut parser = Parser { pieces: split(text)?, at: 0 };
    if parser.peek(0) == &Piece::Arrow && !matches!(parser.peek(2), Piece::End | Piece::Mark('|')) {
        return Err(parser.error("a body does not start with `->`", NO_ARROW_NEEDED));
    }
    let mut alternatives = Vec::new();
    loop {
        let body = parser.sequence(0)?;
        let node = parser.node_name()?;
        alternatives.push(Alternative { body, node, level });
        match parser.peek(0) {
            Piece::End => return Ok(alternatives),
            Piece::Mark('|') => parser.at += 1,
            Piece::Mark(')') => return Err(parser.error("this `)` closes nothing", "to match it, quote it: ')'")),
            Piece::Mark(mark @ (',' | '>')) => return Err(parser.stray(*mark)),
            _ => return Err(parser.error("`-> name` must end its alternative", NO_ARROW_NEEDED)),
        }
    }
}

/// The one name or literal in `text`.
pub fn parse_atom(text: &Text) -> Parsed<(Atom, Span)> {
    match split(text).as_deref() {
        Ok([(Piece::Name(name), span), _]) => Ok((Atom::Name(name.clone()), *span)),
        Ok([(Piece::Literal(text), span), _]) => Ok((Atom::Literal(text.clone()), *span)),
        _ => Err(Box::new(
            Diagnostic::error(text.span, "expected one token").help("write it as in a rule: \"NAME\" or \"'else'\""),
        )),
    }
}

/// The name and the parameters in the key of a template, such as `_list<item, separator>`.
pub fn parse_heading(key: &Text) -> Option<(Text, Vec<Text>)> {
    let pieces = split(key).ok()?;
    let name =
        |(piece, span): &(Piece, Span)| if let Piece::Name(name) = piece { Some(Text::at(name, *span)) } else { None };
    let [head, (Piece::Mark('<'), _), list @ .., (Piece::Mark('>'), _), _] = &pieces[..] else { return None };
    let parameters = list.split(|(piece, _)| *piece == Piece::Mark(',')).map(|parameter| match parameter {
        [only] => name(only),
        _ => None,
    });
    Some((name(head)?, parameters.collect::<Option<_>>()?))
}

struct Parser {
    pieces: Vec<(Piece, Span)>,
    at: usize,
}

impl Parser {
    fn peek(&self, ahead: usize) -> &Piece {
        self.pieces.get(self.at + ahead).map_or(&Piece::End, |(piece, _)| piece)
    }

    fn span(&self) -> Span {
        self.pieces[self.at].1
    }

    /// From `start` to the last piece taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.pieces[self.at.saturating_sub(1)].1)
    }

    fn error(&self, message: &str, help: &str) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.span(), message).help(help))
    }

    fn stray(&self, mark: char) -> Box<Diagnostic> {
        self.error(&format!("unexpected `{mark}` in a rule"), &format!("to match `{mark}` itself, quote it: '{mark}'"))
    }

    fn node_name(&mut self) -> Parsed<Option<(String, Span)>> {
        if self.peek(0) != &Piece::Arrow {
            return Ok(None);
        }
        self.at += 1;
        let Piece::Name(name) = self.peek(0).clone() else {
            return Err(self.error("expected a node's name after `->`", NO_ARROW_NEEDED));
        };
        self.at += 1;
        Ok(Some((name, self.pieces[self.at - 1].1)))
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Expr> {
        let start = self.span();
        let mut items = Vec::new();
        while !matches!(self.peek(0), Piece::End | Piece::Arrow | Piece::Mark('|' | ')' | ',' | '>')) {
            items.push(self.item(depth)?);
        }
        Ok(match items.len() {
            0 => Expr { kind: ExprKind::Sequence(items), span: Span { end: start.start, ..start } },
            1 => items.remove(0),
            _ => Expr { kind: ExprKind::Sequence(items), span: self.since(start) },
        })
    }

    /// `f:x*` is read as `(f:x)*`, which tags the same children one at a time.
    fn item(&mut self, depth: usize) -> Parsed<Expr> {
        let start = self.span();
        let mut item = self.tagged(depth)?;
        let mut repetition = None;
        loop {
            let next = match self.peek(0) {
                Piece::Mark('?') => Repetition::Optional,
                Piece::Mark('*') => Repetition::ZeroOrMore,
                Piece::Mark('+') => Repetition::OneOrMore,
                _ => break,
            };
            self.at += 1;
            // Any two different operators in a row amount to `*`.
            repetition =
                Some(if repetition.is_none_or(|earlier| earlier == next) { next } else { Repetition::ZeroOrMore });
        }
        if let Some(repetition) = repetition {
            if matches!(item.kind, ExprKind::Condition(_)) {
                let repeated = Diagnostic::error(
                    self.since(start),
                    "a condition takes no input, so it cannot be optional or repeated",
                );
                return Err(Box::new(
                    repeated.help("to guard an optional part, write the condition inside it: (!@newline x)?"),
                ));
            }
            item = Expr { kind: ExprKind::Repeat(Box::new(item), repetition), span: self.since(start) };
        }
        Ok(item)
    }

    fn tagged(&mut self, depth: usize) -> Parsed<Expr> {
        let start = self.span();
        if depth > DEEPEST {
            let message = format!("this rule nests more than {DEEPEST} deep");
            return Err(self.error(&message, "move the inner part to a rule of its own"));
        }
        let kind = match self.peek(0).clone() {
            Piece::Name(field) if self.peek(1) == &Piece::Mark(':') => {
                self.at += 2;
                let inner = self.tagged(depth + 1)?;
                if matches!(inner.kind, ExprKind::Condition(_)) {
                    let message = format!("a condition makes no child for the field `{field}` to name");
                    return Err(Box::new(Diagnostic::error(self.since(start), message)));
                }
                ExprKind::Field(field, Box::new(inner))
            }
            Piece::Try => {
                if self.peek(1) != &Piece::Mark('(') {
                    return Err(self.error("`@try` needs parentheses", "write what is to be tried in them: @try(a b)"));
                }
                self.at += 1;
                let opener = self.span();
                let kind = self.group(depth + 1)?;
                ExprKind::Try(Box::new(Expr { kind, span: self.since(opener) }))
            }
            Piece::Mark('$' | '&' | '!') | Piece::Newline | Piece::Touching => self.condition()?,
            Piece::Name(name) => ExprKind::Symbol(self.reference(name, depth)?),
            Piece::Literal(text) => {
                self.at += 1;
                ExprKind::Symbol(Atom::Literal(text))
            }
            Piece::Empty => {
                self.at += 1;
                ExprKind::Sequence(Vec::new())
            }
            Piece::Mark('(') => self.group(depth + 1)?,
            Piece::Mark(mark @ ('?' | '*' | '+' | ':')) => {
                let help = format!("to match `{mark}` itself, quote it: '{mark}'");
                return Err(self.error(&format!("`{mark}` has nothing before it to apply to"), &help));
            }
            _ => return Err(self.error("expected a name, a literal or a group", "a field is written `name:item`")),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn eat(&mut self, mark: char) -> bool {
        let is_there = self.peek(0) == &Piece::Mark(mark);
        self.at += usize::from(is_there);
        is_there
    }

    /// A choice that mixes tokens with other tests becomes several conditions: `!(a | $)` is `!a !$`.
    fn condition(&mut self) -> Parsed<ExprKind<Atom, String>> {
        let start = self.span();
        let is_negated = self.eat('!');
        self.eat('&');
        let (mut tokens, mut tests) = (Vec::new(), Vec::new());
        let is_choice = self.eat('(');
        loop {
            if let Some(token) = self.atom() {
                tokens.push(token);
            } else {
                tests.push(match self.peek(0) {
                    Piece::Mark('$') => Test::End,
                    Piece::Newline => Test::Newline,
                    Piece::Touching => Test::Touching,
                    _ => return Err(self.error("expected a token to look at", LOOKS_AT_ONE_TOKEN)),
                });
                self.at += 1;
            }
            if !is_choice || self.eat(')') {
                break;
            }
            if !self.eat('|') {
                return Err(self.error("expected `|` or `)` in this condition", LOOKS_AT_ONE_TOKEN));
            }
        }
        if !tokens.is_empty() {
            tests.insert(0, Test::Tokens(tokens));
        }
        let span = self.since(start);
        let condition = |test| Expr { kind: ExprKind::Condition(Condition { is_negated, test }), span };
        let mut parts: Vec<Expr> = tests.into_iter().map(condition).collect();
        Ok(match parts.len() {
            1 => parts.remove(0).kind,
            _ if is_negated => ExprKind::Sequence(parts),
            _ => ExprKind::Choice(parts),
        })
    }

    /// Takes a name or a literal, if one is next.
    fn atom(&mut self) -> Option<(Atom, Span)> {
        let atom = match self.peek(0) {
            Piece::Name(name) => Atom::Name(name.clone()),
            Piece::Literal(text) => Atom::Literal(text.clone()),
            _ => return None,
        };
        self.at += 1;
        Some((atom, self.pieces[self.at - 1].1))
    }

    /// Takes `name`, with its arguments and its restriction.
    fn reference(&mut self, name: String, depth: usize) -> Parsed<Atom> {
        const RESTRICTION: &str = "a restriction lists nodes and tokens, as in expr[-record, -'in']";
        self.at += 1;
        let (mut arguments, mut without) = (Vec::new(), Vec::new());
        let opener = self.span();
        while self.peek(0) == &Piece::Mark(if arguments.is_empty() { '<' } else { ',' }) {
            let start = self.pieces[self.at + 1].1;
            arguments.push(Expr { kind: self.choice(depth + 1)?, span: self.since(start) });
        }
        if !arguments.is_empty() && !self.eat('>') {
            let unclosed = Diagnostic::error(opener, "this `<` is never closed");
            return Err(Box::new(unclosed.help("a template is used as in _list<item, ','>; to match `<`, quote it")));
        }
        while self.eat(if without.is_empty() { '[' } else { ',' }) {
            let item = self.eat('-').then(|| self.atom()).flatten();
            without.push(item.ok_or_else(|| self.error("expected `-` and a node or a token", RESTRICTION))?);
        }
        if !without.is_empty() && !self.eat(']') {
            return Err(self.error("expected `,` or `]` in this restriction", RESTRICTION));
        }
        let is_plain = arguments.is_empty() && without.is_empty();
        Ok(if is_plain { Atom::Name(name) } else { Atom::Reference(Box::new(Reference { name, arguments, without })) })
    }

    /// Takes the mark that is next, and the alternatives after it.
    fn choice(&mut self, depth: usize) -> Parsed<ExprKind<Atom, String>> {
        let mut choices = Vec::new();
        while choices.is_empty() || self.peek(0) == &Piece::Mark('|') {
            self.at += 1;
            choices.push(self.sequence(depth)?);
        }
        Ok(if choices.len() == 1 { choices.remove(0).kind } else { ExprKind::Choice(choices) })
    }

    fn group(&mut self, depth: usize) -> Parsed<ExprKind<Atom, String>> {
        let opener = self.span();
        let choice = self.choice(depth)?;
        match self.peek(0) {
            Piece::Mark(')') => self.at += 1,
            Piece::Arrow => {
                return Err(self.error("`-> name` cannot stand inside a group", "move the group to a rule of its own"));
            }
            _ => {
                return Err(Box::new(
                    Diagnostic::error(opener, "this `(` is never closed").help("to match it, quote it: '('"),
                ));
            }
        }
        Ok(choice)
    }
}
