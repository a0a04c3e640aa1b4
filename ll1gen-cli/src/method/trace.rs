//! The textbook's predictive parser: a stack of symbols, the input and the table.
//!
//! The real table parser takes an empty production by default, where this one stops at an
//! empty cell. Both fail at the same token, but only this one makes the moves of a textbook.

use super::Method;
use super::input::Input;
use ll1gen::analysis::{Cell, with_soft_keywords};
use ll1gen::bnf::lookahead::Choice;
use ll1gen::bnf::{NonterminalId, Power, Symbol};
use ll1gen::grammar::{RuleId, TokenId, TokenSet};
use ll1gen::runtime::parsing::parser::ANY_OPERATOR;
use ll1gen::runtime::{Error, ErrorKind};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    Token(TokenId),
    /// With the least power that an operator needs for it to take that in.
    Nonterminal(NonterminalId, Power),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Replaces the nonterminal on top by one of its productions.
    Expand(NonterminalId, usize),
    /// Takes the next token as this one. They differ for a soft keyword.
    Match(TokenId),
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
    stack: Vec<Entry>,
    position: usize,
    /// `nonassoc` levels that apply once the stack is back at a height.
    unchained: Vec<(usize, RuleId, Power)>,
    /// The nonterminals that are open and have taken no token, each with the height of the stack below it.
    empty_so_far: Vec<(usize, NonterminalId)>,
    pending: Option<Action>,
    /// For each row, how the parser chooses, soft keywords included.
    choices: Vec<BTreeMap<TokenId, Choice>>,
    operators: HashMap<(RuleId, Power), TokenSet>,
}

impl Iterator for Machine<'_> {
    type Item = Action;

    fn next(&mut self) -> Option<Action> {
        match self.pending {
            None => {}
            Some(Action::Expand(id, production)) => self.expand(id, production),
            Some(Action::Match(_)) => {
                self.stack.pop();
                self.position += 1;
                self.empty_so_far.clear();
            }
            Some(Action::Accept | Action::Error(_)) => return None,
        }
        self.pending = Some(self.decide().unwrap_or_else(Action::Error));
        self.pending
    }
}

impl<'a> Machine<'a> {
    /// `start` is an index into the grammar's entry points.
    pub fn new(method: &'a Method, input: &'a Input, start: usize) -> Self {
        let choices = method.analysis.table.iter().map(|row| {
            let decided = row.cells.iter().filter_map(|(&token, cell)| Some((token, cell.choice.clone()?)));
            with_soft_keywords(&method.grammar, decided).into_iter().collect()
        });
        Machine {
            method,
            input,
            stack: vec![Entry::Token(TokenId::END), Entry::Nonterminal(method.bnf().starts[start], ANY_OPERATOR)],
            position: 0,
            unchained: Vec::new(),
            empty_so_far: Vec::new(),
            pending: None,
            choices: choices.collect(),
            operators: HashMap::new(),
        }
    }

