//! sonic-rs, building its `Value`.

use sonic_rs::{JsonContainerTrait, Value, from_str};

use crate::check::json_value_count;
use crate::contestant::{Contestant, Language, consume};

pub fn contestant() -> Contestant {
    Contestant::new(Language::Json, "sonic-rs Value", |text| consume(from_str::<Value>(text)))
        .check(|text| json_value_count(text, count(&from_str(text)?)))
        .note(
            "also decodes numbers and strings, into an arena. Its docs advise `target-cpu=native`, \
         but here everyone is built for the default CPU",
        )
}

fn count(value: &Value) -> usize {
    let items = value.as_array().into_iter().flat_map(|array| array.iter());
    let members = value.as_object().into_iter().flat_map(|object| object.iter());
    let children = items.chain(members.map(|(_, value)| value));
    1 + children.map(count).sum::<usize>()
}
