//! Reads what a command is given: a spec, and inputs from files, `--text` or standard input.

mod encoding;
mod source;
mod spec;

pub use encoding::EncodingArg;
pub use source::{Cause, InputArgs, OneInputArgs, Origin, Source, Unread};
pub use spec::SpecArgs;
