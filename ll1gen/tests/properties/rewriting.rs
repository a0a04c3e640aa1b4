//! Whatever is rewritten, the parser is that of the grammar as written.

use crate::features::{Feature, features};
use crate::model::Model;
use crate::random_grammar;
use crate::seeds::{Random, ensure, for_each_seed};
use crate::subject::Subject;
use ll1gen::analysis::analyze;
use ll1gen::diagnostic::Diagnostics;
use ll1gen::lexer::Contextual;
use ll1gen::rewrite::{Leeway, Rewriting, rewrite};
use ll1gen::sources::Sources;
use std::collections::BTreeMap;

/// Checks the grammars that are accepted, which must be a fair share and have each of the `wanted` features often.
fn check_accepted(seeds: u64, make: fn(&mut Random) -> Model, wanted: &[Feature]) {
    let mut accepted = 0;
    let mut counts: BTreeMap<Feature, usize> = BTreeMap::new();
    let tried = for_each_seed(seeds, |random| {
        let model = make(random);
        let Some(subject) = Subject::accepted(&model) else { return Ok(()) };
        accepted += 1;
        features(&subject).into_iter().for_each(|feature| *counts.entry(feature).or_default() += 1);
        subject.check_against_earley(random, &model)
    });
    println!("{accepted} of {tried} grammars are accepted: {counts:#?}");
    assert!(accepted * 8 > tried, "too few are accepted");
    for feature in wanted {
        assert!(counts.get(feature).is_some_and(|count| count * 200 >= accepted), "too few have {feature:?}");
    }
}

#[test]
fn an_accepted_grammar_parses_as_earley_does() {
    use Feature::*;
    let wanted = [
        LeftRecursion,
        CommonPrefixes,
        FactoringWithinRules,
        FactoringAcrossRules,
        LateField,
        LateNode,
        LoopOfSeveralRules,
        MarksAfterLoop,
        SeveralEntryPoints,
    ];
    check_accepted(400, random_grammar::grammar, &wanted);
}

#[test]
fn errors_stay_exact_with_lookahead() {
    check_accepted(60, random_grammar::with_lookahead, &[Feature::Lookahead]);
}

#[test]
fn a_soft_keyword_is_a_name_exactly_where_it_cannot_come_itself() {
    check_accepted(100, random_grammar::with_soft_keywords, &[Feature::SplitForSoftKeywords]);
}

#[test]
fn conditions_only_narrow_what_can_come() {
    check_accepted(100, random_grammar::with_conditions, &[Feature::Condition, Feature::LeftRecursion]);
}

#[test]
fn the_first_try_that_parses_is_taken() {
    check_accepted(100, random_grammar::with_tries, &[Feature::Try, Feature::Condition]);
}

#[test]
fn a_contextual_token_is_read_exactly_where_it_can_come() {
    check_accepted(100, random_grammar::with_contextual_name, &[Feature::ContextualToken]);
}

#[test]
fn any_regular_expression_over_tokens_is_accepted() {
    for_each_seed(60, |random| {
        let model = random_grammar::regular(random);
        Subject::compile(&model)?.check_against_earley(random, &model)
    });
}

#[test]
fn a_grammar_that_is_ll1_is_left_as_it_is() {
    let mut ll1 = 0;
    let tried = for_each_seed(600, |random| {
        let (spec, diagnostics) = (random_grammar::grammar(random).to_string(), &mut Diagnostics::default());
        let read = ll1gen::spec::read(&Sources::of(&spec, "random.toml"), diagnostics);
        let Ok(grammar) = read.and_then(|read| ll1gen::grammar::resolve(&read, diagnostics)) else { return Ok(()) };
        if analyze(Rewriting::as_written(&grammar).result()).is_ll1() {
            ll1 += 1;
            let passes = rewrite(&grammar, &Contextual::default(), &Leeway::default(), diagnostics)
                .map(|rewriting| rewriting.steps.len());
            ensure!(matches!(passes, Ok(1)), "{spec}\nis LL(1), but rewriting gives {passes:?}");
        }
        Ok(())
    });
    assert!(ll1 * 10 > tried, "only {ll1} of {tried} grammars are LL(1)");
}
