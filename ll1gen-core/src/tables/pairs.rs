//! Finds the tokens that open and close something: brackets, `if` and `fi`, a tag and its end.
//!
//! Candidates come from the shapes of alternatives. One is kept if all the rules nest it properly
//! with those kept before, so that a list of tokens alone tells which are still open.

use crate::grammar::{Atom, Expr, ExprKind, Grammar, RuleId, TokenId};
use crate::runtime::errors::vocabulary::Pairing;
use crate::spec::Repetition;
use crate::support::graph::{Graph, fixpoint};
use crate::support::ids::IdVec;
use crate::support::sort::Sort;
use crate::support::sorted::{SortedMap, SortedSet};

/// Each candidate takes a pass over the grammar.
const MOST_CANDIDATES: usize = 64;
/// The search for one is cubic, so it passes over longer sequences, and tokens that stand in more places.
const MOST_SEARCHED: usize = 200;

struct Candidate {
    openers: SortedSet<TokenId>,
    closers: SortedSet<TokenId>,
}

pub fn find(grammar: &Grammar) -> IdVec<TokenId, Pairing> {
    let finder = Finder::new(grammar);
    let ends =
        finder.sequences.iter().filter(|parts| parts.len() > 1).filter_map(|parts| token_of(parts[parts.len() - 1]));
    let (words, marks): (Vec<TokenId>, Vec<TokenId>) =
        ends.collect::<SortedSet<_>>().into_iter().partition(|&token| grammar.tokens[token].is_keyword());
    let by_closer = |closers: Vec<TokenId>| {
        let searched = closers.into_iter().filter(|closer| finder.places[closer].len() <= MOST_SEARCHED);
        searched.take(MOST_SEARCHED).filter_map(|closer| finder.closed_by(closer))
    };
    let by_opener = finder.sequences.iter().filter_map(|parts| finder.opened_by(parts));
    let candidates = by_closer(words).chain(by_opener).chain(by_closer(marks));
    // The shapes miss a bracket whose closer stands in several branches, and the check below is the same.
    let literal = |text| grammar.tokens.entries().filter(move |it| it.1.literal() == Some(text)).map(|it| it.0);
    let brackets = [("(", ")"), ("[", "]"), ("{", "}")]
        .map(|(opener, closer)| Candidate { openers: literal(opener).collect(), closers: literal(closer).collect() });
    let brackets = brackets.into_iter().filter(|it| !it.openers.is_empty() && !it.closers.is_empty());

    let (mut pairings, mut count, uses) = (grammar.tokens.map(|_| Pairing::None), 0, grammar.uses());
    for Candidate { openers, closers } in candidates.take(MOST_CANDIDATES).chain(brackets) {
        if openers.iter().chain(&closers).all(|&token| pairings[token] == Pairing::None)
            && openers.is_disjoint(&closers)
        {
            let mut with = pairings.clone();
            openers.iter().for_each(|&token| with[token] = Pairing::Opens(count));
            closers.iter().for_each(|&token| with[token] = Pairing::Closes(count));
            if nests(grammar, &uses, &with) {
                (pairings, count) = (with, count + 1);
            }
        }
    }
    pairings
}

fn token_of(expr: &Expr) -> Option<TokenId> {
    if let ExprKind::Symbol(Atom::Token(token)) = expr.kind { Some(token) } else { None }
}

fn rule_of(expr: &Expr) -> Option<RuleId> {
    if let ExprKind::Symbol(Atom::Rule(rule)) = expr.kind { Some(rule) } else { None }
}

/// The parts that `expr` always has, in order.
fn parts_of(expr: &Expr) -> Vec<&Expr> {
    match expr.kind {
        ExprKind::Sequence(_) | ExprKind::Field(..) | ExprKind::Try(_) => {
            expr.parts().iter().flat_map(parts_of).collect()
        }
        ExprKind::Condition(_) => Vec::new(),
        _ => vec![expr],
    }
}

struct Finder<'a> {
    grammar: &'a Grammar,
    /// Each alternative, at the top or in a group.
    sequences: Vec<Vec<&'a Expr>>,
    /// For each token, the sequences that have it, and where.
    places: SortedMap<TokenId, Vec<(usize, usize)>>,
    /// For a sequence that is all of a rule, that rule.
    rules: SortedMap<usize, RuleId>,
}

