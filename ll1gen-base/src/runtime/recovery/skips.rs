//! The patches for an error that no edit of one token mends: they finish inner rules, and skip some text.

use super::patch::Tally;
use super::race::{Runner, Site, TRUSTED_PROGRESS};
use super::window::Window;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::vocabulary::Pairing;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::gap::Contexts;
use crate::runtime::lexing::input::{Editable, Input, Spot};
use crate::runtime::lexing::lexeme::Raw;

/// How many tokens may be supplied to reach an enclosing rule.
const MOST_SUPPLIED: usize = 32;
/// How many more places are tried after the first that a skip can resume at.
const SPARE_SKIPS: usize = 6;
/// An opener whose closer is further away than this many tokens is skipped alone.
const LONGEST_GROUP: usize = 2000;

/// The ways to go on from one place.
struct Openings<'c> {
    site: Site,
    /// What each supplies.
    supplied: Vec<Vec<TokenKind>>,
    /// What would finish the whole input, if that is known there.
    completion: Option<&'c [TokenKind]>,
}

impl<S: Editable> Window<'_, S> {
    /// Patches that finish inner rules, and skip to a token that the rule around them can use.
    ///
    /// A skip must not win by passing over the next mistake, so it leaves two tokens before `limit`.
    pub fn skips(&mut self, failure: &Failure, limit: Spot) -> Vec<Runner<S>> {
        let (station, standing) = self.standing();
        let (completion, is_known) = (self.completion(station), standing == failure.spot);
        let mut prefixes = Vec::new();
        for count in 0..completion.len().min(MOST_SUPPLIED) + 1 {
            prefixes.push(completion[..count].to_vec());
        }
        // How to finish what is open is known only from before a try or a lookahead.
        let mut supplied = if is_known { core::mem::take(&mut prefixes) } else { Vec::from([Vec::new()]) };
        for &kind in &failure.expected {
            if kind != TokenKind::EndOfInput
                && !(is_known && completion.first() == Some(&kind))
                && self.may_supply(kind, failure.found)
            {
                supplied.push(Vec::from([kind]));
            }
        }
        let (mut runners, completion) = (Vec::new(), Some(&completion[..]));
        let here =
            Openings { site: Site::of(failure, 0), supplied, completion: if is_known { completion } else { None } };
        self.skip_from(here, failure.spot, limit, &mut runners);
        if let Some(earlier) = if is_known { None } else { self.expected_at(standing, standing) } {
            let site = Site::of(&earlier, 1);
            if self.is_free(&site) {
                self.skip_from(Openings { site, supplied: prefixes, completion }, failure.spot, limit, &mut runners);
            }
        }
        self.nearest(runners)
    }

    /// Leaves out those that would win only by skipping what stops the others.
    fn nearest(&mut self, mut runners: Vec<Runner<S>>) -> Vec<Runner<S>> {
        let (mut nearest, mut reach) = (usize::MAX, Spot::FIRST);
        for runner in &runners {
            nearest = nearest.min(runner.tally.from);
        }
        for runner in &mut runners {
            if runner.tally.from == nearest {
                self.advance_by(runner, TRUSTED_PROGRESS);
                reach = reach.max(runner.reach);
            }
        }
        runners.retain(|runner| runner.tally.from == nearest || runner.tally.from < reach.offset);
        runners
    }

    fn skip_from(&mut self, from: Openings<'_>, error: Spot, limit: Spot, runners: &mut Vec<Runner<S>>) {
        let (site, completion, mut expected) = (from.site, from.completion, Vec::new());
        if self.is_patched_beyond(&site) {
            return;
        }
        for supplied in &from.supplied {
            expected.push(self.expected_after(site, supplied));
        }
        let (lexicon, mut skipped, mut spare) = (self.job.language.lexicon(), Vec::new(), SPARE_SKIPS);
        let Some(mut mark) = self.mark_at(site) else { return };
        let (known, mut next) = (runners.len(), site.found);
        while spare > 0 && self.has_fuel() && (skipped.is_empty() || self.end_after(mark) < limit.offset) {
            if let (Some(completion), TokenKind::EndOfInput) = (completion, next.kind) {
                self.qualify(site, site.patch(&skipped, completion), error, runners);
            }
            let name = lexicon.softened(next.kind).unwrap_or(next.kind);
            for (index, supplied) in from.supplied.iter().enumerate() {
                // What is supplied can change how the text after it is cut.
                let is_unsure = skipped.len() < 2 && skipped.len() + supplied.len() > 0;
                let may_fit = is_unsure || expected[index].contains(&next.kind) || expected[index].contains(&name);
                if may_fit && next.start >= error.offset {
                    *self.work += skipped.len() / 8;
                    self.qualify(site, site.patch(&skipped, supplied), error, runners);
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
        while self.input.progress.seam < site.seam {
            if !self.has_fuel() || !self.input.pass_token() {
                return None;
            }
            *self.work += 1;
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
        let (mut station, mut patch) = (self.before(site.spot), site.patch(&[], supplied));
        patch.supplied.push(TokenKind::Invalid);
        self.put_on(&mut patch);
        self.run(&mut station, usize::MAX, &mut Tally::from(usize::MAX));
        let failure = station.reach.and_then(|reach| self.expected_at(reach, site.spot.min(reach)));
        self.take_off(&mut patch);
        failure.map_or_else(Vec::new, |failure| failure.expected)
    }
}
