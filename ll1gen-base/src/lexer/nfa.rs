//! Thompson's construction, over classes of characters that no pattern tells apart.

use super::patterns::Pattern;
use super::range::CharRange;
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::sort::Sort;
use crate::support::sorted::SortedSet;
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::HashMap;

/// Counts multiply a regex, so this bounds the work before there is an automaton to measure.
const MOST_STEPS: usize = 400_000;

define_id!(
    /// A place in a pattern.
    PlaceId
);
define_id!(
    /// A set of characters that some pattern reads.
    SetId
);
define_id!(
    /// Characters that every set either holds or leaves out.
    ClassId
);

pub enum Transition {
    Read(SetId, PlaceId),
    Split(Vec<PlaceId>),
    Accept,
}

pub struct Place {
    pub transition: Transition,
    /// The index of its pattern.
    pub pattern: usize,
}

#[derive(Default)]
pub struct Nfa {
    pub places: IdVec<PlaceId, Place>,
    pub starts: Vec<PlaceId>,
    sets: HashMap<Vec<CharRange>, SetId>,
    steps: usize,
}

pub struct Alphabet {
    pub classes_of: IdVec<SetId, Vec<ClassId>>,
    pub ranges: IdVec<ClassId, Vec<CharRange>>,
}

pub fn ranges_of(class: &Class) -> Vec<CharRange> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| CharRange::new(range.start(), range.end())).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| CharRange::new(range.start().into(), range.end().into())).collect()
        }
    }
}

impl Nfa {
    /// Fails with the index of the pattern that is too large.
    pub fn new(patterns: &[&Pattern]) -> Result<Self, usize> {
        let mut nfa = Nfa::default();
        for (index, pattern) in patterns.iter().enumerate() {
            let end = nfa.add(Transition::Accept);
            let start = nfa.compile(&pattern.regex, end).ok_or(index)?;
            nfa.starts.push(start);
        }
        Ok(nfa)
    }

    fn add(&mut self, transition: Transition) -> PlaceId {
        self.places.push(Place { transition, pattern: self.starts.len() })
    }

    fn read(&mut self, ranges: Vec<CharRange>, next: PlaceId) -> PlaceId {
        self.steps += 1 + ranges.len() / 16;
        let fresh = SetId::new(self.sets.len());
        let set = *self.sets.entry(ranges).or_insert(fresh);
        self.add(Transition::Read(set, next))
    }

    /// The place from which `regex` leads to `next`.
    fn compile(&mut self, regex: &Hir, next: PlaceId) -> Option<PlaceId> {
        self.steps += 1;
        if self.steps > MOST_STEPS {
            return None;
        }
        Some(match regex.kind() {
            HirKind::Empty | HirKind::Look(_) => next,
            HirKind::Literal(text) => {
                let text = String::from_utf8_lossy(&text.0);
                text.chars().rev().fold(next, |next, c| self.read(vec![CharRange::new(c, c)], next))
            }
            HirKind::Class(class) => self.read(ranges_of(class), next),
            HirKind::Capture(capture) => self.compile(&capture.sub, next)?,
            HirKind::Concat(parts) => parts.iter().try_rfold(next, |next, part| self.compile(part, next))?,
            HirKind::Alternation(parts) => {
                let ways = parts.iter().map(|part| self.compile(part, next)).collect::<Option<_>>()?;
                self.add(Transition::Split(ways))
            }
            HirKind::Repetition(repetition) => {
                let optional = match repetition.max {
                    Some(max) => (repetition.min..max).try_fold(next, |rest, _| {
                        let once = self.compile(&repetition.sub, rest)?;
                        Some(self.add(Transition::Split(vec![once, next])))
                    })?,
                    None => {
                        let again = self.add(Transition::Split(Vec::new()));
                        self.places[again].transition =
                            Transition::Split(vec![self.compile(&repetition.sub, again)?, next]);
                        again
                    }
                };
                (0..repetition.min).try_fold(optional, |next, _| self.compile(&repetition.sub, next))?
            }
        })
    }

    pub fn alphabet(&self) -> Alphabet {
        let ranges = self.sets.iter().flat_map(|(ranges, &set)| ranges.iter().map(move |range| (range, set)));
        let mut edges: Vec<(u32, bool, SetId)> =
            ranges.flat_map(|(range, set)| [(range.first, true, set), (range.last + 1, false, set)]).collect();
        edges.order();

        let mut alphabet =
            Alphabet { classes_of: self.sets.iter().map(|_| Vec::new()).collect(), ranges: IdVec::default() };
        let mut classes: HashMap<SortedSet<SetId>, ClassId> = HashMap::new();
        let mut inside = SortedSet::new();
        for (&(first, begins, set), &(end, ..)) in edges.iter().zip(edges.iter().skip(1)) {
            if begins {
                _ = inside.insert(set)
            } else {
                inside.remove(&set)
            }
            let range = CharRange { first, last: end.wrapping_sub(1) };
            if first < end && !inside.is_empty() && range.chars().next().is_some() {
                let class = *classes.entry(inside.clone()).or_insert_with(|| {
                    let class = alphabet.ranges.push(Vec::new());
                    inside.iter().for_each(|&set| alphabet.classes_of[set].push(class));
                    class
                });
                alphabet.ranges[class].push(range);
            }
        }
        alphabet
    }
}
