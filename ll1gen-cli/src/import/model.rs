//! A grammar as every reader gives it, and as the later passes refine it.

use super::class::Class;
use ll1gen::diagnostic::Span;
use ll1gen::support::graph::{Graph, post_order, reachable};
use ll1gen::support::ids::{Id, IdVec};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DefinitionId(usize);

impl Id for DefinitionId {
    fn new(index: usize) -> Self {
        Self(index)
    }

    fn index(self) -> usize {
        self.0
    }
}

/// A value for each definition.
pub type Each<T> = IdVec<DefinitionId, T>;

/// What the notation says about tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexing {
    /// It declares them.
    Declared,
    /// Blanks may stand between symbols, but hardly within a word that rules spell.
    Spaced,
    /// It has none: the rules go down to characters.
    Characters,
    /// As `Characters`, and the first alternative that matches wins.
    Ordered,
}

pub struct Grammar {
    pub definitions: Each<Definition>,
    pub start: Option<DefinitionId>,
    pub lexing: Lexing,
    pub skips_blanks: bool,
    pub ignores_case: bool,
    by_name: HashMap<String, DefinitionId>,
}

pub struct Definition {
    pub name: String,
    /// Its name where it is defined, or else where it is first used.
    pub span: Span,
    pub role: Role,
    pub body: Expr,
    /// Whether a rule makes no node.
    pub is_hidden: bool,
    pub keys: TokenKeys,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Undefined,
    Rule,
    /// A rule in which nothing is skipped. It becomes a token if it can.
    Atomic,
    Token,
    /// It is printed only if a token uses it.
    Pattern,
}

