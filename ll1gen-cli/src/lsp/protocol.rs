//! The few types of the protocol that are read. What is written is plain JSON.

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub type Answer<T = Value> = Result<T, Refusal>;

pub struct Refusal {
    pub code: ErrorCode,
    pub why: String,
}

impl Refusal {
    pub fn new(code: ErrorCode, why: impl Into<String>) -> Self {
        Refusal { code, why: why.into() }
    }

    /// The request is well formed, and cannot be carried out.
    pub fn failed(why: String) -> Self {
        Refusal::new(ErrorCode::RequestFailed, why)
    }
}

pub fn read<T: DeserializeOwned>(params: &Value) -> Answer<T> {
    T::deserialize(params).map_err(|error| Refusal::new(ErrorCode::InvalidParams, format!("invalid params: {error}")))
}

/// From 0, and `character` in units of UTF-16.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

impl Range {
    pub fn touches(self, other: Range) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Location {
    pub uri: String,
    pub range: Range,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct About {
    pub text_document: Identifier,
}

#[derive(Deserialize)]
pub struct Identifier {
    pub uri: String,
    pub version: Option<i64>,
}

#[derive(Deserialize)]
pub struct Change {
    /// Without one, `text` is the whole document.
    pub range: Option<Range>,
    pub text: String,
}

/// Of a diagnostic, and of a message to the user.
pub const ERROR: u8 = 1;
pub const WARNING: u8 = 2;

/// The values of `CompletionItemKind` that are used.
pub mod completion {
    pub const FUNCTION: u8 = 3;
    pub const FIELD: u8 = 5;
    pub const VARIABLE: u8 = 6;
    pub const MODULE: u8 = 9;
    pub const VALUE: u8 = 12;
    pub const KEYWORD: u8 = 14;
    pub const CONSTANT: u8 = 21;
    pub const STRUCT: u8 = 22;
    pub const OPERATOR: u8 = 24;
}

/// The values of `SymbolKind` that are used.
pub mod symbol {
    pub const NAMESPACE: u8 = 3;
    pub const FUNCTION: u8 = 12;
    pub const VARIABLE: u8 = 13;
    pub const CONSTANT: u8 = 14;
    pub const STRING: u8 = 15;
    pub const STRUCT: u8 = 23;
}
