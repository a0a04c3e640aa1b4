//! Measures recovery on real files that have one token changed, or two far apart.

use crate::fixes::{FixRates, Floors};
use crate::languages::{GO, JAVASCRIPT, JSON, LUA, Language, PYTHON, PYTHON313};
use crate::mutants::{Mutant, Mutator};
use crate::parser;
use crate::share::Share;
use ll1gen::runtime::language::NodeKind;
use ll1gen::runtime::{Error, Tree};

/// How many rejected mutants the figures for one change are taken over.
const WITH_ONE_CHANGE: usize = 600;
const WITH_TWO_CHANGES: usize = 200;
/// The fewest tokens between two changes that are far apart.
const FAR_APART: usize = 100;

/// Checks what recovery promises for any input.
fn recover<'s>(language: &Language, mutant: &Mutant, text: &'s str) -> (Tree<'s>, Vec<Error>) {
    let (tree, errors) = language.parser.parse_resilient(text);
    assert!(parser::is_lossless(&tree), "{mutant}: the tree does not give the text back");
    assert_eq!(errors.first(), language.parser.validate(text).err().as_ref(), "{mutant}");
    (tree, errors)
}

fn tokens_in_error_nodes(tree: &Tree) -> usize {
    let nodes = tree.root().descendants().filter_map(|element| element.as_node());
    nodes.filter(|node| node.kind() == NodeKind::Error).map(|node| node.tokens().count()).sum()
}

fn measure_one_change(language: &'static Language, floors: Floors) {
    let mutator = Mutator::new(language);
    let (mut with_one_error, mut skipped, mut fixes) = (Share::default(), 0, FixRates::new(language));
    for mutant in mutator.rejected(mutator.mutants(2, 1), WITH_ONE_CHANGE) {
        let text = mutant.text();
        let (tree, errors) = recover(language, &mutant, &text);
        with_one_error.count(errors.len() == 1);
        skipped += tokens_in_error_nodes(&tree);
        fixes.count(&mutant, &errors[0]);
    }
    let (name, mean) = (language.name, skipped as f64 / WITH_ONE_CHANGE as f64);
    println!("{name}, one change: {with_one_error} get exactly one error; {mean:.2} tokens a file are in error nodes");
    println!("{name}, fixes: {fixes}");
    assert!(with_one_error.percent() >= 90.0 && mean <= 5.0);
    fixes.assert_at_least(floors);
}

/// A change gets an error if one is reported from there on, and before the next change.
fn measure_two_changes(language: &'static Language) {
    let mutator = Mutator::new(language);
    let drawn = mutator.mutants(3, 2).filter(|mutant| mutant.changes[1].token - mutant.changes[0].token >= FAR_APART);
    let (mut with_both, mut with_no_more) = (Share::default(), Share::default());
    for mutant in mutator.rejected(drawn, WITH_TWO_CHANGES) {
        let (_, errors) = recover(language, &mutant, &mutant.text());
        let before_second = errors.iter().filter(|error| error.span().start < mutant.offset_of(1)).count();
        let has_both = 0 < before_second && before_second < errors.len();
        if !has_both && std::env::var_os("LL1GEN_MISSES").is_some() {
            let errors: Vec<_> = errors.iter().map(|error| (error.span(), error.message())).collect();
            println!("{} miss of two: {mutant}\n{}{errors:?}", language.name, mutant.diff());
        }
        with_both.count(has_both);
        with_no_more.count(has_both && errors.len() == 2);
    }
    println!("{}, two changes: {with_both} get an error for each; {with_no_more} and no other", language.name);
    assert!(with_both.percent() >= 80.0);
}

macro_rules! measure {
    ($($name:ident: $language:expr, $floors:expr;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn one_change() {
                measure_one_change(&$language, $floors);
            }

            #[test]
            fn two_changes() {
                measure_two_changes(&$language);
            }
        }
    )*};
}

measure! {
    lua: LUA, Floors { valid: 98.0, first: 80.0, any: 93.0 };
    json: JSON, Floors { valid: 98.0, first: 93.0, any: 96.0 };
    python: PYTHON, Floors { valid: 97.0, first: 80.0, any: 93.0 };
    python313: PYTHON313, Floors { valid: 98.0, first: 80.0, any: 92.0 };
    go: GO, Floors { valid: 98.0, first: 80.0, any: 93.0 };
    javascript: JAVASCRIPT, Floors { valid: 98.0, first: 80.0, any: 93.0 };
}
