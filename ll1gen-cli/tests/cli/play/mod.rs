//! `play`: the server over HTTP, and its page in a browser.

mod answers;
mod guards;
#[cfg(unix)]
mod page;

use crate::support::command;
use serde_json::Value;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

const SUM: &str = "[tokens]\nWORD = '[^\\s+]+'\n[rules]\nsum = \"left:WORD '+' right:WORD\"\n";

/// A server of the test's own, on a port that was free.
struct Playground {
    process: Child,
    /// As `127.0.0.1:port`.
    host: String,
}

#[derive(Debug)]
struct Response {
    status: u16,
    head: String,
    body: String,
}

impl Playground {
    fn start(args: &[&str]) -> Self {
        let mut process = command(&[&["play", "--port", "0"], args].concat()).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let host = address.trim().trim_start_matches("http://").trim_end_matches('/').to_owned();
        assert!(host.starts_with("127.0.0.1:"), "{address}");
        Playground { process, host }
    }

    /// With no time limit that a busy machine could reach.
    fn patient(args: &[&str]) -> Self {
        Playground::start(&[args, &["--time-limit", "600"]].concat())
    }

    fn send(&self, request: &str) -> Response {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        Response { status: head[9..12].parse().unwrap(), head: head.to_owned(), body: body.to_owned() }
    }

    fn get(&self, path: &str) -> Response {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: {}\r\n\r\n", self.host))
    }

    fn post_with(&self, path: &str, headers: &str, body: &str) -> Response {
        let (host, length) = (&self.host, body.len());
        self.send(&format!("POST {path} HTTP/1.1\r\nHost: {host}\r\n{headers}Content-Length: {length}\r\n\r\n{body}"))
    }

    fn post(&self, path: &str, request: &Value) -> Response {
        self.post_with(path, "Content-Type: application/json\r\n", &request.to_string())
    }

    #[track_caller]
    fn analyze(&self, request: &Value) -> Value {
        serde_json::from_str(&self.post("/analyze", request).is(200, "").body).unwrap()
    }

    fn menu(&self) -> Vec<Value> {
        let page = self.get("/").body;
        let setup = page.split("application/json\">").nth(1).unwrap().split("</script>").next().unwrap();
        serde_json::from_value(serde_json::from_str::<Value>(setup).unwrap()["menu"].take()).unwrap()
    }
}

impl Drop for Playground {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Response {
    #[track_caller]
    fn is(self, status: u16, words: &str) -> Self {
        assert!(self.status == status && self.body.contains(words), "wanted {status} with {words:?}: {self:?}");
        self
    }
}

/// The reports of all problems of the grammar.
fn reports(answer: &Value) -> String {
    answer["grammarProblems"].as_array().unwrap().iter().map(|problem| problem["report"].as_str().unwrap()).collect()
}
