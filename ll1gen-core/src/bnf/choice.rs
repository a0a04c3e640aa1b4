//! How a parser picks an alternative, once it knows the current token.

use super::NonterminalId;
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::support::sort::Sort;

pub type Branches = Vec<(TokenId, Choice)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    Take(usize),
    /// No alternative begins like this, so it is the default or an error.
    Other,
    /// It depends on what is skipped before the token that was last looked at.
    Gap {
        gaps: Gaps,
        then: Box<Choice>,
        otherwise: Box<Choice>,
    },
    /// It depends on whether this nonterminal parses here.
    Try {
        text: NonterminalId,
        then: Box<Choice>,
        otherwise: Box<Choice>,
    },
    /// It depends on the next token. If no branch has it, that is a guess among the `candidates`.
    Peek {
        context: Context,
        branches: Branches,
        candidates: Vec<usize>,
    },
    /// Only a try could take the current token. Without that, the lexer may cut the text in another way.
    Rescan {
        context: Context,
        branches: Branches,
    },
    /// The input is wrong whichever of these is taken. Only the search for the exact error takes them.
    Guess(Vec<usize>),
}

/// What the lexer must know of the tokens that the parser can take.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Context {
    pub tokens: TokenSet,
    /// Whether it differs between the callers of the rule.
    pub is_doubtful: bool,
}

/// The input, as far as a choice asks about it. `None` stands for what is not known yet.
pub trait Evidence {
    fn token(&mut self, ahead: usize) -> Option<TokenId>;

    fn gap(&mut self, ahead: usize) -> Option<Gaps>;

    fn parses(&mut self, text: NonterminalId) -> Option<bool>;

    /// The current token, once it has been read again.
    fn rescan(&mut self) -> Option<TokenId> {
        self.token(0)
    }
}

/// What a choice comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Take(usize),
    Other,
    /// The lookahead fits no alternative.
    Mismatch,
}

pub fn branch(branches: &[(TokenId, Choice)], token: TokenId) -> Option<&Choice> {
    branches.binary_search_by_key(&token, |branch| branch.0).ok().map(|index| &branches[index].1)
}

impl Choice {
    /// One choice for each of [`Gaps::EACH`], with as few tests as will do.
    pub fn by_gap(each: [Choice; 3]) -> Choice {
        let mut groups: Vec<(Gaps, Choice)> = Vec::new();
        for (gap, choice) in Gaps::EACH.into_iter().zip(each) {
            match groups.iter_mut().find(|group| group.1 == choice) {
                Some((gaps, _)) => gaps.0 |= gap.0,
                None => groups.push((gap, choice)),
            }
        }
        groups.order_by(|group| matches!(group.1, Choice::Other | Choice::Guess(_)));
        let last = groups.pop().map_or(Choice::Other, |group| group.1);
        groups.into_iter().rfold(last, |otherwise, (gaps, then)| Choice::Gap {
            gaps,
            then: Box::new(then),
            otherwise: Box::new(otherwise),
        })
    }

    /// Carries the choice out for a tool that has no parser of its own. `None` if the evidence does not tell yet.
    pub fn follow(&self, evidence: &mut impl Evidence) -> Option<Outcome> {
        let (mut choice, mut ahead) = (self, 0);
        loop {
            choice = match choice {
                Choice::Take(index) => return Some(Outcome::Take(*index)),
                Choice::Other => return Some(Outcome::Other),
                Choice::Guess(_) => return Some(Outcome::Mismatch),
                Choice::Gap { gaps, then, .. } if gaps.meets(evidence.gap(ahead)?) => then,
                Choice::Try { text, then, .. } if evidence.parses(*text)? => then,
                Choice::Gap { otherwise, .. } | Choice::Try { otherwise, .. } => otherwise,
                Choice::Rescan { branches, .. } => branch(branches, evidence.rescan()?).unwrap_or(&Choice::Other),
                Choice::Peek { branches, .. } => {
                    ahead += 1;
                    let Some(next) = branch(branches, evidence.token(ahead)?) else { return Some(Outcome::Mismatch) };
                    next
                }
            };
        }
    }

    /// Calls `visit` on this choice and on each one inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Choice)) {
        visit(self);
        match self {
            Choice::Take(_) | Choice::Other | Choice::Guess(_) => {}
            Choice::Gap { then, otherwise, .. } | Choice::Try { then, otherwise, .. } => {
                then.walk(visit);
                otherwise.walk(visit);
            }
            Choice::Peek { branches, .. } | Choice::Rescan { branches, .. } => {
                branches.iter().for_each(|(_, choice)| choice.walk(visit));
            }
        }
    }

    pub fn has(&self, is_wanted: impl Fn(&Choice) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |choice| found |= is_wanted(choice));
        found
    }
}
