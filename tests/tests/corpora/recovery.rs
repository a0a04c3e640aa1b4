//! Measures recovery on real files that have one token changed, or two far apart.

use crate::files::{self, File};
use crate::mutants::{Mutant, Mutator};
use crate::references::{self, Verdict};
use ll1gen_tests::{Recovered, json, subject};
use std::ops::RangeInclusive;

/// How many rejected mutants each figure is taken over.
const MUTANTS: usize = 600;
/// The fewest tokens between two changes that are far apart.
const FAR_APART: usize = 100;
/// How many mutants a reference judges at a time.
const BATCH: usize = 200;
/// Larger JSON and Python texts would only make a debug build slow.
const SIZES: RangeInclusive<usize> = 1000..=20_000;

/// Says of each text whether the reference rejects it.
type Rejects = fn(&[&str]) -> Vec<bool>;

/// Mutants of which each change is an error on its own, to the grammar and to the reference.
fn rejected<'a>(mutator: &Mutator, drawn: impl Iterator<Item = Mutant<'a>>, rejects: Rejects) -> Vec<Mutant<'a>> {
    let validate = mutator.subject.validate[0];
    let mut candidates = drawn.filter(|mutant| mutant.texts_of_each().all(|text| validate(&text).is_err()));
    let mut kept = Vec::new();
    while kept.len() < MUTANTS {
        let batch: Vec<Mutant> = candidates.by_ref().take(BATCH.min(MUTANTS - kept.len())).collect();
        let texts: Vec<String> = batch.iter().flat_map(Mutant::texts_of_each).collect();
        let verdicts = rejects(&texts.iter().map(String::as_str).collect::<Vec<_>>());
        assert!(batch.len() < BATCH || verdicts.contains(&true), "the reference rejects nothing");
        let judged = verdicts.chunks(batch[0].changes.len()).zip(batch);
        kept.extend(judged.filter(|(verdicts, _)| !verdicts.contains(&false)).map(|(_, mutant)| mutant));
    }
    kept
}

/// Checks what recovery promises for any input.
fn recover(mutator: &Mutator, mutant: &Mutant) -> Recovered {
    let text = mutant.text();
    let (tree, errors) = (mutator.subject.parse_resilient)(&text);
    assert!(tree.printed == text, "{mutant}: the tree does not give the text back");
    assert_eq!(errors.first(), (mutator.subject.validate[0])(&text).err().as_ref(), "{mutant}");
    (tree, errors)
}

fn percent(count: usize) -> f64 {
    100.0 * count as f64 / MUTANTS as f64
}

fn measure_one_change(mutator: &Mutator, rejects: Rejects) {
    let (mut with_one_error, mut skipped) = (0, 0);
    for mutant in rejected(mutator, mutator.mutants(2, 1), rejects) {
        let (tree, errors) = recover(mutator, &mutant);
        with_one_error += usize::from(errors.len() == 1);
        skipped += tree.tokens_in_error_nodes;
    }
    let (share, mean) = (percent(with_one_error), skipped as f64 / MUTANTS as f64);
    println!(
        "{}, one change: {with_one_error} of {MUTANTS} ({share:.1}%) get exactly one error; \
         {mean:.2} tokens a file are in error nodes",
        mutator.subject.name
    );
    assert!(share >= 80.0 && mean <= 5.0);
}

/// A change gets an error if one is reported from there on, and before the next change.
fn measure_two_changes(mutator: &Mutator, rejects: Rejects) {
    let drawn = mutator.mutants(3, 2).filter(|mutant| mutant.changes[1].token - mutant.changes[0].token >= FAR_APART);
    let (mut with_both, mut with_no_more) = (0, 0);
    for mutant in rejected(mutator, drawn, rejects) {
        let (_, errors) = recover(mutator, &mutant);
        let before_second = errors.iter().filter(|error| error.span.start < mutant.offset_of(1)).count();
        let has_both = 0 < before_second && before_second < errors.len();
        with_both += usize::from(has_both);
        with_no_more += usize::from(has_both && errors.len() == 2);
    }
    println!(
        "{}, two changes: {with_both} of {MUTANTS} ({:.1}%) get an error for each; {with_no_more} ({:.1}%) and no other",
        mutator.subject.name,
        percent(with_both),
        percent(with_no_more)
    );
    assert!(percent(with_both) >= 80.0);
}

fn measure(name: &str, files: Vec<File>, rejects: Rejects) {
    let mutator = Mutator::new(subject(name), files);
    measure_one_change(&mutator, rejects);
    measure_two_changes(&mutator, rejects);
}

/// The objects and arrays of `file` that are of a fit size, each as a file of its own.
fn json_pieces(file: &File) -> Vec<File> {
    let tree = json::parse(&file.text).unwrap();
    let nodes = tree.root().descendants().filter_map(|element| element.as_node());
    let pieces = nodes.filter(|node| node.kind() != json::NodeKind::Member && SIZES.contains(&node.span().len()));
    pieces.map(|node| File { name: format!("{} {:?}", file.name, node.span()), text: node.text().to_owned() }).collect()
}

#[test]
#[ignore = "needs the corpora"]
fn lua() {
    measure("lua", files::lua(), |texts| {
        texts.iter().map(|text| references::lua(text) == Verdict::BadSyntax).collect()
    });
}

#[test]
#[ignore = "needs the corpora"]
fn json() {
    let pieces = files::json_bench().iter().flat_map(json_pieces).collect();
    measure("json", pieces, |texts| texts.iter().map(|text| !references::json_accepts(text)).collect());
}

#[test]
#[ignore = "needs the corpora"]
fn python() {
    let files = files::python().into_iter().filter(|file| SIZES.contains(&file.text.len())).collect();
    measure("python", files, |texts| references::python_accepts(texts).into_iter().map(|is_valid| !is_valid).collect());
}
