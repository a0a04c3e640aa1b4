//! Finds the expressions that match one character, and works out the differences between them.

use crate::import::Report;
use crate::import::class::{Class, overlap};
use crate::import::model::{DefinitionId, Each, Expr, Grammar, Kind};

/// Classes that each use the next twice would double.
const LONGEST_REGEX: usize = 20_000;

pub struct Classes {
    /// For each definition, its characters, if it matches just one.
    single: Each<Option<Class>>,
    decisive: Each<Option<Class>>,
}

impl Classes {
    fn unknown(grammar: &Grammar) -> Self {
        Classes { single: grammar.definitions.map(|_| None), decisive: grammar.definitions.map(|_| None) }
    }

    pub fn of(grammar: &Grammar) -> Self {
        let mut classes = Classes::unknown(grammar);
        grammar.bottom_up().into_iter().for_each(|id| classes.learn(id, &grammar.definitions[id].body));
        classes
    }

    fn learn(&mut self, id: DefinitionId, body: &Expr) {
        (self.single[id], self.decisive[id]) = (self.class(body), self.decisive(body));
    }

    pub fn class(&self, expr: &Expr) -> Option<Class> {
        let class = match &expr.kind {
            Kind::Use(id) => self.single[*id].clone()?,
            Kind::Class(class) => class.clone(),
            Kind::Literal(text) => Class::of(only_character(text)?),
            Kind::AnyCase(text) => Class::in_any_case(only_character(text)?),
            Kind::Choice => {
                let first = self.class(&expr.parts[0])?;
                expr.parts[1..].iter().try_fold(first, |all, part| Some(all.union(&self.class(part)?)))?
            }
            _ => return None,
        };
        (class.regex.len() <= LONGEST_REGEX).then_some(class)
    }

    /// Whether `expr` repeats single characters, as `1*3DIGIT` does.
    pub fn is_run(&self, expr: &Expr) -> bool {
        matches!(expr.kind, Kind::Repeat { max, .. } if max != Some(1) && self.class(&expr.parts[0]).is_some())
    }

    /// The characters at which `expr` matches, if one character tells. So it is with `"\n" | "\r\n" | "\r"`.
    pub fn decisive(&self, expr: &Expr) -> Option<Class> {
        let (mut singles, mut longer) = (None::<Class>, Vec::new());
        for alternative in expr.alternatives().iter().flat_map(Expr::alternatives).filter(|it| it.kind != Kind::End) {
            let known = alternative.used().and_then(|id| self.decisive[id].clone());
            match (known.or_else(|| self.class(alternative)), singles.take()) {
                (Some(class), Some(all)) => singles = Some(all.union(&class)),
                (Some(class), None) => singles = Some(class),
                (None, all) => {
                    singles = all;
                    longer.push(Class::of(alternative.text()?.chars().next()?));
                }
            }
        }
        let singles = singles.filter(|singles| singles.regex.len() <= LONGEST_REGEX);
        singles.filter(|singles| longer.iter().all(|first| overlap(&first.members, &singles.members)))
    }
}

fn only_character(text: &str) -> Option<char> {
    text.chars().next().filter(|c| c.len_utf8() == text.len())
}

/// Makes a class of each `A - B`, and of a PEG's `!B ~ A` and `&B ~ A`.
pub fn resolve(grammar: &mut Grammar, report: &mut Report) {
    let mut classes = Classes::unknown(grammar);
    for id in grammar.bottom_up() {
        let mut body = grammar.definitions[id].body.clone();
        body.rewrite(&mut |expr| match expr.kind {
            Kind::Except => difference(&classes, expr, report),
            Kind::Sequence => Expr::sequence(with_looks_applied(&classes, expr.parts), expr.span),
            _ => expr,
        });
        classes.learn(id, &body);
        grammar.definitions[id].body = body;
    }
}

fn difference(classes: &Classes, expr: Expr, report: &mut Report) -> Expr {
    if let (Some(kept), Some(removed)) = (classes.class(&expr.parts[0]), classes.class(&expr.parts[1])) {
        let rest = kept.without(&removed);
        if rest.members.ranges().is_empty() {
            report.problem(
                expr.span,
                "this exception leaves no character",
                "put the sign in quotes if it is a terminal",
            );
        }
        return Expr::class(rest, expr.span);
    }
    report.problem(
        expr.span,
        "a spec can express an exception only between sets of single characters",
        "list what is allowed, or use a class such as [^\"]; put the sign in quotes if it is a terminal",
    );
    Expr::empty(expr.span)
}

fn with_looks_applied(classes: &Classes, items: Vec<Expr>) -> Vec<Expr> {
    let mut kept: Vec<Expr> = Vec::new();
    for mut item in items {
        while let Some(look) = kept.last().filter(|last| matches!(last.kind, Kind::Look { .. }))
            && let Some(class) = classes.class(&item)
        {
            let (seen, span) = (&look.parts[0], look.span.to(item.span));
            let is_negated = look.kind == Kind::Look { is_negated: true };
            item = match classes.decisive(seen) {
                Some(seen) if is_negated => Expr::class(class.without(&seen), span),
                Some(seen) => Expr::class(class.without(&Class::any().without(&seen)), span),
                None if is_negated && seen.kind == Kind::End => item,
                None => break,
            };
            kept.pop();
        }
        kept.push(item);
    }
    kept
}
