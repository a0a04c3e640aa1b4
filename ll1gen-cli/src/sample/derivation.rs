//! Searches for a leftmost derivation that the parser would find again.
//!
//! Not every derivation will do. Precedence, `greedy`, lookahead and soft keywords
//! make the parser decide by the tokens that come next, so each choice is checked
//! as those are written. Where one fails, or a token cannot be written, the search backs up.

use super::guide::{Guide, ProductionId, Route};
use super::writer::{Bookmark, Writer};
use super::{MOST_TOKENS, pick};
use fastrand::Rng;
use ll1gen::bnf::lookahead::Choice;
use ll1gen::bnf::{NonterminalId, Power};
use ll1gen::grammar::TokenId;
use ll1gen::pipeline::Compiled;
use ll1gen::plan::{Routine, Step};
use ll1gen::runtime::interface::Parsing;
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
    Write(TokenId),
    Expand(Expansion),
    Forbid(&'a [TokenId]),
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
    Avoids(&'a [TokenId]),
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
    tokens: Vec<TokenId>,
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
            Task::Write(token) => self.write(token),
            Task::Forbid(tokens) => {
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
                Step::Token(token) => {
                    self.push(Task::Write(*token));
                    least_end = least_end.saturating_sub(1);
                }
                Step::Call(call) => {
                    let level = call.level.least_power(level);
                    let until = least_end + shares.pop().unwrap_or(0);
                    let is_on_route = turn.is_some_and(|turn| turn.step == Some(position));
                    self.push(Task::Expand(Expansion { id: call.target, level, until, is_on_route }));
                    least_end = least_end.saturating_sub(self.guide.least_tokens(call.target));
                }
                Step::Forbid(tokens) => self.push(Task::Forbid(tokens)),
                Step::Mark(_) | Step::TagLast(_) => {}
            }
        }
    }

    fn write(&mut self, token: TokenId) -> bool {
        let soft = self.compiled.grammar.tokens.entries().filter(|(_, keyword)| keyword.softens_to == Some(token));
        let keywords: Vec<TokenId> =
            if self.random.u32(..SOFT_ODDS) == 0 { soft.map(|(keyword, _)| keyword).collect() } else { Vec::new() };
        pick(&keywords, self.random).is_some_and(|&keyword| self.write_exactly(keyword)) || self.write_exactly(token)
    }

    fn write_exactly(&mut self, token: TokenId) -> bool {
        self.tokens.push(token);
        if self.tokens.len() as u64 <= MOST_TOKENS && self.claims_hold(self.tokens.len() - 1) {
            if self.writer.write(token, self.random) {
                return true;
            }
            self.unwritable = Some(token);
        }
        self.tokens.pop();
        false
    }

    fn can_end(&mut self) -> bool {
        let count = self.tokens.len();
        self.tokens.resize(count + self.compiled.tables.lookahead(), TokenId::END);
        let holds = self.claims_hold(count);
        self.tokens.truncate(count);
        holds && self.writer.can_end()
    }

    /// Checks the claims that can see the token at index `newest`.
    fn claims_hold(&self, newest: usize) -> bool {
        let lookahead = self.compiled.tables.lookahead();
        self.claims.iter().rev().take_while(|(from, _)| from + lookahead > newest).all(|&(from, claim)| match claim {
            Claim::Avoids(tokens) => !tokens.contains(&self.tokens[from]),
            Claim::Predicts((id, index), level) => {
                may_predict(&self.compiled.plan.routines[id], level, &self.tokens[from..], index)
            }
        })
    }

    fn finish(self) -> Sentence {
        let productions = self.claims.iter().filter_map(|(_, claim)| match claim {
            Claim::Predicts(production, _) => Some(*production),
            Claim::Avoids(_) => None,
        });
        Sentence { productions: productions.collect(), text: self.writer.into_text(), tokens: self.tokens }
    }
}

/// Whether the parser takes the alternative `wanted` on `tokens`, or may once there are more.
fn may_predict(routine: &Routine, level: Power, tokens: &[TokenId], wanted: usize) -> bool {
    let mut branches = &routine.branches;
    for (ahead, token) in tokens.iter().enumerate() {
        match branches.iter().find(|(branch, _)| branch == token) {
            None => return ahead == 0 && routine.default == Some(wanted),
            Some((_, Choice::Peek { branches: further, .. })) => branches = further,
            Some((_, Choice::Take(index))) => {
                let is_admitted = routine.alternatives[*index].guard.is_none_or(|power| level <= power);
                return Some(wanted) == if is_admitted { Some(*index) } else { routine.default };
            }
        }
    }
    true
}
