//! The textbook's predictive parser: a stack of symbols, the input and the table.
//!
//! The real table parser takes an empty production by default, where this one stops at an
//! empty cell. Both fail at the same token, but only this one makes the moves of a textbook.

use super::Method;
use super::input::Input;
use ll1gen::analysis::Cell;
use ll1gen::bnf::choice::{Evidence, Outcome, branch};
use ll1gen::bnf::{Condition, NonterminalId, Power, Symbol};
use ll1gen::grammar::{Gaps, TokenId, TokenSet};
use ll1gen::runtime::parsing::parser::ANY_OPERATOR;
use ll1gen::runtime::{Error, ErrorKind};
use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

/// A try is a machine within a machine, which takes stack.
const MOST_NESTED_TRIES: usize = 2500;

/// A position, what its token counts as, and what is tried there.
type Attempt = (usize, TokenId, NonterminalId);

#[derive(Clone, Copy)]
enum Entry<'a> {
    Token(TokenId),
    /// With the least power that an operator needs for it to take that in.
    Nonterminal(NonterminalId, Power),
    Condition(&'a Condition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Replaces the nonterminal on top by one of its productions.
    Expand(NonterminalId, usize),
    /// Takes the next token as this one. They differ for a soft keyword.
    Match(TokenId),
    /// Drops the condition on top, which holds.
    Check,
    /// Finds out whether this nonterminal parses here, and changes nothing.
    Try(NonterminalId, bool),
    /// In panic mode, drops the next token.
    Skip(Fault),
    /// In panic mode, drops the symbol on top.
    Pop(Fault),
    Accept,
    Error(Fault),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// This token is on top, and another is next.
    Mismatch(TokenId),
    EmptyCell(NonterminalId),
    /// Nothing decides between the productions of the cell.
    Conflict(NonterminalId),
    /// The tokens after the next one fit none of the productions of the cell.
    Lookahead(NonterminalId),
    /// The next token is an operator that does not chain with the one before.
    Unchained,
    /// The condition on top does not hold.
    Barred,
    /// The nonterminal has come to the top again inside itself, with no token taken.
    LeftRecursion(NonterminalId),
    TooDeep,
}

/// An iterator over actions, up to `Accept` or `Error`. It stands just before the one that it has handed out last.
#[derive(Clone)]
pub struct Machine<'a> {
    pub method: &'a Method,
    pub input: &'a Input<'a>,
    /// The top is last.
    stack: Vec<Entry<'a>>,
    position: usize,
    /// What the next token counts as, if `nonassoc` has made a name of it.
    as_name: Option<TokenId>,
    /// The operators that may not come once the stack is back at a height.
    unchained: Vec<(usize, Rc<TokenSet>)>,
    /// The nonterminals that are open and have taken no token, each with the height of the stack below it.
    empty_so_far: Vec<(usize, NonterminalId)>,
    /// The action that has been handed out, and those that are known to follow.
    pending: VecDeque<Action>,
    recovers: bool,
    /// How many tries this machine runs within.
    depth: usize,
    tried: Rc<RefCell<HashMap<Attempt, bool>>>,
}

impl Iterator for Machine<'_> {
    type Item = Action;

    fn next(&mut self) -> Option<Action> {
        match self.pending.front().copied() {
            Some(Action::Accept | Action::Error(_)) => return None,
            Some(Action::Expand(id, production)) => self.expand(id, production),
            Some(Action::Match(_)) => {
                self.stack.pop();
                self.take_token();
            }
            Some(Action::Check | Action::Pop(_)) => _ = self.stack.pop(),
            Some(Action::Skip(_)) => self.take_token(),
            Some(Action::Try(..)) | None => {}
        }
        self.pending.pop_front();
        if self.pending.is_empty() {
            let action = self.decide().unwrap_or_else(|fault| self.react(fault));
            self.pending.push_back(action);
        }
        self.pending.front().copied()
    }
}

