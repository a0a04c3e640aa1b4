//! Searches for a leftmost derivation that the parser would find again.
//!
//! Not every derivation will do. Precedence, `greedy`, lookahead, conditions and soft keywords
//! make the parser decide by the tokens that come next, so each choice is checked
//! as those are written. Where one fails, or a token cannot be written, the search backs up.

use super::guide::{Guide, ProductionId, Route};
use super::writer::{Bookmark, Writer};
use super::{MOST_TOKENS, pick};
use fastrand::Rng;
use ll1gen::bnf::choice::Evidence;
use ll1gen::bnf::{NonterminalId, Power};
use ll1gen::grammar::{Gaps, TokenId, TokenSet};
use ll1gen::pipeline::Compiled;
use ll1gen::plan::Step;
use ll1gen::runtime::interface::Parsing;
use ll1gen::runtime::lexing::gap::Contexts;
use ll1gen::runtime::parsing::parser::ANY_OPERATOR;

/// After this many the mistake probably lies far back, and a fresh start is quicker.
const MOST_DEAD_ENDS: usize = 100;
/// One name in this many is spelled as a soft keyword, if it has any.
const SOFT_ODDS: u32 = 8;

pub struct Sentence {
    pub text: String,
    /// As the lexer sees them, so a soft keyword is itself.
    pub tokens: Vec<TokenId>,
    pub productions: Vec<ProductionId>,
}

pub struct Stuck {
    /// The last token for which no text was found.
    pub unwritable: Option<TokenId>,
}

#[derive(Clone, Copy)]
enum Task<'a> {
    Write(TokenId, Contexts),
    Expand(Expansion),
    Avoid(&'a TokenSet),
}

#[derive(Clone, Copy)]
struct Expansion {
    id: NonterminalId,
    level: Power,
    /// How many tokens the sentence should have when this is done.
    until: u64,
    is_on_route: bool,
}

/// What the tokens from some position on must bear out.
#[derive(Clone, Copy)]
enum Claim<'a> {
    Predicts(ProductionId, Power),
    Avoids(&'a TokenSet),
}

/// A place to back up to, with the productions not yet tried there.
struct Fork {
    expansion: Expansion,
    untried: std::vec::IntoIter<usize>,
    top: Option<usize>,
    tasks: usize,
    claims: usize,
    tokens: usize,
    bookmark: Bookmark,
}