impl<'a> Finder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut finder = Finder { grammar, sequences: Vec::new(), places: SortedMap::new(), rules: SortedMap::new() };
        for (id, rule) in grammar.plain_rules() {
            let mut pending: Vec<&Expr> = rule.alternatives.iter().rev().map(|alternative| &alternative.body).collect();
            finder.rules.extend((pending.len() == 1).then_some((finder.sequences.len(), id)));
            while let Some(expr) = pending.pop() {
                let parts = Some(parts_of(expr)).filter(|parts| parts.len() <= MOST_SEARCHED).unwrap_or_default();
                for (index, part) in parts.iter().enumerate() {
                    pending.extend(part.parts());
                    if let Some(token) = token_of(part) {
                        finder.places.or_default(token).push((finder.sequences.len(), index));
                    }
                }
                finder.sequences.push(parts);
            }
        }
        finder
    }

    /// The openers for a token that ends an alternative. It may also end a rule of its own, as in `'function' body`.
    fn closed_by(&self, closer: TokenId) -> Option<Candidate> {
        let is_word = self.grammar.tokens[closer].is_keyword();
        let own = &self.places[&closer];
        let carriers: Vec<RuleId> = own.iter().filter_map(|(sequence, _)| self.rules.get(sequence).copied()).collect();
        let closes =
            |part: &Expr| token_of(part) == Some(closer) || rule_of(part).is_some_and(|it| carriers.contains(&it));
        let can_open = |token: &TokenId| {
            let is_closed =
                |&(sequence, index): &(usize, usize)| self.sequences[sequence][index + 1..].iter().any(|it| closes(it));
            *token != closer
                && self.grammar.tokens[*token].is_keyword() == is_word
                && self.places[token].len() <= MOST_SEARCHED
                && self.places[token].iter().all(is_closed)
        };
        let before = |sequence: usize, index: usize| -> Vec<TokenId> {
            let parts = &self.sequences[sequence][..index];
            let start = parts.iter().rposition(|part| token_of(part) == Some(closer)).map_or(0, |earlier| earlier + 1);
            parts[start..].iter().filter_map(|part| token_of(part)).filter(can_open).collect()
        };
        let mut choices = Vec::new();
        for &(sequence, index) in own {
            match (before(sequence, index), self.rules.get(&sequence)) {
                (found, _) if !found.is_empty() => choices.push(found),
                (_, rule) => {
                    let rule = *rule?;
                    for (caller, parts) in self.sequences.iter().enumerate() {
                        let calls = (0..parts.len()).filter(|&index| rule_of(parts[index]) == Some(rule));
                        choices.extend(calls.map(|index| before(caller, index)));
                    }
                }
            }
        }
        // Where there is no choice comes first: `do` also opens the block of a `while`.
        choices.order_by(Vec::len);
        let mut openers = SortedSet::new();
        for found in choices {
            if !found.iter().any(|token| openers.contains(token)) {
                openers.insert(*found.first()?);
            }
        }
        Some(Candidate { openers, closers: [closer].into() })
    }

    /// The closers for the first token of an alternative, or a choice of them, where nothing else has them: `until`, or `</` and `/>`.
    fn opened_by(&self, parts: &[&Expr]) -> Option<Candidate> {
        let first = *parts.first()?;
        let choices =
            if matches!(first.kind, ExprKind::Choice(_)) { first.parts() } else { std::slice::from_ref(first) };
        let unique = |choice| token_of(choice).filter(|token| self.places[token].len() == 1);
        let openers: SortedSet<TokenId> = choices.iter().map(unique).collect::<Option<_>>()?;
        let closers = self.last_unique(&parts[1..], false)?;
        let are_words: Vec<bool> =
            openers.iter().chain(&closers).map(|&token| self.grammar.tokens[token].is_keyword()).collect();
        are_words.iter().all(|&is_word| is_word == are_words[0]).then_some(Candidate { openers, closers })
    }

    /// A closer comes after something of any length, and only a little comes after it.
    fn last_unique(&self, parts: &[&Expr], is_after_content: bool) -> Option<SortedSet<TokenId>> {
        let has_content = |end: usize| is_after_content || parts[..end].iter().any(|part| token_of(part).is_none());
        let (last, rest) = parts.split_last()?;
        if let ExprKind::Choice(choices) = &last.kind {
            let each = choices.iter().map(|choice| self.last_unique(&parts_of(choice), has_content(rest.len())));
            return each.collect::<Option<Vec<_>>>().map(|all| all.into_iter().flatten().collect());
        }
        let is_unique = |token: &TokenId| {
            self.places[token].len() == 1 && !matches!(self.grammar.tokens[*token].literal(), Some(":" | "=" | ","))
        };
        let mut near_end = (0..parts.len()).rev().take(3).filter(|&index| has_content(index));
        near_end.find_map(|index| token_of(parts[index]).filter(is_unique)).map(|closer| [closer].into())
    }
}

