//! Ranks the patches that mend a text equally well by how likely the author meant each.
//!
//! The text itself says what is likely: a patch is good if the runs of tokens that it makes are
//! common in the rest of the text, and those that it unmakes are rare.

use super::habits::Habits;
use super::patch::Patch;
use super::race::{Runner, Team};
use super::slips::Slip;
use super::suspects::BACK;
use super::window::Window;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::order::sorted;
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::errors::words::has_line_break;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::lexing::input::{Editable, Input};
use crate::runtime::lexing::lexeme::Raw;

/// How many tokens on each side of the first error are counted.
const SAMPLE: usize = 4000;
/// So many of them just before it are left out, since they may hold the mistake.
const NEAR: usize = 4;
/// A token is written by mistake about as often as it is written at all, within these bounds.
const SLIP: (f32, f32) = (0.01, 0.2);
/// Those odds where nothing speaks for it. People leave a token out far more often than they add one.
const STRAY: f32 = 0.0002;
/// The odds of a quote that is left out. To supply one turns any text into a string, which is no sign of a good fit.
const QUOTE: f32 = 1e-8;
/// By how much indentation raises the odds.
const INDENTATION: f32 = 30.0;
/// By how much each token between a patch and the error lowers them.
const DISTANCE: f32 = 0.8;
/// How many of the likeliest patches are searched for one that comes to the same as another.
const MOST_POOLED: usize = 8;

pub struct Candidate<S: Input> {
    pub runner: Runner<S>,
    pub team: usize,
    /// How much likelier the text is with its patch than without.
    odds: f32,
}

pub struct Ranking<S: Input> {
    /// The likeliest first.
    pub candidates: Vec<Candidate<S>>,
    /// The patch for the tree, and its team.
    pub patch: Patch,
    pub team: usize,
}

fn by_odds<S: Input>(candidates: Vec<Candidate<S>>) -> Vec<Candidate<S>> {
    // Positive floats are in the order of their bits.
    sorted(candidates, &|candidate| !candidate.odds.to_bits() as usize)
}

