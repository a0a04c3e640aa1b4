//! Tells alternatives apart by further tokens: strong LL(k), worked out only
//! along the paths on which they still agree.
//!
//! Paths that enter a nonterminal at the same token share one frame, as in Earley's
//! parser. With a stack each, their number would grow exponentially.

use super::sets::Sets;
use super::{Bnf, Call, NonterminalId, Production, Symbol};
use crate::grammar::{TokenId, TokenSet};
use crate::support::ids::IdVec;
use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The steps that all decisions of one grammar may take together.
const STEPS: usize = 1_000_000;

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

/// Where a path goes on once its production is finished.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Exit {
    /// After any call of this nonterminal.
    Anywhere(NonterminalId),
    /// With the callers in this frame.
    Frame(usize),
}

/// One way in which an alternative can go on.
#[derive(Clone, Copy)]
struct Path<'a> {
    alternative: usize,
    rest: &'a [Symbol],
    exit: Exit,
    /// Operators that are not this path's to read next.
    ranked: Option<&'a TokenSet>,
    /// Whether it has gone on after one of several calls, and so may not fit the input before.
    is_assumed: bool,
}

/// What a path hands down to the productions that it enters.
type Manner = (Option<*const TokenSet>, bool);

impl Path<'_> {
    fn identity(&self) -> (usize, *const [Symbol], Exit, Manner) {
        (self.alternative, self.rest, self.exit, self.manner())
    }

    fn manner(&self) -> Manner {
        (self.ranked.map(std::ptr::from_ref), self.is_assumed)
    }
}

/// For each frame, the paths that wait for its nonterminal to finish.
type Frames<'a> = Vec<Vec<Path<'a>>>;

/// Spares a list of a thousand keywords a step for each of them, at each of them.
fn may_begin_with(production: &Production, token: TokenId) -> bool {
    !matches!(production.symbols.iter().find(|symbol| !symbol.is_mark()), Some(Symbol::Token(first, _)) if *first != token)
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
        let exit = Exit::Anywhere(owner);
        let paths =
            alternatives.map(|(alternative, rest)| Path { alternative, rest, exit, ranked: None, is_assumed: false });
        let frames = &mut Frames::new();
        let after = self.advance(paths.collect(), Some(token), frames)?.remove(&token)?;
        self.choose(token, after, depth - 1, frames)
    }

    /// Decides between `paths`, which have all just read `token`.
    fn choose<'s>(
        &'s self,
        token: TokenId,
        paths: Vec<Path<'s>>,
        depth: usize,
        frames: &mut Frames<'s>,
    ) -> Option<Choice> {
        let mut candidates: Vec<usize> = paths.iter().map(|path| path.alternative).collect();
        candidates.sort_unstable();
        candidates.dedup();
        if let [only] = candidates[..] {
            return Some(Choice::Take(only));
        }
        if depth == 0 || token == TokenId::END {
            return None;
        }
        let known = frames.len();
        let after = self.advance(paths, None, frames)?;
        let is_assumed = |keyword| after.get(keyword).is_some_and(|paths| paths.iter().all(|path| path.is_assumed));
        let unsure: Vec<_> = self.bnf.soft_keywords.iter().filter(|(keyword, _)| is_assumed(keyword)).collect();
        let branches =
            after.into_iter().map(|(next, paths)| Some((next, self.choose(next, paths, depth - 1, frames)?)));
        let branches: BTreeMap<TokenId, Choice> = branches.collect::<Option<_>>()?;
        frames.truncate(known);
        // After another caller, such a keyword would count as its token. That must not change the choice.
        let is_decided =
            unsure.iter().all(|(keyword, name)| branches.get(name).is_none_or(|choice| *choice == branches[keyword]));
        is_decided.then(|| Choice::Peek { branches: branches.into_iter().collect(), candidates })
    }

    /// Moves each path past one token, or past `only` that one. `None` if the steps run out.
    fn advance<'s>(
        &'s self,
        mut pending: Vec<Path<'s>>,
        only: Option<TokenId>,
        frames: &mut Frames<'s>,
    ) -> Option<BTreeMap<TokenId, Vec<Path<'s>>>> {
        let mut after: BTreeMap<TokenId, Vec<Path>> = BTreeMap::new();
        let (mut seen, mut entered, known) = (HashSet::new(), HashMap::new(), frames.len());
        while let Some(path) = pending.pop() {
            self.steps_left.set(self.steps_left.get().checked_sub(1)?);
            if !seen.insert(path.identity()) {
                continue;
            }
            let Some(next) = path.rest.iter().position(|symbol| symbol.origin().is_some()) else {
                match path.exit {
                    Exit::Anywhere(owner) => {
                        let is_start = self.bnf.starts.contains(&owner);
                        let ways_out = self.sites[owner]
                            .iter()
                            .filter(|site| site.caller != owner || !site.rest.iter().all(Symbol::is_mark));
                        let is_assumed = path.is_assumed || ways_out.count() + usize::from(is_start) > 1;
                        if is_start {
                            after.entry(TokenId::END).or_default().push(path);
                        }
                        pending.extend(self.sites[owner].iter().map(|site| {
                            let ranked = self.sets.ranked_after(self.bnf, site.call).or(path.ranked);
                            Path { rest: site.rest, exit: Exit::Anywhere(site.caller), ranked, is_assumed, ..path }
                        }));
                    }
                    Exit::Frame(frame) if frame < known => pending.extend(&frames[frame]),
                    // It has matched nothing, and its callers have gone on already.
                    Exit::Frame(_) => {}
                }
                continue;
            };
            let past = Path { rest: &path.rest[next + 1..], ranked: None, ..path };
            match &path.rest[next] {
                Symbol::Token(token, _) if !path.ranked.is_some_and(|ranked| ranked.contains(*token)) => {
                    after.entry(*token).or_default().push(past);
                }
                Symbol::Call(call) => {
                    let first = &self.sets.first[call.target];
                    pending.extend(first.nullable.then_some(Path { ranked: path.ranked, ..past }));
                    if only.is_none_or(|token| first.tokens.contains(token)) {
                        let key = (path.alternative, call.target, path.manner());
                        let frame = *entered.entry(key).or_insert_with(|| {
                            let exit = Exit::Frame(frames.len());
                            let productions = self.bnf.nonterminals[call.target].productions.iter();
                            let productions =
                                productions.filter(|entered| only.is_none_or(|token| may_begin_with(entered, token)));
                            pending.extend(productions.map(|entered| Path { rest: &entered.symbols, exit, ..path }));
                            frames.push(Vec::new());
                            frames.len() - 1
                        });
                        frames[frame].push(past);
                    }
                }
                _ => {}
            }
        }
        Some(after)
    }
}
