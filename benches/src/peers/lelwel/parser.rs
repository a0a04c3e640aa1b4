//! lelwel's generated parser, and the callbacks that it asks for.

use super::lexer::{Token, tokenize};

pub type Diagnostic = (Span, String);

include!(concat!(env!("OUT_DIR"), "/generated.rs"));

impl<'a> ParserCallbacks<'a> for Parser<'a> {
    type Diagnostic = Diagnostic;
    type Context = ();

    fn create_tokens(_context: &mut (), text: &'a str, diagnostics: &mut Vec<Diagnostic>) -> (Vec<Token>, Vec<Span>) {
        tokenize(text, diagnostics)
    }

    fn create_diagnostic(&self, span: Span, message: String) -> Diagnostic {
        (span, message)
    }
}
