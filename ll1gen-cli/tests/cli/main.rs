//! Runs the `ll1gen` binary as a user would.

mod analyze;
mod bless;
mod classroom;
mod corpus;
mod encodings;
mod exports;
mod formats;
mod generate;
mod habits;
mod import;
mod lsp;
mod manual;
mod play;
mod refused;
mod report;
mod sample;
mod slips;
mod support;
mod textbook;
mod trace;
