//! Deletes, inserts or replaces single tokens in valid texts, the same way on every run.

use crate::files::File;
use crate::languages::Language;
use crate::references::Verdict;
use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;

/// How many mutants a reference judges at a time, at most.
const BATCH: usize = 700;

/// A valid text, and where its tokens are.
struct Original {
    file: &'static File,
    /// Found when first needed, as most files of a large corpus are never drawn.
    tokens: OnceCell<Vec<Range<usize>>>,
}

/// One token's worth of damage.
pub struct Change {
    /// The index of the token.
    pub token: usize,
    span: Range<usize>,
    replacement: String,
}

/// A file, and changes to it that do not overlap, in order.
pub struct Mutant {
    pub file: &'static File,
    pub changes: Vec<Change>,
}

impl Mutant {
    fn with(&self, changes: &[Change]) -> String {
        let mut text = self.file.text.clone();
        changes.iter().rev().for_each(|change| text.replace_range(change.span.clone(), &change.replacement));
        text
    }

    pub fn text(&self) -> String {
        self.with(&self.changes)
    }

    /// The text with each change on its own.
    pub fn texts_of_each(&self) -> impl Iterator<Item = String> {
        self.changes.chunks(1).map(|change| self.with(change))
    }

    /// The line of the first change, before it and after it.
    pub fn diff(&self) -> String {
        let start = self.file.text[..self.changes[0].span.start].rfind('\n').map_or(0, |at| at + 1);
        let line = |text: &str| text[start..].lines().next().unwrap_or_default().to_owned();
        format!("- {}\n+ {}\n", line(&self.file.text), line(&self.text()))
    }

    /// Where a change stands in [`Mutant::text`].
    pub fn offset_of(&self, change: usize) -> usize {
        let earlier = self.changes[..change].iter();
        earlier.fold(self.changes[change].span.start, |at, change| at + change.replacement.len() - change.span.len())
    }
}

impl fmt::Display for Mutant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.name)?;
        self.changes.iter().try_for_each(|change| write!(f, ", {:?} at bytes {:?}", change.replacement, change.span))
    }
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

pub struct Mutator {
    language: &'static Language,
    originals: Vec<Original>,
}

impl Mutator {
    pub fn new(language: &'static Language) -> Self {
        let files = language.files_to_mutate();
        let originals = files.into_iter().map(|file| Original { file, tokens: OnceCell::new() }).collect();
        Mutator { language, originals }
    }

    /// Endless mutants with that many changes each. A file is drawn first, so all have the same chance.
    pub fn mutants(&self, seed: u64, changes: usize) -> impl Iterator<Item = Mutant> {
        let mut random = Random(seed);
        let draw = move || {
            let original = &self.originals[random.below(self.originals.len())];
            let (file, tokens) = (original.file, original.tokens.get_or_init(|| self.tokens(original.file)));
            if tokens.is_empty() {
                return None;
            }
            let mut changes: Vec<Change> = (0..changes).map(|_| change(&file.text, tokens, &mut random)).collect();
            changes.sort_by_key(|change| change.token);
            changes.is_sorted_by(|one, next| one.token < next.token).then_some(Mutant { file, changes })
        };
        std::iter::repeat_with(draw).flatten()
    }

    /// The first `count` mutants of which each change is an error on its own, to the grammar and to the reference.
    pub fn rejected(&self, drawn: impl Iterator<Item = Mutant>, count: usize) -> Vec<Mutant> {
        let Language { parser, reference, .. } = self.language;
        let mut candidates = drawn.filter(|mutant| mutant.texts_of_each().all(|text| parser.validate(&text).is_err()));
        let mut kept = Vec::new();
        while kept.len() < count {
            // A judge is slow to start, so it gets a few more than are needed.
            let batch: Vec<Mutant> = candidates.by_ref().take(BATCH.min(count - kept.len() + count / 20)).collect();
            let texts: Vec<String> = batch.iter().flat_map(Mutant::texts_of_each).collect();
            let verdicts = reference.verdicts(&texts);
            assert!(verdicts.iter().any(Verdict::is_bad_syntax), "the reference rejects nothing");
            for (verdicts, mutant) in verdicts.chunks(batch[0].changes.len()).zip(batch) {
                if verdicts.iter().all(Verdict::is_bad_syntax) && kept.len() < count {
                    kept.push(mutant);
                }
            }
        }
        kept
    }

    /// The tokens that can be changed; none if the file is invalid.
    fn tokens(&self, file: &File) -> Vec<Range<usize>> {
        let Ok(tree) = self.language.parser.parse(&file.text) else { return Vec::new() };
        let mut spans = Vec::new();
        for token in tree.root().tokens() {
            // Without its line break, a comment would swallow the next line.
            let ends_comment =
                token.text().ends_with('\n') && token.skipped_before().any(|skipped| !skipped.text().trim().is_empty());
            if !token.span().is_empty() && !ends_comment {
                spans.push(token.span());
            }
        }
        spans
    }
}

/// A new token is a copy of one in the same text. Spaces keep it from joining its neighbours,
/// but leave the indentation of its line alone.
fn change(text: &str, tokens: &[Range<usize>], random: &mut Random) -> Change {
    let token = random.below(tokens.len());
    let Range { start, end } = tokens[token];
    let copy = &text[tokens[random.below(tokens.len())].clone()];
    let before = if start == 0 || text[..start].ends_with(char::is_whitespace) { "" } else { " " };
    let (span, replacement) = match random.below(3) {
        0 => (start..text.len() - text[end..].trim_start_matches(' ').len(), before.to_owned()),
        1 => (start..start, format!("{before}{copy} ")),
        _ => (start..end, format!("{before}{copy} ")),
    };
    Change { token, span, replacement }
}
