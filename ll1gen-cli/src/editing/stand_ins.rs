//! Puts a harmless entry in the place of each broken one, so that the stages can go on to the others.
//!
//! The stand-in of a rule `r` that mentions `x` and `y` is `<r> (GAP x GAP y GAP)? END`. No other rule has the token
//! `<r>`, and it cannot match nothing, so it is in no conflict. It keeps `x` and `y` in use, so that they are checked.

use super::index::{Entry, Index, Kind, Mention, Name, Usage};
use ll1gen::diagnostic::Span;
use ll1gen::spec::{
    Alternative, Atom, Body, Condition, ExprKind, Greedy, NamedPattern, Pattern, Repetition, Rule, Spec, Test, Text,
    Token,
};
use std::collections::{HashMap, HashSet};

/// The tokens that all stand-ins share.
pub const GAP: &str = "…";
pub const END: &str = "…;";

#[derive(Default)]
pub struct StandIns {
    /// For each, whether it has to do without what its entry mentions, since that gave errors too.
    is_bare: HashMap<Name, bool>,
}

impl StandIns {
    pub fn is_empty(&self) -> bool {
        self.is_bare.is_empty()
    }

    pub fn has(&self, name: &Name) -> bool {
        self.is_bare.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.is_bare.keys()
    }

    /// Sets aside each of `names`, or more of it if it is aside already. Returns whether anything has changed.
    pub fn add(&mut self, names: HashSet<&Name>) -> bool {
        let mut has_changed = false;
        for name in names {
            let is_bare = self.has(name);
            has_changed |= self.is_bare.insert(name.clone(), is_bare) != Some(is_bare);
        }
        has_changed
    }

    pub fn put_into(&self, spec: &mut Spec, index: &Index) {
        let external = |name: &str| Token { name: Text::at(name, Span::default()), ..Token::default() };
        let is_unmatchable = |token: &&Token| token.skip || token.invalid;
        let unmatchable: HashSet<String> =
            spec.tokens.iter().filter(is_unmatchable).map(|token| token.name.value.clone()).collect();
        let mut firsts = Vec::new();
        for (number, entry) in index.in_force().filter(|entry| self.has(&entry.name)).enumerate() {
            let name = Text::at(&entry.name.text, entry.name_span);
            let is_bare = self.is_bare[&entry.name];
            // Text of a private use area, which no other token is likely to match.
            let regex = Text::at(&format!("\u{f0000}{number}"), entry.name_span);
            match entry.kind {
                Kind::Pattern => replace(&mut spec.patterns, NamedPattern { name, regex }, |it| &it.name),
                Kind::Token => {
                    let old = spec.tokens.iter().find(|it| it.name.value == name.value).filter(|_| !is_bare);
                    let Token { soft, modes, .. } = old.cloned().unwrap_or_default();
                    spec.rules.retain(|rule| rule.name.value != name.value);
                    let token = Token { name, pattern: Some(Pattern::Regex(regex)), soft, modes, ..Token::default() };
                    replace(&mut spec.tokens, token, |it| &it.name);
                }
                _ => {
                    firsts.push(first_token(&name.value));
                    let atoms = if is_bare { Vec::new() } else { mentioned(entry, index, &unmatchable) };
                    spec.tokens.retain(|token| token.name.value != name.value);
                    replace(&mut spec.rules, rule(entry, atoms), |it| &it.name);
                }
            }
        }
        if !firsts.is_empty() {
            spec.tokens.extend(firsts.iter().map(String::as_str).chain([GAP, END]).map(external));
        }
        spec.rules.iter_mut().for_each(|rule| widen_lists(rule, &firsts));
    }
}

/// Adds `firsts` to the lists that settle conflicts, since a broken rule may have begun with a token that is on one.
fn widen_lists(rule: &mut Rule, firsts: &[String]) {
    let widen = |tokens: &mut Vec<(Atom, Span)>| {
        if let Some(&(_, span)) = tokens.first() {
            tokens.extend(firsts.iter().map(|first| (Atom::Name(first.clone()), span)));
        }
    };
    if let Greedy::Tokens(tokens) = &mut rule.greedy {
        widen(tokens);
    }
    let mut pending: Vec<&mut Body> = rule.alternatives.iter_mut().map(|it| &mut it.body).collect();
    while let Some(body) = pending.pop() {
        if let ExprKind::Condition(Condition { is_negated: true, test: Test::Tokens(tokens) }) = &mut body.kind {
            widen(tokens);
        }
        pending.extend(body.parts_mut());
    }
}

/// The token with which the stand-in of `rule` begins.
pub fn first_token(rule: &str) -> String {
    format!("<{rule}>")
}

/// A rule for a file that has none, so that its tokens can be checked.
pub fn only_rule() -> Rule {
    let body = Body { kind: ExprKind::Sequence(Vec::new()), span: Span::default() };
    plain_rule(Text::at(GAP, Span::default()), Alternative { body, node: None, level: None })
}

fn replace<T>(all: &mut Vec<T>, new: T, name: impl Fn(&T) -> &Text) {
    let place = all.iter().position(|old| name(old).value == name(&new).value).unwrap_or(all.len());
    all.retain(|old| name(old).value != name(&new).value);
    all.insert(place, new);
}

/// The rules, tokens and literals that a rule can use, in `entry` and in the templates that it leads to.
fn mentioned(entry: &Entry, index: &Index, unmatchable: &HashSet<String>) -> Vec<Atom> {
    let (mut atoms, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![entry]);
    while let Some(Entry { extent, .. }) = pending.pop() {
        for Mention { name, .. } in index.mentions_in(*extent).iter().filter(|it| it.usage == Usage::Use) {
            match index.kind(name).filter(|_| seen.insert(name)) {
                Some(Kind::Literal) => atoms.push(Atom::Literal(name.text.clone())),
                Some(Kind::Template) => pending.extend(index.entry(name)),
                Some(Kind::Rule | Kind::Token) if !unmatchable.contains(&name.text) => {
                    atoms.push(Atom::Name(name.text.clone()));
                }
                _ => {}
            }
        }
    }
    atoms.extend(entry.parameters.iter().map(|parameter| Atom::Name(parameter.value.clone())));
    atoms
}

fn rule(entry: &Entry, atoms: Vec<Atom>) -> Rule {
    let (name, span) = (&entry.name.text, entry.name_span);
    let body = |kind| Body { kind, span };
    let token = |name: &str| body(ExprKind::Symbol(Atom::Name(name.to_owned())));
    let mut inner = vec![token(GAP)];
    inner.extend(atoms.into_iter().flat_map(|atom| [body(ExprKind::Symbol(atom)), token(GAP)]));
    let optional = body(ExprKind::Repeat(Box::new(body(ExprKind::Sequence(inner))), Repetition::Optional));
    let alternative = Alternative {
        body: body(ExprKind::Sequence(vec![token(&first_token(name)), optional, token(END)])),
        // A hidden rule may be a start rule, which has to make a node.
        node: name.starts_with('_').then(|| (GAP.to_owned(), span)),
        level: None,
    };
    Rule { parameters: entry.parameters.clone(), ..plain_rule(Text::at(name, span), alternative) }
}

fn plain_rule(name: Text, alternative: Alternative) -> Rule {
    Rule {
        entry: name.span,
        body: name.span,
        name,
        parameters: Vec::new(),
        alternatives: vec![alternative],
        levels: Vec::new(),
        label: None,
        greedy: Greedy::Tokens(Vec::new()),
        lookahead: 1,
    }
}
