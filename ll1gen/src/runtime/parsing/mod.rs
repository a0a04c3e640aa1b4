//! The steps of both back ends, the table parser, and the functions that run them.

pub mod compare;
pub mod driver;
pub mod examples;
pub mod given;
pub mod input;
pub mod lookahead;
pub mod machine;
pub mod parser;
pub mod program;
pub mod tries;
