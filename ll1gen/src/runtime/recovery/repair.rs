//! Chooses the edit that gets a parse past an error.
//!
//! Candidates race: each parses on, and the one that gets furthest wins. Of those
//! that get equally far, the cheapest wins.

use super::mend::Recovery;
use super::trial::{Spliced, State};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::probe::{Failure, Probe, expected_at};
use crate::runtime::errors::vocabulary::Role;
use crate::runtime::language::TokenKind;
use crate::runtime::parsing::machine::Halt;
use crate::runtime::parsing::parser::Parser;
use crate::runtime::trees::builder::Discard;

/// How many tokens before the error an edit may be made.
const MOST_BACK: usize = 10;
/// An edit after which fewer tokens than this parse has mended nothing.
const LEAST_PROGRESS: usize = 3;
/// A small edit after which this many tokens parse is trusted.
const TRUSTED_PROGRESS: usize = 20;
/// How many tokens may be supplied to reach an enclosing rule.
const MOST_SUPPLIED: usize = 32;
/// How many more places are tried after the first that a skip can resume at.
const SPARE_SKIPS: usize = 6;
/// How many candidates stay in a long race.
const MOST_RUNNERS: usize = 8;

// An invented name or number says less about what was meant than punctuation does.
const INSERT_LITERAL: usize = 10;
const DELETE: usize = 11;
const INSERT_CLASS: usize = 12;
const STEP_BACK: usize = 3;

/// Goes `back` tokens from the error, supplies some, and skips some.
#[derive(Clone, Default)]
pub struct Edit {
    pub back: usize,
    pub supplied: Vec<TokenKind>,
    pub skipped: usize,
}

struct Runner<'a> {
    edit: Edit,
    cost: usize,
    parser: Parser<Spliced<'a>, Discard>,
    state: State,
    /// The index of the token that it has come to; beyond all once it has accepted.
    reach: usize,
}

impl<'a> Recovery<'a> {
    /// `None` if nothing helps, or the work allowed is spent.
    pub(super) fn choose_edit(&mut self, failure: &Failure) -> Option<Edit> {
        let small = self.small_edits();
        let best = match self.race(small) {
            Some(best) if best.reach >= self.next + TRUSTED_PROGRESS => return Some(best.edit),
            best => best,
        };
        // A skip must not win by passing over the next mistake.
        let last_resume = best.as_ref().map_or(self.tokens.end(), |best| best.reach.saturating_sub(2));
        let skips = self.skips(failure, last_resume);
        let skip = self.race(skips).filter(|skip| best.as_ref().is_none_or(|best| skip.reach > best.reach));
        skip.or(best).map(|winner| winner.edit)
    }

