//! Cuts the input of a trace into tokens, as `parse` does.

use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::grammar::{Gaps, Grammar, TokenId};
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::language::Lexicon;
use ll1gen::runtime::lexing::lexeme::{Lexeme, text_start};
use ll1gen::runtime::lexing::tokenize::tokenize;
use ll1gen::runtime::{Error, Options};
use ll1gen::sources::Sources;
use ll1gen::{lexer, pipeline, tables};
use std::ops::Range;
use std::sync::Arc;

pub struct InputToken {
    pub id: TokenId,
    pub span: Range<usize>,
    pub gap: Gaps,
}

pub struct Input<'s> {
    pub text: &'s str,
    /// The last is the end of input.
    pub tokens: Vec<InputToken>,
    /// What `parse` says of the text. It says nothing if the spec has errors.
    pub error: Option<Error>,
}

impl<'s> Input<'s> {
    /// Fails if `grammar`, which is that of `sources`, has no lexer. [`Method::read`](super::Method::read) has reported why.
    pub fn read(sources: &Sources, grammar: &Grammar, text: &'s str, options: Options) -> Result<Self, Failed> {
        if let Ok(compiled) = pipeline::compile(sources, &mut Diagnostics::default()) {
            return Ok(Input::parsed(&Interpreter::new(compiled), text, options));
        }
        let lexer = Arc::new(lexer::build(grammar, &mut Diagnostics::default())?);
        let lexicon: Lexicon = Arc::new(tables::Lexicon::new(grammar, lexer));
        Ok(Input::cut(&lexicon, text, |text| tokenize(lexicon.clone(), text, Vec::new()).collect()))
    }

    pub fn parsed(interpreter: &Interpreter, text: &'s str, options: Options) -> Self {
        let input = Input::cut(interpreter.language().lexicon(), text, |text| {
            interpreter.tokenize_with(text, options).collect()
        });
        Input { error: interpreter.validate(input.text, options).err(), ..input }
    }

    fn cut(lexicon: &Lexicon, mut text: &'s str, tokenize: impl Fn(&'s str) -> Vec<Lexeme<'s>>) -> Self {
        let mut lexemes = tokenize(text);
        // A textbook ends its input with `$`.
        let last = lexemes.iter().rfind(|lexeme| !lexeme.text().trim().is_empty());
        if let Some(mark) = last.filter(|last| last.text() == "$" && TokenId::from(last.kind()) == TokenId::INVALID) {
            text = &text[..mark.span().start];
            lexemes = tokenize(text);
        }
        let kept =
            lexemes.iter().filter(|lexeme| !lexicon.is_skipped(lexeme.kind())).map(|it| (it.kind().into(), it.span()));
        let mut end = text_start(text);
        let tokens = kept.chain([(TokenId::END, text.len()..text.len())]).map(|(id, span): (TokenId, Range<usize>)| {
            let gap = Gaps::of(&text.as_bytes()[std::mem::replace(&mut end, span.end)..span.start]);
            InputToken { id, span, gap }
        });
        Input { text, tokens: tokens.collect(), error: None }
    }

    /// The text of the token at `position`.
    pub fn text_at(&self, position: usize) -> &'s str {
        &self.text[self.tokens[position].span.clone()]
    }
}
