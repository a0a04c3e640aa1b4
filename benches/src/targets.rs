//! The ratios that the generated parsers must reach.

use crate::contestant::Language::{self, Go, GraphQl, JavaScript, Json, Lua, Python, Toml};

const ALL: &[Language] = &[Json, Lua, GraphQl, Toml, Go, JavaScript, Python];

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
    target("rd::parse", "full_moon", 22.0, &[Lua]),
    target("rd::parse", "apollo-parser", 12.0, &[GraphQl]),
    target("rd::parse", "toml_parser", 1.8, &[Toml]),
    target("rd::parse", "go/parser", 5.0, &[Go]),
    target("rd::parse", "oxc_parser", 1.5, &[JavaScript]),
    target("rd::parse", "ruff_python_parser", 2.2, &[Python]),
    target("table::parse", "rd::parse", 0.6, ALL),
    target("rd::parse + visit", "rd::parse", 0.6, ALL),
    target("parse_resilient", "rd::parse, long", 0.33, ALL),
];

const fn target(ours: &'static str, against: &'static str, at_least: f64, languages: &'static [Language]) -> Target {
    Target { ours, against, at_least, languages }
}
