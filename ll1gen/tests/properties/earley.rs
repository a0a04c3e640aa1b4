//! Earley's parser, on the grammar as written. It knows nothing of LL(1).
//!
//! Each alternative is an automaton over symbols. An item is a place in one, with
//! the children read so far, so two items differ exactly when their trees do.

use crate::answer::{Answer, Child};
use crate::model::{Expr, Model, NAME, Symbol, Token};

/// How many lists of children are kept for one place and origin. An ambiguous grammar may have no end of them.
const MOST_VARIANTS: usize = 6;

enum Place {
    Read(Symbol, Option<&'static str>, usize),
    Split(Vec<usize>),
    /// The end of this rule's alternative.
    End(usize, usize),
}

#[derive(Clone, PartialEq)]
struct Item {
    place: usize,
    origin: usize,
    children: Vec<Child>,
}

/// What is known at one position of the input.
#[derive(Default)]
struct Column {
    items: Vec<Item>,
    /// Each rule that ends here, where it began, and what it gives to its parent.
    finished: Vec<(usize, usize, Vec<Child>)>,
}

pub struct Earley<'a> {
    model: &'a Model,
    places: Vec<Place>,
    /// The first place of each rule.
    entries: Vec<usize>,
}

impl<'a> Earley<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut earley = Earley { model, places: Vec::new(), entries: Vec::new() };
        for (index, rule) in model.rules.iter().enumerate() {
            let ways = rule.alternatives.iter().enumerate().map(|(number, alternative)| {
                let end = earley.place(Place::End(index, number));
                earley.compile(&alternative.body, None, end)
            });
            let ways = ways.collect();
            let entry = earley.place(Place::Split(ways));
            earley.entries.push(entry);
        }
        earley
    }

    fn place(&mut self, place: Place) -> usize {
        self.places.push(place);
        self.places.len() - 1
    }

    /// The place from which `expr` leads to `next`.
    fn compile(&mut self, expr: &Expr, field: Option<&'static str>, next: usize) -> usize {
        match expr {
            Expr::Symbol(symbol) => self.place(Place::Read(*symbol, field, next)),
            Expr::Sequence(parts) => parts.iter().rfold(next, |next, part| self.compile(part, field, next)),
            Expr::Field(name, inner) => self.compile(inner, Some(name), next),
            Expr::Choice(parts) => {
                let ways = parts.iter().map(|part| self.compile(part, field, next)).collect();
                self.place(Place::Split(ways))
            }
            Expr::Repeat(inner, operator) => {
                let split = self.place(Place::Split(Vec::new()));
                let once = self.compile(inner, field, if *operator == '?' { next } else { split });
                self.places[split] = Place::Split(vec![once, next]);
                if *operator == '+' { once } else { split }
            }
        }
    }

    /// One answer for each tree of `input`, or its error.
    pub fn parse(&self, start: usize, input: &[Token]) -> Vec<Answer> {
        let mut columns = Vec::new();
        let mut arrivals = vec![Item { place: self.entries[start], origin: 0, children: Vec::new() }];
        loop {
            let index = columns.len();
            let column = self.close(&columns, arrivals);
            let roots = column.finished.iter().filter(|&&(rule, origin, _)| (rule, origin) == (start, 0));
            let roots: Vec<&Child> = roots.flat_map(|(_, _, children)| children).collect();
            let tokens = column.items.iter().filter_map(|item| match self.places[item.place] {
                Place::Read(Symbol::Token(token), ..) => Some(token),
                _ => None,
            });
            let expected: Vec<Option<Token>> = tokens.map(Some).chain(roots.first().map(|_| None)).collect();
            let text = input.get(index).copied();
            let is_softened = !expected.contains(&text) && text.is_some_and(|text| self.model.soft.contains(&text));
            let kind = if is_softened { Some(NAME) } else { text };
            if !expected.contains(&kind) {
                return vec![Answer::error(index, expected)];
            }
            let Some((kind, text)) = kind.zip(text) else { return roots.into_iter().map(Answer::tree).collect() };
            let token = [Child::token(kind, text)];
            arrivals = column.items.iter().filter_map(|item| self.past(item, Symbol::Token(kind), &token)).collect();
            columns.push(column);
        }
    }

    /// `item` once it has read `symbol`, if it can.
    fn past(&self, item: &Item, symbol: Symbol, yielded: &[Child]) -> Option<Item> {
        let Place::Read(wanted, field, place) = self.places[item.place] else { return None };
        let children = item.children.iter().cloned().chain(yielded.iter().map(|child| child.clone().tagged(field)));
        (wanted == symbol).then(|| Item { place, origin: item.origin, children: children.collect() })
    }

    /// Predicts and completes until nothing is new.
    fn close(&self, earlier: &[Column], mut pending: Vec<Item>) -> Column {
        let (here, mut column) = (earlier.len(), Column::default());
        while let Some(item) = pending.pop() {
            let mut variants = column.items.iter().filter(|old| old.place == item.place && old.origin == item.origin);
            if variants.clone().count() == MOST_VARIANTS || variants.any(|old| *old == item) {
                continue;
            }
            match self.places[item.place] {
                Place::Split(ref ways) => pending.extend(ways.iter().map(|&place| Item { place, ..item.clone() })),
                Place::Read(Symbol::Token(_), ..) => {}
                Place::Read(Symbol::Rule(rule), ..) => {
                    pending.push(Item { place: self.entries[rule], origin: here, children: Vec::new() });
                    let empty = column.finished.iter().filter(|(_, origin, _)| *origin == here);
                    pending
                        .extend(empty.filter_map(|(rule, _, yielded)| self.past(&item, Symbol::Rule(*rule), yielded)));
                }
                Place::End(index, alternative) => {
                    let rule = &self.model.rules[index];
                    let yielded = match rule.node(&rule.alternatives[alternative]) {
                        Some(name) => vec![Child::node(name, &item.children)],
                        None => item.children.clone(),
                    };
                    let waiting = &earlier.get(item.origin).unwrap_or(&column).items;
                    pending
                        .extend(waiting.iter().filter_map(|caller| self.past(caller, Symbol::Rule(index), &yielded)));
                    let finished = (index, item.origin, yielded);
                    if !column.finished.contains(&finished) {
                        column.finished.push(finished);
                    }
                }
            }
            column.items.push(item);
        }
        column
    }
}
