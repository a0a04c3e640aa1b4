//! The life cycle, and messages that are malformed. Both servers go through each.

use super::client::{Client, SPEC};
use crate::support::{PAIRS, run};
use serde_json::{Value, json};

const SERVERS: [&[&str]; 2] = [&["lsp"], &["lsp", "--grammar", PAIRS]];

fn code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response}"))
}

#[test]
fn life_cycle() {
    for args in SERVERS {
        let mut client = Client::spawn(args);
        assert_eq!(code(&client.request("shutdown", Value::Null)), -32002);
        assert_eq!(code(&client.request("initialize", json!(7))), -32602);
        assert_eq!(
            client.request("initialize", json!({ "capabilities": {} }))["result"]["serverInfo"]["name"],
            "ll1gen"
        );
        assert_eq!(code(&client.request("initialize", json!({}))), -32600);
        assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
        assert_eq!(code(&client.request("textDocument/completion", json!({}))), -32600);
        client.notify("exit", Value::Null);
        assert_eq!(client.leave(), 0);

        let mut client = Client::start(args, None);
        client.send_bytes(b"Content-Length: 100\r\n\r\n{\"cut\":");
        assert_eq!(client.leave(), 1);
    }
}

#[test]
fn each_malformed_message_gets_an_error_and_the_server_goes_on() {
    let nested = "[".repeat(100_000);
    let bodies: [(&[u8], Value, i64); 9] = [
        (b"{not json", Value::Null, -32700),
        (b"", Value::Null, -32700),
        (b"\"\xff\xfe\"", Value::Null, -32700),
        (nested.as_bytes(), Value::Null, -32700),
        (b"[1, 2]", Value::Null, -32600),
        (b"{}", Value::Null, -32600),
        (br#"{"id": "a", "method": 5}"#, json!("a"), -32600),
        (br#"{"id": {}, "method": "shutdown"}"#, Value::Null, -32600),
        (br#"{"id": "b", "method": "no/such"}"#, json!("b"), -32601),
    ];
    let frames: [&[u8]; 5] = [
        b"Content-Type: text\r\n\r\n",
        b"Content-Length: many\r\n\r\n",
        b"Content-Length: -1\r\n\r\n",
        b"Content-Length: 99999999999999\r\n\r\n",
        b"Content-Length: 3\r\n\r\n{\"id\": 1}",
    ];
    for args in SERVERS {
        let mut client = Client::start(args, None);
        for (body, id, expected) in &bodies {
            client.send_body(body);
            let response = client.wait_for(|message| message.get("error").is_some());
            assert_eq!((&response["id"], code(&response)), (id, *expected));
        }
        for frame in frames {
            client.send_bytes(frame);
            assert_eq!(code(&client.wait_for(|message| message.get("error").is_some())), -32700);
        }
        assert!(client.request("shutdown", Value::Null).get("result").is_some());
    }
}

#[test]
fn wrong_params_are_refused_and_far_positions_are_not() {
    for args in SERVERS {
        let mut client = Client::start(args, None);
        client.write(SPEC, "[rules]\na = \"'😀' a?\"");
        let at = |uri: &str, line: Value| json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": 7 } });
        for params in
            [Value::Null, json!([]), at("file:///not/open", json!(0)), at(SPEC, json!(-1)), at(SPEC, json!("1"))]
        {
            assert_eq!(code(&client.request("textDocument/completion", params)), -32602);
        }
        for line in [0, 1, 2, u64::MAX] {
            assert!(client.request("textDocument/completion", at(SPEC, json!(line)))["result"].is_array());
        }
        for method in ["didOpen", "didChange", "didClose"] {
            client.notify(&format!("textDocument/{method}"), json!({ "textDocument": 1 }));
            let logged = client.wait_for(|message| message["method"] == "window/logMessage");
            assert!(logged["params"]["message"].as_str().unwrap().contains(method));
        }
    }
}

#[test]
fn changes_may_have_ranges_and_closing_clears_the_diagnostics() {
    let mut client = Client::with_spec("[rules]\r\na = \"'😀' b\"\r\n");
    client.shows(SPEC, &[("b", "no rule")]);
    let change = |line: u32, from: u32, to: u32, text: &str| {
        let [start, end] = [from, to].map(|character| json!({ "line": line, "character": character }));
        json!({ "range": { "start": start, "end": end }, "text": text })
    };
    let changes = [change(1, 10, 11, "b zed"), change(9, 0, 0, "b = \"'x'\"")];
    client.texts.insert(SPEC.to_owned(), "[rules]\r\na = \"'😀' b zed\"\r\nb = \"'x'\"".to_owned());
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": SPEC, "version": 9 }, "contentChanges": changes }),
    );
    client.shows(SPEC, &[("zed", "no rule")]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": SPEC } }));
    client.shows(SPEC, &[]);
}

#[test]
fn the_grammar_has_to_be_a_file() {
    run(&["lsp", "--grammar", "absent.toml"]).exits(2).says("cannot read absent.toml");
    run(&["lsp", "--grammar", "-"]).exits(2).says("needs a file");
    run(&["lsp", "--start", "a"]).exits(2).says("--grammar");
}
