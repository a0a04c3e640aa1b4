//! A condition, as the tokens that it keeps out.

use super::Origin;
use crate::grammar::{self, Atom, Gaps, Grammar, TokenId, TokenSet};
use crate::spec::{Spelling, Test};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

/// Conditions that keep out the same tokens are equal, however they are written.
#[derive(Clone, Debug)]
pub struct Condition {
    pub barred: TokenSet,
    pub text: String,
    pub origin: Origin,
}

impl Condition {
    pub fn new(grammar: &Grammar, written: &grammar::Condition, origin: Origin) -> Self {
        let all = TokenSet::all(grammar.tokens.len());
        let tested = match &written.test {
            Test::End => [TokenId::END].into_iter().collect(),
            Test::Newline => all.after(Gaps::NEWLINE),
            Test::Touching => all.after(Gaps::TOUCHING),
            Test::Tokens(atoms) => {
                let is_named = |token: TokenId| atoms.iter().any(|(atom, _)| *atom == Atom::Token(token));
                all.iter().filter(|&id| is_named(id) || grammar.tokens[id].softens_to.is_some_and(is_named)).collect()
            }
        };
        let barred = if written.is_negated { tested } else { all.without(&tested) };
        Condition { barred, text: grammar.condition(written), origin }
    }

    pub fn and(&self, other: &Self) -> Self {
        let origin = Origin { span: self.origin.span.to(other.origin.span), ..self.origin };
        Condition { barred: self.barred.union(&other.barred), text: format!("{} {}", self.text, other.text), origin }
    }

    pub fn or(&self, other: &Self) -> Self {
        let inner =
            self.text.strip_prefix('(').and_then(|text| text.strip_suffix(')')).filter(|text| !text.contains(" ("));
        let text = format!("({} | {})", inner.unwrap_or(&self.text), other.text);
        Condition { barred: self.barred.intersection(&other.barred), text, origin: self.origin }
    }

    pub fn negated(&self, token_count: usize) -> Self {
        let text = match self.text.strip_prefix('!') {
            _ if self.text.contains(' ') => format!("!({})", self.text),
            Some(test) if test.starts_with(['@', '$']) => test.to_owned(),
            Some(tokens) => format!("&{tokens}"),
            None => format!("!{}", self.text.trim_start_matches('&')),
        };
        Condition { barred: TokenSet::all(token_count).without(&self.barred), text, origin: self.origin }
    }

    pub fn asks_for_gaps(&self) -> bool {
        self.barred.entries().any(|(_, gaps)| gaps != Gaps::ANY)
    }

    /// What it keeps out, but for a name that it lets pass as one of its soft keywords.
    pub fn surely_barred(&self, soft_keywords: &[(TokenId, TokenId)]) -> TokenSet {
        let passing = soft_keywords.iter().map(|&(keyword, name)| (name, self.barred.gaps(keyword).others()));
        self.barred.without(&passing.collect())
    }
}

impl PartialEq for Condition {
    fn eq(&self, other: &Self) -> bool {
        self.barred == other.barred
    }
}

impl Eq for Condition {}

impl PartialOrd for Condition {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Condition {
    fn cmp(&self, other: &Self) -> Ordering {
        self.barred.cmp(&other.barred)
    }
}

impl Hash for Condition {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.barred.hash(state);
    }
}
