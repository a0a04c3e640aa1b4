//! The files of a command: its spec, its inputs (or `--text`, or standard input) and its output.

mod destination;
mod encoding;
mod path;
mod source;
mod spec;

pub use destination::Destination;
pub use encoding::EncodingArg;
pub use path::tidied;
pub use source::{Cause, InputArgs, OneInputArgs, Origin, Source, Unread};
pub use spec::{SpecArgs, show};
