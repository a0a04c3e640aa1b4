//! Reads and writes the protocol's frames.
//!
//! `lsp-server`'s own reader gives up at the first malformed message, and allocates whatever a header claims.

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};

const LARGEST_MESSAGE: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 1 << 20;

/// What is no message, and the error that answers it.
pub struct Malformed {
    id: Value,
    code: ErrorCode,
    why: String,
}

impl Malformed {
    fn unreadable(why: impl Into<String>) -> Self {
        Malformed { id: Value::Null, code: ErrorCode::ParseError, why: why.into() }
    }

    /// By hand, since the id of a `Response` cannot be null.
    pub fn answer(&self, out: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.why });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        out.flush()
    }
}

/// `None` where the input ends.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let length = match content_length(input)? {
        Some(length) if length <= LARGEST_MESSAGE => length,
        Some(_) => return Some(Err(Malformed::unreadable(format!("the limit is {LARGEST_MESSAGE} bytes a message")))),
        None => return Some(Err(Malformed::unreadable("the header has no number as `Content-Length`"))),
    };
    let mut body = Vec::new();
    let is_whole = input.take(length).read_to_end(&mut body).ok()? as u64 == length;
    is_whole.then(|| parse(&body))
}

/// Reads a header up to its empty line. The rest of a message whose length was wrong may stand before it.
fn content_length(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        }
    }
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value =
        serde_json::from_slice(body).map_err(|error| Malformed::unreadable(format!("invalid JSON: {error}")))?;
    let id = value.get("id").cloned();
    let message = match (&id, value.get("method")) {
        (Some(_), Some(_)) => serde_json::from_value(value).map(Message::Request),
        (Some(_), None) => serde_json::from_value(value).map(Message::Response),
        (None, _) => serde_json::from_value(value).map(Message::Notification),
    };
    message.map_err(|error| Malformed {
        id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        why: format!("this is no request, response or notification: {error}"),
    })
}
