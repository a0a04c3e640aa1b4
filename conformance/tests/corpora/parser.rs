//! The library's interpreter for a shipped grammar.

use ll1gen::diagnostic::Diagnostics;
use ll1gen::disk::Disk;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::language::TokenKind;
use ll1gen::runtime::{Error, Options, Tree};
use std::fs;
use std::path::Path;

pub struct Parser(Interpreter);

impl Parser {
    pub fn new(grammar: &str) -> Self {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../grammars/{grammar}.toml"));
        let sources = ll1gen::spec::load(&fs::read_to_string(&path).unwrap(), grammar, &path, &Disk);
        let compiled = ll1gen::pipeline::compile(&sources, &mut Diagnostics::default());
        Parser(Interpreter::new(compiled.expect("the build script has compiled it")))
    }

    pub fn parse<'s>(&self, text: &'s str) -> Result<Tree<'s>, Error> {
        self.0.parse(text, Options::new())
    }

    pub fn validate(&self, text: &str) -> Result<(), Error> {
        self.0.validate(text, Options::new())
    }

    pub fn parse_resilient<'s>(&self, text: &'s str) -> (Tree<'s>, Vec<Error>) {
        self.0.parse_resilient(text, Options::new())
    }

    /// The token that the spec spells `NAME` or `'literal'`.
    pub fn token(&self, spelling: &str) -> TokenKind {
        let mut tokens = self.0.grammar().tokens.iter();
        let index = tokens.position(|token| token.spelling == spelling || token.alias.as_deref() == Some(spelling));
        TokenKind::from_index(index.unwrap_or_else(|| panic!("the grammar has no token {spelling}")))
    }
}

/// Whether the tree gives its text back, byte for byte.
pub fn is_lossless(tree: &Tree) -> bool {
    let end = tree.lexemes().try_fold(0, |at, lexeme| (lexeme.span().start == at).then(|| lexeme.span().end));
    end == Some(tree.source().len())
}
