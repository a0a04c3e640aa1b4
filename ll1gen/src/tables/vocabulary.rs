//! Collects the words that messages are made of.

use super::kinds::kinds;
use crate::analysis::Analysis;
use crate::bnf::Bnf;
use crate::bnf::sets::precede;
use crate::grammar::{Grammar, RuleId, Token, TokenId, TokenSet};
use crate::lexer::Lexer;
use crate::runtime::errors::message::quoted;
use crate::runtime::errors::vocabulary::{Bracket, Label, Role, TokenInfo, Vocabulary};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Fewer operators than this are clearer by name.
const LEAST_OPERATORS: usize = 4;

const BRACKETS: [(char, char, Bracket); 3] =
    [('(', ')', Bracket::Round), ('[', ']', Bracket::Square), ('{', '}', Bracket::Curly)];

pub fn collect(grammar: &Grammar, lexer: &Lexer, bnf: &Bnf, analysis: &Analysis) -> Vocabulary {
    let tokens = grammar.tokens.entries().map(|(id, token)| TokenInfo {
        name: token.spelling.clone(),
        shown: token.label.clone().or_else(|| token.literal().map(quoted)).unwrap_or_else(|| token.spelling.clone()),
        role: role(grammar, lexer, id, token),
    });
    Vocabulary {
        tokens: tokens.collect(),
        nodes: grammar.nodes.iter().map(|node| node.name.clone()).collect(),
        fields: grammar.fields.iter().map(|field| field.name.clone()).collect(),
        labels: labels(grammar, bnf, analysis),
    }
}

fn role(grammar: &Grammar, lexer: &Lexer, id: TokenId, token: &Token) -> Role {
    match (&grammar.indentation, token.literal()) {
        (Some(rules), _) if id == rules.indent => Role::Opens(Bracket::Indentation),
        (Some(rules), _) if id == rules.dedent => Role::Closes(Bracket::Indentation),
        (Some(rules), _) if id == rules.newline => Role::Literal,
        _ if token.invalid => Role::Invalid,
        (_, None) => Role::Class,
        (_, Some(text)) => {
            let bracket =
                BRACKETS.iter().find_map(|&(open, close, bracket)| match (text.contains(open), text.contains(close)) {
                    (true, false) => Some(Role::Opens(bracket)),
                    (false, true) => Some(Role::Closes(bracket)),
                    _ => None,
                });
            let reserved = lexer.covering(id).filter(|_| token.softens_to.is_none());
            bracket.or(reserved.map(|name| Role::Reserved(name.into()))).unwrap_or(Role::Literal)
        }
    }
}

/// A label for each rule that has one, and for the operators of each rule with levels.
fn labels(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis) -> Vec<Label> {
    if grammar.rules.iter().all(|rule| rule.label.is_none() && rule.levels.is_empty()) {
        return Vec::new();
    }
    let before = precede(bnf);
    // Soft keywords can leave several copies of a rule.
    let mut found: BTreeMap<(RuleId, &str), (TokenSet, TokenSet)> = BTreeMap::new();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        let first = &analysis.sets.first[id].tokens;
        let text = match &grammar.rules[nonterminal.rule].label {
            _ if nonterminal.has_guards() && first.iter().count() >= LEAST_OPERATORS => "an operator",
            Some(label) if !nonterminal.is_helper => label,
            _ => continue,
        };
        let (starters, after) = found.entry((nonterminal.rule, text)).or_default();
        starters.add_all(first);
        after.add_all(&before[id]);
    }
    let labels = found.into_iter().map(|((_, text), (first, mut after))| {
        // Messages see the token before as it was scanned.
        for (keyword, name) in grammar.soft_keywords() {
            if after.contains(name) {
                after.insert(keyword);
            }
        }
        Label { text: text.to_owned(), first: kinds(first.iter()), after: kinds(after.iter()) }
    });
    let mut labels: Vec<Label> = labels.collect();
    labels.sort_by_key(|label| Reverse(label.first.len()));
    labels
}
