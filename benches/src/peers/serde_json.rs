//! serde_json, both validating and building its `Value`.

use serde::de::IgnoredAny;
use serde_json::{Value, from_str};

use crate::contestant::{Contestant, Language, consume};

pub fn ignored_any() -> Contestant {
    Contestant::new(Language::Json, "serde_json IgnoredAny", |text| consume(from_str::<IgnoredAny>(text)))
        .note("validates and builds nothing")
}

pub fn value() -> Contestant {
    Contestant::new(Language::Json, "serde_json Value", |text| consume(from_str::<Value>(text)))
        .note("also decodes numbers and strings, and allocates each string, array and map")
}
