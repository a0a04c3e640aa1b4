//! Tells alternatives apart by further tokens: strong LL(k), worked out only
//! along the paths on which they still agree.
//!
//! Paths that enter a nonterminal at the same token share one frame, as in Earley's
//! parser. With a stack each, their number would grow exponentially.

use super::choice::{Choice, Context};
use super::sets::Sets;
use super::{Bnf, Call, NonterminalId, Production, Symbol};
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::support::ids::IdVec;
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;
use std::cell::{Cell, OnceCell};
use std::collections::{HashMap, HashSet};

/// The steps that all decisions of one grammar may take together.
const STEPS: usize = 1_000_000;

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
    /// What the conditions since its last token keep out, as an index into [`Bars`].
    bar: usize,
}

/// What a path hands down to the productions that it enters.
type Manner = (Option<*const TokenSet>, bool, usize);

/// For each token, the paths that have read it, and after which gaps they can.
type Readers<'a> = SortedMap<TokenId, Vec<(Path<'a>, Gaps)>>;

/// Sets of tokens that conditions keep out. The first is empty.
struct Bars(Vec<TokenSet>);

impl Bars {
    fn with(&mut self, bar: usize, more: &TokenSet) -> usize {
        if more.is_empty() {
            return bar;
        }
        let barred = self.0[bar].union(more);
        self.0.iter().position(|known| *known == barred).unwrap_or_else(|| {
            self.0.push(barred);
            self.0.len() - 1
        })
    }
}

impl Path<'_> {
    fn identity(&self) -> (usize, *const [Symbol], Exit, Manner) {
        (self.alternative, self.rest, self.exit, self.manner())
    }

    fn manner(&self) -> Manner {
        (self.ranked.map(std::ptr::from_ref), self.is_assumed, self.bar)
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
    sets: OnceCell<Sets>,
    sites: IdVec<NonterminalId, Vec<CallSite<'a>>>,
    steps_left: Cell<usize>,
}

