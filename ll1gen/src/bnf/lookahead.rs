//! Tells alternatives apart by further tokens: strong LL(k), worked out only
//! along the paths on which they still agree.

use super::sets::Sets;
use super::{Bnf, Call, NonterminalId, Symbol};
use crate::grammar::{TokenId, TokenSet};
use crate::support::ids::IdVec;
use std::cell::Cell;
use std::collections::{BTreeMap, HashSet};

/// The steps that all decisions of one grammar may take together.
const STEPS: usize = 2_000_000;

/// Which alternative to take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Choice {
    Take(usize),
    /// It depends on the next token. If no branch has it, the input is wrong
    /// there whichever of the `candidates` is taken.
    Peek {
        branches: Vec<(TokenId, Choice)>,
        candidates: Vec<usize>,
    },
}

/// One way in which an alternative can go on.
#[derive(Clone)]
struct Path<'a> {
    alternative: usize,
    /// What is left of each production entered, innermost last.
    stack: Vec<&'a [Symbol]>,
    /// The nonterminal whose callers go on once the stack is empty.
    owner: NonterminalId,
    /// Operators that are not this path's to read next.
    ranked: Option<&'a TokenSet>,
}

impl Path<'_> {
    fn identity(&self) -> (usize, Vec<*const [Symbol]>, NonterminalId, bool) {
        (self.alternative, self.stack.iter().map(|&rest| rest as *const _).collect(), self.owner, self.ranked.is_some())
    }
}

struct CallSite<'a> {
    caller: NonterminalId,
    call: &'a Call,
    rest: &'a [Symbol],
}

pub struct Lookahead<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    sites: IdVec<NonterminalId, Vec<CallSite<'a>>>,
    steps_left: Cell<usize>,
}

impl<'a> Lookahead<'a> {
    pub fn new(bnf: &'a Bnf, sets: &'a Sets) -> Self {
        let mut sites = bnf.nonterminals.map(|_| Vec::new());
        for (caller, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                for (index, symbol) in production.symbols.iter().enumerate() {
                    if let Symbol::Call(call) = symbol {
                        sites[call.target].push(CallSite { caller, call, rest: &production.symbols[index + 1..] });
                    }
                }
            }
        }
        Lookahead { bnf, sets, sites, steps_left: Cell::new(STEPS) }
    }

    /// Decides between productions of `owner` that all admit `token`, with at most `depth` tokens.
    pub fn decide_productions(
        &self,
        owner: NonterminalId,
        productions: &[usize],
        token: TokenId,
        depth: usize,
    ) -> Option<Choice> {
        let all = &self.bnf.nonterminals[owner].productions;
        self.decide(owner, productions.iter().map(|&index| (index, &all[index].symbols[..])), token, depth)
    }

    /// Decides between numbered `alternatives`, each of which ends `owner`.
    pub fn decide<'s>(
        &'s self,
        owner: NonterminalId,
        alternatives: impl Iterator<Item = (usize, &'s [Symbol])>,
        token: TokenId,
        depth: usize,
    ) -> Option<Choice> {
        let paths =
            alternatives.map(|(alternative, symbols)| Path { alternative, stack: vec![symbols], owner, ranked: None });
        let after = self.advance(paths.collect(), Some(token))?.remove(&token)?;
        self.choose(token, after, depth - 1)
    }

    /// Decides between `paths`, which have all just read `token`.
    fn choose<'s>(&'s self, token: TokenId, paths: Vec<Path<'s>>, depth: usize) -> Option<Choice> {
        let mut candidates: Vec<usize> = paths.iter().map(|path| path.alternative).collect();
        candidates.sort_unstable();
        candidates.dedup();
        if let [only] = candidates[..] {
            return Some(Choice::Take(only));
        }
        if depth == 0 || token == TokenId::END {
            return None;
        }
        let branches = self
            .advance(paths, None)?
            .into_iter()
            .map(|(next, paths)| Some((next, self.choose(next, paths, depth - 1)?)));
        Some(Choice::Peek { branches: branches.collect::<Option<_>>()?, candidates })
    }

    /// Moves each path past one token, or past `only` that one. `None` if the steps run out.
    fn advance<'s>(
        &'s self,
        mut pending: Vec<Path<'s>>,
        only: Option<TokenId>,
    ) -> Option<BTreeMap<TokenId, Vec<Path<'s>>>> {
        let mut after: BTreeMap<TokenId, Vec<Path>> = BTreeMap::new();
        let mut seen = HashSet::new();
        while let Some(mut path) = pending.pop() {
            self.steps_left.set(self.steps_left.get().checked_sub(1 + path.stack.len() / 8)?);
            if !seen.insert(path.identity()) {
                continue;
            }
            let Some(top) = path.stack.pop() else {
                if self.bnf.starts.contains(&path.owner) {
                    after.entry(TokenId::END).or_default().push(path.clone());
                }
                pending.extend(self.sites[path.owner].iter().map(|site| {
                    let ranked = self.sets.ranked_after(self.bnf, site.call).or(path.ranked);
                    Path { alternative: path.alternative, stack: vec![site.rest], owner: site.caller, ranked }
                }));
                continue;
            };
            let Some(next) = top.iter().position(|symbol| symbol.origin().is_some()) else {
                pending.push(path);
                continue;
            };
            let rest = &top[next + 1..];
            // A loop's stack must not grow, or it would never be seen again.
            if rest.iter().any(|symbol| symbol.origin().is_some()) {
                path.stack.push(rest);
            }
            match &top[next] {
                Symbol::Token(token, _) if !path.ranked.is_some_and(|ranked| ranked.contains(*token)) => {
                    after.entry(*token).or_default().push(Path { ranked: None, ..path });
                }
                Symbol::Call(call) => {
                    let first = &self.sets.first[call.target];
                    if only.is_some_and(|token| !first.tokens.contains(token)) {
                        pending.extend(first.nullable.then_some(path));
                        continue;
                    }
                    for production in &self.bnf.nonterminals[call.target].productions {
                        let stack = path.stack.iter().copied().chain([&production.symbols[..]]).collect();
                        pending.push(Path { stack, ..path });
                    }
                }
                _ => {}
            }
        }
        Some(after)
    }
}
