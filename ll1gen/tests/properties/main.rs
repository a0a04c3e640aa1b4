//! Seeded property tests: ll1gen against plain references, on random specs.
//!
//! `LL1GEN_SEEDS=100000 cargo test --release -p ll1gen --test properties` tries more seeds.

mod answer;
mod collections;
mod earley;
mod features;
mod inputs;
mod lexer;
mod model;
mod precedence;
mod random_grammar;
mod random_regex;
mod resolutions;
mod rewriting;
mod sample;
mod seeds;
mod subject;