impl Evidence for Machine<'_> {
    fn token(&mut self, ahead: usize) -> Option<TokenId> {
        Some(self.input.tokens.get(self.position + ahead).map_or(TokenId::END, |token| token.id))
    }

    fn gap(&mut self, ahead: usize) -> Option<Gaps> {
        Some(self.input.tokens.get(self.position + ahead).map_or(Gaps::TOUCHING, |token| token.gap))
    }

    fn parses(&mut self, text: NonterminalId) -> Option<bool> {
        let key = (self.position, self.next_token(), text);
        let known = self.tried.borrow().get(&key).copied();
        let parses = match known {
            Some(parses) => parses,
            None if self.depth >= MOST_NESTED_TRIES => return None,
            None => {
                // A grammar as written may lead back to this try.
                self.tried.borrow_mut().insert(key, false);
                let (position, as_name, tried) = (self.position, self.as_name, Rc::clone(&self.tried));
                let inner = Machine {
                    position,
                    as_name,
                    tried,
                    depth: self.depth + 1,
                    ..Machine::at(self.method, self.input, text)
                };
                let parses = inner.last() == Some(Action::Accept);
                self.tried.borrow_mut().insert(key, parses);
                parses
            }
        };
        self.pending.push_back(Action::Try(text, parses));
        Some(parses)
    }
}

impl<'a> Machine<'a> {
    /// `start` is an index into the grammar's entry points.
    pub fn new(method: &'a Method, input: &'a Input, start: usize) -> Self {
        Machine::at(method, input, method.bnf().starts[start])
    }

    fn at(method: &'a Method, input: &'a Input, goal: NonterminalId) -> Self {
        let stack = vec![Entry::Token(TokenId::END), Entry::Nonterminal(goal, ANY_OPERATOR)];
        let (as_name, unchained, empty_so_far, pending, tried) = Default::default();
        Machine {
            method,
            input,
            stack,
            position: 0,
            as_name,
            unchained,
            empty_so_far,
            pending,
            recovers: false,
            depth: 0,
            tried,
        }
    }

    /// Whether it goes on after an error, in panic mode.
    pub fn recovering(self, recovers: bool) -> Self {
        Machine { recovers, ..self }
    }

