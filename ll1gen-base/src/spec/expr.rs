//! What a rule's body is made of.

use crate::diagnostic::Span;

/// What takes input in a rule's body.
#[derive(Clone, Debug)]
pub enum Atom {
    Name(String),
    Literal(String),
    Reference(Box<Reference>),
}

/// `name<arguments>[-without]`, with one of the two lists at least.
#[derive(Clone, Debug)]
pub struct Reference {
    pub name: String,
    pub arguments: Vec<Body>,
    /// Names and literals.
    pub without: Vec<(Atom, Span)>,
}

impl Atom {
    pub fn name(&self) -> Option<&str> {
        if let Atom::Name(name) = self { Some(name) } else { None }
    }
}

/// An expression whose names are still text.
pub type Body = Expr<Atom, String>;

/// A regular expression over symbols `S`, with fields `F`.
#[derive(Clone, Debug)]
pub struct Expr<S, F> {
    pub kind: ExprKind<S, F>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind<S, F> {
    Symbol(S),
    /// The empty sequence is ε.
    Sequence(Vec<Expr<S, F>>),
    Choice(Vec<Expr<S, F>>),
    Repeat(Box<Expr<S, F>>, Repetition),
    Field(F, Box<Expr<S, F>>),
    /// Takes no input and makes no child.
    Condition(Condition<S>),
    /// `@try(...)`, all of which the span covers. What is inside takes at least one token.
    Try(Box<Expr<S, F>>),
}

#[derive(Clone, Debug)]
pub struct Condition<S> {
    pub is_negated: bool,
    pub test: Test<S>,
}

/// What a condition asks about the next token.
#[derive(Clone, Debug)]
pub enum Test<S> {
    /// `$`
    End,
    /// `@newline`
    Newline,
    /// `@touching`
    Touching,
    /// `&x`. There is at least one symbol, and in a grammar each is a token.
    Tokens(Vec<(S, Span)>),
}

impl<S> Condition<S> {
    /// The tokens that it names.
    pub fn symbols(&self) -> &[(S, Span)] {
        match &self.test {
            Test::Tokens(symbols) => symbols,
            Test::End | Test::Newline | Test::Touching => &[],
        }
    }

    /// The same condition, with the symbols that `convert` gives for its own.
    pub fn with_symbols<T>(&self, convert: impl FnOnce(&[(S, Span)]) -> Vec<(T, Span)>) -> Condition<T> {
        let test = match &self.test {
            Test::End => Test::End,
            Test::Newline => Test::Newline,
            Test::Touching => Test::Touching,
            Test::Tokens(symbols) => Test::Tokens(convert(symbols)),
        };
        Condition { is_negated: self.is_negated, test }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repetition {
    Optional,
    ZeroOrMore,
    OneOrMore,
}

impl<S, F> Expr<S, F> {
    /// The expressions directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match &self.kind {
            ExprKind::Symbol(_) | ExprKind::Condition(_) => &[],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(inner, _) | ExprKind::Field(_, inner) | ExprKind::Try(inner) => {
                std::slice::from_ref(inner)
            }
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            ExprKind::Symbol(_) | ExprKind::Condition(_) => &mut [],
            ExprKind::Sequence(parts) | ExprKind::Choice(parts) => parts,
            ExprKind::Repeat(inner, _) | ExprKind::Field(_, inner) | ExprKind::Try(inner) => {
                std::slice::from_mut(inner)
            }
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Calls `visit` on this expression and on each one inside it, left to right.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }

    /// Calls `visit` on each symbol that takes input, left to right.
    pub fn for_each_symbol(&self, visit: &mut impl FnMut(&S, Span)) {
        if let ExprKind::Symbol(symbol) = &self.kind {
            visit(symbol, self.span);
        }
        for part in self.parts() {
            part.for_each_symbol(visit);
        }
    }
}
