//! The ratios that the generated parsers must reach.

use crate::contestant::Language::{self, GraphQl, Json, Lua};

/// `ours` must be `at_least` times as fast as `against` on each input in these languages.
pub struct Target {
    pub ours: &'static str,
    pub against: &'static str,
    pub at_least: f64,
    pub languages: &'static [Language],
}

pub const TARGETS: &[Target] = &[
    target("rd::validate", "serde_json IgnoredAny", 1.2, &[Json]),
    target("rd::validate", "logos", 1.3, &[Json]),
    target("rd::parse", "serde_json Value", 2.0, &[Json]),
    target("rd::parse", "sonic-rs Value", 1.0, &[Json]),
    target("rd::parse", "lelwel", 2.5, &[Json]),
    target("rd::parse", "pest", 10.0, &[Json]),
    target("table::parse", "rd::parse", 0.5, &[Json]),
    target("rd::parse", "full_moon", 20.0, &[Lua]),
    target("rd::parse", "apollo-parser", 10.0, &[GraphQl]),
    // Half the speed is where the visit costs as much as the parse.
    target("rd::parse + visit", "rd::parse", 0.5, &[Json, Lua, GraphQl]),
];

const fn target(ours: &'static str, against: &'static str, at_least: f64, languages: &'static [Language]) -> Target {
    Target { ours, against, at_least, languages }
}
