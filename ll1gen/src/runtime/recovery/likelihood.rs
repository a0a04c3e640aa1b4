//! Ranks the patches that mend a text equally well by how likely the author meant each.
//!
//! The text itself says what is likely: a patch is good if the triples of tokens that it makes are
//! common in the rest of the text, and those that it unmakes are rare.

use super::patch::Patch;
use super::race::{Runner, Team};
use super::suspects::BACK;
use super::window::Window;
use crate::runtime::alloc::{vec, vec::Vec};
use crate::runtime::errors::vocabulary::{Pairing, Role};
use crate::runtime::errors::words::{has_line_break, is_misspelling, look_alike, quoted};
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::lexing::lexeme::{Marker, Raw};
use crate::runtime::parsing::input::{Editable, Input};

/// How many tokens on each side of the first error are counted.
const SAMPLE: usize = 4000;
const SLOTS: usize = 1 << 14;
/// How many sightings a guess from the shorter context is worth.
const SMOOTHING: f32 = 4.0;
/// A token is written by mistake about as often as it is written at all, within these bounds.
const SLIP: (f32, f32) = (0.01, 0.12);
/// Those odds where nothing speaks for it. People leave a token out far more often than they add one.
const STRAY: f32 = 0.0002;
/// The odds of a quote that is left out. To supply one turns any text into a string, which is no sign of a good fit.
const QUOTE: f32 = 1e-8;
/// A text of fewer tokens than this shows no habits.
const LEAST_SAMPLE: usize = 100;
/// By how much spelling, indentation or a well-known kind of slip raises the odds.
const SPELLING: f32 = 10_000.0;
const INDENTATION: f32 = 30.0;
const WELL_KNOWN: f32 = 30.0;
/// By how much each token between a patch and the error lowers them.
const DISTANCE: f32 = 0.8;

pub type Ranked<S> = Vec<(Runner<S>, usize)>;

/// How often runs of one to three tokens occur. A few collide, which does no harm.
pub struct Habits {
    counts: Vec<u16>,
    total: usize,
    /// For each kind of token, the sightings that the grammar alone is worth, and their sum.
    guesses: (Vec<f32>, f32),
}

impl Habits {
    fn slot(run: &[TokenKind]) -> usize {
        let hash = run
            .iter()
            .fold(0_u32, |hash, kind| (hash ^ (kind.index() as u32 + 1)).wrapping_mul(0x9e37_79b1).rotate_left(15));
        hash.wrapping_mul(0x85eb_ca6b) as usize / (u32::MAX as usize / SLOTS + 1)
    }

    fn learn(&mut self, tokens: &[TokenKind]) {
        self.total += tokens.len();
        for run in (1..=3).flat_map(|length| tokens.windows(length)) {
            self.counts[Habits::slot(run)] += 1;
        }
    }

    fn count(&self, run: &[TokenKind]) -> f32 {
        f32::from(self.counts[Habits::slot(run)])
    }

    fn share(&self, kind: TokenKind) -> f32 {
        (self.count(&[kind]) + self.guesses.0[kind.index()]) / (self.total as f32 + self.guesses.1)
    }

    /// The chance of the last of three tokens after the other two.
    fn chance(&self, triple: &[TokenKind]) -> f32 {
        let alone = self.share(triple[2]);
        let after_one = (self.count(&triple[1..]) + SMOOTHING * alone) / (self.count(&triple[1..2]) + SMOOTHING);
        (self.count(triple) + SMOOTHING * after_one) / (self.count(&triple[..2]) + SMOOTHING)
    }
}