    /// Insertions, deletions and replacements of one token.
    fn small_edits(&mut self) -> Vec<Runner<'a>> {
        let mut runners = Vec::new();
        for back in 0..=MOST_BACK.min(self.unedited) {
            let most_skipped = usize::from(self.next - back < self.tokens.end());
            runners.extend(self.qualify(Edit { back, supplied: Vec::new(), skipped: most_skipped }));
            for kind in self.expected_after(&Edit { back, ..Edit::default() }) {
                for skipped in (0..=most_skipped).filter(|_| kind != TokenKind::EndOfInput) {
                    runners.extend(self.qualify(Edit { back, supplied: [kind].to_vec(), skipped }));
                }
            }
        }
        runners
    }

    /// Edits that finish inner rules, and skip to a token that the rule around them can use.
    fn skips(&mut self, failure: &Failure, last_resume: usize) -> Vec<Runner<'a>> {
        let (state, input) = self.restart(&Edit::default());
        let state = self.frames.run(state, &mut Probe::parser(input, self.rewound(0), failure.guesses.clone()));
        let completion = self.frames.completion(self.language, state, self.most_missing());
        let prefixes = (0..=completion.len().min(MOST_SUPPLIED)).map(|count| completion[..count].to_vec());
        let singles =
            failure.expected.iter().filter(|&kind| completion.first() != Some(kind)).map(|&kind| [kind].to_vec());
        let mut openings = Vec::new();
        for supplied in prefixes.chain(singles) {
            let edit = Edit { supplied, ..Edit::default() };
            openings.push((self.expected_after(&edit), edit));
        }

        let (mut runners, mut resume, mut spare) = (Vec::new(), self.next, SPARE_SKIPS);
        while resume <= last_resume && spare > 0 && self.has_fuel() {
            let (kind, skipped) = (self.tokens.list[resume].kind, resume - self.next);
            if kind == TokenKind::EndOfInput {
                runners.extend(self.qualify(Edit { back: 0, supplied: completion.clone(), skipped }));
            }
            let kinds = [kind, self.language.lexicon().softened(kind).unwrap_or(kind)];
            for (expected, edit) in &openings {
                if kinds.iter().any(|kind| expected.binary_search(kind).is_ok()) {
                    runners.extend(self.qualify(Edit { skipped, ..edit.clone() }));
                }
            }
            spare -= usize::from(!runners.is_empty());
            resume = self.tokens.after_group(resume);
        }
        // Skipping further would win only by hiding what stops the others.
        let fewest = runners.first().map_or(0, |first| first.edit.skipped);
        let goal = self.next + fewest + TRUSTED_PROGRESS;
        let nearest = runners.iter_mut().filter(|runner| runner.edit.skipped == fewest);
        let limit = nearest.map(|runner| self.advance(runner, goal)).max();
        runners.retain(|runner| Some(self.next + runner.edit.skipped + 2) <= limit);
        runners
    }

    /// The tokens that can come after those that `edit` supplies.
    fn expected_after(&mut self, edit: &Edit) -> Vec<TokenKind> {
        let (state, input) = self.restart(edit);
        let horizon = self.rewound(edit.back) + edit.supplied.len();
        let frames = &mut self.frames;
        expected_at(horizon, || input.clone(), |p| _ = frames.run(state, p)).map_or(Vec::new(), |found| found.expected)
    }

    /// A runner for `edit`, if that gets the parse far enough past the error.
    fn qualify(&mut self, edit: Edit) -> Option<Runner<'a>> {
        let (state, input) = self.restart(&edit);
        let vocabulary = self.language.vocabulary();
        let insertions = edit.supplied.iter().map(|&kind| match vocabulary.token(kind).role {
            Role::Class => INSERT_CLASS,
            _ => INSERT_LITERAL,
        });
        let cost = insertions.sum::<usize>() + edit.skipped * DELETE + edit.back * STEP_BACK;
        let goal = self.next.max(self.next - edit.back + edit.skipped) + LEAST_PROGRESS;
        let mut runner = Runner { edit, cost, parser: Parser { input, tree: Discard }, state, reach: 0 };
        let frames = self.frames.states.len();
        if self.advance(&mut runner, goal) < goal {
            self.frames.states.truncate(frames);
            return None;
        }
        Some(runner)
    }

    /// Parses on until the token at `goal`, and returns how far that got.
    fn advance(&mut self, runner: &mut Runner<'a>, goal: usize) -> usize {
        while runner.reach < goal && self.has_fuel() {
            runner.reach = match self.frames.step(&mut runner.state, &mut runner.parser) {
                Ok(Halt::Paused) => runner.parser.input.index().unwrap_or(0),
                Ok(Halt::Accepted) => usize::MAX,
                Err(_) => break,
            };
        }
        runner.reach
    }

    fn race(&mut self, mut runners: Vec<Runner<'a>>) -> Option<Runner<'a>> {
        runners.sort_by_key(|runner| runner.cost);
        let mut lap = TRUSTED_PROGRESS;
        let mut goal = self.next + runners.iter().map(|runner| runner.edit.skipped).max()?;
        loop {
            goal += lap;
            let furthest = runners.iter_mut().map(|runner| self.advance(runner, goal)).max()?;
            let mut leaders: Vec<Runner<'a>> = Vec::new();
            for runner in runners.into_iter().filter(|runner| runner.reach >= furthest.min(goal)) {
                let has_room = leaders.len() < MOST_RUNNERS * (1 + 8 * TRUSTED_PROGRESS / lap);
                let is_level = |leader: &Runner<'a>| leader.reach == runner.reach;
                if has_room
                    && !leaders
                        .iter()
                        .any(|leader| is_level(leader) && self.frames.are_alike(leader.state, runner.state))
                {
                    leaders.push(runner);
                }
            }
            if furthest < goal || leaders.len() == 1 || leaders[0].reach == usize::MAX {
                return leaders.into_iter().next();
            }
            (runners, lap) = (leaders, lap * 2);
        }
    }
}
