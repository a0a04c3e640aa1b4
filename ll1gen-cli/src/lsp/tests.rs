//! What needs a service that hangs or panics on demand.

use super::checks::Report;
use super::document::{Document, Snapshot};
use super::protocol::Answer;
use super::{Service, serve, transport};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{BufReader, pipe};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

/// Its check of the text `slow` never ends.
struct Faulty;

impl Service for Faulty {
    fn capabilities(&self) -> Value {
        json!({})
    }

    fn check(&self, _: &Snapshot, document: &Arc<Document>, early: &dyn Fn(Report)) -> Report {
        let saying = |message: &str| {
            let mut report = Report::default();
            report.add(&document.location(0..0), json!({ "message": message }), Vec::new());
            report
        };
        early(saying("so far"));
        if document.text == "slow" {
            thread::sleep(Duration::MAX);
        }
        saying("done")
    }

    fn answer(&self, _: &Snapshot, method: &str, _: Value) -> Option<Answer> {
        assert_ne!(method, "crash");
        Some(Ok(json!("answered")))
    }
}

#[test]
fn neither_an_endless_check_nor_a_panic_holds_anything_up() {
    let ((input, mut to_server), (from_server, output)) = (pipe().unwrap(), pipe().unwrap());
    thread::spawn(move || serve(Faulty, input, output));
    let mut from_server = BufReader::new(from_server);
    let mut exchange = |message: Message, awaited: &str| {
        message.write(&mut to_server).unwrap();
        let mut replies = std::iter::from_fn(|| transport::read(&mut from_server)?.ok());
        assert!(replies.any(|reply| json!(reply).to_string().contains(awaited)), "{awaited}");
    };
    let start = json!({ "line": 0, "character": 0 });
    let about = json!({ "textDocument": { "uri": "a" }, "range": { "start": start, "end": start } });
    let request = |method: &str| Request::new(1.into(), method.to_owned(), &about).into();
    let open = |text| {
        Notification::new("textDocument/didOpen".into(), json!({ "textDocument": { "uri": "a", "text": text } }))
    };

    exchange(request("initialize"), "capabilities");
    exchange(open("slow").into(), "so far");
    exchange(request("textDocument/codeAction"), "\"result\":[]");
    exchange(request("crash"), "-32603");
    exchange(request("textDocument/hover"), "answered");
    exchange(open("quick").into(), "done");
}
