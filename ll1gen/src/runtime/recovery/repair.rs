//! Chooses the patch that gets a parse past an error.

use super::likelihood::Habits;
use super::patch::{Patch, Tally};
use super::race::{Runner, Site};
use super::window::Window;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::error::Fix;
use crate::runtime::errors::probe::Failure;
use crate::runtime::errors::vocabulary::Pairing;
use crate::runtime::errors::words::whole_word;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::lexing::lexeme::{Fault, Marker, Raw};
use crate::runtime::parsing::input::{Editable, Input, Spot};

/// How many tokens before the error an edit may be made.
const MOST_BACK: usize = 10;
/// A small edit after which this many tokens parse is trusted.
const TRUSTED_PROGRESS: usize = 20;
/// How many tokens may be supplied to reach an enclosing rule.
const MOST_SUPPLIED: usize = 32;
/// How many more places are tried after the first that a skip can resume at.
const SPARE_SKIPS: usize = 6;
/// An opener whose closer is further away than this many tokens is skipped alone.
const LONGEST_GROUP: usize = 2000;
/// Bounds the search for a closing quote, which may be repeated for each quote of a line.
const LONGEST_STRING: usize = 1024;
const MOST_FIXES: usize = 3;
const MOST_RESERVES: usize = 3;

pub struct Repair {
    pub patch: Patch,
    pub fixes: Vec<Fix>,
    /// Other patches, which the race has not told from this one.
    pub reserves: Vec<(Patch, Option<Fix>)>,
}

