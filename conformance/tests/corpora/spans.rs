//! Each statement, expression, type and parameter group of a reference has a node or a token of the same span.

use crate::files::{self, File};
use crate::languages::{GO, JAVASCRIPT, Language, PYTHON313};
use crate::references::Spanned;
use crate::share::Share;
use ll1gen::runtime::Tree;
use ll1gen::runtime::language::TokenKind;
use std::collections::BTreeMap;
use std::ops::Range;

const FLOOR: f64 = 99.5;
const SAMPLE_BYTES: usize = 3_000_000;
/// How many files a reference reads at a time. Their spans are all in memory.
const BATCH: usize = 500;
/// How many misses of each kind are shown.
const SHOWN: usize = 5;

/// The spans of a tree's nodes and tokens, each without the terminators at its end.
struct Spans {
    /// Each token, and whether it is a terminator or has no text.
    tokens: Vec<(Range<usize>, bool)>,
    sorted: Vec<(usize, usize)>,
}

impl Spans {
    fn of(tree: &Tree, terminators: &[TokenKind]) -> Self {
        let tokens = tree.root().tokens();
        let tokens = tokens.map(|token| (token.span(), token.span().is_empty() || terminators.contains(&token.kind())));
        let mut spans = Spans { tokens: tokens.collect(), sorted: Vec::new() };
        spans.sorted = tree.root().descendants().map(|element| spans.trimmed(element.span())).collect();
        spans.sorted.sort_unstable();
        spans
    }

    fn trimmed(&self, Range { start, mut end }: Range<usize>) -> (usize, usize) {
        let within = &self.tokens[..self.tokens.partition_point(|(token, _)| token.end <= end)];
        for pair in within.windows(2).rev() {
            let [(previous, _), (last, is_terminator)] = pair else { unreachable!() };
            if !is_terminator || last.end != end || previous.start < start {
                break;
            }
            end = previous.end;
        }
        (start, end)
    }

    fn has(&self, span: Range<usize>) -> bool {
        self.sorted.binary_search(&self.trimmed(span)).is_ok()
    }
}

#[derive(Default)]
struct Tally {
    matched: Share,
    misses: Vec<String>,
}

fn compare(language: &Language, file: &File, theirs: Vec<Spanned>, tallies: &mut BTreeMap<String, Tally>) {
    let tree = language.parser.parse(&file.text).unwrap_or_else(|error| panic!("{}: {error}", file.name));
    let terminators: Vec<TokenKind> = language.terminators.iter().map(|name| language.parser.token(name)).collect();
    let ours = Spans::of(&tree, &terminators);
    for Spanned { kind, span } in theirs {
        let (tally, is_matched) = (tallies.entry(kind).or_default(), ours.has(span.clone()));
        tally.matched.count(is_matched);
        if !is_matched && tally.misses.len() < SHOWN {
            tally.misses.push(format!("{} {span:?}", file.name));
        }
    }
}

fn measure(language: &Language) {
    let mut tallies = BTreeMap::new();
    for batch in files::sample(&language.files, SAMPLE_BYTES).chunks(BATCH) {
        for (file, theirs) in batch.iter().zip(language.reference.spans(&files::texts(batch.iter().copied()))) {
            if let Some(theirs) = theirs {
                compare(language, file, theirs, &mut tallies);
            }
        }
    }
    let mut all = Share::default();
    for (kind, Tally { matched, misses }) in &tallies {
        all = Share { hits: all.hits + matched.hits, total: all.total + matched.total };
        if !misses.is_empty() {
            println!("{}, {kind}: {matched} spans match, but not {}", language.name, misses.join(", "));
        }
    }
    println!("{}: {all} spans of {} kinds match", language.name, tallies.len());
    assert!(tallies.len() >= 30, "the sample has too few kinds");
    tallies.retain(|_, tally| tally.matched.percent() < FLOOR);
    assert!(tallies.is_empty(), "too few spans match of {:?}", tallies.keys());
}

#[test]
fn go() {
    measure(&GO);
}

#[test]
fn javascript() {
    measure(&JAVASCRIPT);
}

#[test]
fn python313() {
    measure(&PYTHON313);
}
