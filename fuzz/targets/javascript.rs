//! Any text through the generated JavaScript parsers.

#![no_main]

#[macro_use]
mod parser;

fuzz_parser!("javascript.rs");
