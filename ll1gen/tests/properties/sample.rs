//! The fixed sample of random grammars in `tests/more-specs/random`, which is compiled for both back ends.
//!
//! | Variable | Effect |
//! |---|---|
//! | `LL1GEN_WRITE_SAMPLE=folder` | writes the sample there before checking the project's copy |
//! | `LL1GEN_MORE_SPECS=300` | with the above, writes that many further specs |

use crate::answer::Answer;
use crate::earley::Earley;
use crate::features::Feature::{self, *};
use crate::features::features;
use crate::model::{Model, text_of};
use crate::seeds::{Random, number_from_environment};
use crate::subject::Subject;
use crate::{inputs, random_grammar};
use std::fs;
use std::path::Path;

type Maker = fn(&mut Random) -> Model;

const PLAIN: Maker = random_grammar::grammar;
const LOOKAHEAD: Maker = random_grammar::with_lookahead;
const SOFT: Maker = random_grammar::with_soft_keywords;

/// A file's name, how its grammar is made, and what it was chosen for.
const SAMPLE: &[(&str, Maker, u64, &[Feature])] = &[
    ("late-marks-left-recursive", PLAIN, 39, &[LeftRecursion, LateField, LateNode, SeveralEntryPoints]),
    ("late-marks-in-loops", PLAIN, 442, &[LeftRecursion, FactoringWithinRules, LateField, LateNode]),
    ("late-marks-across-rules", PLAIN, 491, &[FactoringAcrossRules, LateField, LateNode]),
    ("holes", PLAIN, 55, &[FactoringAcrossRules, LateNode, MarksAfterLoop]),
    ("holes-in-a-tail", PLAIN, 217, &[LateNode, LoopOfSeveralRules, MarksAfterLoop]),
    ("tail-of-several-rules", PLAIN, 92, &[LeftRecursion, LateField, LoopOfSeveralRules, MarksAfterLoop]),
    ("tail-with-two-entries", PLAIN, 75, &[LoopOfSeveralRules, SeveralEntryPoints]),
    ("every-rewrite", PLAIN, 514, &[LeftRecursion, CommonPrefixes, FactoringWithinRules, FactoringAcrossRules]),
    ("lookahead-left-recursive", PLAIN, 241, &[LeftRecursion, Lookahead]),
    ("lookahead-factored", PLAIN, 427, &[FactoringWithinRules, FactoringAcrossRules, Lookahead]),
    ("lookahead-with-two-entries", PLAIN, 50, &[Lookahead, SeveralEntryPoints]),
    ("soft-keywords", SOFT, 6, &[SplitForSoftKeywords, Lookahead]),
];

/// How many examples of each verdict an entry point gets.
const EXAMPLES: usize = 6;

/// The spec that `seed` gives, with examples, if ll1gen accepts it.
fn spec_file(make: Maker, seed: u64) -> Option<Subject> {
    let random = &mut Random::new(seed);
    let model = make(random);
    let mut subject = Subject::compile(&model).ok()?;
    let earley = Earley::new(&model);
    subject.spec.insert_str(0, "# Written by ll1gen/tests/properties/sample.rs. The answers are an Earley parser's.\n");
    for start in 0..model.starts {
        let (mut valid, mut invalid) = (Vec::new(), Vec::new());
        for input in inputs::for_rule(random, &model, start, 30) {
            let mut head = format!("\n[[examples]]\ntext = {:?}\n", text_of(&input));
            head.extend((start > 0).then(|| format!("start = {:?}\n", model.rules[start].name)));
            match earley.parse(start, &input).remove(0) {
                Answer::Tree { plain, .. } => valid.push(format!("{head}tree = '{plain}'\n")),
                Answer::Error { offset, expected } => {
                    invalid.push(format!("{head}error_at = {offset}\nexpected = {:?}\n", Vec::from_iter(expected)));
                }
            }
        }
        for examples in [valid, invalid] {
            subject.spec.extend(examples.iter().step_by(examples.len().div_ceil(EXAMPLES).max(1)).cloned());
        }
    }
    Some(subject)
}

fn write_specs(folder: &Path) {
    let sample = SAMPLE.iter().map(|&(name, make, seed, _)| (name.to_owned(), make, seed));
    let more = (0..).map(|seed| (format!("seed-{seed}"), [PLAIN, LOOKAHEAD, PLAIN, SOFT][seed as usize % 4], seed));
    let accepted = sample.chain(more).filter_map(|(name, make, seed)| Some((name, spec_file(make, seed)?)));
    fs::create_dir_all(folder).unwrap();
    for (name, subject) in
        accepted.take(SAMPLE.len() + number_from_environment("LL1GEN_MORE_SPECS").unwrap_or(0) as usize)
    {
        fs::write(folder.join(format!("{name}.toml")), subject.spec).unwrap();
    }
}

#[test]
fn the_sample_is_what_its_seeds_give() {
    if let Some(folder) = std::env::var_os("LL1GEN_WRITE_SAMPLE") {
        write_specs(Path::new(&folder));
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/more-specs/random");
    for &(name, make, seed, wanted) in SAMPLE {
        let subject = spec_file(make, seed).unwrap_or_else(|| panic!("{name} is refused"));
        let found = features(&subject);
        assert!(wanted.iter().all(|feature| found.contains(feature)), "{name} has only {found:?}");
        let stored = fs::read_to_string(folder.join(format!("{name}.toml"))).unwrap();
        assert_eq!(stored.replace("\r\n", "\n"), subject.spec, "{name} is out of date");
    }
}
