//! Any text through the generated Lua parsers.

#![no_main]

#[macro_use]
mod parser;

fuzz_parser!("lua.rs");