    /// How many tokens have been matched.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn next_token(&self) -> TokenId {
        self.token_ahead(0)
    }

    /// The names on the stack, from the top down to `$`.
    pub fn stack(&self) -> impl ExactSizeIterator<Item = &str> {
        self.stack.iter().rev().map(|entry| match *entry {
            Entry::Token(token) => self.method.grammar.spelling(token),
            Entry::Nonterminal(id, _) => self.method.name(id),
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

    fn token_ahead(&self, ahead: usize) -> TokenId {
        self.input.tokens.get(self.position + ahead).map_or(TokenId::END, |token| token.id)
    }

    fn decide(&mut self) -> Result<Action, Fault> {
        self.check_depth()?;
        self.check_chaining()?;
        let next = self.next_token();
        match self.stack[self.stack.len() - 1] {
            Entry::Token(TokenId::END) if next == TokenId::END => Ok(Action::Accept),
            Entry::Token(top) if top == next || self.method.grammar.tokens[next].softens_to == Some(top) => {
                Ok(Action::Match(top))
            }
            Entry::Token(top) => Err(Fault::Mismatch(top)),
            Entry::Nonterminal(id, level) => {
                self.check_progress(id)?;
                Ok(Action::Expand(id, self.predict(id, level)?))
            }
        }
    }

    /// A stack of symbols has no depth of calls to count, so the limit is the real parser's.
    fn check_depth(&self) -> Result<(), Fault> {
        let too_deep = self.input.error.as_ref().filter(|error| error.kind() == ErrorKind::TOO_DEEP);
        let here = self.input.tokens[self.position].span.start;
        if too_deep.is_some_and(|error| error.span().start <= here) { Err(Fault::TooDeep) } else { Ok(()) }
    }

    fn check_chaining(&mut self) -> Result<(), Fault> {
        let (method, next) = (self.method, self.next_token());
        while let Some((_, rule, power)) = self.unchained.pop_if(|(height, ..)| *height == self.stack.len()) {
            let operators = self.operators.entry((rule, power));
            if operators.or_insert_with(|| method.analysis.operators(method.bnf(), rule, power)).contains(next) {
                return Err(Fault::Unchained);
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

    fn predict(&self, id: NonterminalId, level: Power) -> Result<usize, Fault> {
        let row = &self.method.analysis.table[id];
        let (_, cell) = self.cell(id).ok_or(Fault::EmptyCell(id))?;
        cell.choice.as_ref().ok_or(Fault::Conflict(id))?;
        let (mut choice, mut ahead) = (&self.choices[id.0 as usize][&self.next_token()], 0);
        let production = loop {
            match choice {
                Choice::Take(production) => break *production,
                Choice::Peek { branches, .. } => {
                    ahead += 1;
                    let branch = branches.iter().find(|(token, _)| *token == self.token_ahead(ahead));
                    choice = &branch.ok_or(Fault::Lookahead(id))?.1;
                }
            }
        };
        match self.method.bnf().nonterminals[id].productions[production].guard {
            // The operator binds too loosely for this operand, and is left to an enclosing one.
            Some(power) if power < level => row.nullable().ok_or(Fault::EmptyCell(id)),
            _ => Ok(production),
        }
    }

    fn expand(&mut self, id: NonterminalId, production: usize) {
        let Some(Entry::Nonterminal(_, level)) = self.stack.pop() else { unreachable!("only a nonterminal expands") };
        for symbol in self.method.bnf().nonterminals[id].productions[production].symbols.iter().rev() {
            match symbol {
                Symbol::Token(token, _) => self.stack.push(Entry::Token(*token)),
                Symbol::Call(call) => {
                    let level = call.level.least_power(level);
                    self.stack.push(Entry::Nonterminal(call.target, level));
                }
                Symbol::Forbid(rule, power) => self.unchained.push((self.stack.len(), *rule, *power)),
                Symbol::Mark(_) => {}
            }
        }
    }

    /// The fault as `parse` says it, unless it is the grammar's or there is no parser to ask.
    pub fn parse_error(&self, fault: Fault) -> Option<&Error> {
        self.input.error.as_ref().filter(|_| !matches!(fault, Fault::Conflict(_) | Fault::LeftRecursion(_)))
    }

    /// Why the machine has stopped, in the terms of the table.
    pub fn explain(&self, fault: Fault) -> String {
        let (method, next) = (self.method, self.method.grammar.spelling(self.next_token()));
        let cell = |id| format!("cell [{}, {next}]", method.name(id));
        match fault {
            _ if self.next_token() == TokenId::INVALID => "the text here is no token".to_owned(),
            Fault::Mismatch(top) => format!("{} does not match {next}", method.grammar.spelling(top)),
            Fault::EmptyCell(id) => format!("{} is empty", cell(id)),
            Fault::Conflict(id) => format!("{} has a conflict", cell(id)),
            Fault::Lookahead(id) => format!("the lookahead fits nothing in {}", cell(id)),
            Fault::Unchained => format!("{next} does not chain"),
            Fault::LeftRecursion(id) => format!("{} is left-recursive", method.name(id)),
            Fault::TooDeep => "the input nests too deeply".to_owned(),
        }
    }
}
