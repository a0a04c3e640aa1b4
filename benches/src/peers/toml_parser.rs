//! toml_parser, the hand-written parser under the `toml` crate.

use toml_parser::parser::{Event, parse_document};
use toml_parser::{ParseError, Source};

use crate::contestant::{Contestant, Language, consume};

pub fn contestant() -> Contestant {
    Contestant::new(Language::Toml, "toml_parser", |text| {
        let tokens = Source::new(text).lex().into_vec();
        let (mut events, mut error) = (Vec::<Event>::with_capacity(tokens.len()), None::<ParseError>);
        parse_document(&tokens, &mut events, &mut error);
        consume(error.map_or(Ok(events), Err))
    })
    .note("fills a vector of tokens and one of events, blanks included; it checks no key, number or string")
}
