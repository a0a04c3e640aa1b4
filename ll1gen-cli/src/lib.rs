//! The inside of the `ll1gen` command. It is a library only so that tests and fuzzers can reach it, and is not stable.

#![doc(hidden)]

mod commands;
mod editing;
mod export;
mod failure;
mod files;
pub mod import;
mod lsp;
pub mod method;
mod play;
mod report;
pub mod sample;
mod screen;
mod terminal;
mod tree;

use clap::Parser;
use std::process::ExitCode;

/// Does what the command line asks.
pub fn run() -> ExitCode {
    failure::exit_code(commands::Command::parse().run())
}
