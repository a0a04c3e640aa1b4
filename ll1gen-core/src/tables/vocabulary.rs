//! Collects the words that messages are made of.

use super::pairs;
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Symbol, precede};
use crate::grammar::kinds::kinds;
use crate::grammar::{Atom, Grammar, RuleId, Token, TokenId, TokenSet};
use crate::lexer::Lexer;
use crate::rewrite::Rewriting;
use crate::runtime::errors::vocabulary::{Construct, Label, Pairing, Role, TokenInfo, Vocabulary};
use crate::runtime::errors::words::quoted;
use crate::spec::ModeChange;
use crate::support::ids::IdVec;
use crate::support::sort::Sort;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Fewer operators than this are clearer by name.
const LEAST_OPERATORS: usize = 4;

pub fn collect(grammar: &Grammar, lexer: &Lexer, rewriting: &Rewriting, analysis: &Analysis) -> Vocabulary {
    let (pairings, examples) = (pairs::find(grammar), lexer.examples(grammar));
    let mut uses = grammar.tokens.map(|_| 0_u8);
    for alternative in grammar.plain_rules().flat_map(|(_, rule)| &rule.alternatives) {
        alternative.body.for_each_symbol(&mut |atom, _| {
            if let Atom::Token(token) = *atom {
                uses[token] = uses[token].saturating_add(1);
            }
        });
    }
    let tokens = grammar.tokens.entries().map(|(id, token)| {
        let is_newline = grammar.indentation.as_ref().is_some_and(|rules| rules.newline == id);
        let text =
            token.literal().or(is_newline.then_some("\n")).or(examples.get(&id).map(String::as_str)).unwrap_or("");
        let shown =
            token.label.clone().or_else(|| token.literal().map(quoted)).unwrap_or_else(|| token.spelling.clone());
        let role = role(grammar, lexer, id, text, pairings[id]);
        let text = if token.invalid { token.help.as_deref().unwrap_or("") } else { text };
        TokenInfo::new(token.spelling.clone(), shown, role, pairings[id], text.to_owned(), uses[id])
    });
    Vocabulary {
        tokens: tokens.collect(),
        nodes: grammar.nodes.iter().map(|node| node.name.clone()).collect(),
        fields: grammar.fields.iter().map(|field| field.name.clone()).collect(),
        labels: labels(grammar, rewriting.result(), analysis),
        constructs: constructs(grammar, rewriting.expanded(), &pairings),
    }
}

fn role(grammar: &Grammar, lexer: &Lexer, id: TokenId, example: &str, pairing: Pairing) -> Role {
    let token = &grammar.tokens[id];
    match token.literal() {
        _ if token.invalid => Role::Invalid,
        _ if matches!(pairing, Pairing::Opens(_)) && opens_string(grammar, token, example) => Role::Quote,
        _ if token.pattern.is_none() && !token.is_external && !id.is_built_in() => Role::Literal,
        None => lexer.quoting(grammar, id, example).map_or(Role::Class, |(quote, escape)| Role::Quoted(quote, escape)),
        Some(_) => lexer
            .covering(id)
            .filter(|_| token.softens_to.is_none())
            .map_or(Role::Literal, |name| Role::Reserved(name.into())),
    }
}

/// Whether it leads into a mode that keeps its blanks, and which the same character leaves.
fn opens_string(grammar: &Grammar, token: &Token, example: &str) -> bool {
    let Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) = token.mode_change else { return false };
    let mut closers = grammar.tokens.iter().filter(|other| other.modes.contains(&mode) && other.mode_change.is_some());
    !grammar.modes[mode].whitespace
        && closers.any(|closer| closer.literal().is_some_and(|text| example.ends_with(text)))
}

/// The keywords that begin a production in which a literal has to come after some rule.
fn constructs(grammar: &Grammar, bnf: &Bnf, pairings: &IdVec<TokenId, Pairing>) -> Vec<Construct> {
    let mut uses: BTreeMap<TokenId, usize> = BTreeMap::new();
    for symbol in bnf.symbols() {
        if let Symbol::Token(token, _) = symbol {
            *uses.entry(*token).or_default() += 1;
        }
    }
    let before = std::cell::LazyCell::new(|| precede(bnf));
    let mut found: BTreeMap<(TokenId, TokenId), (TokenSet, usize, Option<TokenId>)> = BTreeMap::new();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for production in &nonterminal.productions {
            let mut symbols = production.symbols.iter().filter(|symbol| symbol.origin().is_some());
            let Some(&Symbol::Token(keyword, _)) = symbols.next() else { continue };
            let mut later = symbols.skip_while(|symbol| symbol.call().is_none()).filter_map(|symbol| match symbol {
                Symbol::Token(token, _) => Some(*token).filter(|&token| grammar.tokens[token].literal().is_some()),
                _ => None,
            });
            if let Some(awaits) =
                later.next().filter(|&awaits| grammar.tokens[keyword].is_keyword() && awaits != keyword)
            {
                let next = later.next().filter(|&next| [awaits, next].map(|it| pairings[it]) == [Pairing::None; 2]);
                let (after, count, then) = found.entry((keyword, awaits)).or_default();
                *then = next.filter(|_| *count == 0 || *then == next);
                after.add_all(&before[id]);
                *count += 1;
            }
        }
    }
    let constructs = found.into_iter().map(|((keyword, awaits), (after, count, then))| Construct {
        then: then.map(Into::into),
        keyword: keyword.into(),
        awaits: awaits.into(),
        after: if count == uses[&keyword] { Vec::new() } else { kinds(after.iter()) },
    });
    constructs.collect()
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
    labels.order_by(|label| Reverse(label.first.len()));
    labels
}
