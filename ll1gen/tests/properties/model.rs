//! A grammar as its author means it. ll1gen sees only the spec text made from it.

use std::collections::BTreeSet;
use std::fmt;

/// A token is one letter, which is its text too. In an input, a capital is that token after a line break.
pub type Token = char;

/// The one declared token. All others are literals.
pub const NAME: Token = 'n';

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub rules: Vec<Rule>,
    /// The first rules are the entry points.
    pub starts: usize,
    /// All that inputs are made of.
    pub tokens: Vec<Token>,
    /// The soft keywords of [`NAME`].
    pub soft: Vec<Token>,
    /// Whether [`NAME`] is a contextual token that matches those keywords, which must come to the same.
    pub is_name_contextual: bool,
    /// A token that enters a mode with the same tokens, and one that leaves it.
    pub mode_brackets: Option<(Token, Token)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    End,
    Newline,
    Next(Token),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Alternative>,
    pub lookahead: usize,
    pub is_greedy: bool,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub body: Expr,
    /// What stands after `->`.
    pub arrow: Option<&'static str>,
    /// `left`, `right` or `nonassoc`, if it is a level of its own.
    pub level: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Token(Token),
    Rule(usize),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Symbol(Symbol),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    /// With `?`, `*` or `+`.
    Repeat(Box<Expr>, char),
    Field(&'static str, Box<Expr>),
    /// With whether it must hold, or must not.
    Condition(Condition, bool),
    /// With its number in the order of the spec.
    Try(usize, Vec<Token>),
}

impl Rule {
    pub fn new(name: String, alternatives: Vec<Alternative>) -> Self {
        Rule { name, alternatives, lookahead: 1, is_greedy: false }
    }

    /// The node that `alternative` makes.
    pub fn node<'a>(&'a self, alternative: &Alternative) -> Option<&'a str> {
        Some(alternative.arrow.unwrap_or(&self.name)).filter(|name| !name.starts_with('_'))
    }
}

impl Alternative {
    pub fn new(body: Expr) -> Self {
        Alternative { body, arrow: None, level: None }
    }
}

impl Expr {
    pub fn token(token: Token) -> Self {
        Expr::Symbol(Symbol::Token(token))
    }

    pub fn rule(index: usize) -> Self {
        Expr::Symbol(Symbol::Rule(index))
    }
}

pub fn spelling(token: Token) -> String {
    if token == NAME { "NAME".to_owned() } else { format!("'{token}'") }
}

/// Tokens with a blank on both sides, so that an empty node has more than one place to be.
pub fn text_of(input: &[Token]) -> String {
    let written = |token: &Token| [if token.is_uppercase() { '\n' } else { ' ' }, token.to_ascii_lowercase()];
    input.iter().flat_map(written).chain([' ']).collect()
}

/// Where the token at `index` starts in [`text_of`]; after the last, the length of the text.
pub fn offset_of(index: usize) -> usize {
    1 + 2 * index
}

impl Model {
    pub fn has_tries(&self) -> bool {
        self.to_string().contains("@try")
    }

    fn show(&self, expr: &Expr) -> String {
        match expr {
            Expr::Symbol(Symbol::Token(token)) => spelling(*token),
            Expr::Symbol(Symbol::Rule(rule)) => self.rules[*rule].name.clone(),
            Expr::Sequence(parts) if parts.is_empty() => "ε".to_owned(),
            Expr::Sequence(parts) => parts.iter().map(|part| self.show(part)).collect::<Vec<_>>().join(" "),
            Expr::Choice(parts) => {
                format!("({})", parts.iter().map(|part| self.show(part)).collect::<Vec<_>>().join(" | "))
            }
            Expr::Repeat(inner, operator) => format!("{}{operator}", self.show_item(inner)),
            Expr::Field(name, inner) => format!("{name}:{}", self.show_item(inner)),
            Expr::Condition(condition, holds) => match (condition, if *holds { "" } else { "!" }) {
                (Condition::End, not) => format!("{not}$"),
                (Condition::Newline, not) => format!("{not}@newline"),
                (Condition::Next(token), "") => format!("&{}", spelling(*token)),
                (Condition::Next(token), not) => format!("{not}{}", spelling(*token)),
            },
            Expr::Try(_, tokens) => format!("@try({})", Vec::from_iter(tokens.iter().copied().map(spelling)).join(" ")),
        }
    }

    fn show_item(&self, expr: &Expr) -> String {
        match expr {
            Expr::Symbol(_) | Expr::Choice(_) => self.show(expr),
            _ => format!("({})", self.show(expr)),
        }
    }

    fn show_body(&self, rule: &Rule) -> String {
        let written = |alternative: &Alternative| match alternative.arrow {
            Some(node) => format!("{} -> {node}", self.show(&alternative.body)),
            None => self.show(&alternative.body),
        };
        if rule.alternatives.iter().all(|alternative| alternative.level.is_none()) {
            return format!("{:?}", rule.alternatives.iter().map(written).collect::<Vec<_>>().join(" | "));
        }
        let items = rule.alternatives.iter().map(|alternative| match alternative.level {
            Some(side) => format!("{{ {side} = {:?} }}", written(alternative)),
            None => format!("{:?}", written(alternative)),
        });
        format!("[{}]", items.collect::<Vec<_>>().join(", "))
    }
}

/// The spec.
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.starts > 1 {
            let names: Vec<&str> = self.rules[..self.starts].iter().map(|rule| rule.name.as_str()).collect();
            writeln!(f, "[grammar]\nstart = {names:?}\n")?;
        }
        if self.tokens.contains(&NAME) {
            let soft: Vec<String> = self.soft.iter().map(Token::to_string).collect();
            let modes = if self.mode_brackets.is_some() { ", mode = ['main', 'inner']" } else { "" };
            match self.is_name_contextual {
                true => writeln!(f, "[tokens]\nNAME = {{ regex = '[n{}]', contextual = true{modes} }}", soft.concat())?,
                false => writeln!(f, "[tokens]\nNAME = {{ regex = '[a-z]', soft = {soft:?}{modes} }}")?,
            }
            if let Some((open, close)) = self.mode_brackets {
                writeln!(f, "SPACE = {{ regex = '\\s+', skip = true{modes} }}")?;
                for token in BTreeSet::from_iter(self.tokens.iter().filter(|&&token| token != NAME)) {
                    let change =
                        [(open, ", push = 'inner'"), (close, ", pop = true")].into_iter().find(|it| it.0 == *token);
                    let (name, change) = (token.to_ascii_uppercase(), change.map_or("", |it| it.1));
                    writeln!(f, "{name}{name} = {{ literal = '{token}'{modes}{change} }}")?;
                }
            }
            writeln!(f)?;
        }
        writeln!(f, "[rules]")?;
        for rule in &self.rules {
            let lookahead = (rule.lookahead > 1).then(|| format!(", lookahead = {}", rule.lookahead));
            let settings = lookahead.unwrap_or_default() + if rule.is_greedy { ", greedy = true" } else { "" };
            match self.show_body(rule) {
                body if settings.is_empty() => writeln!(f, "{} = {body}", rule.name)?,
                body => writeln!(f, "{} = {{ body = {body}{settings} }}", rule.name)?,
            }
        }
        Ok(())
    }
}
