//! Finds where a choice of tokens would change the language of a grammar that goes down to characters.
//!
//! The lexer is told which tokens can come next. So it cuts the text rightly if no two of those begin alike, and none
//! can go on with a character that begins the next.

use super::classes::Classes;
use super::shape::{Shape, Shapes};
use crate::import::class::overlap;
use crate::import::model::{Each, Expr, Grammar, Kind, Lexing};
use crate::import::regex;
use ll1gen::diagnostic::Span;
use ll1gen::support::graph::{fixpoint, post_order};
use ll1gen::support::ids::Id;
use std::collections::{BTreeSet, HashMap};

#[derive(Default)]
pub struct Doubts {
    /// The tokens that may take text from another.
    pub places: BTreeSet<Span>,
    /// How many choices the next token does not decide.
    pub overlaps: usize,
}

impl Doubts {
    pub fn is_clear(&self) -> bool {
        self.places.is_empty() && self.overlaps == 0
    }
}

pub struct Judge<'a> {
    grammar: &'a Grammar,
    shapes: Shapes,
    classes: Classes,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct TerminalId(usize);

type Terminals = BTreeSet<TerminalId>;

struct Terminal {
    shape: Shape,
    /// In lower case, if it is a literal.
    text: Option<String>,
    span: Span,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Judge { grammar, shapes: Shapes::of(grammar), classes: Classes::of(grammar) }
    }

    pub fn doubts(&self, is_token: &Each<bool>) -> Doubts {
        let definitions = &self.grammar.definitions;
        let uses = self.grammar.uses_outside(is_token);
        let (terminals, by_regex, doubts, neighbours) = Default::default();
        let (first, follow) = (uses.map(|_| Terminals::new()), uses.map(|_| Terminals::new()));
        let mut trial = Trial { judge: self, is_token, terminals, by_regex, first, follow, neighbours, doubts };
        fixpoint(&uses, |id| {
            let first = if is_token[id] { Terminals::new() } else { trial.first(&definitions[id].body) };
            std::mem::replace(&mut trial.first[id], first) != trial.first[id]
        });
        let rules: Vec<_> = post_order(&uses, self.grammar.start).into_iter().filter(|&id| !is_token[id]).collect();
        loop {
            let known = trial.follow.clone();
            (trial.doubts, trial.neighbours) = (Doubts::default(), [trial.first[self.grammar.start()].clone()].into());
            for &id in rules.iter().rev() {
                trial.walk(&definitions[id].body, &trial.follow[id].clone());
            }
            if trial.follow == known {
                return trial.with_rivals();
            }
        }
    }
}

struct Trial<'a> {
    judge: &'a Judge<'a>,
    is_token: &'a Each<bool>,
    terminals: Vec<Terminal>,
    by_regex: HashMap<String, TerminalId>,
    first: Each<Terminals>,
    follow: Each<Terminals>,
    /// Each set of terminals that can come at one place.
    neighbours: BTreeSet<Terminals>,
    doubts: Doubts,
}

impl Trial<'_> {
    fn terminal(&mut self, expr: &Expr) -> Option<TerminalId> {
        let body = match expr.kind {
            Kind::Use(id) if self.is_token[id] => &self.judge.grammar.definitions[id].body,
            Kind::Literal(_) | Kind::AnyCase(_) | Kind::Class(_) => expr,
            _ if self.judge.classes.is_run(expr) => expr,
            _ => return None,
        };
        Some(*self.by_regex.entry(regex::of(expr, &|id| id.index().to_string())).or_insert_with(|| {
            let (shape, text) = (self.judge.shapes.shape(expr), body.text().map(str::to_lowercase));
            self.terminals.push(Terminal { shape, text, span: expr.span });
            TerminalId(self.terminals.len() - 1)
        }))
    }

    fn first(&mut self, expr: &Expr) -> Terminals {
        if let Some(terminal) = self.terminal(expr) {
            return [terminal].into();
        }
        let mut first = expr.used().map(|id| self.first[id].clone()).unwrap_or_default();
        for part in &expr.parts {
            first.extend(self.first(part));
            if expr.kind == Kind::Sequence && !self.judge.shapes.shape(part).is_nullable {
                break;
            }
        }
        first
    }

    /// What can come first where `expr` stands before `follow`.
    fn next(&mut self, expr: &Expr, follow: &Terminals) -> Terminals {
        let first = self.first(expr);
        if self.judge.shapes.shape(expr).is_nullable { &first | follow } else { first }
    }

    fn walk(&mut self, expr: &Expr, follow: &Terminals) {
        if let Some(terminal) = self.terminal(expr) {
            let shape = &self.terminals[terminal.0].shape;
            // A PEG takes all that it can in any case.
            let can_give_back = self.judge.grammar.lexing != Lexing::Ordered;
            if can_give_back && follow.iter().any(|next| overlap(&shape.more, &self.terminals[next.0].shape.first)) {
                self.doubts.places.insert(expr.span);
            }
            self.doubts.overlaps += usize::from(shape.is_nullable && follow.contains(&terminal));
            self.neighbours.insert(follow.clone());
            return;
        }
        match expr.kind {
            Kind::Use(id) => self.follow[id].extend(follow),
            Kind::Choice => {
                let mut taken = Terminals::new();
                for part in &expr.parts {
                    let next = self.next(part, follow);
                    self.doubts.overlaps += usize::from(!next.is_disjoint(&taken));
                    taken.extend(next);
                    self.walk(part, follow);
                }
            }
            Kind::Repeat { min, max } => {
                let first = self.first(&expr.parts[0]);
                let is_endless = max != Some(1) && self.judge.shapes.shape(&expr.parts[0]).is_nullable;
                self.doubts.overlaps += usize::from(is_endless || max != Some(min) && !first.is_disjoint(follow));
                self.walk(&expr.parts[0], &if max == Some(1) { follow.clone() } else { &first | follow });
            }
            _ => {
                let mut follow = follow.clone();
                for part in expr.parts.iter().rev() {
                    self.walk(part, &follow);
                    follow = self.next(part, &follow);
                }
            }
        }
    }

    fn with_rivals(mut self) -> Doubts {
        for neighbours in &self.neighbours {
            let all: Vec<&Terminal> = neighbours.iter().map(|id| &self.terminals[id.0]).collect();
            for (at, terminal) in all.iter().enumerate() {
                if all[..at].iter().any(|other| begin_alike(terminal, other)) {
                    self.doubts.places.insert(terminal.span);
                }
            }
        }
        self.doubts
    }
}

fn begin_alike(one: &Terminal, other: &Terminal) -> bool {
    let differ = matches!((&one.text, &other.text), (Some(a), Some(b)) if !a.starts_with(b) && !b.starts_with(a));
    !differ && overlap(&one.shape.first, &other.shape.first)
}
