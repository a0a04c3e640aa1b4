//! Runs a back end over a text.

use super::input::{Input, Lexer};
use super::parser::{Backend, Depth, Parser, Stop};
use crate::runtime::errors::error::Error;
use crate::runtime::errors::message::Reporter;
use crate::runtime::errors::probe::locate;
use crate::runtime::language::{Language, Start};
use crate::runtime::lexing::lexeme::Raw;
use crate::runtime::lexing::scanner::Scanner;
use crate::runtime::trees::builder::{Builder, Discard};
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

    pub(in crate::runtime) fn resolve(self, language: &Language) -> (Start, Depth) {
        let depth = self.max_depth.unwrap_or(language.default_depth()).min(i32::MAX as usize);
        (self.start.unwrap_or(Start::from_index(0)), Depth(depth as i32))
    }
}

pub fn parse<'s, B: Backend>(language: &Language, text: &'s str, options: Options) -> Result<Tree<'s>, Error> {
    let too_large = || Reporter::new(language, text).too_large();
    if text.len() > MOST_BYTES {
        return Err(too_large());
    }
    let (start, depth) = options.resolve(language);
    let input = Lexer::new(language, Scanner::new(language.lexicon(), text).with_history());
    let mut p = Parser { input, tree: Builder::new(language, text.len()) };
    match B::run(&mut p, start, depth) {
        Ok(()) => p.tree.finish(text, p.input.scanner.history.unwrap_or_default()).ok_or_else(too_large),
        Err(stop) => Err(explain::<B>(language, text, options, stop, p.input.current())),
    }
}

pub fn validate<B: Backend>(language: &Language, text: &str, options: Options) -> Result<(), Error> {
    if text.len() > MOST_BYTES {
        return Err(Reporter::new(language, text).too_large());
    }
    let (start, depth) = options.resolve(language);
    let mut p = Parser { input: Lexer::new(language, Scanner::new(language.lexicon(), text)), tree: Discard };
    B::run(&mut p, start, depth).map_err(|stop| explain::<B>(language, text, options, stop, p.input.current()))
}

#[cold]
fn explain<B: Backend>(language: &Language, text: &str, options: Options, stop: Stop, current: Raw) -> Error {
    let (start, depth) = options.resolve(language);
    let mut reporter = Reporter::new(language, text);
    if stop == Stop::TooDeep {
        return reporter.too_deep(current, depth.0);
    }
    let mut scanner = Scanner::new(language.lexicon(), text);
    let failure = locate(|| Lexer::new(language, scanner.clone()), |p| _ = B::run(p, start, depth));
    reporter.syntax(&failure, (0..failure.taken).map(|_| scanner.next_token()))
}