impl<S: Editable> Window<'_, S> {
    /// `None` if nothing helps, or the work allowed is spent.
    pub fn repair(&mut self, failure: &Failure, habits: &mut Option<Habits>) -> Option<Repair> {
        let mut runners = self.small_edits(failure);
        runners.extend(self.suspects(failure));
        let (mut teams, mut is_open) = self.race(runners);
        if !teams.first_mut().is_some_and(|team| self.advance_by(&mut team[0], TRUSTED_PROGRESS)) {
            let reach = teams.first().map(|team| team[0].reach);
            let skips = self.skips(failure, reach.unwrap_or(Spot::NOWHERE));
            let (others, are_open) = self.race(skips);
            if others.first().is_some_and(|team| Some(team[0].reach) > reach) {
                (teams, is_open) = (others, are_open);
            }
        }
        let (ranked, (winner, team)) = self.rank(teams, habits)?;
        // Only those that share the winner's fate are sure to mend as much as it does.
        let sound = ranked.iter().filter(|(_, other)| !is_open || *other == team);
        let mut fixes: Vec<Fix> = Vec::new();
        for (runner, _) in sound.take(4 * MOST_FIXES) {
            let fix = if fixes.len() < MOST_FIXES { self.fix(runner) } else { None };
            fixes.extend(
                fix.filter(|fix| fixes.iter().all(|known| (&known.span, &known.text) != (&fix.span, &fix.text))),
            );
        }
        let (mut seen, mut reserves) = (Vec::from([team]), Vec::new());
        for (runner, team) in ranked.iter().filter(|_| is_open) {
            if !seen.contains(team) && reserves.len() < MOST_RESERVES {
                seen.push(*team);
                reserves.push((runner.patch.clone(), self.fix(runner)));
            }
        }
        Some(Repair { patch: winner, fixes, reserves })
    }

    /// Whether a patch there would come after all that there are.
    pub fn is_free(&self, site: &Site) -> bool {
        let is_after = |last: &Patch| site.seam.offset > last.resume() && site.seam > last.seam;
        self.input.patches.last().is_none_or(is_after)
    }

    /// Insertions, deletions and replacements of one token.
    fn small_edits(&mut self, failure: &Failure) -> Vec<Runner<S>> {
        let (mut runners, mut here) = (Vec::new(), Some(failure.clone()));
        for back in 0..=MOST_BACK {
            let Some(Failure { expected, previous_spot, .. }) = &here else { break };
            let site = Site::of(here.as_ref().unwrap_or(failure), back);
            if !self.is_free(&site)
                && (back > 0 || self.input.patches.last().is_some_and(|last| last.seam >= site.seam))
            {
                break;
            }
            let found = [self.widened(site.found)];
            let skipped = &found[..usize::from(site.found.kind != TokenKind::EndOfInput)];
            let mut patches = Vec::new();
            if !skipped.is_empty() {
                patches.push(site.patch(skipped, &[]));
            }
            if !site.found.is_solid()
                && !skipped.is_empty()
                && self.job.language.lexicon().marker(site.found.kind).is_none_or(|it| it == Marker::Indent)
            {
                patches.push(Patch { has_effect: true, ..site.patch(skipped, &[]) });
            }
            // A word at the start of a line would hide its indentation, and not mend it.
            let is_indent = self.job.language.lexicon().marker(site.found.kind) == Some(Marker::Indent);
            for &kind in expected.iter().filter(|&&kind| kind != TokenKind::EndOfInput) {
                patches.extend((!is_indent).then(|| site.patch(&[], &[kind])));
                patches.extend((!skipped.is_empty() && kind != site.found.kind).then(|| site.patch(skipped, &[kind])));
            }
            let previous = Some(*previous_spot).filter(|_| site.previous.kind != TokenKind::EndOfInput);
            runners.extend(patches.into_iter().filter_map(|patch| self.qualify(site, patch, failure.spot)));
            here = previous.and_then(|spot| self.expected_at(spot, spot));
        }
        runners
    }

    /// An invalid token with the rest of its word or string, which would otherwise be read as tokens.
    fn widened(&mut self, token: Raw) -> Raw {
        let text = self.job.text;
        if !matches!(token.fault, Fault::Stray | Fault::Unfinished) || S::IS_GIVEN {
            return token;
        }
        let vocabulary = self.job.language.vocabulary();
        let mut quotes = text[token.start..token.end].chars().filter_map(|c| Some((c, vocabulary.escape_within(c)?)));
        let Some((quote, escape)) = quotes.next().filter(|_| token.fault == Fault::Unfinished) else {
            return Raw { end: whole_word(text, token.start..token.end).end, ..token };
        };
        let mut rest = text[token.end..].char_indices().take(LONGEST_STRING);
        while let Some((at, c)) = rest.next().filter(|(_, c)| !matches!(c, '\n' | '\r')) {
            if c == quote {
                return Raw { end: token.end + at + c.len_utf8(), ..token };
            }
            if Some(c) == escape {
                rest.next();
            }
        }
        token
    }

    /// Patches that finish inner rules, and skip to a token that the rule around them can use.
    ///
    /// A skip must not win by passing over the next mistake, so it leaves two tokens before `limit`.
    fn skips(&mut self, failure: &Failure, limit: Spot) -> Vec<Runner<S>> {
        let (station, standing) = self.standing();
        let completion = self.completion(station);
        let prefixes = (0..=completion.len().min(MOST_SUPPLIED)).map(|count| completion[..count].to_vec());
        let singles =
            failure.expected.iter().filter(|&&kind| kind != TokenKind::EndOfInput).map(|&kind| Vec::from([kind]));
        let mut runners = Vec::new();
        if standing == failure.spot {
            let openings = prefixes.chain(singles.filter(|single| !completion.starts_with(single)));
            self.skip_from(
                Site::of(failure, 0),
                openings.collect(),
                Some(&completion),
                (failure.spot, limit),
                &mut runners,
            );
        } else {
            // How to finish what is open is known only from before the try or the lookahead.
            let openings = [Vec::new()].iter().cloned().chain(singles).collect();
            self.skip_from(Site::of(failure, 0), openings, None, (failure.spot, limit), &mut runners);
            if let Some(site) =
                self.expected_at(standing, standing).map(|it| Site::of(&it, 1)).filter(|site| self.is_free(site))
            {
                self.skip_from(site, prefixes.collect(), Some(&completion), (failure.spot, limit), &mut runners);
            }
        }
        // Skipping further would win only by hiding what stops the others.
        let nearest = runners.iter().map(|runner| runner.tally.from).min();
        let mut reach = Spot::FIRST;
        for runner in runners.iter_mut().filter(|runner| Some(runner.tally.from) == nearest) {
            self.advance_by(runner, TRUSTED_PROGRESS);
            reach = reach.max(runner.reach);
        }
        runners.retain(|runner| Some(runner.tally.from) == nearest || runner.tally.from < reach.offset);
        runners
    }

    fn skip_from(
        &mut self,
        site: Site,
        openings: Vec<Vec<TokenKind>>,
        completion: Option<&[TokenKind]>,
        (error, limit): (Spot, Spot),
        runners: &mut Vec<Runner<S>>,
    ) {
        if self.input.patches.last().is_some_and(|last| last.seam >= site.seam) {
            return;
        }
        let openings: Vec<_> =
            openings.into_iter().map(|supplied| (self.expected_after(site, &supplied), supplied)).collect();
        let (lexicon, mut skipped, mut spare) = (self.job.language.lexicon(), Vec::new(), SPARE_SKIPS);
        let Some(mut mark) = self.mark_at(site) else { return };
        let (known, mut next) = (runners.len(), site.found);
        while spare > 0 && self.has_fuel() && (skipped.is_empty() || self.end_after(mark) < limit.offset) {
            if let Some(completion) = completion.filter(|_| next.kind == TokenKind::EndOfInput) {
                runners.extend(self.qualify(site, site.patch(&skipped, completion), error));
            }
            // What is supplied can change how the text after it is cut.
            let (kinds, is_unsure) = ([next.kind, lexicon.softened(next.kind).unwrap_or(next.kind)], skipped.len() < 2);
            for (expected, supplied) in openings.iter().filter(|_| next.start >= error.offset) {
                if is_unsure && skipped.len() + supplied.len() > 0 || kinds.iter().any(|kind| expected.contains(kind)) {
                    *self.work += skipped.len() / 8;
                    runners.extend(self.qualify(site, site.patch(&skipped, supplied), error));
                }
            }
            spare -= usize::from(runners.len() > known);
            if next.kind == TokenKind::EndOfInput {
                break;
            }
            self.input.source.rewind(mark);
            self.skip_group(next, &mut skipped);
            (mark, next) = (self.input.source.mark(), self.input.source.current());
        }
    }

    /// Where the token after the one at `mark` ends.
    fn end_after(&mut self, mark: S::Mark) -> usize {
        let source = &mut self.input.source;
        source.rewind(mark);
        if source.current().kind != TokenKind::EndOfInput {
            source.leave();
            source.scan(Contexts::NONE);
        }
        source.current().end
    }

    /// The state of the source in which the token at `site` is the current one.
    fn mark_at(&mut self, site: Site) -> Option<S::Mark> {
        let station = self.before(site.spot);
        self.input.restart(station.input, station.reach);
        if station.reach.is_none() {
            self.input.scan(Contexts::NONE);
        }
        // Within a try the tokens are cut without their contexts, which seldom moves the end of one.
        while self.input.progress.seam < site.seam && self.input.current().kind != TokenKind::EndOfInput {
            *self.work += 1;
            self.input.advance(Contexts::NONE);
        }
        (self.input.progress.seam == site.seam).then(|| self.input.source.mark())
    }

    /// Skips `first`, and with an opener all up to its closer.
    fn skip_group(&mut self, first: Raw, skipped: &mut Vec<Raw>) {
        let (vocabulary, first) = (self.job.language.vocabulary(), self.widened(first));
        let (source, known) = (&mut self.input.source, skipped.len());
        let start = source.mark();
        let mut open = Vec::new();
        while source.current().kind != TokenKind::EndOfInput
            && skipped.len() < known + LONGEST_GROUP
            && first.is_solid()
        {
            match vocabulary.token(source.current().kind).pairing {
                Pairing::Opens(pair) => open.push(pair),
                Pairing::Closes(pair) if open.pop_if(|last| *last == pair).is_none() => break,
                _ => {}
            }
            skipped.push(source.current());
            if open.is_empty() {
                break;
            }
            source.leave();
            source.scan(Contexts::NONE);
        }
        *self.work += skipped.len() - known + 1;
        if !open.is_empty() || skipped.len() < known + 2 {
            skipped.truncate(known);
            skipped.push(first);
        }
        source.rewind(start);
        source.pass_over(skipped[skipped.len() - 1], false);
        source.scan(Contexts::NONE);
    }

    /// The tokens that can come after those that are `supplied`.
    fn expected_after(&mut self, site: Site, supplied: &[TokenKind]) -> Vec<TokenKind> {
        let mut station = self.before(site.spot);
        let failure = self.with_patch(&mut site.patch(&[], &[supplied, &[TokenKind::Invalid]].concat()), |window| {
            window.run(&mut station, usize::MAX, &mut Tally::from(usize::MAX));
            window.expected_at(station.reach?, site.spot.min(station.reach?))
        });
        failure.map_or_else(Vec::new, |failure| failure.expected)
    }
}
