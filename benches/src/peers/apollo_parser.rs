//! apollo-parser, a hand-written GraphQL parser.

use anyhow::ensure;
use apollo_parser::Parser;
use apollo_parser::cst::CstNode;

use crate::contestant::{Contestant, Language, consume};

pub fn contestant() -> Contestant {
    Contestant::new(Language::GraphQl, "apollo-parser", |text| {
        let tree = Parser::new(text).parse();
        consume(tree.errors().next().map_or(Ok(&tree), Err))
    })
    .check(|text| {
        let printed = Parser::new(text).parse().document().source_string();
        ensure!(printed == text, "its tree does not print back as the source");
        Ok(())
    })
    .note("builds a rowan tree that owns its text, whitespace included, and can recover from errors")
}
