//! Cuts the input of a trace into tokens, with the lexer that `parse` uses.

use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::grammar::TokenId;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::language::Lexicon;
use ll1gen::runtime::{Error, Options, lexing::scanner::Scanner};
use ll1gen::{lexer, pipeline, tables};
use std::ops::Range;
use std::sync::Arc;

pub struct InputToken {
    pub id: TokenId,
    pub span: Range<usize>,
}

pub struct Input<'s> {
    pub text: &'s str,
    /// The last is the end of input.
    pub tokens: Vec<InputToken>,
    /// What `parse` says of the text. It says nothing if the spec has errors.
    pub error: Option<Error>,
}

impl<'s> Input<'s> {
    /// Fails if the spec has no lexer. [`Method::read`](super::Method::read) has reported why.
    pub fn read(spec: &str, text: &'s str, options: Options) -> Result<Self, Failed> {
        let Ok(compiled) = pipeline::compile(spec, &mut Diagnostics::default()) else {
            let diagnostics = &mut Diagnostics::default();
            let grammar = pipeline::read(spec, diagnostics)?;
            let lexicon: Lexicon =
                Arc::new(tables::Lexicon::new(&grammar, Arc::new(lexer::build(&grammar, diagnostics)?)));
            return Ok(Input::with(&lexicon, text, None));
        };
        let interpreter = Interpreter::new(compiled);
        Ok(Input::with(interpreter.language().lexicon(), text, interpreter.validate(text, options).err()))
    }

    pub fn with(lexicon: &Lexicon, text: &'s str, error: Option<Error>) -> Self {
        let mut scanner = Scanner::new(lexicon, text);
        let mut tokens: Vec<InputToken> = Vec::new();
        while tokens.last().is_none_or(|token| token.id != TokenId::END) {
            let raw = scanner.next_token();
            tokens.push(InputToken { id: raw.kind.into(), span: raw.start..raw.end });
        }
        Input { text, tokens, error }
    }

    /// The text of the token at `position`.
    pub fn text_at(&self, position: usize) -> &'s str {
        &self.text[self.tokens[position].span.clone()]
    }
}
