//! Statements with explicit jumps, tidied and printed as a person would write them.

use super::spelling::ident;
use proc_macro2::{Punct, Spacing, TokenStream};
use quote::quote;
use std::collections::HashMap;

/// Names a loop or a block. It is unique within a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub String);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Jump {
    Break(Label),
    Continue(Label),
}

pub enum Stmt {
    /// A plain statement with its semicolon: a `let`, or an expression of type `()`.
    Do(TokenStream),
    Return(TokenStream),
    Jump(Jump),
    If(TokenStream, Vec<Stmt>, Vec<Stmt>),
    Match(TokenStream, Vec<(TokenStream, Vec<Stmt>)>),
    Loop(Label, Vec<Stmt>),
    Block(Label, Vec<Stmt>),
}

impl Stmt {
    fn bodies(&self) -> Vec<&Vec<Stmt>> {
        match self {
            Stmt::If(_, then, otherwise) => vec![then, otherwise],
            Stmt::Match(_, arms) => arms.iter().map(|(_, body)| body).collect(),
            Stmt::Loop(_, body) | Stmt::Block(_, body) => vec![body],
            Stmt::Do(_) | Stmt::Return(_) | Stmt::Jump(_) => Vec::new(),
        }
    }

    fn has_jump(&self, wanted: &Jump) -> bool {
        matches!(self, Stmt::Jump(jump) if jump == wanted)
            || self.bodies().into_iter().flatten().any(|inner| inner.has_jump(wanted))
    }
}

/// The body of a function. No path may run off its end.
pub fn print(body: Vec<Stmt>) -> TokenStream {
    Printer::default().list(&tidy(body, &[], &HashMap::new()), true)
}

/// Drops the jumps that are `redundant` at the end of `body`, and the blocks that nothing leaves.
fn tidy(body: Vec<Stmt>, redundant: &[Jump], shortcuts: &HashMap<Jump, Jump>) -> Vec<Stmt> {
    let (count, mut tidied) = (body.len(), Vec::new());
    for (index, stmt) in body.into_iter().enumerate() {
        let redundant = if index + 1 == count { redundant } else { &[] };
        let branch = |body| tidy(body, redundant, shortcuts);
        match stmt {
            Stmt::Jump(jump) if redundant.contains(&jump) => {}
            Stmt::Jump(jump) => tidied.push(Stmt::Jump(shortcuts.get(&jump).cloned().unwrap_or(jump))),
            Stmt::If(condition, then, otherwise) => tidied.push(Stmt::If(condition, branch(then), branch(otherwise))),
            Stmt::Match(value, arms) => {
                tidied.push(Stmt::Match(
                    value,
                    arms.into_iter().map(|(pattern, body)| (pattern, branch(body))).collect(),
                ));
            }
            Stmt::Loop(label, body) => {
                let mut shortcuts = shortcuts.clone();
                shortcuts.extend(redundant.iter().map(|jump| (jump.clone(), Jump::Break(label.clone()))));
                tidied.push(Stmt::Loop(label.clone(), tidy(body, &[Jump::Continue(label)], &shortcuts)));
            }
            Stmt::Block(label, body) => {
                let leave = Jump::Break(label.clone());
                let body = tidy(body, &[redundant, std::slice::from_ref(&leave)].concat(), shortcuts);
                if body.iter().any(|stmt| stmt.has_jump(&leave)) {
                    tidied.push(Stmt::Block(label, body))
                } else {
                    tidied.extend(body)
                }
            }
            Stmt::Do(_) | Stmt::Return(_) => tidied.push(stmt),
        }
    }
    tidied
}

struct Enclosing {
    label: Label,
    is_loop: bool,
    is_named: bool,
}

#[derive(Default)]
struct Printer {
    /// Innermost last.
    enclosing: Vec<Enclosing>,
}

