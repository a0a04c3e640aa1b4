//! oxc_parser, a hand-written JavaScript parser.

use std::cell::RefCell;

use oxc_allocator::Allocator;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::SourceType;

use crate::contestant::{Contestant, Language, consume};

thread_local! {
    static ARENA: RefCell<Allocator> = RefCell::default();
}

pub fn contestant() -> Contestant {
    let contestant = Contestant::new(Language::JavaScript, "oxc_parser", |text| {
        ARENA.with_borrow_mut(|arena| {
            arena.reset();
            let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
            let parsed = Parser::new(arena, text, SourceType::unambiguous()).with_options(options).parse();
            consume(parsed.diagnostics.iter().next().map_or(Ok(&parsed.program), Err))
        })
    })
    .note("reuses its arena; it also decodes numbers and strings, and lists comments, imports and exports");
    Contestant { may_reject: true, ..contestant }
}
