//! Why each token is in each FIRST and FOLLOW set.
//!
//! Tokens spread from set to set, nearest first. So no reason rests on itself.

use super::Method;
use ll1gen::bnf::{NonterminalId, Symbol};
use ll1gen::grammar::TokenId;
use std::collections::{BTreeMap, VecDeque};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Set {
    First(NonterminalId),
    Follow(NonterminalId),
}

/// A place in a production at which a token, or all of a set, gets into another set.
#[derive(Clone, Copy)]
struct Link<'a> {
    to: Set,
    /// `None` for the end of input after an entry point.
    production: Option<(NonterminalId, usize)>,
    /// The symbols that have to match nothing.
    passed: &'a [Symbol],
    from: Option<Set>,
}

pub struct Reasons<'a> {
    method: &'a Method,
    found: BTreeMap<(Set, TokenId), Link<'a>>,
}

impl<'a> Reasons<'a> {
    pub fn of(method: &'a Method) -> Self {
        let (mut pending, onward) = links(method);
        let mut found = BTreeMap::new();
        while let Some((token, link)) = pending.pop_front() {
            let members = match link.to {
                Set::First(id) => &method.analysis.sets.first[id].tokens,
                Set::Follow(id) => &method.analysis.follow[id],
            };
            if members.contains(token) && !found.contains_key(&(link.to, token)) {
                found.insert((link.to, token), link);
                pending.extend(onward.get(&link.to).into_iter().flatten().map(|&next| (token, next)));
            }
        }
        Reasons { method, found }
    }

    /// Each member of the set with its reason, in the order in which the set is shown.
    pub fn members(&self, set: Set) -> Vec<(&'a str, String)> {
        let own = self.found.range((set, TokenId::END)..).take_while(|((other, _), _)| *other == set);
        let mut members: Vec<_> =
            own.map(|(&(_, token), link)| (self.method.grammar.spelling(token), self.words(token, link))).collect();
        members.sort_by_key(|member| member.0 == "$");
        if let Set::First(id) = set
            && let Some(index) = self.empty_production(id)
        {
            let (name, production) = (self.method.name(id), self.method.production(id, index));
            let why = can_be_empty(self.method, &self.method.bnf().nonterminals[id].productions[index].symbols);
            members.push((
                "ε",
                format!(
                    "`ε` is in FIRST({name}) because of `{production}`{}",
                    why.map(|why| format!(": {why}")).unwrap_or_default()
                ),
            ));
        }
        members
    }

    /// The shortest does not lead back to itself.
    fn empty_production(&self, id: NonterminalId) -> Option<usize> {
        let (analysis, shortest) = (&self.method.analysis, self.method.analysis.shortest.production(id));
        analysis.table[id].nullables().min_by_key(|&index| index != shortest)
    }

    fn words(&self, token: TokenId, link: &Link) -> String {
        let (method, token) = (self.method, &self.method.grammar.tokens[token]);
        let token = format!(
            "`{}`",
            token
                .literal()
                .filter(|text| token.is_anonymous() && !text.contains(['`', '$']) && !text.trim().is_empty())
                .unwrap_or(&token.spelling)
        );
        let name = |set: Set| match set {
            Set::First(id) => format!("FIRST({})", method.name(id)),
            Set::Follow(id) => format!("FOLLOW({})", method.name(id)),
        };
        let Some((id, index)) = link.production else {
            return format!("{token} is in {} because the input may end after the start rule", name(link.to));
        };
        let source = match (link.from, link.to) {
            (Some(from), _) => format!("{token} is in {}", name(from)),
            (None, Set::First(_)) => format!("{token} comes first"),
            (None, Set::Follow(_)) => format!("{token} comes next"),
        };
        let lead = match (can_be_empty(method, link.passed), link.from, link.to) {
            (Some(empty), ..) => format!("{empty}, and "),
            (None, Some(Set::Follow(_)), Set::Follow(last)) => format!("`{}` is last, and ", method.name(last)),
            _ => String::new(),
        };
        format!("{token} is in {} because of `{}`: {lead}{source}", name(link.to), method.production(id, index))
    }
}

fn can_be_empty(method: &Method, symbols: &[Symbol]) -> Option<String> {
    let names: Vec<&str> = symbols.iter().filter_map(Symbol::call).map(|call| method.name(call.target)).collect();
    (!names.is_empty()).then(|| format!("`{}` can be empty", names.join(" ")))
}

type Seeds<'a> = VecDeque<(TokenId, Link<'a>)>;

/// The tokens that productions put into sets themselves, and for each set those that take it in.
fn links(method: &Method) -> (Seeds<'_>, BTreeMap<Set, Vec<Link<'_>>>) {
    let (bnf, sets) = (method.bnf(), &method.analysis.sets);
    let at_end = |&start: &NonterminalId| {
        (TokenId::END, Link { to: Set::Follow(start), production: None, passed: &[], from: None })
    };
    let (mut seeds, mut onward): (VecDeque<_>, BTreeMap<Set, Vec<Link>>) =
        (bnf.starts.iter().map(at_end).collect(), BTreeMap::new());
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for (index, production) in nonterminal.productions.iter().enumerate() {
            let symbols = &production.symbols[..];
            let after_calls = symbols
                .iter()
                .enumerate()
                .filter_map(|(at, symbol)| Some((Set::Follow(symbol.call()?.target), &symbols[at + 1..])));
            for (to, rest) in [(Set::First(id), symbols)].into_iter().chain(after_calls) {
                let link = |passed, from| Link { to, production: Some((id, index)), passed, from };
                for (at, symbol) in sets.leading(rest).iter().enumerate() {
                    match symbol {
                        Symbol::Token(token, _) => seeds.push_back((*token, link(&rest[..at], None))),
                        Symbol::Call(call) => onward
                            .entry(Set::First(call.target))
                            .or_default()
                            .push(link(&rest[..at], Some(Set::First(call.target)))),
                        _ => {}
                    }
                }
                if matches!(to, Set::Follow(_)) && rest.iter().all(|symbol| sets.is_nullable(symbol)) {
                    onward.entry(Set::Follow(id)).or_default().push(link(rest, Some(Set::Follow(id))));
                }
            }
        }
    }
    (seeds, onward)
}
