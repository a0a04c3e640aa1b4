//! The two language servers: for specs, and for the language of a spec. Both are fronts on `editing`.
//!
//! One thread takes the messages in order and owns all state. Requests and checks run on others,
//! each on a snapshot of the open documents, so that nothing slow holds up anything else.

mod checks;
mod colours;
mod document;
mod language;
mod protocol;
mod server;
mod specs;
#[cfg(test)]
mod tests;
mod transport;
mod uri;

pub use language::LanguageService;
pub use server::{Ending, serve};
pub use specs::SpecService;

use checks::Report;
use document::{Document, Snapshot};
use protocol::Answer;
use serde_json::Value;
use std::sync::Arc;

/// What a server does besides speaking the protocol.
pub trait Service: Send + Sync {
    fn capabilities(&self) -> Value;

    /// Finds what is wrong with `document`. It may hand what it finds at once to `early`.
    fn check(&self, snapshot: &Snapshot, document: &Arc<Document>, early: &dyn Fn(Report)) -> Report;

    /// `None` if the method is not one of its own.
    fn answer(&self, snapshot: &Snapshot, method: &str, params: Value) -> Option<Answer>;
}
