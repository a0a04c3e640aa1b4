//! Any text through the generated Python parsers.

#![no_main]

#[macro_use]
mod parser;

fuzz_parser!("python313.rs");