impl Printer {
    /// `gives_value`: the list ends its function, so a last `return` is an expression.
    fn list(&mut self, body: &[Stmt], gives_value: bool) -> TokenStream {
        body.iter().enumerate().map(|(index, stmt)| self.stmt(stmt, gives_value && index + 1 == body.len())).collect()
    }

    fn stmt(&mut self, stmt: &Stmt, gives_value: bool) -> TokenStream {
        match stmt {
            Stmt::Do(code) => code.clone(),
            Stmt::Return(value) if gives_value => value.clone(),
            Stmt::Return(value) => quote!(return #value;),
            Stmt::Jump(jump) => {
                let jump = self.jump(jump);
                quote!(#jump;)
            }
            Stmt::If(condition, then, otherwise) => {
                let (then, rest) = (self.list(then, gives_value), self.list(otherwise, gives_value));
                match otherwise[..] {
                    [] => quote!(if #condition { #then }),
                    [Stmt::If(..)] => quote!(if #condition { #then } else #rest),
                    _ => quote!(if #condition { #then } else { #rest }),
                }
            }
            Stmt::Match(value, arms) => {
                let arms: TokenStream =
                    arms.iter().map(|(pattern, body)| self.arm(pattern, body, gives_value)).collect();
                quote!(match #value { #arms })
            }
            Stmt::Loop(label, body) => self.repeat(label, body),
            Stmt::Block(label, body) => {
                let (label, body) = self.inside(label, false, body);
                quote!(#label { #body })
            }
        }
    }

    fn arm(&mut self, pattern: &TokenStream, body: &[Stmt], gives_value: bool) -> TokenStream {
        let body = match body {
            [Stmt::Return(value)] if !gives_value => quote!(return #value),
            [Stmt::Jump(jump)] => self.jump(jump),
            [Stmt::Do(code)] if !code.to_string().starts_with("let ") => {
                let mut tokens: Vec<_> = code.clone().into_iter().collect();
                tokens.pop();
                tokens.into_iter().collect()
            }
            _ => {
                let body = self.list(body, gives_value);
                quote!({ #body })
            }
        };
        quote!(#pattern => #body,)
    }

    fn repeat(&mut self, label: &Label, body: &[Stmt]) -> TokenStream {
        let leave = Jump::Break(label.clone());
        if let [Stmt::If(condition, then, otherwise)] = body
            && let [after @ .., Stmt::Jump(last)] = &otherwise[..]
            && *last == leave
            && after.iter().all(|stmt| matches!(stmt, Stmt::Do(_)))
            && (after.is_empty() || !then.iter().any(|stmt| stmt.has_jump(&leave)))
        {
            let ((label, then), after) = (self.inside(label, true, then), self.list(after, false));
            return quote!(#label while #condition { #then } #after);
        }
        let (label, body) = self.inside(label, true, body);
        quote!(#label loop { #body })
    }

    /// Prints `body`, and the label if a jump has needed it.
    fn inside(&mut self, label: &Label, is_loop: bool, body: &[Stmt]) -> (Option<TokenStream>, TokenStream) {
        self.enclosing.push(Enclosing { label: label.clone(), is_loop, is_named: false });
        let (body, name) = (self.list(body, false), lifetime(label));
        (self.enclosing.pop().filter(|own| own.is_named).map(|_| quote!(#name:)), body)
    }

    fn jump(&mut self, jump: &Jump) -> TokenStream {
        let (keyword, label) = match jump {
            Jump::Break(label) => (quote!(break), label),
            Jump::Continue(label) => (quote!(continue), label),
        };
        if self.enclosing.last().is_some_and(|inner| inner.is_loop && inner.label == *label) {
            return keyword;
        }
        self.enclosing.iter_mut().filter(|outer| outer.label == *label).for_each(|outer| outer.is_named = true);
        let label = lifetime(label);
        quote!(#keyword #label)
    }
}

fn lifetime(label: &Label) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), ident(&label.0));
    quote!(#tick #name)
}