impl<S: Editable> Window<'_, S> {
    /// All runners, the likeliest first, each with the number of its team; and the patch for the tree, with its team.
    pub fn rank(&mut self, teams: Vec<Team<S>>, habits: &mut Option<Habits>) -> Option<(Ranked<S>, (Patch, usize))> {
        let numbered =
            teams.into_iter().enumerate().flat_map(|(number, team)| team.into_iter().map(move |it| (it, number)));
        let mut runners: Vec<(Runner<S>, usize)> = numbered.collect();
        runners.sort_by_key(|(runner, _)| runner.cost);
        let is_small = |runner: &Runner<S>| runner.patch.skipped.len() <= 1 && runner.patch.supplied.len() <= 1;
        if runners.len() < 2 || !runners.iter().all(|(runner, _)| is_small(runner)) {
            runners.truncate(if runners.first().is_some_and(|first| is_small(&first.0)) { 1 } else { usize::MAX });
            let cheapest = runners.first().map(|(runner, team)| (runner.patch.clone(), *team))?;
            return Some((runners, cheapest));
        }
        let habits = habits.get_or_insert_with(|| self.habits(&mut runners[0].0));
        let mut scored: Vec<_> =
            runners.into_iter().map(|(runner, team)| (self.odds(&runner, habits), runner, team)).collect();
        // Without evidence for a likelier one, the tree gets the cheapest.
        let best = (0..scored.len())
            .filter(|&index| scored[index].0.1)
            .rev()
            .max_by(|&a, &b| scored[a].0.0.total_cmp(&scored[b].0.0));
        let best = best.filter(|&best| scored[best].0.0 > scored[0].0.0).unwrap_or(0);
        let winner = (scored[best].1.patch.clone(), scored[best].2);
        scored.sort_by(|a, b| b.0.0.total_cmp(&a.0.0));
        // Patches that come to the same pool their odds.
        let mut pooled: Vec<(f32, Runner<S>, usize)> = Vec::new();
        for ((odds, _), runner, team) in scored {
            match pooled.iter_mut().take(8).find(|(_, other, its)| *its == team && self.are_twins(other, &runner)) {
                Some(twin) => twin.0 += odds,
                None => pooled.push((odds, runner, team)),
            }
        }
        pooled.sort_by(|a, b| b.0.total_cmp(&a.0));
        Some((pooled.into_iter().map(|(_, runner, team)| (runner, team)).collect(), winner))
    }

    fn habits(&mut self, runner: &mut Runner<S>) -> Habits {
        let tokens = self.job.language.vocabulary().tokens.iter();
        let guesses: Vec<f32> = tokens.map(|info| 0.2 * f32::from(info.uses.clamp(1, 20))).collect();
        let sum = guesses.iter().sum();
        let mut habits = Habits { counts: vec![0; SLOTS], total: 0, guesses: (guesses, sum) };
        let station = self.before(runner.patch.before);
        let mut tokens: Vec<TokenKind> = self.tokens_before(&station).take(SAMPLE).map(|token| token.kind).collect();
        tokens.reverse();
        // The tokens around the mistake are no evidence.
        habits.learn(&tokens[..tokens.len().saturating_sub(1)]);
        tokens.clear();
        let from = runner.tally.from;
        self.with_patch(&mut runner.patch, |window| {
            window.input.restart(station.input, station.reach);
            window.input.scan(Contexts::NONE);
            while tokens.len() < SAMPLE && window.input.current().kind != TokenKind::EndOfInput {
                let token = window.input.current();
                tokens.extend((token.start > from && window.input.progress.supplied == 0).then_some(token.kind));
                window.input.advance(Contexts::NONE);
                if token.kind == TokenKind::Invalid && window.input.current().start == token.start {
                    break;
                }
            }
        });
        habits.learn(&tokens);
        habits
    }

    /// How much likelier the text is with the runner's patch than without, and whether there is evidence for it.
    fn odds(&self, Runner { patch, site, tally, .. }: &Runner<S>, habits: &Habits) -> (f32, bool) {
        let around = |middle: &mut dyn Iterator<Item = TokenKind>| -> Vec<TokenKind> {
            let before = [site.before_previous, site.previous.kind];
            before.iter().copied().chain(middle).chain(tally.next.iter().flatten().copied()).collect()
        };
        let (meant, written) =
            (around(&mut patch.supplied.iter().copied()), around(&mut patch.skipped.iter().map(|it| it.kind)));
        let chance = |tokens: &[TokenKind]| tokens.windows(3).map(|triple| habits.chance(triple)).product::<f32>();
        let has_habits = habits.total >= LEAST_SAMPLE;
        let share = |token: &Raw| if has_habits { habits.share(token.kind).clamp(SLIP.0, SLIP.1) } else { SLIP.0 };
        let familiarity = self.familiarity(patch, tally.next[0], has_habits);
        let is_slip = self
            .is_slip(patch.skipped.first().map(|token| (token.kind, token.start..token.end)), patch.supplied.first());
        let is_unexplained = !has_habits && !is_slip && familiarity <= 1.0;
        let slip =
            patch.skipped.first().map_or(1.0, |token| if is_unexplained { STRAY } else { share(token) }) * familiarity;
        let mut odds = chance(&meant) / chance(&written) * slip;
        let supplied = patch.supplied.first().map(|&kind| self.job.language.vocabulary().token(kind));
        if supplied
            .is_some_and(|info| matches!(info.pairing, Pairing::Opens(_)) && info.text.ends_with(['"', '\'', '`']))
        {
            odds *= QUOTE;
        }
        let mut is_attested =
            has_habits && meant.windows(2).skip(1).take(1 + patch.supplied.len()).any(|pair| habits.count(pair) > 0.0);
        if is_slip {
            (odds, is_attested) = (odds * SPELLING, true);
        }
        let Some(opener) = site.suspect else {
            return ((0..site.back).fold(odds, |odds, _| odds * DISTANCE), is_attested);
        };
        // Indentation says where a block of several lines ends, and its first sign counts most.
        let spans_lines = has_line_break(&self.job.text[opener.start..site.found.start]);
        match spans_lines && site.found.kind != TokenKind::EndOfInput {
            true => ((BACK..site.back).fold(odds * INDENTATION, |odds, _| odds / INDENTATION), true),
            false if spans_lines => (2.0 * odds, is_attested),
            false => (odds, is_attested),
        }
    }

    /// How much likelier than others the slip is that `patch` undoes, before the token `next`.
    fn familiarity(&self, patch: &Patch, next: Option<TokenKind>, has_habits: bool) -> f32 {
        let language = self.job.language;
        let indents = patch.supplied.iter().any(|&kind| language.lexicon().marker(kind) == Some(Marker::Indent));
        let Some(token) = patch.skipped.first() else { return if indents { 10.0 * WELL_KNOWN } else { 1.0 } };
        let (written, rest) = self.job.text[token.start..].split_at(token.end - token.start);
        let meant = patch.supplied.first().map(|&kind| &language.vocabulary().token(kind).text[..]);
        let is_last = next.is_some_and(|kind| matches!(language.vocabulary().token(kind).pairing, Pairing::Closes(_)));
        let ends_line = rest.trim_start_matches(' ').starts_with(['\n', '\r']);
        match meant {
            // A line break means nothing in most languages, so people put one where it does.
            None if written.trim().is_empty() && language.lexicon().marker(token.kind).is_none() => 10.0 * WELL_KNOWN,
            _ if written.trim().is_empty() && token.is_solid() => 1.0 / WELL_KNOWN,
            None if written == "," && is_last && (ends_line || !has_habits) => 10.0 * WELL_KNOWN,
            Some(meant) if meant == written.repeat(2) || written == meant.repeat(2) => WELL_KNOWN,
            _ => 1.0,
        }
    }

    /// Whether what was written is a known or a likely slip for the token that is supplied.
    pub fn is_slip(&self, written: Option<(TokenKind, core::ops::Range<usize>)>, supplied: Option<&TokenKind>) -> bool {
        let vocabulary = self.job.language.vocabulary();
        let Some(((kind, span), meant)) = written.zip(supplied.map(|&kind| vocabulary.token(kind))) else {
            return false;
        };
        let (info, text) = (vocabulary.token(kind), &self.job.text[span]);
        let is_word = kind == TokenKind::Invalid || info.role.is_class() || info.role == Role::Invalid;
        !meant.role.is_class()
            && (is_word && is_misspelling(text, &meant.text)
                || info.role == Role::Invalid && info.text.contains(&quoted(&meant.text))
                || is_word && text.chars().map(|c| look_alike(c).unwrap_or(c)).eq(meant.text.chars()))
    }

    /// Whether two patches give the same tokens, taking all names and values as alike.
    fn are_twins(&self, one: &Runner<S>, other: &Runner<S>) -> bool {
        let vocabulary = self.job.language.vocabulary();
        let blur = |kind: TokenKind| {
            Some(kind).filter(|&kind| {
                !vocabulary.token(kind).role.is_class() || vocabulary.token(kind).pairing != Pairing::None
            })
        };
        let edit = |it: &Runner<S>| {
            (it.patch.skipped.first().map(|token| blur(token.kind)), it.patch.supplied.first().map(|&kind| blur(kind)))
        };
        let (first, second) = if one.site.seam <= other.site.seam { (one, other) } else { (other, one) };
        let is_next = second.site.previous.start == first.site.found.start;
        edit(one) == edit(other)
            && match edit(one) {
                _ if one.site.seam == other.site.seam => true,
                (None, Some(supplied)) => is_next && supplied == blur(first.site.found.kind),
                (Some(_), None) => is_next,
                _ => false,
            }
    }
}
