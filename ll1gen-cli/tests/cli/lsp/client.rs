//! The editor's side of the protocol. It works out positions by itself, so that it checks the server's.

use crate::support::command;
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only so that a test fails rather than hangs.
const PATIENCE: Duration = Duration::from_secs(120);

pub const SPEC: &str = "untitled:spec";

pub struct Client {
    child: Child,
    input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// What has come while something else was awaited.
    pub unread: Vec<Value>,
    pub capabilities: Value,
    pub texts: HashMap<String, String>,
    counter: i64,
}

impl Client {
    /// A server that has not been initialized.
    pub fn spawn(args: &[&str]) -> Self {
        let mut child = command(args).stderr(Stdio::inherit()).spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() + output.read_line(&mut header).unwrap() > 0 {
                let length = header.strip_prefix("Content-Length: ").unwrap().trim().parse().unwrap();
                _ = sender.send(serde_json::from_reader(output.by_ref().take(length)).unwrap());
                header.clear();
            }
        });
        let input = child.stdin.take();
        Client { child, input, messages, unread: vec![], capabilities: Value::Null, texts: HashMap::new(), counter: 0 }
    }

    pub fn start(args: &[&str], root: Option<String>) -> Self {
        let mut client = Client::spawn(args);
        let own = json!({ "workspace": { "semanticTokens": { "refreshSupport": true } } });
        let answer = client.request("initialize", json!({ "capabilities": own, "rootUri": root }));
        client.capabilities = answer["result"]["capabilities"].clone();
        client.notify("initialized", json!({}));
        client
    }

    /// The server for specs, with `text` open as [`SPEC`].
    pub fn with_spec(text: &str) -> Self {
        let mut client = Client::start(&["lsp"], None);
        client.write(SPEC, text);
        client
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: impl AsRef<[u8]>) {
        let body = body.as_ref();
        self.send_bytes(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.send_body(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string());
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index);
            }
            let Ok(message) = self.messages.recv_timeout(PATIENCE) else {
                panic!("only this came: {}", json!(self.unread))
            };
            self.unread.push(message);
        }
    }

    /// Opens the document, or changes all of it.
    pub fn write(&mut self, uri: &str, text: &str) {
        self.counter += 1;
        self.unread.retain(|message| message["params"]["uri"] != uri);
        let mut params = json!({ "textDocument": { "uri": uri, "version": self.counter } });
        if self.texts.insert(uri.to_owned(), text.to_owned()).is_some() {
            params["contentChanges"] = json!([{ "text": text }]);
            return self.notify("textDocument/didChange", params);
        }
        params["textDocument"]["text"] = json!(text);
        self.notify("textDocument/didOpen", params);
    }

    /// Waits until the diagnostics of `uri` are these: for each, the text under it and words of its message.
    #[track_caller]
    pub fn shows(&mut self, uri: &str, expected: &[(&str, &str)]) -> Vec<Value> {
        let text = self.text(uri);
        let fits = |(found, (marked, words)): (&Value, &(&str, &str))| {
            bytes(&text, &found["range"]).is_some_and(|bytes| text[bytes] == **marked)
                && found["message"].as_str().unwrap().contains(words)
        };
        let message = self.wait_for(|message| {
            let Some(all) = message["params"]["diagnostics"].as_array() else { return false };
            message["params"]["uri"] == uri && all.len() == expected.len() && all.iter().zip(expected).all(fits)
        });
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The buffer, or else the file.
    pub fn text(&self, uri: &str) -> String {
        let from_disk = || std::fs::read_to_string(uri.strip_prefix("file://").unwrap().replace("%20", " ")).unwrap();
        self.texts.get(uri).cloned().unwrap_or_else(from_disk)
    }

    /// A request at the `‸` in `place`, which is a piece of the document. Gives the whole response.
    #[track_caller]
    pub fn ask_at(&mut self, method: &str, uri: &str, place: &str, mut params: Value) -> Value {
        let (text, (before, after)) = (self.text(uri), place.split_once('‸').unwrap());
        let position = position(&text, text.find(&format!("{before}{after}")).expect(place) + before.len());
        params["textDocument"] = json!({ "uri": uri });
        params["range"] = json!({ "start": position, "end": position });
        params["positions"] = json!([position]);
        params["position"] = position;
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn at(&mut self, method: &str, uri: &str, place: &str) -> Value {
        let response = self.ask_at(method, uri, place, json!({}));
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    pub fn labels(&mut self, uri: &str, place: &str) -> Vec<String> {
        let items = self.at("completion", uri, place);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }

    pub fn under(&self, uri: &str, range: &Value) -> String {
        let text = self.text(uri);
        text[bytes(&text, range).unwrap()].to_owned()
    }

    /// Makes a workspace edit in the buffers, opening those that it needs.
    pub fn apply(&mut self, edit: &Value) {
        for (uri, edits) in edit["changes"].as_object().unwrap_or_else(|| panic!("{edit}")) {
            let old = self.text(uri);
            let mut text = old.clone();
            for edit in edits.as_array().unwrap().iter().rev() {
                text.replace_range(bytes(&old, &edit["range"]).unwrap(), edit["newText"].as_str().unwrap());
            }
            self.write(uri, &text);
        }
    }

    /// Applies the code action at `place` whose title has these words.
    #[track_caller]
    pub fn act(&mut self, uri: &str, place: &str, words: &str) {
        let actions = self.at("codeAction", uri, place);
        let action = actions.as_array().unwrap().iter().find(|it| it["title"].as_str().unwrap().contains(words));
        self.apply(&action.unwrap_or_else(|| panic!("{actions:#}"))["edit"]);
    }

    /// Each semantic token, as `text:type`.
    pub fn colours(&mut self, uri: &str) -> Vec<String> {
        let data: Vec<usize> =
            serde_json::from_value(self.at("semanticTokens/full", uri, "‸")["data"].clone()).unwrap();
        let types = &self.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
        let (mut line, mut column, mut colours) = (0, 0, Vec::new());
        for token in data.chunks(5) {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let [start, end] = [column, column + token[2]].map(|it| json!({ "line": line, "character": it }));
            let text = self.under(uri, &json!({ "start": start, "end": end }));
            colours.push(format!("{text}:{}", types[token[3]].as_str().unwrap()));
        }
        colours
    }

    /// Closes the input, and gives the exit status.
    pub fn leave(mut self) -> i32 {
        self.input = None;
        self.child.wait().unwrap().code().unwrap()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

pub fn uri_of(path: &str) -> String {
    format!("file://{}", path.replace(' ', "%20"))
}

fn position(text: &str, offset: usize) -> Value {
    let line = text[..offset].rsplit('\n').next().unwrap();
    json!({ "line": text[..offset].matches('\n').count(), "character": line.encode_utf16().count() })
}

/// `None` unless both ends are places in `text`.
fn bytes(text: &str, range: &Value) -> Option<std::ops::Range<usize>> {
    let offset = |position: &Value| {
        let start: usize = text.split_inclusive('\n').take(position["line"].as_u64()? as usize).map(str::len).sum();
        let line = text[start..].lines().next().unwrap_or("");
        let mut ends = line.char_indices().map(|(at, _)| at).chain([line.len()]);
        Some(start + ends.find(|&at| position["character"] == line[..at].encode_utf16().count())?)
    };
    Some(offset(&range["start"])?..offset(&range["end"])?)
}
