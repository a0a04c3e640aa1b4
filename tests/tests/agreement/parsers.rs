//! The two back ends and the interpreter give the same result for every input.

use crate::inputs::{effort, mutated, sentences};
use fastrand::Rng;
use ll1gen::diagnostic::Diagnostics;
use ll1gen::runtime::Options;
use ll1gen::runtime::language::Start;
use ll1gen_cli::sample::Sampler;
use ll1gen_tests::{ErrorRecord, Interpreted, SUBJECTS, Subject};

const ERROR_NODE: usize = 0;

#[test]
fn examples_hold_in_the_interpreter_and_both_back_ends() {
    for subject in SUBJECTS {
        let (interpreted, mut diagnostics) = (subject.interpreted(), Diagnostics::default());
        assert!(!interpreted.0.grammar().examples.is_empty(), "{} has no examples", subject.name);
        let failures = interpreted.0.check_examples(&mut diagnostics);
        assert_eq!(failures, 0, "{}", diagnostics.render(&subject.sources(), false));
        let grammar = interpreted.0.grammar();
        for example in &grammar.examples {
            let start = example.start.as_ref().map_or(0, |name| grammar.start_named(&name.value).unwrap());
            let (text, options) = (&example.text.value, Options::new().start(Start::from_index(start)));
            let outcome = interpreted.parse_with(text, options);
            assert_eq!((subject.parse_from)(text, start), [outcome.clone(), outcome], "{} on {text:?}", subject.name);
            if let Some(recover) = subject.recover_from {
                assert_eq!(recover(text, start), interpreted.parse_resilient(text, options), "{text:?}");
            }
        }
    }
}

fn check_agreement(subject: &Subject, interpreted: &Interpreted, text: &str) {
    let context = format!("{} on {text:?}", subject.name);
    let expected = interpreted.parse(text, None);
    for (parse, validate) in subject.parse.iter().zip(subject.validate) {
        assert_eq!(parse(text, None), expected, "{context}");
        assert_eq!(validate(text).err().as_ref(), expected.as_ref().err(), "{context}");
        assert_eq!(parse(text, Some(3)), interpreted.parse(text, Some(3)), "{context}");
    }
    assert_eq!((subject.compare)(text), Ok(()), "{context}");

    let recovered = interpreted.parse_resilient(text, Options::new());
    if let Some(recover) = subject.recover_from {
        assert_eq!(recover(text, 0), recovered, "{context}");
    }
    let (tree, errors) = recovered;
    assert_eq!(tree.printed, text, "{context}");
    // Recovery finds its first error by itself, from a checkpoint.
    let first = errors.first().map(ErrorRecord::without_fixes);
    assert_eq!(first, expected.as_ref().err().map(ErrorRecord::without_fixes), "{context}");
    assert!(errors.iter().flat_map(|error| &error.fixes).all(|fix| text.get(fix.0.clone()).is_some()), "{context}");
    assert!(errors.is_sorted_by_key(|error| error.span.start), "{context}");
    assert!(expected.is_err() || expected.as_ref() == Ok(&tree), "{context}");
    let error_nodes = tree.elements.iter().filter(|element| element.is_node && element.kind == ERROR_NODE);
    let spans: Vec<_> = error_nodes.map(|node| &node.span).collect();
    assert!(spans.windows(2).all(|pair| pair[0].end <= pair[1].start), "error nodes nest: {context}");
}

#[test]
fn on_random_and_mutated_input() {
    for subject in SUBJECTS {
        let (interpreted, mut random) = (subject.interpreted(), Rng::with_seed(7));
        let sentences = sentences(&interpreted, 20 * effort());
        for (index, sentence) in sentences.iter().enumerate() {
            check_agreement(subject, &interpreted, sentence);
            for _ in 0..3 {
                let donor = &sentences[(index + 1) % sentences.len()];
                check_agreement(subject, &interpreted, &mutated(&interpreted, sentence, donor, &mut random));
            }
        }
    }
}

#[test]
fn complete_offers_what_an_error_there_would_expect() {
    for subject in SUBJECTS {
        let interpreted = subject.interpreted();
        for sentence in sentences(&interpreted, 3 * effort()).iter().filter(|sentence| sentence.len() < 300) {
            for end in interpreted.0.tokenize(sentence).map(|lexeme| lexeme.span().start) {
                let Err(error) = interpreted.0.validate(&sentence[..end], Options::new()) else { continue };
                let offered = interpreted.0.complete(sentence, end, Options::new());
                let context = format!("{} on {:?}", subject.name, &sentence[..end]);
                // An error at the end of input comes after the line break that indentation supplies.
                if error.span().start == end && interpreted.0.grammar().indentation.is_none() {
                    assert_eq!(offered, error.expected().collect::<Vec<_>>(), "{context}");
                }
                assert!(error.is_incomplete(), "{context}: {error}");
            }
        }
    }
}

#[test]
fn on_every_production_of_the_shipped_grammars() {
    for subject in SUBJECTS.iter().filter(|subject| subject.path.contains("grammars")) {
        let interpreted = subject.interpreted();
        let mut sampler = Sampler::new(&interpreted.0, 2);
        for start in (0..interpreted.0.grammar().starts.len()).cycle().take(2000) {
            let sentence = sampler.sentence(Start::from_index(start)).unwrap();
            let tree = interpreted.parse_with(&sentence, Options::new().start(Start::from_index(start))).unwrap();
            assert_eq!((subject.parse_from)(&sentence, start), [Ok(tree.clone()), Ok(tree)], "{sentence:?}");
            if sampler.unreached().is_empty() {
                break;
            }
        }
        assert_eq!(sampler.unreached(), [""; 0], "{}", subject.name);
    }
}
