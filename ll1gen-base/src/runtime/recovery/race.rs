//! Lets patches compete: each parses on, and those that get furthest win.

use super::patch::{Patch, Seam, Tally};
use super::window::{Station, Window};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::order::sorted;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::input::{Editable, Input, Spot};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::parsing::machine::Halt;

/// A patch after which fewer tokens than this parse has mended nothing.
const LEAST_PROGRESS: usize = 3;
/// One after which this many parse is trusted.
pub const TRUSTED_PROGRESS: usize = 20;
/// How many bytes the first lap has. Each has twice as many as the one before.
const FIRST_LAP: usize = 64;
/// A race ends undecided after this many bytes, or this part of a longer text.
const LONGEST_RACE: (usize, usize) = (8 << 10, 128);
/// How many different states stay in a long race.
const MOST_TEAMS: usize = 8;

// An invented name or number says less about what was meant than punctuation does.
const INSERT_LITERAL: usize = 10;
const DELETE: usize = 11;
const INSERT_CLASS: usize = 12;
const STEP_BACK: usize = 3;

/// A place where a patch can be made.
#[derive(Clone, Copy)]
pub struct Site {
    pub seam: Seam,
    pub spot: Spot,
    /// The token after it, and the two before.
    pub found: Raw,
    pub previous: Raw,
    pub before_previous: TokenKind,
    /// How many tokens lie between it and the error.
    pub back: usize,
    /// The opener whose indentation points to it, if that is how it was found.
    pub suspect: Option<Raw>,
}

impl Site {
    pub fn of(failure: &Failure, back: usize) -> Self {
        let Failure { spot, found, nesting, previous_end, .. } = *failure;
        let seam = Seam { offset: previous_end, rank: spot.rank };
        Site {
            seam,
            spot,
            found,
            previous: nesting.previous,
            before_previous: nesting.before_previous,
            back,
            suspect: None,
        }
    }

    pub fn patch(&self, skipped: &[Raw], supplied: &[TokenKind]) -> Patch {
        Patch {
            seam: self.seam,
            before: self.spot,
            skipped: skipped.to_vec(),
            has_effect: false,
            supplied: supplied.to_vec(),
        }
    }
}

pub struct Runner<S: Input> {
    pub patch: Patch,
    pub site: Site,
    pub cost: usize,
    pub tally: Tally,
    station: Station<S>,
    /// The token that it has come to; beyond all once it has accepted.
    pub reach: Spot,
    has_stopped: bool,
}

/// Runners that have come to the same state, so that only the first needs to run on. The cheapest comes first.
pub type Team<S> = Vec<Runner<S>>;

impl<S: Editable> Window<'_, S> {
    /// Adds a runner for `patch`, if that gets the parse far enough past the `error`.
    pub fn qualify(&mut self, site: Site, patch: Patch, error: Spot, runners: &mut Vec<Runner<S>>) {
        let mut cost = patch.skipped.len() * DELETE + site.back * STEP_BACK + usize::from(patch.has_effect);
        for &kind in &patch.supplied {
            cost += if self.job.language.vocabulary().is_class(kind) { INSERT_CLASS } else { INSERT_LITERAL };
        }
        let tally = Tally::from(error.offset.max(patch.resume()));
        let station = self.before(patch.before);
        let mut runner = Runner { patch, site, cost, tally, station, reach: Spot::FIRST, has_stopped: false };
        if self.advance_by(&mut runner, LEAST_PROGRESS) {
            runners.push(runner);
        }
    }

    /// Parses on until `count` tokens after the error have been passed. Returns whether that was possible.
    pub fn advance_by(&mut self, runner: &mut Runner<S>, count: usize) -> bool {
        while runner.tally.passed < count && !runner.has_stopped {
            self.advance(runner, runner.tally.from);
        }
        runner.tally.passed >= count || runner.reach == Spot::NOWHERE
    }

    /// Takes the tokens up to the first from `offset` on.
    fn advance(&mut self, runner: &mut Runner<S>, offset: usize) {
        runner.has_stopped |= !self.has_fuel();
        if runner.has_stopped {
            return;
        }
        let Runner { patch, station, tally, .. } = runner;
        self.put_on(patch);
        let halt = self.run(station, offset, tally);
        self.take_off(patch);
        let reach = station.reach.unwrap_or(Spot::FIRST);
        let is_through = self.input.progress.supplied == 0 && self.input.progress.patch > self.input.patches.len();
        let has_won =
            halt == Some(Halt::Accepted) || self.is_prefix && is_through && reach.offset == self.job.text.len();
        runner.reach = if has_won { Spot::NOWHERE } else { reach };
        runner.has_stopped = has_won || halt.is_none();
    }

    /// The teams that get furthest, and whether they would go on further.
    pub fn race(&mut self, runners: Vec<Runner<S>>) -> (Vec<Team<S>>, bool) {
        let (mut teams, mut start) = (Vec::new(), 0);
        for runner in sorted(runners, &|runner| runner.cost) {
            start = runner.tally.from.max(start);
            teams.push(Vec::from([runner]));
        }
        let longest = LONGEST_RACE.0.max(self.job.text.len() / LONGEST_RACE.1);
        let mut lap = FIRST_LAP;
        loop {
            let (goal, mut furthest, mut goes_on) = (start + lap, Spot::FIRST, false);
            for team in &mut teams {
                if team[0].station.input.1.seam.offset <= goal {
                    self.advance(&mut team[0], goal);
                }
                (furthest, goes_on) = (furthest.max(team[0].reach), goes_on || !team[0].has_stopped);
            }
            let most = if goes_on { MOST_TEAMS * (1 + 8 * FIRST_LAP / lap) } else { usize::MAX };
            teams = self.join(teams, furthest, most);
            if !goes_on || teams.len() == 1 || lap >= longest {
                return (teams, goes_on);
            }
            lap *= 2;
        }
    }

    /// Keeps up to `most` of the teams that run on or have come `furthest`, and joins those that are alike.
    fn join(&mut self, teams: Vec<Team<S>>, furthest: Spot, most: usize) -> Vec<Team<S>> {
        let mut joined: Vec<Team<S>> = Vec::new();
        'teams: for mut team in teams {
            for other in &mut joined {
                if !team[0].has_stopped && !other[0].has_stopped && self.are_alike(&other[0].station, &team[0].station)
                {
                    other.append(&mut team);
                    continue 'teams;
                }
            }
            let has_room = joined.len() < most || team[0].site.suspect.is_some();
            if has_room && (!team[0].has_stopped || team[0].reach == furthest) {
                joined.push(team);
            }
        }
        joined
    }
}
