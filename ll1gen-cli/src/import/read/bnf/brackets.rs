//! Decides which of `( ) [ ] { } ? * +` are EBNF in a grammar that quotes no terminal.
//!
//! Each use is judged by its own shape, since books mix the two: in `E -> T {(+ | -) T}` the
//! parentheses group, and a line later, in `F -> (E)`, they are terminals.

use std::collections::{BTreeSet, HashSet};

use super::Report;
use super::rules::Rule;
use super::token::{CLOSERS, Kind, OPENERS, SUFFIXES, Token, before, closer_of, is_edge};
use super::words::Vocabulary;

/// A rule's body, with what its shape alone says.
struct Shape<'a> {
    rule: &'a Rule,
    /// How the body refers to its own rule.
    itself: Kind,
    pairs: Vec<Pair>,
    /// The indices of the suffixes that repeat or make optional.
    suffixes: HashSet<usize>,
}

struct Pair {
    opener: char,
    open: usize,
    close: usize,
    holds_bar: bool,
}

/// What the grammar as a whole shows of its notation.
#[derive(Default)]
struct Signs {
    /// It has some use that can only be EBNF.
    ebnf: bool,
    /// It spells out options or lists, which EBNF would have no need to.
    plain_bnf: bool,
    /// The opening brackets known to be terminals.
    terminal_openers: BTreeSet<char>,
}

/// For each rule, the indices of the brackets and suffixes that are notation.
pub fn operators(rules: &[Rule], vocabulary: &Vocabulary, report: &mut Report) -> Vec<HashSet<usize>> {
    let shapes: Vec<_> = rules.iter().map(|rule| Shape::of(rule, vocabulary)).collect();
    let mut signs = Signs::default();
    for shape in &shapes {
        shape.add_signs(&mut signs);
    }
    if vocabulary.single_letters {
        signs.terminal_openers.extend(OPENERS.chars());
    }
    shapes.iter().map(|shape| shape.operators(&signs, report)).collect()
}

impl<'a> Shape<'a> {
    fn of(rule: &'a Rule, vocabulary: &Vocabulary) -> Self {
        let mut shape = Self {
            rule,
            itself: Kind::Rule(vocabulary.owner(rule)),
            pairs: pairs(&rule.body),
            suffixes: HashSet::new(),
        };
        if !vocabulary.single_letters {
            shape.suffixes = (0..rule.body.len()).filter(|&at| shape.is_suffix(at)).collect();
        }
        shape
    }

    /// A suffix touches the item before it and nothing after it: `item*`, but not `E*T`, `E * T`
    /// or `id++`.
    fn is_suffix(&self, at: usize) -> bool {
        let body = &self.rule.body;
        let (token, next) = (&body[at], body.get(at + 1));
        let Some(item) = before(body, at).filter(|item| item.ends_item() && item.touches(token)) else {
            return false;
        };
        // `R -> R*` belongs to a grammar of regular expressions.
        let repeats_only_itself = item.kind == self.itself && is_edge(before(body, at - 1)) && is_edge(next);
        token.is(SUFFIXES)
            && !repeats_only_itself
            && next.is_none_or(|next| !token.touches(next) || next.is(CLOSERS) || next.is("|"))
    }

    fn is_certain_operator(&self, pair: &Pair) -> bool {
        let body = &self.rule.body;
        // `{ , id }` and `[ - ]`: no language opens its own brackets with an operator.
        let opens_with_operator = pair.opener != '(' && body[pair.open + 1].is(",;+-*/=");
        pair.holds_bar || opens_with_operator || self.suffixes.contains(&(pair.close + 1))
    }

    /// Whether the brackets are written as in `a [b] c`: close to their content, apart from the rest.
    fn hugs(&self, pair: &Pair) -> bool {
        let body = &self.rule.body;
        body[pair.open].touches(&body[pair.open + 1])
            && body[pair.close - 1].touches(&body[pair.close])
            && !self.is_subscript(pair)
            && !self.fills_alternative(pair)
    }

    /// Whether the brackets touch the symbol before them, as in `id[E]`.
    fn is_subscript(&self, pair: &Pair) -> bool {
        let body = &self.rule.body;
        before(body, pair.open).is_some_and(|item| item.mark().is_none() && item.touches(&body[pair.open]))
    }

    fn fills_alternative(&self, pair: &Pair) -> bool {
        let body = &self.rule.body;
        is_edge(before(body, pair.open)) && is_edge(body.get(pair.close + 1))
    }

    /// Whether the pair is shaped like a block or an index. `[ else S ]` is not: books write
    /// that beside left recursion.
    fn looks_like_terminals(&self, pair: &Pair) -> bool {
        let is_block_or_index = pair.opener == '{' || pair.close == pair.open + 2;
        self.fills_alternative(pair) || self.is_subscript(pair) || (self.rule.has_arrow() && is_block_or_index)
    }

