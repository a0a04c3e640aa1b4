//! ruff_python_parser, a hand-written Python parser.

use crate::contestant::{Contestant, Language, consume};

pub fn contestant() -> Contestant {
    Contestant::new(Language::Python, "ruff_python_parser", |text| consume(ruff_python_parser::parse_module(text)))
        .note("builds an owned, typed tree and a list of all tokens, and decodes numbers and strings")
}
