//! What the server refuses.

use super::{Playground, SUM, reports};
use crate::support::{Scratch, read, run};
use serde_json::json;
use std::net::TcpStream;

const JSON: &str = "Content-Type: application/json\r\n";

#[test]
fn answers_only_to_its_own_names() {
    let server = Playground::patient(&[]);
    let (own, port) = (&server.host, server.host.split(':').nth(1).unwrap());
    let with = |headers: String| server.send(&format!("GET / HTTP/1.1\r\n{headers}\r\n"));
    with(format!("Host: LocalHost:{port}\r\n")).is(200, "<textarea");
    for host in [format!("other.test:{port}"), format!("{own}.other.test"), "127.0.0.1".into(), String::new()] {
        with(format!("Host: {host}\r\n")).is(403, "Host is foreign");
    }
    with(String::new()).is(403, "Host is foreign");
    with(format!("Host: {own}\r\nHost: other.test\r\n")).is(403, "Host is foreign");

    let from = |origin: &str| server.post_with("/analyze", &format!("{JSON}Origin: {origin}\r\n"), "{}");
    from(&format!("http://{own}")).is(200, "grammarProblems");
    for origin in ["http://other.test", "null", "http://127.0.0.1", &format!("http://{own}.other.test")] {
        from(origin).is(403, "Origin is foreign");
    }
}

#[test]
fn the_page_may_load_nothing_from_elsewhere() {
    let server = Playground::patient(&[]);
    assert!(server.get("/").head.contains("Content-Security-Policy: default-src 'none'; script-src 'self';"));
    for path in ["/specs/sum.toml", "/../data/specs/sum.toml", "/analyze"] {
        server.get(path).is(404, "one page");
    }
}

#[test]
fn a_wrong_request_is_told_why_and_the_server_goes_on() {
    let server = Playground::patient(&[]);
    let _idle = TcpStream::connect(&server.host).unwrap();
    let head = format!("POST /analyze HTTP/1.1\r\nHost: {}\r\n{JSON}", server.host);
    server.send("\u{16}\u{3}\u{1}\r\n\r\n").is(400, "not HTTP");
    server.send(&format!("{head}\r\n")).is(411, "Content-Length");
    server.send(&format!("{head}Content-Length: 99999999999\r\n\r\n")).is(413, "at most 512 KiB");
    server.send(&format!("{head}Padding: {}", "x".repeat(70_000))).is(431, "at most 64 KiB");
    server.post("/analyze", &json!({ "input": "x".repeat(600_000) })).is(413, "at most 512 KiB");
    server.post_with("/analyze", "Content-Type: text/plain\r\n", "{}").is(415, "application/json");
    server.post_with("/analyze", JSON, "{").is(400, "EOF");
    server.post("/analyze", &json!({ "form": "best" })).is(400, "unknown variant `best`");
    assert_eq!(reports(&server.analyze(&json!({ "grammar": SUM }))), "");
}

#[test]
fn the_time_limit_ends_the_worker() {
    let server = Playground::start(&["--time-limit", "0.001"]);
    let request = json!({ "grammar": read("../../../grammars/python.toml"), "input": "x = = 1\n".repeat(40_000) });
    server.post("/analyze", &request).is(503, "stopped after 0.001 s");
    #[cfg(target_os = "linux")]
    {
        let parent = format!("PPid:\t{}\n", server.process.id());
        let status = |process: std::fs::DirEntry| std::fs::read_to_string(process.path().join("status")).ok();
        let mut processes = std::fs::read_dir("/proc").unwrap().flatten().filter_map(status);
        assert_eq!(processes.find(|status| status.contains(&parent)), None);
    }
    server.get("/").is(200, "<textarea");
}

#[test]
fn includes_come_from_the_start_and_from_what_ships_but_never_from_a_request() {
    let scratch = Scratch::new();
    let including = |path: &str| format!("[grammar]\ninclude = ['{path}']\n[rules]\ntop = 'sum'\n");
    std::fs::create_dir(scratch.path("parts")).unwrap();
    let spec = scratch.write("mine.toml", including("parts/all.toml"));
    scratch.write("parts/all.toml", "[grammar]\ninclude = ['../sum.toml', '../parts/../sum.toml']");
    let (named, unnamed) = (scratch.write("sum.toml", SUM), scratch.write("other.toml", SUM));
    let server = Playground::patient(&[&spec]);
    std::fs::write(&named, "changed since the start").unwrap();

    let problems = |name: &str, is_own: bool, path: &str| {
        reports(&server.analyze(&json!({ "name": name, "isOwn": is_own, "grammar": including(path) })))
    };
    assert_eq!(problems("mine.toml", true, "parts/all.toml"), "");
    assert!(problems("mine.toml", false, "parts/all.toml").contains("reads no file"));
    for path in ["other.toml", &unnamed, "specs/sum.toml"] {
        assert!(problems("mine.toml", true, path).contains("reads no file"), "{path}");
    }
    assert!(problems(&spec, true, "other.toml").contains("reads no file"));

    let dialect = "[grammar]\ninclude = ['./json.toml']\n[rules]\npair = 'document document'";
    let answer = server.analyze(&json!({ "name": "json.toml", "grammar": dialect }));
    assert!(answer["tree"].is_object(), "{}", reports(&answer));
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 4);
}

#[test]
fn does_not_start_without_its_spec_or_its_port() {
    run(&["play", "absent.toml", "--port", "0"]).exits(2).says("cannot read absent.toml");
    run(&["play", "--time-limit", "nan", "--port", "0"]).exits(2).says("from 0.001 to 3600");
    let server = Playground::patient(&[]);
    run(&["play", "--port", server.host.split(':').nth(1).unwrap()]).exits(2).says("cannot listen on 127.0.0.1:");
}
