//! The lexer's automata, on random tokens: what they match, and that they are minimal.

use crate::random_regex::{CHARACTERS, Regex};
use crate::seeds::{Outcome, Random, ensure, for_each_seed};
use crate::subject::Subject;
use ll1gen::grammar::{ModeId, TokenId};
use ll1gen::lexer::{Automaton, StateId};
use std::collections::{BTreeMap, BTreeSet};

/// One character of each kind that the random regexes tell apart, beyond [`CHARACTERS`].
const OTHER_CHARACTERS: [char; 9] = ['d', 'B', 'C', '1', '\t', '\n', '\u{c}', 'É', 'ê'];

struct Tokens {
    literals: Vec<String>,
    regexes: Vec<Regex>,
    ignore_case: bool,
}

impl Tokens {
    fn random(random: &mut Random) -> Self {
        let mut regexes = random.several(1..=4, |random| Regex::random(random, 3));
        regexes.retain(|regex| regex.ends("", &[0].into()).is_empty());
        regexes.push(Regex::Repeat(Box::new(Regex::random(random, 0)), 1, None));
        let word = |random: &mut Random| random.pick(&regexes).sample(random).to_lowercase();
        let literals: BTreeSet<String> = random.several(0..=5, word).into_iter().collect();
        Tokens { literals: literals.into_iter().collect(), regexes, ignore_case: random.percent(25) }
    }

    fn spec(&self) -> String {
        let regexes = self.regexes.iter().enumerate().map(|(index, regex)| format!("R{index} = '{regex}'\n"));
        let literals: String = self.literals.iter().map(|literal| format!(" '{literal}'")).collect();
        let (ignore_case, regexes) = (self.ignore_case, regexes.collect::<String>());
        format!("[grammar]\nignore_case = {ignore_case}\n[tokens]\n{regexes}[rules]\ns = \"{literals}\"\n")
    }

    /// The spelling and length of the longest match: on a tie a literal, then the earlier regex.
    fn longest_match(&self, text: &str) -> Option<(String, usize)> {
        let folded = if self.ignore_case { text.to_lowercase() } else { text.to_owned() };
        let literals = self.literals.iter().filter(|literal| folded.starts_with(*literal));
        let regexes = (self.regexes.iter().enumerate())
            .filter_map(|(index, regex)| Some((format!("R{index}"), *regex.ends(text, &[0].into()).last()?)));
        let matches = literals.map(|literal| (format!("'{literal}'"), literal.len())).chain(regexes);
        matches.rev().max_by_key(|&(_, length)| length)
    }

    fn text(&self, random: &mut Random) -> String {
        let piece = |random: &mut Random| match random.below(4) {
            0 => random.pick(&CHARACTERS).to_string(),
            1 if !self.literals.is_empty() => {
                let literal = random.pick(&self.literals);
                if random.percent(30) { literal.to_uppercase() } else { literal.clone() }
            }
            _ => random.pick(&self.regexes).sample(random),
        };
        random.several(1..=3, piece).concat()
    }
}

fn check_matches(subject: &Subject, tokens: &Tokens, text: &str) -> Outcome {
    let (grammar, mode) = (subject.interpreter.grammar(), subject.interpreter.compiled().lexer.mode(ModeId::MAIN));
    let longest = |automaton: &ll1gen::lexer::Automaton| {
        automaton.longest_match(text, |_, _| true).0.unwrap_or((TokenId::INVALID, 0))
    };
    let (token, length) = longest(&mode.full);
    let found = (!token.is_built_in()).then(|| (grammar.spelling(token).to_owned(), length));
    let wanted = tokens.longest_match(text);
    ensure!(found == wanted, "the full automaton matches {found:?}, not {wanted:?}");
    let is_blank = wanted.is_none() && text.starts_with(' ');
    ensure!((token == TokenId::WHITESPACE) == is_blank, "the full automaton matches {token:?}");

    let (cover, reduced_length) = longest(&mode.reduced);
    let word = &text[..reduced_length];
    let is_spelt = |keyword: TokenId| {
        let literal = grammar.tokens[keyword].literal().unwrap();
        if tokens.ignore_case { literal.eq_ignore_ascii_case(word) } else { literal == word }
    };
    let keyword = mode.keywords.iter().find(|&(&keyword, &covering)| covering == cover && is_spelt(keyword));
    let reduced = (keyword.map_or(cover, |(&keyword, _)| keyword), reduced_length);
    ensure!(reduced == (token, length), "the reduced automaton matches {reduced:?}, not {:?}", (token, length));
    Ok(())
}

/// Moore's refinement. The start stays apart on purpose, so that no loop leads back to it.
fn distinct_states(automaton: &Automaton) -> usize {
    let characters = || CHARACTERS.into_iter().chain(OTHER_CHARACTERS);
    // An automaton with a dead state has one state too many, since `None` already says that.
    let states: Vec<Option<StateId>> = automaton.states.ids().map(Some).chain([None]).collect();
    let accepts = |state: Option<StateId>| automaton.states[state?].accepts.map(|token| token.0 as usize);
    let mut blocks: BTreeMap<Option<StateId>, usize> = states.iter().map(|&state| (state, 0)).collect();
    let mut count = 0;
    loop {
        let mut numbers = BTreeMap::new();
        let refined = states.iter().map(|&state| {
            let targets: Vec<usize> =
                characters().map(|c| blocks[&state.and_then(|id| automaton.next(id, c))]).collect();
            let fresh = numbers.len();
            (state, *numbers.entry((state == Some(StateId::START), accepts(state), targets)).or_insert(fresh))
        });
        blocks = refined.collect();
        if std::mem::replace(&mut count, numbers.len()) == numbers.len() {
            return count - 1;
        }
    }
}

#[test]
fn the_automata_are_minimal_and_match_what_the_regexes_do() {
    let (mut accepted, mut with_keywords) = (0, 0);
    let tried = for_each_seed(60, |random| {
        let tokens = Tokens::random(random);
        let subject = match Subject::compile(tokens.spec()) {
            Err(report) if report.contains("automaton too large") => return Ok(()),
            other => other?,
        };
        let mode = subject.interpreter.compiled().lexer.mode(ModeId::MAIN);
        accepted += 1;
        with_keywords += usize::from(!mode.keywords.is_empty());
        for automaton in [&mode.full, &mode.reduced] {
            let (states, distinct) = (automaton.states.len(), distinct_states(automaton));
            ensure!(states == distinct, "{}\nhas {states} states, of which {distinct} are distinct", subject.spec);
        }
        (0..30)
            .map(|_| tokens.text(random))
            .try_for_each(|text| subject.on(&text, check_matches(&subject, &tokens, &text)))
    });
    assert!(
        accepted * 10 > tried * 9 && with_keywords * 5 > tried,
        "{accepted} accepted, {with_keywords} with keywords"
    );
}
