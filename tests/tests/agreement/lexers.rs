//! Each emitted lexer, with its fast paths, equals a plain walk of the automaton.

use crate::inputs::{ODD_PIECES, effort, mutated, sentences};
use fastrand::Rng;
use ll1gen_tests::{Interpreted, SUBJECTS, Subject};
use std::collections::BTreeSet;

/// Runs of this many characters end at every offset of the first two words that are scanned, and beyond.
const LONGEST_RUN: usize = 34;

fn check(subject: &Subject, interpreted: &Interpreted, text: &str) {
    let lexemes = (subject.tokenize)(text);
    assert_eq!(lexemes, interpreted.tokenize(text), "{} on {text:?}", subject.name);
    assert_eq!(lexemes.iter().map(|lexeme| &text[lexeme.span.clone()]).collect::<String>(), text);
}

#[test]
fn on_runs_of_every_length() {
    for subject in SUBJECTS {
        let (interpreted, mut random) = (subject.interpreted(), Rng::with_seed(3));
        let sentences = sentences(&interpreted, 40 * effort());
        let mut seen = BTreeSet::new();
        for lexeme in sentences.iter().flat_map(|sentence| interpreted.0.tokenize(sentence)) {
            let text = lexeme.text();
            let Some((at, repeated)) = random.choice(text.char_indices().collect::<Vec<_>>()) else { continue };
            if !seen.insert((lexeme.kind(), random.usize(..2 * effort()))) {
                continue;
            }
            for length in 0..=LONGEST_RUN {
                let head = format!("{}{}", &text[..at], repeated.to_string().repeat(length));
                let odd = random.choice(ODD_PIECES).unwrap();
                // The run ends at the end of input, in the last word, and well before it.
                for tail in
                    ["", &text[at..], &format!("{odd}{}", &text[at..]), &format!("{}{odd}{:20}", &text[at..], "")]
                {
                    check(subject, &interpreted, &format!("{head}{tail}"));
                }
            }
        }
    }
}

#[test]
fn on_every_character_inside_a_token() {
    for subject in SUBJECTS {
        let (interpreted, mut random) = (subject.interpreted(), Rng::with_seed(4));
        let (sentences, mut seen) = (sentences(&interpreted, 40), BTreeSet::new());
        let lexemes = sentences.iter().flat_map(|sentence| interpreted.0.tokenize(sentence));
        let varied = lexemes.filter(|lexeme| interpreted.0.grammar().tokens[lexeme.kind().into()].literal().is_none());
        for text in varied.filter(|lexeme| seen.insert(lexeme.kind())).map(|lexeme| lexeme.text()) {
            let (before, after) = text.split_at(text.ceil_char_boundary(random.usize(1..=text.len().max(1))));
            for c in ('\0'..='\u{81}').chain("éÿαя→一😀\u{10ffff}".chars()) {
                check(subject, &interpreted, &format!("{before}{c}{after}{:20}", ""));
            }
        }
    }
}

#[test]
fn on_mutated_text() {
    for subject in SUBJECTS {
        let (interpreted, mut random) = (subject.interpreted(), Rng::with_seed(5));
        for pair in sentences(&interpreted, 60 * effort()).windows(2) {
            check(subject, &interpreted, &mutated(&interpreted, &pair[0], &pair[1], &mut random));
        }
    }
}

/// Only a parser takes the shortcuts, and only well before the end of the text.
#[test]
fn under_a_parser_on_stretched_tokens() {
    for subject in SUBJECTS {
        let (interpreted, mut random) = (subject.interpreted(), Rng::with_seed(6));
        let (sentences, mut seen) = (sentences(&interpreted, 20 * effort()), BTreeSet::new());
        for sentence in sentences.iter().filter(|sentence| sentence.len() < 200) {
            for lexeme in interpreted.0.tokenize(sentence) {
                let Some((at, repeated)) = random.choice(lexeme.text().char_indices().collect::<Vec<_>>()) else {
                    continue;
                };
                if !seen.insert((lexeme.kind(), random.usize(..effort()))) {
                    continue;
                }
                let (before, after) = sentence.split_at(lexeme.span().start + at);
                let is_literal = interpreted.0.grammar().tokens[lexeme.kind().into()].literal().is_some();
                for length in 0..=if is_literal { 1 } else { LONGEST_RUN } {
                    for odd in ["", random.choice(ODD_PIECES).unwrap()] {
                        let text = format!("{before}{}{odd}{after}{:40}", repeated.to_string().repeat(length), "");
                        let expected = interpreted.parse(&text, None);
                        assert_eq!(subject.parse[0](&text, None), expected, "{} on {text:?}", subject.name);
                    }
                }
            }
        }
    }
}
