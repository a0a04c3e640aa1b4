//! Stage 2: a spec becomes a [`Grammar`], the rules as the author wrote them.
//!
//! Afterwards every name is an id, every literal is a token, every restriction is a copy
//! of its rule, every rule can finish, and no repetition can go round without reading input.

mod check;
mod display;
pub mod kinds;
mod resolve;
mod restrict;
pub mod shape;
mod tokens;

pub use crate::support::token_set::{Gaps, TokenId, TokenSet};
pub use resolve::{resolve, resolve_to_show};

use crate::diagnostic::Span;
use crate::spec::{self, Associativity, Example, ModeChange, NamedPattern, Pattern, Text};
use crate::support::ids::{IdVec, define_id};
use crate::support::sort::Sort;

define_id!(
    /// A rule that the author wrote.
    RuleId
);
define_id!(
    /// A kind of node. The built-in ones come first.
    NodeId
);
define_id!(
    /// A field name.
    FieldId
);
define_id!(
    /// A mode of the lexer.
    ModeId
);

impl NodeId {
    pub fn is_built_in(self) -> bool {
        (self.0 as usize) < BUILT_IN_NODES.len()
    }
}

const BUILT_IN_NODES: [&str; 2] = ["ERROR", "MISSING"];

impl ModeId {
    pub const MAIN: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub name: Option<String>,
    /// All of the spec's own file. What only an include has may go unused.
    pub own_text: Span,
    /// The default for literals; see [`Token::ignore_case`].
    pub ignore_case: bool,
    /// The pieces that a regex can use as `(?&name)`.
    pub patterns: Vec<NamedPattern>,
    pub tokens: IdVec<TokenId, Token>,
    pub modes: IdVec<ModeId, Mode>,
    pub start_mode: ModeId,
    pub indentation: Option<Indentation>,
    pub rules: IdVec<RuleId, Rule>,
    /// The entry points; the first is the default.
    pub starts: Vec<RuleId>,
    pub nodes: IdVec<NodeId, Named>,
    pub fields: IdVec<FieldId, Named>,
    pub examples: Vec<Example>,
}

/// A name, and where it first stands.
#[derive(Clone, Debug)]
pub struct Named {
    pub name: String,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Token {
    /// `NAME`, `'literal'` or `$`.
    pub spelling: String,
    /// For a declared token, the literal by which rules name it, if they do.
    pub alias: Option<String>,
    pub span: Span,
    /// `None` for the built-in tokens, those of indentation and external ones.
    pub pattern: Option<Pattern>,
    pub is_external: bool,
    /// A line for the error that an invalid token gives.
    pub help: Option<String>,
    pub skip: bool,
    /// Whether it is there only to be rejected.
    pub invalid: bool,
    pub label: Option<String>,
    /// For a soft keyword, the token that it counts as where it cannot come itself.
    pub softens_to: Option<TokenId>,
    pub modes: Vec<ModeId>,
    pub mode_change: Option<ModeChange<ModeId>>,
    /// Whether it is tried only where the parser can take it.
    pub contextual: bool,
    /// It matches only if the last token that was not skipped is one of these, soft keywords included.
    pub after: Option<TokenSet>,
    /// A regex that must match just after it.
    pub before: Option<Text>,
    /// A regex that must not match just after it.
    pub not_before: Option<Text>,
    /// Its own key, or for a literal without one, the grammar's.
    pub ignore_case: bool,
}

impl Token {
    pub fn literal(&self) -> Option<&str> {
        match &self.pattern {
            Some(Pattern::Literal(text)) => Some(&text.value),
            _ => None,
        }
    }

    /// Whether what stands before or after its text decides if it matches.
    pub fn is_guarded(&self) -> bool {
        self.after.is_some() || self.looks_ahead()
    }

    pub fn looks_ahead(&self) -> bool {
        self.before.is_some() || self.not_before.is_some()
    }

    pub fn delimited(&self) -> Option<&spec::Delimited> {
        if let Some(Pattern::Delimited(delimited)) = &self.pattern { Some(delimited) } else { None }
    }

    /// Whether it is a literal that only rules mention.
    pub fn is_anonymous(&self) -> bool {
        self.spelling.starts_with('\'')
    }

    /// Whether it is a literal that looks like a name.
    pub fn is_keyword(&self) -> bool {
        self.literal().is_some_and(|text| {
            text.starts_with(char::is_alphabetic) && text.chars().all(|c| c == '_' || c.is_alphanumeric())
        })
    }
}

#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    /// Whether blanks that no token matches are skipped.
    pub whitespace: bool,
}

#[derive(Clone, Debug)]
pub struct Indentation {
    pub newline: TokenId,
    pub indent: TokenId,
    pub dedent: TokenId,
    pub brackets: Vec<(TokenId, TokenId)>,
    pub continuation: Option<String>,
    pub tab_width: u32,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// With its arguments and its restriction, as a body would name it.
    pub name: String,
    pub span: Span,
    /// Its key and its value in the spec.
    pub entry: Span,
    /// Itself, or the rule that it is a restricted copy of.
    pub plain: RuleId,
    pub alternatives: Vec<Alternative>,
    /// Tightest first.
    pub levels: Vec<Associativity>,
    pub label: Option<String>,
    pub greedy: TokenSet,
    pub lookahead: usize,
    /// Whether an entry point leads to it.
    pub is_used: bool,
}

impl Rule {
    pub fn is_hidden(&self) -> bool {
        self.name.starts_with('_')
    }

    /// Its name without arguments or a restriction.
    pub fn plain_name(&self) -> &str {
        self.name.split(['<', '[']).next().unwrap_or(&self.name)
    }
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub body: Expr,
    pub node: Option<NodeId>,
    /// An index into the rule's levels.
    pub level: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atom {
    Token(TokenId),
    Rule(RuleId),
}

pub type Expr = spec::Expr<Atom, FieldId>;
pub type Condition = spec::Condition<Atom>;
pub type ExprKind = spec::ExprKind<Atom, FieldId>;

impl Grammar {
    pub fn spelling(&self, token: TokenId) -> &str {
        &self.tokens[token].spelling
    }

    /// The token as the author's rules spell it.
    pub fn written(&self, token: TokenId) -> &str {
        self.tokens[token].alias.as_deref().unwrap_or(self.spelling(token))
    }

    /// The used rules that are no restricted copies. They alone shape the typed views.
    pub fn plain_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.used_rules().filter(|(id, rule)| rule.plain == *id)
    }

    /// The rules that an entry point leads to.
    pub fn used_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.entries().filter(|(_, rule)| rule.is_used)
    }

    /// Each soft keyword, with the token that it can count as.
    pub fn soft_keywords(&self) -> Vec<(TokenId, TokenId)> {
        self.tokens.entries().filter_map(|(keyword, token)| Some((keyword, token.softens_to?))).collect()
    }

    /// The index in `starts` of the entry point called `name`.
    pub fn start_named(&self, name: &str) -> Option<usize> {
        self.starts.iter().position(|&start| self.rules[start].name == name)
    }

    /// For each rule, the rules that it names, and their plain forms.
    pub fn uses(&self) -> IdVec<RuleId, Vec<RuleId>> {
        self.rules.map(|rule| {
            let mut used = Vec::new();
            for alternative in &rule.alternatives {
                alternative.body.for_each_symbol(&mut |atom, _| {
                    if let Atom::Rule(rule) = atom {
                        used.extend([*rule, self.rules[*rule].plain]);
                    }
                });
            }
            used.order();
            used.dedup();
            used
        })
    }
}
