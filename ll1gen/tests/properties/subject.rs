//! A spec that ll1gen has accepted, and the checks that hold for every input to it.

use crate::answer::Answer;
use crate::earley::Earley;
use crate::inputs;
use crate::model::{Model, text_of};
use crate::seeds::{Outcome, Random, ensure};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::errors::error::Error;
use ll1gen::runtime::language::{NodeKind, Start};
use ll1gen::runtime::{Element, Node, Options};
use ll1gen::sources::Sources;

/// The derivations that are tried for each entry point.
const DERIVATIONS: usize = 16;

pub struct Subject {
    pub spec: String,
    pub interpreter: Interpreter,
}

pub fn from_start(index: usize) -> Options {
    Options::new().start(Start::from_index(index))
}

impl Subject {
    /// Like `compile`, but spares the advice on conflicts, which takes far longer than the rest.
    pub fn accepted(spec: impl ToString) -> Option<Self> {
        let (spec, diagnostics) = (spec.to_string(), &mut Diagnostics::default());
        let read = ll1gen::spec::read(&Sources::of(&spec, "random.toml"), diagnostics).ok()?;
        let grammar = ll1gen::grammar::resolve(&read, diagnostics).ok()?;
        let lexer = ll1gen::lexer::build(&grammar, diagnostics).ok()?;
        let (_, analysis) = ll1gen::settle::settle(&grammar, &lexer.contextual, diagnostics).ok()?;
        if analysis.has_conflicts() { None } else { Subject::compile(spec).ok() }
    }

    /// Fails with the rendered diagnostics.
    pub fn compile(spec: impl ToString) -> Result<Self, String> {
        let (spec, mut diagnostics) = (spec.to_string(), Diagnostics::default());
        let sources = Sources::of(&spec, "random.toml");
        match ll1gen::pipeline::compile(&sources, &mut diagnostics) {
            Ok(compiled) => Ok(Subject { spec, interpreter: Interpreter::new(compiled) }),
            Err(_) => Err(format!("{spec}\n{}", diagnostics.render(&sources, false))),
        }
    }

    pub fn answer(&self, text: &str, options: Options) -> Answer {
        Answer::of_interpreter(&self.interpreter, text, options)
    }

    /// Adds the spec and the input to a failure.
    pub fn on(&self, text: &str, outcome: Outcome) -> Outcome {
        outcome.map_err(|why| format!("{}\non {text:?}: {why}", self.spec))
    }

    /// Checks that Earley's parser has one answer for each of some inputs, and ll1gen the same.
    pub fn check_against_earley(&self, random: &mut Random, model: &Model) -> Outcome {
        let earley = Earley::new(model);
        for start in 0..model.starts {
            for input in inputs::for_rule(random, model, start, DERIVATIONS) {
                let text = text_of(&input);
                match &earley.parse(start, &input)[..] {
                    // A failed try may have read further than the reading that is left.
                    [Answer::Error { offset, .. }] if model.has_tries() => {
                        let found = self.answer(&text, from_start(start));
                        let is_right = matches!(found, Answer::Error { offset: own, .. } if own >= *offset);
                        self.on(&text, is_right.then_some(()).ok_or(format!("wanted an error, found {found:?}")))?;
                        self.on(&text, self.check_recovery(&text, from_start(start)))?;
                    }
                    [only] => self.check(&text, from_start(start), only)?,
                    several => self.on(&text, Err(format!("it is accepted, but has these trees: {several:#?}")))?,
                }
            }
        }
        Ok(())
    }

    /// Checks every way of parsing `text`.
    pub fn check(&self, text: &str, options: Options, wanted: &Answer) -> Outcome {
        let found = self.answer(text, options);
        self.on(text, if found == *wanted { Ok(()) } else { Err(format!("\nwanted {wanted:?}\n found {found:?}")) })?;
        self.on(text, self.check_recovery(text, options))
    }

    /// A fix can be applied, and `complete` offers what the first error expects.
    fn check_fixes(&self, text: &str, options: Options, errors: &[Error]) -> Outcome {
        for fix in errors.iter().flat_map(Error::fixes) {
            ensure!(text.get(fix.span()).is_some_and(|old| old != fix.text()), "{fix:?} changes nothing");
        }
        let Some(error) = errors.first().filter(|error| error.span().start == text.len()) else { return Ok(()) };
        let offered = self.interpreter.complete(text, text.len(), options);
        ensure!(offered.iter().copied().eq(error.expected()), "`complete` gives {offered:?} for {error:?}");
        Ok(())
    }

    pub fn check_recovery(&self, text: &str, options: Options) -> Outcome {
        let parsed = self.interpreter.parse(text, options);
        let (tree, errors) = self.interpreter.parse_resilient(text, options);
        let validated = self.interpreter.validate(text, options);
        ensure!(validated.as_ref().err() == parsed.as_ref().err(), "`validate` gives {validated:?}");
        ensure!(errors.first() == parsed.as_ref().err(), "recovery reports {errors:?}");
        ensure!(parsed.iter().all(|parsed| *parsed == tree), "recovery builds {tree}");
        ensure!(tree.root().has_errors() == parsed.is_err(), "`has_errors` is wrong for {tree}");
        ensure!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "the errors are out of order: {errors:?}");
        self.check_fixes(text, options, &errors)?;
        let printed: String = tree.lexemes().map(|lexeme| lexeme.text()).collect();
        ensure!(printed == text, "the tree {tree} prints as {printed:?}");
        let kept: String = tree.root().tokens().map(|token| token.text()).collect();
        ensure!(kept == text.replace([' ', '\n'], ""), "the tree {tree} has lost tokens");
        ensure!(tree.root().parent().is_none(), "the root of {tree} has a parent");
        check_family(tree.root()).map_err(|why| format!("in {tree}, {why}"))
    }
}

/// Checks how each node at or under `node` stands to its children.
fn check_family(node: Node) -> Outcome {
    let (span, mut end) = (node.span(), node.span().start);
    for child in node.children() {
        ensure!(end <= child.span().start && child.span().end <= span.end, "{child:?} is out of place in {node:?}");
        end = child.span().end;
        match child {
            Element::Token(token) => ensure!(token.parent() == node, "{token:?} has the wrong parent"),
            Element::Node(inner) => {
                ensure!(inner.parent() == Some(node), "{inner:?} has the wrong parent");
                ensure!(node.kind() != NodeKind::Error, "an error node holds {inner:?}");
                check_family(inner)?;
            }
        }
    }
    Ok(())
}
