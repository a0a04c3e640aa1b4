//! Cuts the input of a trace into tokens, with the lexer that `parse` uses.

use ll1gen::bnf::Bnf;
use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::grammar::TokenId;
use ll1gen::interpreter::Interpreter;
use ll1gen::pipeline::{self, Compiled};
use ll1gen::rewrite::{Pass, Rewriting};
use ll1gen::runtime::{driver::Options, error::Error, scanner::Scanner};
use ll1gen::{analysis, lexer, plan, tables};
use std::ops::Range;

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
            return Ok(Input::with(&Interpreter::new(lexer_only(spec)?), text, None));
        };
        let interpreter = Interpreter::new(compiled);
        Ok(Input::with(&interpreter, text, interpreter.validate(text, options).err()))
    }

    /// Uses only the lexer of `interpreter`.
    pub fn with(interpreter: &Interpreter, text: &'s str, error: Option<Error>) -> Self {
        let mut scanner = Scanner::new(interpreter.language(), text);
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

/// The spec's tokens with no productions, which can be scanned for whatever conflicts the rules have.
fn lexer_only(spec: &str) -> Result<Compiled, Failed> {
    let diagnostics = &mut Diagnostics::default();
    let grammar = pipeline::read(spec, diagnostics)?;
    let lexer = lexer::build(&grammar, diagnostics)?;
    let bnf = Bnf::default();
    let analysis = analysis::analyze(&bnf);
    let plan = plan::plan(&grammar, &bnf, &analysis);
    let tables = tables::build(&grammar, &lexer, &bnf, &analysis, &plan);
    Ok(Compiled { grammar, lexer, rewriting: Rewriting { steps: vec![(Pass::Expand, bnf)] }, analysis, plan, tables })
}