/// What a piece of a rule closes that is open before it, and what it leaves open.
#[derive(Clone, Default, PartialEq)]
struct Effect {
    closes: Vec<u16>,
    opens: Vec<u16>,
}

struct Mismatch;

/// Whether each rule has one effect, however it is read, and the entry points none.
fn nests(grammar: &Grammar, uses: &Graph<RuleId>, pairings: &IdVec<TokenId, Pairing>) -> bool {
    let (mut effects, mut is_sound) = (grammar.rules.map(|_| None), true);
    fixpoint(uses, |id| {
        let rule = &grammar.rules[id];
        if !is_sound || !rule.is_used || rule.plain != id {
            return false;
        }
        let walker = Walker { grammar, pairings, effects: &effects };
        let found = walker.either(rule.alternatives.iter().map(|alternative| &alternative.body));
        is_sound = found.is_ok();
        let is_new = effects[id].is_none();
        effects[id] = found.unwrap_or(None);
        is_new && effects[id].is_some()
    });
    is_sound && grammar.starts.iter().all(|&start| effects[start] == Some(Effect::default()))
}

struct Walker<'a> {
    grammar: &'a Grammar,
    pairings: &'a IdVec<TokenId, Pairing>,
    effects: &'a IdVec<RuleId, Option<Effect>>,
}

impl Walker<'_> {
    /// `None` while that of a rule in it is not known.
    fn effect(&self, expr: &Expr) -> Result<Option<Effect>, Mismatch> {
        Ok(Some(match &expr.kind {
            ExprKind::Symbol(Atom::Rule(rule)) => return Ok(self.effects[self.grammar.rules[*rule].plain].clone()),
            ExprKind::Symbol(Atom::Token(token)) => match self.pairings[*token] {
                Pairing::None => Effect::default(),
                Pairing::Opens(pair) => Effect { closes: Vec::new(), opens: vec![pair] },
                Pairing::Closes(pair) => Effect { closes: vec![pair], opens: Vec::new() },
            },
            ExprKind::Choice(parts) => return self.either(parts.iter()),
            ExprKind::Repeat(inner, repetition) => match self.effect(inner)? {
                Some(effect) if effect != Effect::default() => return Err(Mismatch),
                None if *repetition == Repetition::OneOrMore => return Ok(None),
                _ => Effect::default(),
            },
            _ => {
                let mut whole = Effect::default();
                for part in expr.parts() {
                    let Some(Effect { closes, opens }) = self.effect(part)? else { return Ok(None) };
                    for pair in closes {
                        match whole.opens.pop() {
                            Some(open) if open != pair => return Err(Mismatch),
                            Some(_) => {}
                            None => whole.closes.push(pair),
                        }
                    }
                    whole.opens.extend(opens);
                }
                whole
            }
        }))
    }

    fn either<'e>(&self, choices: impl Iterator<Item = &'e Expr>) -> Result<Option<Effect>, Mismatch> {
        let mut common = None;
        for choice in choices {
            match (&common, self.effect(choice)?) {
                (Some(one), Some(other)) if *one != other => return Err(Mismatch),
                (_, effect) => common = common.or(effect),
            }
        }
        Ok(common)
    }
}