    /// How many tokens have been matched or skipped.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn next_token(&self) -> TokenId {
        self.as_name.unwrap_or(self.input.tokens[self.position].id)
    }

    /// The names on the stack, from the top down to `$`.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = &str> {
        self.stack.iter().rev().map(|entry| match *entry {
            Entry::Token(token) => self.method.grammar.spelling(token),
            Entry::Nonterminal(id, _) => self.method.name(id),
            Entry::Condition(condition) => &condition.text,
        })
    }

    /// The spellings of the tokens that are left, ending in `$`.
    pub fn remaining(&self) -> impl ExactSizeIterator<Item = &str> {
        self.input.tokens[self.position..].iter().map(|token| self.method.grammar.spelling(token.id))
    }

    /// The cell of this row for the next token, with its column. A soft keyword that has none takes its token's.
    pub fn cell(&self, id: NonterminalId) -> Option<(TokenId, &'a Cell)> {
        let (cells, next) = (&self.method.analysis.table[id].cells, self.next_token());
        let mut columns = [next].into_iter().chain(self.method.grammar.tokens[next].softens_to);
        columns.find_map(|column| Some((column, cells.get(&column)?)))
    }

    fn take_token(&mut self) {
        (self.position, self.as_name) = (self.position + 1, None);
        self.empty_so_far.clear();
    }

    fn decide(&mut self) -> Result<Action, Fault> {
        self.check_depth()?;
        self.check_chaining()?;
        let (next, gap) = (self.next_token(), self.input.tokens[self.position].gap);
        match self.stack[self.stack.len() - 1] {
            Entry::Token(TokenId::END) if next == TokenId::END || self.depth > 0 => Ok(Action::Accept),
            Entry::Token(top) if top == next || self.method.grammar.tokens[next].softens_to == Some(top) => {
                Ok(Action::Match(top))
            }
            Entry::Token(top) => Err(Fault::Mismatch(top)),
            Entry::Condition(condition) if condition.barred.has(next, gap) => Err(Fault::Barred),
            Entry::Condition(_) => Ok(Action::Check),
            Entry::Nonterminal(id, level) => {
                self.check_progress(id)?;
                Ok(Action::Expand(id, self.predict(id, level)?))
            }
        }
    }

    /// Panic mode skips tokens until one fits the nonterminal on top, or can follow it.
    fn react(&self, fault: Fault) -> Action {
        let next = self.next_token();
        match fault {
            _ if !self.recovers => Action::Error(fault),
            Fault::Conflict(_) | Fault::LeftRecursion(_) | Fault::TooDeep => Action::Error(fault),
            _ if next == TokenId::END => Action::Pop(fault),
            _ if next == TokenId::INVALID => Action::Skip(fault),
            // To give up the last nonterminal would skip all the rest.
            Fault::EmptyCell(id) | Fault::Lookahead(id) if self.method.is_synch(id, next) && !self.is_last_symbol() => {
                Action::Pop(fault)
            }
            Fault::EmptyCell(_) | Fault::Lookahead(_) | Fault::Unchained | Fault::Mismatch(TokenId::END) => {
                Action::Skip(fault)
            }
            Fault::Mismatch(_) | Fault::Barred => Action::Pop(fault),
        }
    }

    /// Whether only `$` is below the top.
    fn is_last_symbol(&self) -> bool {
        self.stack.len() <= 2
    }

    /// A stack of symbols has no depth of calls to count, so the limit is the real parser's.
    fn check_depth(&self) -> Result<(), Fault> {
        let too_deep = self
            .input
            .error
            .as_ref()
            .filter(|error| [ErrorKind::TOO_DEEP, ErrorKind::TOO_COSTLY].contains(&error.kind()));
        let here = self.input.tokens[self.position].span.start;
        if too_deep.is_some_and(|error| error.span().start <= here) { Err(Fault::TooDeep) } else { Ok(()) }
    }

    fn check_chaining(&mut self) -> Result<(), Fault> {
        let gap = self.input.tokens[self.position].gap;
        while let Some((_, operators)) = self.unchained.pop_if(|(height, _)| *height == self.stack.len()) {
            if operators.has(self.next_token(), gap) {
                let name =
                    self.method.grammar.tokens[self.next_token()].softens_to.filter(|&name| !operators.has(name, gap));
                self.as_name = Some(name.ok_or(Fault::Unchained)?);
            }
        }
        Ok(())
    }

    /// `greedy` or `lookahead` can pick a left-recursive production in a grammar as written.
    fn check_progress(&mut self, id: NonterminalId) -> Result<(), Fault> {
        let below = self.stack.len() - 1;
        while self.empty_so_far.pop_if(|(height, _)| *height > below).is_some() {}
        if self.empty_so_far.iter().any(|&(_, open)| open == id) {
            return Err(Fault::LeftRecursion(id));
        }
        self.empty_so_far.push((below, id));
        Ok(())
    }

    fn predict(&mut self, id: NonterminalId, level: Power) -> Result<usize, Fault> {
        let (method, row) = (self.method, &self.method.analysis.table[id]);
        let outcome = match branch(&row.branches, self.next_token()) {
            Some(choice) => choice.follow(self).ok_or(Fault::TooDeep)?,
            None if self.cell(id).is_some_and(|(_, cell)| cell.choice.is_none()) => return Err(Fault::Conflict(id)),
            None => Outcome::Other,
        };
        let is_admitted =
            |index: usize| method.bnf().nonterminals[id].productions[index].guard.is_none_or(|power| level <= power);
        match outcome {
            Outcome::Take(index) if is_admitted(index) => Ok(index),
            Outcome::Mismatch => Err(Fault::Lookahead(id)),
            // Whether a try parses must not depend on what comes after it.
            Outcome::Other if self.depth == 0 => Err(Fault::EmptyCell(id)),
            // An operator that binds too loosely for this operand is left to an enclosing one.
            Outcome::Take(_) | Outcome::Other => row.nullable().ok_or(Fault::EmptyCell(id)),
        }
    }

    fn expand(&mut self, id: NonterminalId, production: usize) {
        let Some(Entry::Nonterminal(_, level)) = self.stack.pop() else { unreachable!("only a nonterminal expands") };
        let (method, symbols) = (self.method, &self.method.bnf().nonterminals[id].productions[production].symbols);
        for (index, symbol) in symbols.iter().enumerate().rev() {
            match symbol {
                Symbol::Token(token, _) => self.stack.push(Entry::Token(*token)),
                Symbol::Call(call) => self.stack.push(Entry::Nonterminal(call.target, call.level.least_power(level))),
                Symbol::Require(condition) => self.stack.push(Entry::Condition(condition)),
                Symbol::Forbid(rule, power) => {
                    let operators = method.analysis.forbidden(method.bnf(), *rule, *power, &symbols[index + 1..]);
                    self.unchained.push((self.stack.len(), Rc::new(operators)));
                }
                Symbol::Mark(_) => {}
            }
        }
    }

    /// The fault as `parse` says it, unless it is the grammar's or there is no parser to ask.
    pub fn parse_error(&self, fault: Fault) -> Option<&Error> {
        self.input.error.as_ref().filter(|_| !matches!(fault, Fault::Conflict(_) | Fault::LeftRecursion(_)))
    }

    /// Why the machine cannot go on, in the terms of the table.
    pub fn explain(&self, fault: Fault) -> String {
        let (method, next) = (self.method, self.method.grammar.spelling(self.next_token()));
        let cell = |id| format!("cell [{}, {next}]", method.name(id));
        match fault {
            _ if self.next_token() == TokenId::INVALID => "the text here is no token".to_owned(),
            Fault::Mismatch(top) => format!("{} does not match {next}", method.grammar.spelling(top)),
            Fault::EmptyCell(id) if self.recovers && method.is_synch(id, self.next_token()) => {
                let but = if self.is_last_symbol() { ", but nothing would be left to parse" } else { "" };
                format!("{} is synch{}", cell(id), if self.next_token() == TokenId::END { "" } else { but })
            }
            Fault::EmptyCell(id) if self.cell(id).is_some() => format!("nothing in {} applies", cell(id)),
            Fault::EmptyCell(id) => format!("{} is empty", cell(id)),
            Fault::Conflict(id) => format!("{} has a conflict", cell(id)),
            Fault::Lookahead(id) => format!("the lookahead fits nothing in {}", cell(id)),
            Fault::Unchained => format!("{next} does not chain"),
            Fault::Barred => format!("{} does not hold", self.stack().next().unwrap_or_default()),
            Fault::LeftRecursion(id) => format!("{} is left-recursive", method.name(id)),
            Fault::TooDeep => "the input nests too deeply".to_owned(),
        }
    }

    /// The action that has just been handed out, in words.
    pub fn describe(&self, action: Action) -> String {
        let (top, next) = (self.stack().next().unwrap_or_default(), self.method.grammar.spelling(self.next_token()));
        match action {
            Action::Expand(id, index) => self.method.production(id, index),
            Action::Match(token) => format!("match {}", self.method.grammar.spelling(token)),
            Action::Check => format!("{top} holds"),
            Action::Try(text, parses) => {
                format!("try {}: it {}", self.method.name(text), if parses { "parses" } else { "fails" })
            }
            Action::Skip(fault) => format!("skip {next}: {}", self.explain(fault)),
            Action::Pop(fault) => format!("pop {top}: {}", self.explain(fault)),
            Action::Accept => "accept".to_owned(),
            Action::Error(fault) => format!("error: {}", self.explain(fault)),
        }
    }
}

impl Action {
    pub fn fault(self) -> Option<Fault> {
        if let Action::Skip(fault) | Action::Pop(fault) | Action::Error(fault) = self { Some(fault) } else { None }
    }
}
