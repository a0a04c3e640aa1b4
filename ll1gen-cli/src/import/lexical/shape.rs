//! Which characters an expression can begin with, go on with, and hold.

use crate::import::class::{Class, overlap};
use crate::import::model::{Each, Expr, Grammar, Kind};
use ll1gen::support::graph::fixpoint;
use regex_syntax::hir::ClassUnicode;

#[derive(Clone, PartialEq)]
pub struct Shape {
    pub is_nullable: bool,
    pub first: ClassUnicode,
    /// At least all characters with which a match that is not empty can go on to a longer one.
    pub more: ClassUnicode,
    all: ClassUnicode,
}

impl Shape {
    fn new(is_nullable: bool, first: ClassUnicode) -> Self {
        Shape { is_nullable, all: first.clone(), first, more: ClassUnicode::empty() }
    }

    /// The characters with which any match can go on.
    pub fn onward(&self) -> ClassUnicode {
        let mut onward = self.more.clone();
        if self.is_nullable {
            onward.union(&self.first);
        }
        onward
    }

    fn then(mut self, next: &Shape) -> Self {
        let is_blurred = overlap(&self.onward(), &next.first);
        self.all.union(&next.all);
        if self.is_nullable {
            self.first.union(&next.first);
        }
        if !next.is_nullable {
            self.more = ClassUnicode::empty();
        }
        self.more.union(&if is_blurred { self.all.clone() } else { next.onward() });
        Shape { is_nullable: self.is_nullable && next.is_nullable, ..self }
    }

    fn or(mut self, other: &Shape) -> Self {
        self.all.union(&other.all);
        self.more.union(if overlap(&self.first, &other.first) { &self.all } else { &other.more });
        self.first.union(&other.first);
        Shape { is_nullable: self.is_nullable || other.is_nullable, ..self }
    }
}

pub struct Shapes(Each<Shape>);

impl Shapes {
    pub fn of(grammar: &Grammar) -> Self {
        let mut shapes = Shapes(grammar.definitions.map(|_| Shape::new(false, ClassUnicode::empty())));
        fixpoint(&grammar.uses(), |id| {
            let mut shape = shapes.shape(&grammar.definitions[id].body);
            // So that a shape only grows.
            shape.more.union(&shapes.0[id].more);
            std::mem::replace(&mut shapes.0[id], shape) != shapes.0[id]
        });
        shapes
    }

    pub fn shape(&self, expr: &Expr) -> Shape {
        let nothing = |is_nullable| Shape::new(is_nullable, ClassUnicode::empty());
        let spelled = |text: &str, class: fn(char) -> Class| {
            text.chars().fold(nothing(true), |shape, c| shape.then(&Shape::new(false, class(c).members)))
        };
        match &expr.kind {
            Kind::Use(id) => self.0[*id].clone(),
            Kind::Literal(text) | Kind::Delimited { open: text, .. } => spelled(text, Class::of),
            Kind::AnyCase(text) => spelled(text, Class::in_any_case),
            Kind::Class(class) => Shape::new(false, class.members.clone()),
            Kind::External => nothing(false),
            Kind::Look { .. } => nothing(true),
            Kind::Choice | Kind::Level(_) => expr.parts.iter().fold(nothing(false), |all, it| all.or(&self.shape(it))),
            Kind::Repeat { min, max } => {
                let round = self.shape(&expr.parts[0]);
                let further = Shape { is_nullable: round.is_nullable || *max != Some(*min), ..round.clone() };
                let shape = if *max == Some(1) { round } else { round.then(&further) };
                Shape { is_nullable: shape.is_nullable || *min == 0, ..shape }
            }
            _ => self.sequence(&expr.parts),
        }
    }

    pub fn sequence(&self, items: &[Expr]) -> Shape {
        items.iter().fold(Shape::new(true, ClassUnicode::empty()), |all, item| all.then(&self.shape(item)))
    }
}
