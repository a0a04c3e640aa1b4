//! Runs a back end over a text.

use super::locate::locate;
use super::parser::{Backend, Depth, Parsed, Parser, Stop};
use super::probe::{Output, Probe};
use crate::runtime::alloc::vec::Vec;
use crate::runtime::errors::error::Error;
use crate::runtime::errors::failure::Failure;
use crate::runtime::errors::message::Reporter;
use crate::runtime::language::{Language, Start};
use crate::runtime::lexing::input::{Input, ModeHistory, Spot};
use crate::runtime::lexing::lexeme::{Lexeme, Raw};
use crate::runtime::lexing::scanner::Scanner;
use crate::runtime::lexing::tokenize;
use crate::runtime::trees::builder::Builder;
use crate::runtime::trees::sink::Discard;
use crate::runtime::trees::tree::Tree;

/// Offsets are stored in 32 bits.
const MOST_BYTES: usize = u32::MAX as usize;

/// How to parse: `Options::new().max_depth(100)`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Options {
    start: Option<Start>,
    max_depth: Option<usize>,
}

impl Options {
    /// The first entry point, and the default depth limit.
    pub const fn new() -> Self {
        Options { start: None, max_depth: None }
    }

    /// Parses the input as this entry point.
    pub const fn start(self, start: Start) -> Self {
        Options { start: Some(start), ..self }
    }

    /// Lets recursive rules nest this deeply.
    ///
    /// Above the default, the recursive-descent parser needs a thread with a bigger stack.
    /// The table parser takes any limit.
    pub const fn max_depth(self, max_depth: usize) -> Self {
        Options { max_depth: Some(max_depth), ..self }
    }
}

pub fn parse<'s, B: Backend>(language: &Language, text: &'s str, options: Options) -> Result<Tree<'s>, Error> {
    let job = Job::new(language, text, options)?;
    let mut p = job.parser(job.scanner().with_history(), Builder::new(language, text.len()));
    match job.run::<B, _, _>(&mut p) {
        Ok(()) => job.finish(p.tree, text.len(), p.input.history),
        Err(stop) => Err(job.explain::<B, _>(&|| job.scanner(), Setback::of(stop, &mut p))),
    }
}

pub fn validate<B: Backend>(language: &Language, text: &str, options: Options) -> Result<(), Error> {
    let job = Job::new(language, text, options)?;
    let mut p = job.parser(job.scanner(), Discard);
    job.run::<B, _, _>(&mut p).map_err(|stop| job.explain::<B, _>(&|| job.scanner(), Setback::of(stop, &mut p)))
}

pub fn parse_prefix<'s, B: Backend>(
    language: &Language,
    text: &'s str,
    options: Options,
) -> Result<(Tree<'s>, usize), Error> {
    let job = Job::new(language, text, options)?;
    let mut p = job.parser(job.scanner().with_history(), Builder::new(language, text.len()));
    let setback = match B::run(&mut p, job.start, job.depth) {
        Ok(()) => {
            let end = p.tree.end();
            return Ok((job.finish(p.tree, end, p.input.history)?, end));
        }
        Err(stop) => Setback::of(stop, &mut p),
    };
    // A condition or lookahead may have failed only because the input goes on.
    let failure =
        (setback.stop == Stop::Syntax).then(|| job.locate::<B, _>(&|| job.scanner(), setback.furthest)).flatten();
    let whole = failure.and_then(|failure| parse::<B>(language, &text[..failure.previous_end], options).ok());
    let with_end = whole.map(|tree| (tree.root().span().end, tree)).map(|(end, tree)| (tree, end));
    with_end.ok_or_else(|| job.explain::<B, _>(&|| job.scanner(), setback))
}

pub fn tokenize<'s, B: Backend>(
    language: &Language,
    text: &'s str,
    options: Options,
) -> impl Iterator<Item = Lexeme<'s>> + use<'s, B> {
    let mut taken = Vec::new();
    // Only with: contexts
    if let Ok(job) = Job::new(language, text, options) {
        let mut p = job.parser(job.scanner(), Builder::new(language, text.len()));
        _ = job.run::<B, _, _>(&mut p);
        taken.extend(p.tree.entries.iter().filter_map(|entry| entry.raw()).filter(|token| token.is_solid()));
    }
    tokenize::tokenize(language.lexicon().clone(), text, taken)
}

