//! `greedy` and levels only choose among the trees of a grammar, and the fixes that conflicts propose work.

use crate::answer::Answer;
use crate::earley::Earley;
use crate::model::{Model, Token, offset_of, spelling, text_of};
use crate::seeds::{Outcome, ensure, for_each_seed};
use crate::subject::{Subject, from_start};
use crate::{inputs, random_grammar};
use ll1gen::analysis::{Conflict, analyze, conflicts};
use ll1gen::diagnostic::Diagnostics;

/// Earley's parser keeps only so many trees, so longer inputs could have others.
const LONGEST_INPUT: usize = 6;

#[test]
fn greedy_and_levels_choose_one_of_the_trees_and_keep_errors_exact() {
    let mut accepted = 0;
    let tried = for_each_seed(100, |random| {
        let model = random_grammar::with_resolutions(random);
        let Ok(subject) = Subject::compile(&model) else { return Ok(()) };
        accepted += 1;
        let earley = Earley::new(&model);
        for input in inputs::for_rule(random, &model, 0, 12) {
            let text = text_of(&input);
            subject.on(&text, subject.check_recovery(&text, from_start(0)))?;
            subject.on(&text, check_answer(&subject, &model, &earley, &input))?;
        }
        Ok(())
    });
    assert!(accepted * 8 > tried, "only {accepted} of {tried} grammars are accepted");
}

fn check_answer(subject: &Subject, model: &Model, earley: &Earley, input: &[Token]) -> Outcome {
    let answer = |input: &[Token]| subject.answer(&text_of(input), from_start(0));
    let found = answer(input);
    let Answer::Error { offset, expected } = &found else {
        let trees = earley.parse(0, &input[..input.len().min(LONGEST_INPUT)]);
        let is_known = input.len() > LONGEST_INPUT || trees.len() > 2 || trees.contains(&found);
        ensure!(is_known, "{found:?} is none of {trees:#?}");
        return Ok(());
    };
    let before = &input[..(0..input.len()).take_while(|&index| offset_of(index) < *offset).count()];
    ensure!(expected.contains("$") == matches!(answer(before), Answer::Tree { .. }), "`$` is wrong in {found:?}");
    for &token in &model.tokens {
        let fails_there =
            matches!(answer(&[before, &[token]].concat()), Answer::Error { offset: at, .. } if at <= *offset);
        ensure!(expected.contains(&spelling(token)) != fails_there, "`{token}` is wrong in {found:?}");
    }
    Ok(())
}

fn conflicts_of(spec: &str) -> Option<Vec<Conflict>> {
    let diagnostics = &mut Diagnostics::default();
    let grammar = ll1gen::pipeline::read(spec, diagnostics).ok()?;
    let rewriting = ll1gen::rewrite::rewrite(&grammar, diagnostics).ok()?;
    Some(conflicts(&grammar, rewriting.result(), &analyze(rewriting.result())))
}

/// `spec` with a rule replaced by the `proposed` text, in which `...` stands for its old body.
fn with_proposal(spec: &str, proposed: &str) -> String {
    let key = proposed.split_inclusive(" = ").next().unwrap();
    let old = spec.lines().find(|line| line.starts_with(key)).unwrap();
    let body = &old[old.find('"').unwrap()..=old.rfind('"').unwrap()];
    spec.replace(&format!("\n{old}\n"), &format!("\n{}\n", proposed.replace("...", body)))
}

#[test]
fn each_fix_proposed_for_a_lone_conflict_removes_it() {
    let mut complete = 0;
    let tried = for_each_seed(150, |random| {
        let spec = random_grammar::grammar(random).to_string();
        let Some(Ok([conflict])) = conflicts_of(&spec).map(<[Conflict; 1]>::try_from) else { return Ok(()) };
        for (_, proposed) in conflict.diagnostic.help.iter().filter_map(|help| help.split_once(":\n")) {
            let Err(left) = Subject::compile(with_proposal(&spec, proposed)) else {
                complete += 1;
                continue;
            };
            // It may bring another conflict to light, and levels leave other uses of the rule as they are.
            let is_other_cause = if proposed.contains("left =") {
                !left.contains("levels")
            } else {
                !left.contains(&conflict.diagnostic.message)
            };
            ensure!(is_other_cause, "{}\nleads to\n{left}", conflict.diagnostic.render(&spec, "random.toml", false));
        }
        Ok(())
    });
    assert!(complete * 20 > tried, "only {complete} of {tried} grammars are mended");
}
