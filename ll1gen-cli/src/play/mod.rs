//! The playground: one page, and the server that answers it.
//!
//! The `server` takes a `request` from the page and hands it to a `worker`, which is a process so that it can
//! be stopped. The worker's `answer` comes from the same code as the commands', and does no I/O.

mod answer;
mod http;
pub mod includes;
pub mod menu;
mod page;
mod problems;
mod request;
pub mod server;
mod syntax;
mod units;
pub mod worker;