/// What is known of a parse that has failed, without running it again.
#[derive(Clone, Copy)]
pub struct Setback {
    pub stop: Stop,
    pub current: Raw,
    pub furthest: Spot,
    /// Where the lexer has run out of its budget.
    pub spent_at: Option<usize>,
}

impl Setback {
    #[inline]
    pub fn of<I: Input, O: Output>(stop: Stop, p: &mut Parser<I, O>) -> Self {
        // Only with: inlined
        p.input.settle();
        Setback { stop, current: p.input.current(), furthest: p.furthest(), spent_at: p.input.spent_at() }
    }
}

/// A text, and how to parse it.
#[derive(Clone, Copy)]
pub struct Job<'l, 's> {
    pub language: &'l Language,
    pub text: &'s str,
    pub start: Start,
    pub depth: Depth,
}

impl<'l, 's> Job<'l, 's> {
    #[inline]
    pub fn new(language: &'l Language, text: &'s str, options: Options) -> Result<Self, Error> {
        if text.len() > MOST_BYTES {
            return Err(Reporter::new(language, text).too_large());
        }
        let depth = Depth(options.max_depth.unwrap_or(language.default_depth()).min(i32::MAX as usize) as i32);
        Ok(Job { language, text, start: options.start.unwrap_or(Start::from_index(0)), depth })
    }

    #[inline]
    pub fn scanner(&self) -> Scanner<'s> {
        Scanner::new(self.language.lexicon(), self.text)
    }

    #[inline]
    pub fn parser<I: Input, O: Output>(&self, input: I, tree: O) -> Parser<I, O> {
        Parser::new(self.language, input, tree, self.text.len())
    }

    /// Parses all of the input.
    #[inline]
    pub fn run<B: Backend, I: Input, O: Output>(&self, p: &mut Parser<I, O>) -> Parsed {
        B::run(p, self.start, self.depth)?;
        p.expect_end()
    }

    /// The tree of the text up to `end`. There are no `modes` if the caller has cut the tokens.
    pub fn finish(&self, tree: Builder, end: usize, modes: Option<ModeHistory>) -> Result<Tree<'s>, Error> {
        let tree = tree.finish(&self.text[..end], modes);
        tree.ok_or_else(|| Reporter::new(self.language, self.text).too_large())
    }

    #[cold]
    pub fn explain<B: Backend, I: Input>(&self, input: &dyn Fn() -> I, setback: Setback) -> Error {
        let is_syntax = setback.stop == Stop::Syntax && setback.spent_at.is_none();
        let failure = is_syntax.then(|| self.locate::<B, I>(input, setback.furthest)).flatten();
        self.report(&mut Reporter::new(self.language, self.text), setback, failure.as_ref())
    }

    pub fn report(&self, reporter: &mut Reporter<'_>, setback: Setback, failure: Option<&Failure>) -> Error {
        match (setback.spent_at, setback.stop, failure) {
            (Some(offset), ..) => reporter.too_costly(offset),
            (_, Stop::TooDeep, _) => reporter.too_deep(setback.current, self.depth.0),
            (_, Stop::TooCostly, _) => reporter.too_costly(setback.current.start),
            (_, Stop::Syntax, Some(failure)) => reporter.syntax(failure),
            // A probe reads a little more than a parse does, and that was too much.
            (_, Stop::Syntax, None) => reporter.too_costly(setback.furthest.offset),
        }
    }

    fn locate<B: Backend, I: Input>(&self, input: &dyn Fn() -> I, furthest: Spot) -> Option<Failure> {
        locate(self.language, furthest, &mut |probe: Probe| {
            let mut p = self.parser(input(), probe);
            _ = self.run::<B, _, _>(&mut p);
            p.tree
        })
    }
}