/// The keys of a token in a spec, other than its pattern.
#[derive(Clone, Default)]
pub struct TokenKeys {
    pub skip: bool,
    pub contextual: bool,
    pub ignore_case: bool,
    /// The keys about modes, with their values as TOML.
    pub modes: Vec<(&'static str, String)>,
    /// `before` or `not_before`.
    pub trailer: Option<(&'static str, Expr)>,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    pub parts: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Use(DefinitionId),
    Literal(String),
    /// A literal that matches in any letter case.
    AnyCase(String),
    Class(Class),
    End,
    Sequence,
    Choice,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    /// Its part is a repetition that stops as early as it can.
    Lazy,
    /// A character of its first part that is none of its second.
    Except,
    /// Any token but its parts.
    OtherToken,
    Look {
        is_negated: bool,
    },
    Field(String),
    /// A top-level alternative with a name for its node.
    Node(String),
    /// Top-level alternatives of one precedence, with the key for their associativity.
    Level(&'static str),
    /// The whole body of a token that runs from one text to another.
    Delimited {
        open: String,
        close: String,
        nested: bool,
    },
    /// The whole body of a token that has no pattern.
    External,
    /// What a spec cannot express, which is an error if the start rule reaches it.
    Unsupported(&'static str),
}

impl Grammar {
    pub fn new(lexing: Lexing, skips_blanks: bool) -> Self {
        let (definitions, by_name) = Default::default();
        Grammar { definitions, start: None, lexing, skips_blanks, ignores_case: false, by_name }
    }

    pub fn add(&mut self, name: &str, span: Span, role: Role, body: Expr) -> DefinitionId {
        let keys = TokenKeys::default();
        self.definitions.push(Definition { name: name.to_owned(), span, role, body, is_hidden: false, keys })
    }

    /// The definition that `name` refers to, which may be still to come.
    pub fn mention(&mut self, name: &str, span: Span) -> DefinitionId {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let id = self.add(name, span, Role::Undefined, Expr::empty(span));
            self.by_name.insert(name.to_owned(), id);
            id
        })
    }

    pub fn with_role(&self, role: Role) -> Vec<DefinitionId> {
        let mut ids: Vec<_> = self.definitions.ids().filter(|&id| self.definitions[id].role == role).collect();
        ids.sort_by_key(|&id| self.definitions[id].span.start);
        ids
    }

    pub fn start(&self) -> DefinitionId {
        self.start.expect("the start is chosen straight after reading")
    }

    pub fn uses(&self) -> Graph<DefinitionId> {
        self.definitions.map(|definition| {
            let trailer = definition.keys.trailer.iter().flat_map(|(_, trailer)| trailer.uses());
            definition.body.uses().into_iter().chain(trailer).collect()
        })
    }

    /// Like `uses`, where a token uses nothing.
    pub fn uses_outside(&self, is_token: &Each<bool>) -> Graph<DefinitionId> {
        let mut uses = self.uses();
        uses.ids().filter(|&id| is_token[id]).for_each(|id| uses[id].clear());
        uses
    }

    /// The definitions that the start reaches without looking into a token.
    pub fn in_rules(&self, is_token: &Each<bool>) -> Each<bool> {
        reachable(&self.uses_outside(is_token), self.start)
    }

    /// All definitions, each after those that it uses, as far as recursion allows.
    pub fn bottom_up(&self) -> Vec<DefinitionId> {
        post_order(&self.uses(), self.definitions.ids())
    }
}

impl Expr {
    pub fn new(kind: Kind, parts: Vec<Expr>, span: Span) -> Self {
        Expr { kind, parts, span }
    }

    pub fn leaf(kind: Kind, span: Span) -> Self {
        Expr::new(kind, Vec::new(), span)
    }

    pub fn empty(span: Span) -> Self {
        Expr::leaf(Kind::Sequence, span)
    }

    pub fn literal(text: &str, span: Span) -> Self {
        if text.is_empty() { Expr::empty(span) } else { Expr::leaf(Kind::Literal(text.to_owned()), span) }
    }

    pub fn any_case(text: &str, span: Span) -> Self {
        let has_case = text.contains(|c: char| c.is_ascii_alphabetic());
        if has_case { Expr::leaf(Kind::AnyCase(text.to_owned()), span) } else { Expr::literal(text, span) }
    }

    pub fn class(class: Class, span: Span) -> Self {
        Expr::leaf(Kind::Class(class), span)
    }

    pub fn sequence(items: Vec<Expr>, span: Span) -> Self {
        let mut parts: Vec<Expr> =
            items.into_iter().flat_map(|it| if it.kind == Kind::Sequence { it.parts } else { vec![it] }).collect();
        if parts.len() == 1 { parts.remove(0) } else { Expr::new(Kind::Sequence, parts, span) }
    }

    pub fn choice(mut alternatives: Vec<Expr>, span: Span) -> Self {
        assert!(!alternatives.is_empty());
        if alternatives.len() == 1 { alternatives.remove(0) } else { Expr::new(Kind::Choice, alternatives, span) }
    }

    pub fn wrapped(self, kind: Kind, span: Span) -> Self {
        Expr::new(kind, vec![self], span)
    }

    pub fn repeated(mut self, min: u32, max: Option<u32>, span: Span) -> Self {
        let is_suffix = |min, max| matches!((min, max), (0, Some(1)) | (0 | 1, None));
        match self.kind {
            _ if max == Some(0) || self.is_empty() => Expr::empty(span),
            _ if (min, max) == (1, Some(1)) => self,
            Kind::Repeat { min: least, max: most } if is_suffix(least, most) && is_suffix(min, max) => {
                self.parts.remove(0).wrapped(Kind::Repeat { min: min * least, max: max.and(most) }, span)
            }
            _ => self.wrapped(Kind::Repeat { min, max }, span),
        }
    }

    /// With `?`, `*` or `+` after it.
    pub fn suffixed(self, suffix: char, span: Span) -> Self {
        self.repeated(u32::from(suffix == '+'), (suffix == '?').then_some(1), span)
    }

    pub fn is_empty(&self) -> bool {
        self.kind == Kind::Sequence && self.parts.is_empty()
    }

    pub fn alternatives(&self) -> &[Expr] {
        if self.kind == Kind::Choice { &self.parts } else { std::slice::from_ref(self) }
    }

    pub fn items(&self) -> &[Expr] {
        if self.kind == Kind::Sequence { &self.parts } else { std::slice::from_ref(self) }
    }

    /// What is within its field or its node.
    pub fn unnamed(&self) -> &Expr {
        if let Kind::Field(_) | Kind::Node(_) = self.kind { self.parts[0].unnamed() } else { self }
    }

    pub fn text(&self) -> Option<&str> {
        if let Kind::Literal(text) | Kind::AnyCase(text) = &self.kind { Some(text) } else { None }
    }

    pub fn used(&self) -> Option<DefinitionId> {
        if let Kind::Use(id) = self.kind { Some(id) } else { None }
    }

    /// Itself and all that is within it.
    pub fn all(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|expr| pending.extend(expr.parts.iter().rev())))
    }

    pub fn uses(&self) -> Vec<DefinitionId> {
        self.all().filter_map(Expr::used).collect()
    }

    /// Replaces each expression within it, and then itself, by what `change` makes of it.
    pub fn rewrite(&mut self, change: &mut impl FnMut(Expr) -> Expr) {
        self.parts.iter_mut().for_each(|part| part.rewrite(change));
        let Expr { kind, mut parts, span } = std::mem::replace(self, Expr::empty(self.span));
        *self = change(match kind {
            Kind::Sequence => Expr::sequence(parts, span),
            Kind::Repeat { min, max } => parts.remove(0).repeated(min, max, span),
            kind => Expr { kind, parts, span },
        });
    }
}