pub struct Derivation<'a> {
    compiled: &'a Compiled,
    guide: &'a Guide<'a>,
    route: Route,
    writer: Writer<'a>,
    random: &'a mut Rng,
    /// The stack as a linked list, so that a fork keeps all of it by keeping its top.
    tasks: Vec<(Task<'a>, Option<usize>)>,
    top: Option<usize>,
    /// Each with the index of the first token that it concerns.
    claims: Vec<(usize, Claim<'a>)>,
    /// Each with the gap before it.
    tokens: Vec<(TokenId, Gaps)>,
    forks: Vec<Fork>,
    unwritable: Option<TokenId>,
}

impl<'a> Derivation<'a> {
    pub fn new(
        compiled: &'a Compiled,
        guide: &'a Guide<'a>,
        route: Route,
        writer: Writer<'a>,
        random: &'a mut Rng,
    ) -> Self {
        let (tasks, top, claims, tokens, forks, unwritable) = Default::default();
        Derivation { compiled, guide, route, writer, random, tasks, top, claims, tokens, forks, unwritable }
    }

    /// Derives about `size` tokens from `root`.
    pub fn search(mut self, root: NonterminalId, size: u64, steps_left: &mut usize) -> Result<Sentence, Stuck> {
        self.push(Task::Expand(Expansion { id: root, level: ANY_OPERATOR, until: size, is_on_route: true }));
        let mut dead_ends = 0;
        while *steps_left > 0 && dead_ends < MOST_DEAD_ENDS {
            *steps_left -= 1;
            let top = self.top;
            let went_on = match top {
                Some(top) => self.perform(top),
                None if self.can_end() => return Ok(self.finish()),
                None => false,
            };
            dead_ends += usize::from(!went_on);
            if !went_on && !self.try_next_production() {
                break;
            }
        }
        Err(Stuck { unwritable: self.unwritable })
    }

    fn push(&mut self, task: Task<'a>) {
        self.tasks.push((task, self.top));
        self.top = Some(self.tasks.len() - 1);
    }

    fn perform(&mut self, top: usize) -> bool {
        let (task, below) = self.tasks[top];
        self.top = below;
        match task {
            Task::Write(token, contexts) => self.write(token, contexts),
            Task::Avoid(tokens) => {
                self.claims.push((self.tokens.len(), Claim::Avoids(tokens)));
                true
            }
            Task::Expand(expansion) => {
                self.fork(expansion);
                self.try_next_production()
            }
        }
    }

    fn fork(&mut self, expansion: Expansion) {
        let room = expansion.until.saturating_sub(self.tokens.len() as u64);
        let mut order = self.guide.order(expansion.id, expansion.level, room, self.random);
        if let Some(turn) = self.route.get(&expansion.id).filter(|_| expansion.is_on_route) {
            order.sort_by_key(|&index| index != turn.production);
        }
        self.forks.push(Fork {
            expansion,
            untried: order.into_iter(),
            top: self.top,
            tasks: self.tasks.len(),
            claims: self.claims.len(),
            tokens: self.tokens.len(),
            bookmark: self.writer.bookmark(),
        });
    }

    /// Goes back to the last fork that has a production left, and takes it.
    fn try_next_production(&mut self) -> bool {
        while let Some(fork) = self.forks.last_mut() {
            let Some(index) = fork.untried.next() else {
                self.forks.pop();
                continue;
            };
            self.top = fork.top;
            self.tasks.truncate(fork.tasks);
            self.claims.truncate(fork.claims);
            self.tokens.truncate(fork.tokens);
            self.writer.go_back(&fork.bookmark);
            let expansion = fork.expansion;
            self.enter(expansion, index);
            return true;
        }
        false
    }

    /// Pushes a production, sharing the spare room among its calls. What one leaves goes to the next.
    fn enter(&mut self, Expansion { id, level, until, is_on_route }: Expansion, index: usize) {
        let alternative = &self.compiled.plan.routines[id].alternatives[index];
        self.claims.push((self.tokens.len(), Claim::Predicts((id, index), level)));
        let turn = self.route.get(&id).copied().filter(|turn| is_on_route && turn.production == index);

        let mut least_end = self.tokens.len() as u64 + self.guide.length((id, index));
        let spare = until.saturating_sub(least_end);
        let mut shares: Vec<u64> = alternative.calls().skip(1).map(|_| self.random.u64(0..=spare)).collect();
        shares.push(spare);
        shares.sort_unstable();
        for (position, step) in alternative.steps.iter().enumerate().rev() {
            match step {
                Step::Token(token, contexts) => {
                    self.push(Task::Write(*token, *contexts));
                    least_end = least_end.saturating_sub(1);
                }
                Step::Call(call) => {
                    let level = call.level.least_power(level);
                    let until = least_end + shares.pop().unwrap_or(0);
                    let is_on_route = turn.is_some_and(|turn| turn.step == Some(position));
                    self.push(Task::Expand(Expansion { id: call.target, level, until, is_on_route }));
                    least_end = least_end.saturating_sub(self.guide.least_tokens(call.target));
                }
                Step::Require(tokens) | Step::Forbid(tokens) => self.push(Task::Avoid(tokens)),
                Step::Mark(_) | Step::TagLast(_) => {}
            }
        }
    }

    fn write(&mut self, token: TokenId, contexts: Contexts) -> bool {
        let soft = self.compiled.grammar.tokens.entries().filter(|(_, keyword)| keyword.softens_to == Some(token));
        let keywords: Vec<TokenId> =
            if self.random.u32(..SOFT_ODDS) == 0 { soft.map(|(keyword, _)| keyword).collect() } else { Vec::new() };
        pick(&keywords, self.random).is_some_and(|&keyword| self.write_exactly(keyword, contexts))
            || self.write_exactly(token, contexts)
            || self.compiled.grammar.soft_keywords().iter().any(|&(keyword, name)| {
                name == token && self.is_only_choice(keyword, name) && self.write_exactly(keyword, contexts)
            })
    }

    /// Whether a condition lets a name come only as this keyword.
    fn is_only_choice(&mut self, keyword: TokenId, name: TokenId) -> bool {
        self.gaps_for(name, 1) == Gaps::NONE && self.gaps_for(keyword, 1) != Gaps::NONE
    }

    fn write_exactly(&mut self, token: TokenId, contexts: Contexts) -> bool {
        let gaps = self.gaps_for(token, 1);
        if self.tokens.len() as u64 >= MOST_TOKENS || gaps == Gaps::NONE {
            return false;
        }
        let gap = self.writer.write(token, gaps, contexts, self.random);
        self.tokens.extend(gap.map(|gap| (token, gap)));
        self.unwritable = gap.map_or(Some(token), |_| self.unwritable);
        gap.is_some()
    }

    fn can_end(&mut self) -> bool {
        let gaps = self.gaps_for(TokenId::END, self.compiled.tables.lookahead());
        self.writer.end(gaps)
    }

    /// The gaps after which `token`, so many times, bears out the claims that can see it.
    fn gaps_for(&mut self, token: TokenId, count: usize) -> Gaps {
        let (newest, lookahead) = (self.tokens.len(), self.compiled.tables.lookahead());
        let fitting = Gaps::EACH.into_iter().filter(|&gap| {
            self.tokens.resize(newest + count, (token, gap));
            let mut open = self.claims.iter().rev().take_while(|(from, _)| from + lookahead > newest);
            let holds = open.all(|&(from, claim)| match claim {
                Claim::Avoids(tokens) => !tokens.has(self.tokens[from].0, self.tokens[from].1),
                Claim::Predicts((id, index), level) => {
                    let predicted = self.compiled.plan.routines[id].predict(level, &mut Written(&self.tokens[from..]));
                    predicted.is_none_or(|predicted| predicted == Some(index))
                }
            });
            self.tokens.truncate(newest);
            holds
        });
        Gaps(fitting.map(|gap| gap.0).sum())
    }

    fn finish(self) -> Sentence {
        let productions = self.claims.iter().filter_map(|(_, claim)| match claim {
            Claim::Predicts(production, _) => Some(*production),
            Claim::Avoids(_) => None,
        });
        Sentence {
            productions: productions.collect(),
            text: self.writer.into_text(),
            tokens: self.tokens.iter().map(|it| it.0).collect(),
        }
    }
}

/// The tokens that are written so far. How a try ends shows only when the sentence is read back.
struct Written<'a>(&'a [(TokenId, Gaps)]);

impl Evidence for Written<'_> {
    fn token(&mut self, ahead: usize) -> Option<TokenId> {
        Some(self.0.get(ahead)?.0)
    }

    fn gap(&mut self, ahead: usize) -> Option<Gaps> {
        Some(self.0.get(ahead)?.1)
    }

    fn parses(&mut self, _: NonterminalId) -> Option<bool> {
        None
    }
}