impl<S: Editable> Window<'_, S> {
    pub fn rank(&mut self, teams: Vec<Team<S>>, habits: &mut Option<Habits>) -> Option<Ranking<S>> {
        let (mut candidates, mut are_small) = (Vec::new(), true);
        for (team, runners) in teams.into_iter().enumerate() {
            for runner in runners {
                are_small &= runner.patch.is_small();
                candidates.push(Candidate { runner, team, odds: 0.0 });
            }
        }
        let mut candidates = sorted(candidates, &|candidate| candidate.runner.cost);
        let mut best = 0;
        if are_small && candidates.len() > 1 {
            let habits = habits.get_or_insert_with(|| self.habits(&mut candidates[0].runner));
            // Without evidence for a likelier one, the tree gets the cheapest.
            for index in 0..candidates.len() {
                let has_evidence;
                (candidates[index].odds, has_evidence) = self.odds(&candidates[index].runner, habits);
                if has_evidence && candidates[index].odds > candidates[best].odds {
                    best = index;
                }
            }
        } else if candidates.first()?.runner.patch.is_small() {
            candidates.truncate(1);
        }
        let (patch, team) = (candidates[best].runner.patch.clone(), candidates[best].team);
        Some(Ranking { candidates: if are_small { self.pooled(candidates) } else { candidates }, patch, team })
    }

    /// Patches that come to the same pool their odds.
    fn pooled(&self, candidates: Vec<Candidate<S>>) -> Vec<Candidate<S>> {
        let mut pooled: Vec<Candidate<S>> = Vec::new();
        'candidates: for candidate in by_odds(candidates) {
            for index in 0..pooled.len().min(MOST_POOLED) {
                if pooled[index].team == candidate.team && self.are_twins(&pooled[index].runner, &candidate.runner) {
                    pooled[index].odds += candidate.odds;
                    continue 'candidates;
                }
            }
            pooled.push(candidate);
        }
        by_odds(pooled)
    }

    fn habits(&mut self, runner: &mut Runner<S>) -> Habits {
        let (language, text, station) = (self.job.language, self.job.text, self.before(runner.patch.before));
        let mut habits = Habits::new(language);
        let mut tokens = self.tokens_before(station.input.1.seam, SAMPLE);
        tokens.truncate(tokens.len().saturating_sub(NEAR));
        habits.learn(language, text, &tokens);
        tokens.clear();
        self.put_on(&mut runner.patch);
        self.input.restart(station.input, station.reach);
        self.input.scan(Contexts::NONE);
        while tokens.len() < SAMPLE {
            let (token, is_supplied) = (self.input.current(), self.input.progress.supplied > 0);
            if !self.input.pass_token() {
                break;
            }
            if token.start > runner.tally.from && !is_supplied {
                tokens.push(token);
            }
        }
        self.take_off(&mut runner.patch);
        habits.learn(language, text, &tokens);
        habits
    }

    /// The odds of the runner's patch, and whether there is evidence for it.
    fn odds(&self, runner: &Runner<S>, habits: &Habits) -> (f32, bool) {
        let (language, text, Runner { patch, site, .. }) = (self.job.language, self.job.text, runner);
        let slip = Slip::of(language, text, runner, habits.are_known());
        let (mut odds, is_seen) = self.fit(runner, habits);
        odds *= slip.weight();
        odds *= match patch.skipped.first() {
            None => 1.0,
            Some(token) if habits.are_known() => habits.share(habits.any(token.kind)).clamp(SLIP.0, SLIP.1),
            Some(_) if slip.weight() > 1.0 => SLIP.0,
            Some(_) => STRAY,
        };
        if matches!(patch.supplied[..], [kind] if language.vocabulary().token(kind).role == Role::Quote) {
            odds *= QUOTE;
        }
        let has_evidence = is_seen || slip == Slip::Spelling;
        let Some(opener) = site.suspect else { return (odds * power(DISTANCE, site.back), has_evidence) };
        // So far back, the habits have counted the mistake itself as usual.
        if let [closer] = patch.supplied[..] {
            odds = odds.max(habits.share(habits.any(closer)));
        }
        // Indentation says where a block of several lines ends, and its first sign counts most.
        match has_line_break(&text[opener.start..site.found.start]) {
            true if site.found.kind == TokenKind::EndOfInput => (2.0 * odds, has_evidence),
            true => (odds * INDENTATION / power(INDENTATION, site.back - BACK), true),
            false => (odds, has_evidence),
        }
    }

    /// How much better the tokens fit the habits with the patch, and whether the text has a pair that it makes.
    fn fit(&self, Runner { patch, site, tally, .. }: &Runner<S>, habits: &Habits) -> (f32, bool) {
        let mut end = site.seam.offset;
        let mut symbol = |token: Raw| {
            habits.symbol(self.job.language, self.job.text, core::mem::replace(&mut end, token.end), token)
        };
        let mut written = Vec::from([habits.any(site.before_previous), symbol(site.previous)]);
        let mut meant = written.clone();
        for &token in &patch.skipped {
            written.push(symbol(token));
        }
        for &kind in &patch.supplied {
            meant.push(habits.any(kind));
        }
        let next = meant.len();
        for &token in tally.next.iter().flatten() {
            written.push(symbol(token));
            meant.push(written[written.len() - 1]);
        }
        // The line breaks stay where they are.
        if !patch.skipped.is_empty() && meant.len() > 2 {
            meant[2].starts_line |= written[2].starts_line;
        }
        let mut chance = habits.chance(&meant);
        if patch.skipped.is_empty() && meant.len() > next && meant[next].starts_line {
            (meant[2].starts_line, meant[next].starts_line) = (true, false);
            chance += habits.chance(&meant);
            meant[next].starts_line = true;
            chance += habits.chance(&meant);
        }
        let is_seen = |index: usize| index < meant.len() && habits.has_seen(meant[index - 1], meant[index]);
        (chance / habits.chance(&written), habits.are_known() && (is_seen(2) || is_seen(next)))
    }

    /// Whether two patches give the same tokens, taking all names and values as alike.
    fn are_twins(&self, one: &Runner<S>, other: &Runner<S>) -> bool {
        let (first, second) = if one.site.seam <= other.site.seam { (one, other) } else { (other, one) };
        let is_next = second.site.previous.start == first.site.found.start;
        let is_here = first.site.seam == second.site.seam;
        match (&one.patch.skipped[..], &one.patch.supplied[..], &other.patch.skipped[..], &other.patch.supplied[..]) {
            ([], [ours], [], [theirs]) => {
                self.look_alike(*ours, *theirs) && (is_here || is_next && self.look_alike(*ours, first.site.found.kind))
            }
            ([ours], [], [theirs], []) => self.look_alike(ours.kind, theirs.kind) && (is_here || is_next),
            ([_], [ours], [_], [theirs]) => self.look_alike(*ours, *theirs) && is_here,
            _ => false,
        }
    }

    fn look_alike(&self, one: TokenKind, other: TokenKind) -> bool {
        let vocabulary = self.job.language.vocabulary();
        let is_value = |kind| vocabulary.is_class(kind) && vocabulary.token(kind).pairing == Pairing::None;
        one == other || is_value(one) && is_value(other)
    }
}

fn power(base: f32, exponent: usize) -> f32 {
    if exponent == 0 { 1.0 } else { base * power(base, exponent - 1) }
}
