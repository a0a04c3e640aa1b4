//! Chooses the patch that gets a parse past an error.

use super::habits::Habits;
use super::likelihood::Ranking;
use super::patch::Patch;
use super::race::{Runner, Site, TRUSTED_PROGRESS, Team};
use super::window::Window;
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::fix::Fix;
use crate::runtime::errors::vocabulary::Role;
use crate::runtime::errors::words::whole_word;
use crate::runtime::language::TokenKind;
use crate::runtime::lexing::input::{Editable, Spot};
use crate::runtime::lexing::lexeme::{Fault, Marker, Raw};

/// How many tokens before the error an edit may be made.
const MOST_BACK: usize = 10;
/// Bounds the search for a closing quote, which may be repeated for each quote of a line.
const LONGEST_STRING: usize = 1024;
/// How many of the likeliest patches are tried as fixes.
const MOST_WRITTEN: usize = 12;
const MOST_FIXES: usize = 3;
const MOST_RESERVES: usize = 3;

pub struct Repair {
    pub patch: Patch,
    pub fixes: Vec<Fix>,
    /// Other patches, which the race has not told from this one.
    pub reserves: Vec<(Patch, Option<Fix>)>,
}

fn reach_of<S: Editable>(teams: &[Team<S>]) -> Option<Spot> {
    Some(teams.first()?[0].reach)
}

impl<S: Editable> Window<'_, S> {
    /// `None` if nothing helps, or the work allowed is spent.
    pub fn repair(&mut self, failure: &Failure, habits: &mut Option<Habits>) -> Option<Repair> {
        let mut runners = self.small_edits(failure);
        self.add_suspects(failure, &mut runners);
        let (mut teams, mut is_open) = self.race(runners);
        if teams.is_empty() || !self.advance_by(&mut teams[0][0], TRUSTED_PROGRESS) {
            let skips = self.skips(failure, reach_of(&teams).unwrap_or(Spot::NOWHERE));
            let (others, are_open) = self.race(skips);
            if reach_of(&others) > reach_of(&teams) {
                (teams, is_open) = (others, are_open);
            }
        }
        let ranking = self.rank(teams, habits)?;
        let (fixes, reserves) =
            (self.fixes(&ranking, is_open), if is_open { self.reserves(&ranking) } else { Vec::new() });
        Some(Repair { patch: ranking.patch, fixes, reserves })
    }

    /// While a race `is_open`, only those that share the winner's fate are sure to mend as much as it does.
    fn fixes(&mut self, ranking: &Ranking<S>, is_open: bool) -> Vec<Fix> {
        let (mut fixes, mut written) = (Vec::<Fix>::new(), 0);
        for candidate in &ranking.candidates {
            if is_open && candidate.team != ranking.team || fixes.len() == MOST_FIXES || written == MOST_WRITTEN {
                continue;
            }
            written += 1;
            match self.fix(&candidate.runner) {
                Some(fix) if !fixes.iter().any(|known| known.span == fix.span && known.text == fix.text) => {
                    fixes.push(fix)
                }
                _ => {}
            }
        }
        fixes
    }

    /// The likeliest patch of some other teams.
    fn reserves(&mut self, ranking: &Ranking<S>) -> Vec<(Patch, Option<Fix>)> {
        let (mut teams, mut reserves) = (Vec::from([ranking.team]), Vec::new());
        for candidate in &ranking.candidates {
            if !teams.contains(&candidate.team) && reserves.len() < MOST_RESERVES {
                teams.push(candidate.team);
                reserves.push((candidate.runner.patch.clone(), self.fix(&candidate.runner)));
            }
        }
        reserves
    }

    /// Whether some text lies between it and the last patch.
    pub fn is_free(&self, site: &Site) -> bool {
        !self.is_patched_beyond(site)
            && !matches!(self.input.patches.last(), Some(last) if last.resume() >= site.seam.offset)
    }

    pub fn is_patched_beyond(&self, site: &Site) -> bool {
        matches!(self.input.patches.last(), Some(last) if last.seam >= site.seam)
    }

    /// Insertions, deletions and replacements of one token.
    fn small_edits(&mut self, failure: &Failure) -> Vec<Runner<S>> {
        let (mut runners, mut here) = (Vec::new(), failure.clone());
        for back in 0..MOST_BACK + 1 {
            let site = Site::of(&here, back);
            if self.is_patched_beyond(&site) || back > 0 && !self.is_free(&site) {
                break;
            }
            for patch in self.edits_at(site, &here.expected) {
                self.qualify(site, patch, failure.spot, &mut runners);
            }
            if site.previous.kind == TokenKind::EndOfInput {
                break;
            }
            let Some(earlier) = self.expected_at(here.previous_spot, here.previous_spot) else { break };
            here = earlier;
        }
        runners
    }

    fn edits_at(&self, site: Site, expected: &[TokenKind]) -> Vec<Patch> {
        let (lexicon, found, mut patches) = (self.job.language.lexicon(), site.found, Vec::new());
        let (skipped, can_skip) = ([self.widened(found)], found.kind != TokenKind::EndOfInput);
        if can_skip {
            patches.push(site.patch(&skipped, &[]));
        }
        // A word at the start of a line would hide its indentation, and not mend it.
        let is_indentation =
            can_skip && !found.is_solid() && matches!(lexicon.marker(found.kind), None | Some(Marker::Indent));
        // Only with: indentation
        if is_indentation {
            patches.push(Patch { has_effect: true, ..site.patch(&skipped, &[]) });
        }
        for &kind in expected {
            if kind == TokenKind::EndOfInput || !self.may_supply(kind, found) {
                continue;
            }
            let hides_dedent = lexicon.marker(found.kind) == Some(Marker::Dedent) && found.start < self.job.text.len();
            if !is_indentation && (!hides_dedent || lexicon.marker(kind).is_some()) {
                patches.push(site.patch(&[], &[kind]));
            }
            if can_skip && kind != found.kind {
                patches.push(site.patch(&skipped, &[kind]));
            }
            // Only with: indentation
            if lexicon.marker(kind) == Some(Marker::Newline) && found.is_solid() && !S::IS_GIVEN {
                patches.push(Patch { has_effect: true, ..site.patch(&[], &[kind]) });
            }
        }
        patches
    }

    /// A quote turns any text into a string, and so outruns better patches. It needs a partner on its line.
    pub fn may_supply(&self, kind: TokenKind, found: Raw) -> bool {
        let info = self.job.language.vocabulary().token(kind);
        // Only with: modes
        if let (Role::Quote, Some(quote)) = (info.role, info.text.chars().next_back()) {
            let line = self.job.text[found.start..].chars().take(LONGEST_STRING).take_while(|&c| c != '\n');
            return line.filter(|&c| c == quote).count() % 2 == 1;
        }
        true
    }

    /// An invalid token with the rest of its word or string, which would otherwise be read as tokens.
    pub fn widened(&self, token: Raw) -> Raw {
        let text = self.job.text;
        if !matches!(token.fault, Fault::Stray | Fault::Unfinished) || S::IS_GIVEN {
            return token;
        }
        let vocabulary = self.job.language.vocabulary();
        let (Some(quote), Fault::Unfinished) = (vocabulary.first_quote(token.text(text)), token.fault) else {
            return Raw { end: whole_word(text, token.start..token.end).end, ..token };
        };
        let escape = vocabulary.escape_within(quote).flatten();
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
}
