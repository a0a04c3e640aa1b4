//! lelwel, building its tree.

// lelwel writes skeletons beside the grammar unless files of these two names are there.
mod lexer;
mod parser;

use anyhow::{Result, bail};

use crate::check::json_value_count;
use crate::contestant::{Contestant, Language, consume};
use lexer::Token;
use parser::{Cst, Node, NodeRef, Parser, Rule};

pub fn contestant() -> Contestant {
    Contestant::new(Language::Json, "lelwel", |text| consume(parse(text)))
        .check(|text| json_value_count(text, count(&parse(text)?, NodeRef::ROOT)))
        .note("lexes first with logos, keeps whitespace in its tree, and can recover from errors")
}

fn parse(text: &str) -> Result<Cst<'_>> {
    let mut diagnostics = Vec::new();
    let tree = Parser::new(text, &mut diagnostics).parse(&mut diagnostics);
    if let Some((span, message)) = diagnostics.first() {
        bail!("{message} at byte {}", span.start);
    }
    Ok(tree)
}

fn count(tree: &Cst<'_>, node: NodeRef) -> usize {
    let below = tree.children(node).map(|child| count(tree, child)).sum();
    match tree.get(node) {
        Node::Rule(Rule::Object | Rule::Array, _) => below + 1,
        // Its key is no value.
        Node::Rule(Rule::Member, _) => below - 1,
        Node::Token(Token::String | Token::Number | Token::True | Token::False | Token::Null, _) => 1,
        _ => below,
    }
}
