//! Turns `%left`, `%right`, `%nonassoc` and `%prec` into the levels of a rule.

use crate::import::Report;
use crate::import::model::{DefinitionId, Expr, Kind};
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub struct Alternative {
    pub body: Expr,
    /// The symbol after `%prec`.
    pub like: Option<Expr>,
}

/// How tightly an operator binds. Where it has no precedence, yacc goes on reading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A prefix operator without precedence takes in all that follows.
    Loosest,
    /// The index of its declaration.
    Declared(usize),
    /// A postfix or infix operator without precedence takes the nearest operand.
    Tightest,
}

/// The declarations, loosest first: each is an associativity and its tokens.
#[derive(Default)]
pub struct Precedence(Vec<(&'static str, Vec<Kind>)>);

impl Precedence {
    pub fn declare(&mut self, associativity: &'static str, tokens: Vec<Kind>) {
        self.0.push((associativity, tokens));
    }

    pub fn respell(&mut self, spelling: impl Fn(Kind) -> Kind) {
        self.0.iter_mut().flat_map(|(_, tokens)| tokens).for_each(|token| *token = spelling(token.clone()));
    }

    fn rank(&self, symbol: &Expr) -> Option<Rank> {
        self.0.iter().position(|(_, tokens)| tokens.contains(&symbol.unnamed().kind)).map(Rank::Declared)
    }

    pub fn body(&self, rule: DefinitionId, alternatives: Vec<Alternative>, report: &mut Report) -> Expr {
        let is_itself = |item: Option<&Expr>| item.is_some_and(|item| item.unnamed().used() == Some(rule));
        let starts_so = |it: &Alternative| is_itself(it.body.items().first());
        let ends_so = |it: &Alternative| is_itself(it.body.items().last());
        let is_operator = |it: &Alternative| starts_so(it) || ends_so(it);
        let has_levels = alternatives.iter().any(starts_so)
            && alternatives.iter().any(ends_so)
            && alternatives.iter().any(|it| is_operator(it) && self.of_alternative(it).is_some());

        let span = alternatives[0].body.span.to(alternatives[alternatives.len() - 1].body.span);
        let (mut levels, mut operands) = (BTreeMap::<Reverse<Rank>, Vec<Expr>>::new(), Vec::new());
        for alternative in alternatives {
            if !has_levels || !is_operator(&alternative) {
                if let Some(like) = &alternative.like {
                    let note = "this `%prec` was dropped, as levels are for a rule's own operators: \
                        `check` says if something else has to take its place";
                    report.note_at(like.span, note);
                }
                operands.push(alternative.body);
                continue;
            }
            let rank = self.of_operator(&alternative, starts_so(&alternative), report);
            levels.entry(Reverse(rank)).or_default().push(alternative.body);
        }
        let levels = levels.into_iter().map(|(Reverse(rank), bodies)| {
            let associativity = if let Rank::Declared(index) = rank { self.0[index].0 } else { "right" };
            let span = bodies[0].span;
            Expr::new(Kind::Level(associativity), bodies, span)
        });
        Expr::choice(levels.chain(operands).collect(), span)
    }

    fn of_alternative(&self, alternative: &Alternative) -> Option<Rank> {
        match &alternative.like {
            Some(like) => self.rank(like),
            None => alternative.body.items().iter().rev().find_map(|item| self.rank(item)),
        }
    }

    /// Yacc enters an operator by the rank of its first token, and leaves it by that of the alternative.
    fn of_operator(&self, alternative: &Alternative, has_left_operand: bool, report: &mut Report) -> Rank {
        let (own, items, span) = (self.of_alternative(alternative), alternative.body.items(), alternative.body.span);
        let entry = items.get(1).filter(|_| has_left_operand).and_then(|first| self.rank(first));
        let has_right_operand = items.last().map(|it| &it.unnamed().kind) == items.first().map(|it| &it.unnamed().kind);
        if has_right_operand && entry.zip(own).is_some_and(|(entry, own)| entry != own) {
            report.note_at(
                span,
                "this operator had one precedence on its left and another on its right, and keeps the first",
            );
        }
        entry.or(own).unwrap_or_else(|| {
            report.note_at(
                span,
                "this operator has no precedence, so as in yacc the parser goes on reading wherever it can",
            );
            if has_left_operand { Rank::Tightest } else { Rank::Loosest }
        })
    }
}