    fn add_signs(&self, signs: &mut Signs) {
        let body = &self.rule.body;
        signs.ebnf |= !self.suffixes.is_empty() || self.pairs.iter().any(|pair| self.is_certain_operator(pair));
        signs.plain_bnf |= self.spells_out_lists();
        for &at in &self.suffixes {
            // With `*` a grammar has no use for `{ }`, nor with `?` for `[ ]`.
            signs.terminal_openers.insert(if body[at].is("?") { '[' } else { '{' });
        }
        let paired: HashSet<_> = self.pairs.iter().map(|pair| pair.open).collect();
        let unpaired = (0..body.len()).filter(|at| body[*at].is(OPENERS) && !paired.contains(at));
        signs.terminal_openers.extend(unpaired.filter_map(|at| body[at].mark()));
        // As EBNF, `S -> [ S ]` would start with itself for no purpose.
        let nests_itself = |pair: &&Pair| is_edge(before(body, pair.open)) && body[pair.open + 1].kind == self.itself;
        signs.terminal_openers.extend(self.pairs.iter().filter(nests_itself).map(|pair| pair.opener));
    }

    /// Whether the rule has an empty alternative, left recursion, or the form `x | x ... itself`.
    fn spells_out_lists(&self) -> bool {
        let alternatives = || self.rule.body.split(|token| token.is("|"));
        let singles: HashSet<_> = alternatives().filter(|items| items.len() == 1).map(|items| &items[0].kind).collect();
        alternatives().any(|items| match items {
            [] => false,
            [only] => only.kind == Kind::Empty,
            [first, .., last] => {
                first.kind == self.itself || (last.kind == self.itself && singles.contains(&first.kind))
            }
        })
    }

    fn operators(&self, signs: &Signs, report: &mut Report) -> HashSet<usize> {
        let mut operators = self.suffixes.clone();
        for pair in &self.pairs {
            match self.is_operator(pair, signs) {
                Some(true) => operators.extend([pair.open, pair.close]),
                Some(false) => {}
                None => self.report_pair(pair, report),
            }
        }
        let body = &self.rule.body;
        for (at, token) in body.iter().enumerate() {
            if token.is(SUFFIXES) && !operators.contains(&at) && self.may_be_suffix(at, signs) {
                report_suffix(token, report);
            }
        }
        operators
    }

    /// `None` where the grammar does not say.
    fn is_operator(&self, pair: &Pair, signs: &Signs) -> Option<bool> {
        if self.is_certain_operator(pair) {
            return Some(true);
        }
        // Parentheses with no bar inside and no suffix would group for nothing.
        if pair.opener == '(' || signs.terminal_openers.contains(&pair.opener) {
            return Some(false);
        }
        match (signs.ebnf, signs.plain_bnf) {
            _ if self.hugs(pair) => Some(true),
            (true, false) => Some(true),
            (false, true) if self.looks_like_terminals(pair) => Some(false),
            (false, false) if !self.rule.has_arrow() && !self.is_subscript(pair) => Some(true),
            _ => None,
        }
    }

    /// Whether a `?`, `*` or `+` that is not shaped like a suffix could still be meant as one.
    fn may_be_suffix(&self, at: usize, signs: &Signs) -> bool {
        let body = &self.rule.body;
        let Some(item) = before(body, at).filter(|item| item.ends_item()) else {
            return false;
        };
        let next = body.get(at + 1);
        let is_squeezed = item.touches(&body[at]) && next.is_some_and(Token::starts_item);
        (is_edge(next) && (item.is(CLOSERS) || signs.ebnf)) || (is_squeezed && !self.suffixes.is_empty())
    }

    fn report_pair(&self, pair: &Pair, report: &mut Report) {
        let body = &self.rule.body;
        let (opener, closer) = (pair.opener, closer_of(pair.opener));
        let (meaning, suffix) = if opener == '[' { ("an option", '?') } else { ("a repetition", '*') };
        report.problem(
            body[pair.open].span.start..body[pair.close].span.end,
            format!("`{opener} {closer}` could be terminals or {meaning}"),
            format!(
                "write `( ... ){suffix}` for {meaning}, or put the grammar's punctuation in quotes: '{opener}' ... '{closer}'"
            ),
        );
    }
}

/// Reports a `?`, `*` or `+` that could be a suffix or a terminal.
pub fn report_suffix(token: &Token, report: &mut Report) {
    if let Some(mark) = token.mark() {
        report.problem(
            token.span.clone(),
            format!("`{mark}` could be a terminal or an EBNF suffix"),
            format!("write '{mark}' for the terminal, or `x{mark} y` for the suffix, with a space only after it"),
        );
    }
}

/// The brackets that match and hold something. `{ }` and `( | )` are no pairs, only terminals.
fn pairs(body: &[Token]) -> Vec<Pair> {
    let mut open: Vec<Pair> = Vec::new();
    let mut pairs = Vec::new();
    for (at, token) in body.iter().enumerate() {
        let Some(mark) = token.mark() else { continue };
        if token.is(OPENERS) && !is_edge(body.get(at + 1)) {
            open.push(Pair { opener: mark, open: at, close: at, holds_bar: false });
        } else if let Some(innermost) = open.last_mut().filter(|_| mark == '|') {
            innermost.holds_bar = true;
        } else if let Some(pair) = open.pop_if(|pair| closer_of(pair.opener) == mark)
            && at > pair.open + 1
            && !body[at - 1].is("|")
        {
            pairs.push(Pair { close: at, ..pair });
        }
    }
    pairs
}
