//! Earley's parser, on the grammar as written. It knows nothing of LL(1).
//!
//! Each alternative is an automaton over symbols. An item is a place in one, with
//! the children read so far, so two items differ exactly when their trees do.

use crate::answer::{Answer, Child};
use crate::model::{Condition, Expr, Model, NAME, Symbol, Token};

/// How many lists of children are kept for one place and origin. An ambiguous grammar may have no end of them.
const MOST_VARIANTS: usize = 6;

enum Place {
    Read(Symbol, Option<&'static str>, usize),
    Split(Vec<usize>),
    Check(Condition, bool, usize),
    /// A try with its number and its tokens, which the next place begins to read.
    Try(usize, Vec<Token>, usize),
    /// The end of this rule's alternative.
    End(usize, usize),
}

#[derive(Clone, PartialEq)]
struct Item {
    place: usize,
    origin: usize,
    children: Vec<Child>,
}

/// What conditions see at one position of the input.
#[derive(Clone, Copy)]
struct Next {
    kind: Option<Token>,
    is_on_new_line: bool,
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
            Expr::Condition(condition, holds) => self.place(Place::Check(*condition, *holds, next)),
            Expr::Try(number, tokens) => {
                let first = tokens.iter().rfold(next, |next, &token| self.compile(&Expr::token(token), field, next));
                self.place(Place::Try(*number, tokens.clone(), first))
            }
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
            let text = input.get(index).map(Token::to_ascii_lowercase);
            let is_on_new_line = input.get(index).is_some_and(|token| token.is_uppercase());
            let column_for = |kind| self.close(&columns, arrivals.clone(), Next { kind, is_on_new_line });
            let steps_for = |kind| self.steps(&column_for(Some(kind)), kind, &input[index.min(input.len())..]);
            let roots = column_for(None).finished.into_iter().filter(|&(rule, origin, _)| (rule, origin) == (start, 0));
            let roots: Vec<Child> = roots.flat_map(|(_, _, children)| children).collect();
            let Some(text) = text else {
                if roots.is_empty() {
                    break vec![Answer::error(index, self.expected(&column_for, false))];
                }
                break roots.iter().map(Answer::tree).collect();
            };
            let name = self.model.soft.contains(&text).then_some(NAME);
            let mut readings = [text].into_iter().chain(name).map(|kind| (kind, steps_for(kind)));
            let Some((kind, steps)) = readings.find(|(_, steps)| !steps.is_empty()) else {
                break vec![Answer::error(index, self.expected(&column_for, !roots.is_empty()))];
            };
            let (column, token) = (column_for(Some(kind)), [Child::token(kind, text)]);
            arrivals = steps.iter().filter_map(|item| self.past(item, Symbol::Token(kind), &token)).collect();
            columns.push(column);
        }
    }

    fn reads(&self, item: &Item, kind: Token) -> bool {
        matches!(self.places[item.place], Place::Read(Symbol::Token(token), ..) if token == kind)
    }

    fn expected(&self, column_for: &dyn Fn(Option<Token>) -> Column, can_end: bool) -> Vec<Option<Token>> {
        let can_come = |&kind: &Token| column_for(Some(kind)).items.iter().any(|item| self.reads(item, kind));
        self.model.tokens.iter().copied().filter(can_come).map(Some).chain(can_end.then_some(None)).collect()
    }

    /// The items that read `kind`: those of the first try that parses, or else those outside any try.
    fn steps(&self, column: &Column, kind: Token, rest: &[Token]) -> Vec<Item> {
        let is_match = |(&wanted, found): (&Token, &Token)| {
            let found = found.to_ascii_lowercase();
            wanted == found || wanted == NAME && self.model.soft.contains(&found)
        };
        let tries = column.items.iter().filter_map(|item| match &self.places[item.place] {
            Place::Try(number, tokens, first) if tokens[0] == kind && tokens.len() <= rest.len() => {
                tokens.iter().zip(rest).all(is_match).then(|| (*number, Item { place: *first, ..item.clone() }))
            }
            _ => None,
        });
        let tries: Vec<(usize, Item)> = tries.collect();
        match tries.iter().map(|(number, _)| *number).min() {
            Some(first) => tries.into_iter().filter(|(number, _)| *number == first).map(|(_, item)| item).collect(),
            None => column.items.iter().filter(|item| self.reads(item, kind)).cloned().collect(),
        }
    }

    /// `item` once it has read `symbol`, if it can.
    fn past(&self, item: &Item, symbol: Symbol, yielded: &[Child]) -> Option<Item> {
        let Place::Read(wanted, field, place) = self.places[item.place] else { return None };
        let children = item.children.iter().cloned().chain(yielded.iter().map(|child| child.clone().tagged(field)));
        (wanted == symbol).then(|| Item { place, origin: item.origin, children: children.collect() })
    }

    /// Predicts and completes until nothing is new.
    fn close(&self, earlier: &[Column], mut pending: Vec<Item>, next: Next) -> Column {
        let (here, mut column) = (earlier.len(), Column::default());
        while let Some(item) = pending.pop() {
            let mut variants = column.items.iter().filter(|old| old.place == item.place && old.origin == item.origin);
            if variants.clone().count() == MOST_VARIANTS || variants.any(|old| *old == item) {
                continue;
            }
            match self.places[item.place] {
                Place::Split(ref ways) => pending.extend(ways.iter().map(|&place| Item { place, ..item.clone() })),
                Place::Read(Symbol::Token(_), ..) | Place::Try(..) => {}
                Place::Check(condition, wanted, place) => {
                    let holds = match condition {
                        Condition::End => next.kind.is_none(),
                        Condition::Newline => next.is_on_new_line,
                        Condition::Next(token) => next.kind == Some(token),
                    };
                    pending.extend((holds == wanted).then(|| Item { place, ..item.clone() }));
                }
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
