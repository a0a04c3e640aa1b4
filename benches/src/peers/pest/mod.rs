//! pest, as far as its pairs.

use pest::Parser;

use crate::check::json_value_count;
use crate::contestant::{Contestant, Language, consume};

#[derive(pest_derive::Parser)]
#[grammar = "peers/pest/json.pest"]
struct JsonParser;

pub fn contestant() -> Contestant {
    Contestant::new(Language::Json, "pest", |text| consume(JsonParser::parse(Rule::document, text)))
        .check(|text| {
            let pairs = JsonParser::parse(Rule::document, text)?.flatten();
            let count: isize = pairs
                .map(|pair| match pair.as_rule() {
                    // Takes back the string that is its key.
                    Rule::member => -1,
                    Rule::EOI => 0,
                    _ => 1,
                })
                .sum();
            json_value_count(text, count.try_into()?)
        })
        .note("builds its queue of pairs, with none for punctuation, and does not walk it")
}
