//! The steps of both back ends, the table parser, and the functions that run them.

pub mod compare;
pub mod driver;
pub mod examples;
pub mod input;
pub mod machine;
pub mod parser;
pub mod program;