impl<'a> Lookahead<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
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
        Lookahead { bnf, sets: OnceCell::new(), sites, steps_left: Cell::new(STEPS) }
    }

    fn sets(&self) -> &Sets {
        self.sets.get_or_init(|| Sets::of(self.bnf))
    }

    /// Decides between productions of `owner` that all admit the `first` token, with at most `depth` tokens.
    pub fn decide_productions(
        &self,
        owner: NonterminalId,
        productions: &[usize],
        first: (TokenId, Gaps),
        depth: usize,
    ) -> Option<Choice> {
        let all = &self.bnf.nonterminals[owner].productions;
        self.decide(owner, productions.iter().map(|&index| (index, &all[index].symbols[..])), first, depth)
    }

    /// Decides between numbered `alternatives`, each of which ends `owner`.
    pub fn decide<'s>(
        &'s self,
        owner: NonterminalId,
        alternatives: impl Iterator<Item = (usize, &'s [Symbol])>,
        (token, gaps): (TokenId, Gaps),
        depth: usize,
    ) -> Option<Choice> {
        let start =
            Path { alternative: 0, rest: &[], exit: Exit::Anywhere(owner), ranked: None, is_assumed: false, bar: 0 };
        let paths = alternatives.map(|(alternative, rest)| Path { alternative, rest, ..start });
        let frames = &mut Frames::new();
        let readers = self.advance(paths.collect(), Some(token), frames)?.remove(&token)?;
        self.choose(token, after(&readers, gaps), depth - 1, frames)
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
        candidates.order();
        candidates.dedup();
        match candidates[..] {
            [only] => return Some(Choice::Take(only)),
            _ if candidates.is_empty() || depth == 0 || token == TokenId::END => return None,
            _ => {}
        }
        let known = frames.len();
        let readers = self.advance(paths, None, frames)?;
        let mut choices: SortedMap<TokenId, [Option<Choice>; 3]> = SortedMap::new();
        for (&next, readers) in &readers {
            let each = choices.or_default(next);
            for (index, gap) in Gaps::EACH.into_iter().enumerate() {
                let is_alike = |other: &Gaps| readers.iter().all(|(_, gaps)| gaps.meets(gap) == gaps.meets(*other));
                each[index] = match (Gaps::EACH[..index].iter().position(is_alike), after(readers, gap)) {
                    (Some(earlier), _) => each[earlier].clone(),
                    (_, paths) if paths.is_empty() => None,
                    (_, paths) => Some(self.choose(next, paths, depth - 1, frames)?),
                };
            }
        }
        frames.truncate(known);
        for (keyword, name) in &self.bnf.soft_keywords {
            let Some(as_name) = choices.get(name).cloned() else { continue };
            let is_assumed = readers.get(keyword).is_some_and(|paths| paths.iter().all(|(path, _)| path.is_assumed));
            for (own, as_name) in choices.or_default(*keyword).iter_mut().zip(as_name) {
                // After another caller, such a keyword would count as its token. That must not change the choice.
                if is_assumed && own.is_some() && as_name.is_some() && *own != as_name {
                    return None;
                }
                *own = own.take().or(as_name);
            }
        }
        let by_gap = |each: [Option<Choice>; 3]| {
            Choice::by_gap(each.map(|choice| choice.unwrap_or_else(|| Choice::Guess(candidates.clone()))))
        };
        let branches = choices.into_iter().map(|(next, each)| (next, by_gap(each))).collect();
        Some(Choice::Peek { context: self.context(&readers), branches, candidates })
    }

    fn context(&self, readers: &Readers) -> Context {
        let context_of = |counts: fn(&Path) -> bool| {
            let read =
                readers.iter().flat_map(|(&token, paths)| paths.iter().map(move |(path, gaps)| (path, token, *gaps)));
            self.bnf.contextual.context(&read.filter(|it| counts(it.0)).map(|(_, token, gaps)| (token, gaps)).collect())
        };
        let tokens = context_of(|_| true);
        Context { is_doubtful: !tokens.is_empty() && tokens != context_of(|path| !path.is_assumed), tokens }
    }

    /// Moves each path past one token, or past `only` that one. `None` if the steps run out.
    fn advance<'s>(
        &'s self,
        mut pending: Vec<Path<'s>>,
        only: Option<TokenId>,
        frames: &mut Frames<'s>,
    ) -> Option<Readers<'s>> {
        let (sets, mut readers, mut bars) = (self.sets(), Readers::new(), Bars(vec![TokenSet::default()]));
        let (mut seen, mut entered, known) = (HashSet::new(), HashMap::new(), frames.len());
        while let Some(path) = pending.pop() {
            self.steps_left.set(self.steps_left.get().checked_sub(1)?);
            if !seen.insert(path.identity()) {
                continue;
            }
            let mut read = |token: TokenId, past: Path<'s>| {
                let ranked = path.ranked.map_or(Gaps::NONE, |ranked| ranked.gaps(token));
                let gaps = Gaps(bars.0[path.bar].gaps(token).0 | ranked.0).others();
                if gaps != Gaps::NONE {
                    readers.or_default(token).push((past, gaps));
                }
            };
            let Some(next) =
                path.rest.iter().position(|symbol| !symbol.is_mark() && !matches!(symbol, Symbol::Forbid(..)))
            else {
                match path.exit {
                    Exit::Anywhere(owner) => {
                        if self.bnf.starts.contains(&owner) {
                            read(TokenId::END, path);
                        }
                        pending.extend(self.after_any_call(owner, path));
                    }
                    Exit::Frame(frame) if frame < known => {
                        pending.extend(frames[frame].iter().map(|&caller| Path { bar: path.bar, ..caller }));
                    }
                    // It has matched nothing, and its callers have gone on already.
                    Exit::Frame(_) => {}
                }
                continue;
            };
            let passing = Path { rest: &path.rest[next + 1..], ..path };
            let past = Path { ranked: None, bar: 0, ..passing };
            match &path.rest[next] {
                Symbol::Token(token, _) => read(*token, past),
                Symbol::Require(condition) => {
                    pending.push(Path { bar: bars.with(path.bar, &sets.barred_by(condition)), ..passing });
                }
                Symbol::Call(call) => {
                    let first = &sets.first[call.target];
                    pending.extend(first.nullable.then(|| Path { bar: bars.with(path.bar, &first.barred), ..passing }));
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
                Symbol::Mark(_) | Symbol::Forbid(..) => {}
            }
        }
        Some(readers)
    }

    /// How `path`, which has finished `owner`, can go on.
    fn after_any_call<'s>(&'s self, owner: NonterminalId, path: Path<'s>) -> impl Iterator<Item = Path<'s>> {
        let sites = &self.sites[owner];
        let ways_out = sites.iter().filter(|site| site.caller != owner || !site.rest.iter().all(Symbol::is_mark));
        let is_assumed = path.is_assumed || ways_out.count() + usize::from(self.bnf.starts.contains(&owner)) > 1;
        sites.iter().map(move |site| {
            let ranked = self.sets().ranked_after(self.bnf, site.call).or(path.ranked);
            Path { rest: site.rest, exit: Exit::Anywhere(site.caller), ranked, is_assumed, ..path }
        })
    }
}

fn after<'a>(readers: &[(Path<'a>, Gaps)], gaps: Gaps) -> Vec<Path<'a>> {
    readers.iter().filter(|reader| reader.1.meets(gaps)).map(|reader| reader.0).collect()
}
