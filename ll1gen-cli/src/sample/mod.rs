//! Makes sentences of a grammar's language.
//!
//! `derivation` searches for a leftmost derivation that the parser would find
//! again, `guide` says which productions to try first, and `writer` puts the
//! tokens down as text, each spelled by `spelling`. The interpreter has the last word.

mod derivation;
mod guide;
mod spelling;
mod writer;

use derivation::{Derivation, Sentence};
use fastrand::Rng;
use guide::{Guide, Route};
use ll1gen::diagnostic::Diagnostic;
use ll1gen::grammar::TokenId;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::runtime::language::Start;
use spelling::Speller;
use writer::Writer;

/// A sentence aims at no more tokens than this. It has more only where the grammar demands them.
const USUAL_TOKENS: u64 = 40;
/// No sentence has more tokens than this.
pub const MOST_TOKENS: u64 = 10_000;
const MOST_ATTEMPTS: usize = 200;
/// The steps that all attempts at one sentence may take together.
const MOST_STEPS: usize = 1_000_000;

/// A source of sentences, which gives the same ones for the same grammar and seed.
pub struct Sampler<'a> {
    interpreter: &'a Interpreter,
    guide: Guide<'a>,
    speller: Speller<'a>,
    random: Rng,
}

impl<'a> Sampler<'a> {
    pub fn new(interpreter: &'a Interpreter, seed: u64) -> Self {
        let compiled = interpreter.compiled();
        Sampler {
            interpreter,
            guide: Guide::new(compiled),
            speller: Speller::new(compiled),
            random: Rng::with_seed(seed),
        }
    }

    /// The next sentence of an entry point. It heads for a production that no sentence has used yet.
    pub fn sentence(&mut self, start: Start) -> Result<String, Box<Diagnostic>> {
        let root = self.interpreter.compiled().plan.starts[start.index()];
        if self.guide.least_tokens(root) > MOST_TOKENS {
            return Err(Box::new(self.failure(start).label(format!("its shortest has over {MOST_TOKENS} tokens"))));
        }
        let (mut steps_left, mut unwritable) = (MOST_STEPS, None);
        for attempt in 0..MOST_ATTEMPTS {
            let size = self.random.u64(0..=USUAL_TOKENS);
            // A production may be unused because no text can use it, so not every attempt heads for one.
            let route = if attempt % 2 == 0 { self.guide.route(root, &mut self.random) } else { Route::default() };
            let writer = Writer::new(self.interpreter, &self.speller, start);
            let derivation = Derivation::new(self.interpreter.compiled(), &self.guide, route, writer, &mut self.random);
            match derivation.search(root, size, &mut steps_left) {
                Ok(sentence) if self.reads_back(&sentence, start) => {
                    self.guide.note_reached(&sentence.productions);
                    return Ok(sentence.text);
                }
                Ok(_) => {}
                Err(stuck) => unwritable = stuck.unwritable.or(unwritable),
            }
        }
        Err(Box::new(self.explain(start, unwritable)))
    }

    /// The productions of the rewritten grammar that no sentence has used yet, each as `E -> T E'`.
    pub fn unreached(&self) -> Vec<String> {
        let compiled = self.interpreter.compiled();
        let productions = self.guide.unreached(&compiled.plan.starts);
        let bnf = compiled.rewriting.result();
        productions.iter().map(|&(id, index)| bnf.show_production(&compiled.grammar, id, index)).collect()
    }

    /// Whether the text lexes as it was meant, and parses.
    fn reads_back(&self, sentence: &Sentence, start: Start) -> bool {
        let (lexicon, options) = (self.interpreter.language().lexicon(), Options::new().start(start));
        let kinds = self.interpreter.tokenize_with(&sentence.text, options).map(|lexeme| lexeme.kind());
        let tokens = kinds.filter(|&kind| !lexicon.is_skipped(kind)).map(TokenId::from);
        tokens.eq(sentence.tokens.iter().copied()) && self.interpreter.validate(&sentence.text, options).is_ok()
    }

    fn failure(&self, start: Start) -> Diagnostic {
        let grammar = self.interpreter.grammar();
        let rule = &grammar.rules[grammar.starts[start.index()]];
        Diagnostic::error(rule.span, format!("cannot make a sentence of `{}`", rule.name))
    }

    fn explain(&self, start: Start, unwritable: Option<TokenId>) -> Diagnostic {
        let failure = self.failure(start).label("no attempt gave a text that parses");
        match unwritable.map(|token| &self.interpreter.grammar().tokens[token]) {
            Some(token) => failure
                .related(token.span, format!("no text was found that lexes as `{}` where it is needed", token.spelling))
                .help("see whether another token takes its text, it runs into the one before, or its mode is wrong"),
            None => failure.help(
                "see whether `greedy`, precedence, indentation or the depth limit rules out what the rule demands",
            ),
        }
    }
}

/// Draws in 64 bits, so that a seed gives the same on every platform.
fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> Option<&'a T> {
    (!items.is_empty()).then(|| &items[random.u64(..items.len() as u64) as usize])
}
