//! `greedy` and levels only choose among the trees of a grammar, and the fixes that conflicts propose work.

use crate::answer::Answer;
use crate::earley::Earley;
use crate::model::{Model, Token, offset_of, spelling, text_of};
use crate::seeds::{Outcome, Random, ensure, for_each_seed};
use crate::subject::{Subject, from_start};
use crate::{inputs, random_grammar};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::sources::Sources;

/// Earley's parser keeps only so many trees, so longer inputs could have others.
const LONGEST_INPUT: usize = 6;

#[test]
fn greedy_and_levels_choose_one_of_the_trees_and_keep_errors_exact() {
    check_accepted(random_grammar::with_resolutions);
}

#[test]
fn so_they_do_beside_soft_keywords_lookahead_modes_conditions_and_tries() {
    check_accepted(random_grammar::with_everything);
}

fn check_accepted(make: fn(&mut Random) -> Model) {
    let mut accepted = 0;
    let tried = for_each_seed(100, |random| {
        let model = make(random);
        let Some(subject) = Subject::accepted(&model) else { return Ok(()) };
        accepted += 1;
        let earley = Earley::new(&model);
        for input in inputs::for_rule(random, &model, 0, 12) {
            let text = text_of(&input);
            subject.on(&text, subject.check_recovery(&text, from_start(0)))?;
            subject.on(&text, check_answer(&subject, &model, &earley, &input))?;
        }
        Ok(())
    });
    assert!(accepted * 10 > tried, "only {accepted} of {tried} grammars are accepted");
}

fn check_answer(subject: &Subject, model: &Model, earley: &Earley, input: &[Token]) -> Outcome {
    let answer = |input: &[Token]| subject.answer(&text_of(input), from_start(0));
    let found = answer(input);
    let Answer::Error { offset, expected } = &found else {
        let trees = earley.parse(0, &input[..input.len().min(LONGEST_INPUT)]);
        // The reference knows no levels, so it may take a keyword or a try that they rule out.
        let is_comparable = input.len() <= LONGEST_INPUT
            && model.soft.is_empty()
            && !model.has_tries()
            && model.mode_brackets.is_none();
        let is_known = !is_comparable || trees.len() > 2 || trees.contains(&found);
        ensure!(is_known, "{found:?} is none of {trees:#?}");
        return Ok(());
    };
    let before = &input[..(0..input.len()).take_while(|&index| offset_of(index) < *offset).count()];
    let is_on_new_line = input.get(before.len()).is_some_and(|token| token.is_uppercase());
    let can_end = matches!(answer(before), Answer::Tree { .. });
    ensure!(is_on_new_line || expected.contains("$") == can_end, "`$` is wrong in {found:?}");
    for &token in &model.tokens {
        let written = if is_on_new_line { token.to_ascii_uppercase() } else { token };
        let fails_there =
            matches!(answer(&[before, &[written]].concat()), Answer::Error { offset: at, .. } if at <= *offset);
        // A keyword that stands for a name is not listed beside it.
        if model.soft.contains(&token) && expected.contains("NAME") {
            continue;
        }
        let declared = token.to_ascii_uppercase().to_string().repeat(2);
        let is_expected = expected.contains(&spelling(token)) || expected.contains(&declared);
        ensure!(is_expected != fails_there, "`{token}` is wrong in {found:?}");
    }
    Ok(())
}

#[test]
fn each_fix_proposed_for_a_lone_conflict_removes_it() {
    let mut complete = 0;
    let tried = for_each_seed(40, |random| {
        let spec = random_grammar::grammar(random).to_string();
        let (sources, mut diagnostics) = (Sources::of(&spec, "random.toml"), Diagnostics::default());
        _ = ll1gen::pipeline::compile(&sources, &mut diagnostics);
        diagnostics.drop_warnings();
        let [conflict] = diagnostics.sorted()[..] else { return Ok(()) };
        for fix in &conflict.fixes {
            let changed = [&spec[..fix.span.start], &fix.text, &spec[fix.span.end..]].concat();
            let Err(left) = Subject::compile(changed) else {
                complete += 1;
                continue;
            };
            let is_other_conflict = left.contains(" conflict in ") && !left.contains(&conflict.message);
            ensure!(is_other_conflict, "{}\nleads to\n{left}", diagnostics.render(&sources, false));
        }
        Ok(())
    });
    assert!(complete * 20 > tried, "only {complete} of {tried} grammars are mended");
}
