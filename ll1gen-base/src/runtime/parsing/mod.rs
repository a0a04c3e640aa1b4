//! The steps of both back ends, the table parser, the search for the exact error, and the functions that run them.

pub mod compare;
pub mod driver;
pub mod examples;
pub mod explore;
pub mod forks;
pub mod frame;
pub mod given;
pub mod locate;
pub mod lookahead;
pub mod machine;
pub mod parser;
pub mod probe;
pub mod program;
pub mod tries;
