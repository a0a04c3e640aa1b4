//! The server for the language of a spec.

use super::client::Client;
use crate::support::Scratch;
use serde_json::{Value, json};

const GRAMMAR: &str = r#"[grammar]
start = ["file", "value"]
[tokens]
NAME = { regex = '[a-z]+', soft = ["show"] }
N = '[0-9]+'
TEXT = '"[^"]*"'
NOTE = { regex = '#[^\r\n]*', skip = true }
[rules]
file = "_statement*"
_statement = "'let' NAME ':=' value ';' -> let | 'show' value ';' -> show | '@loop' block -> loop"
block = "'{' _statement* '}'"
value = "NAME | N | TEXT | 'nil'"
"#;

const DOCUMENT: &str = "untitled:a.demo";

fn serving(text: &str) -> (Scratch, Client) {
    let scratch = Scratch::new();
    let mut client = Client::start(&["lsp", "--grammar", &scratch.write("demo.toml", GRAMMAR)], None);
    client.write(DOCUMENT, text);
    (scratch, client)
}

#[test]
fn errors_have_quick_fixes() {
    let (_scratch, mut client) = serving("show \"😀\"; let a 1;\r\nshow 1;\r\nshow a; show 2 3;\r\n");
    client.shows(DOCUMENT, &[("1", ":="), ("3", ";")]);
    client.act(DOCUMENT, "a ‸1", ":=");
    client.shows(DOCUMENT, &[("3", ";")]);
    client.act(DOCUMENT, "2 ‸3", "");
    client.shows(DOCUMENT, &[]);
}

#[test]
fn completion_offers_what_can_come() {
    let (_scratch, mut client) = serving("let 1;\nlet a := n; # l\nlet b :\n@loop { show \"x \"; @l }");
    assert_eq!(client.labels(DOCUMENT, "1;\n‸"), ["let", "show", "@loop"]);
    assert_eq!(client.labels(DOCUMENT, "let a ‸"), [":="]);
    assert_eq!(client.labels(DOCUMENT, ":= n‸"), ["nil"]);
    assert_eq!(client.labels(DOCUMENT, "b :‸"), [":="]);
    let items = client.at("completion", DOCUMENT, "; @l‸");
    assert_eq!(
        (&items[0]["label"], client.under(DOCUMENT, &items[0]["textEdit"]["range"])),
        (&json!("@loop"), "@l".into())
    );
    for nowhere in ["# l‸", "\"x ‸"] {
        assert!(client.labels(DOCUMENT, nowhere).is_empty(), "{nowhere}");
    }
}

#[test]
fn colours_folds_and_selections() {
    let text = "# a\r\n# b\r\n@loop {\r\n  let show := \"😀\r\nz\";\r\n  show 12;\r\n}\r\n";
    let (_scratch, mut client) = serving(text);
    let expected = "# a:comment # b:comment @loop:keyword {:operator let:keyword show:variable :=:operator \
        \"😀:string z\":string ;:operator show:keyword 12:number ;:operator }:operator";
    assert_eq!(client.colours(DOCUMENT).join(" "), expected);

    let folds = json!([
        { "startLine": 0, "endLine": 1, "kind": "comment" },
        { "startLine": 2, "endLine": 5 },
        { "startLine": 3, "endLine": 4 },
    ]);
    assert_eq!(client.at("foldingRange", DOCUMENT, "‸"), folds);

    let selections = client.at("selectionRange", DOCUMENT, "1‸2");
    let chain = std::iter::successors(Some(&selections[0]), |it| it.get("parent"));
    let starts: Vec<String> =
        chain.map(|it| client.under(DOCUMENT, &it["range"]).lines().next().unwrap().into()).collect();
    assert_eq!(starts, ["12", "show 12;", "{", "@loop {", "# a"]);
}

#[test]
fn deep_nesting_is_answered() {
    let (_scratch, mut client) = serving(&format!("{}show 1;{}", "@loop {\n".repeat(300), "}\n".repeat(300)));
    assert!(client.at("selectionRange", DOCUMENT, "‸1")[0]["parent"].is_object());
    assert!(client.at("foldingRange", DOCUMENT, "‸").as_array().unwrap().len() >= 100);
}

#[test]
fn the_spec_is_reloaded_and_the_last_sound_one_kept() {
    let (scratch, mut client) = serving("show true;;");
    client.shows(DOCUMENT, &[(";", "")]);
    scratch.write("more.toml", "[rules]\nempty = \"';'\"");
    let extended =
        GRAMMAR.replace("[tokens]", "include = \"more.toml\"\n[tokens]").replace("-> loop", "-> loop | empty");
    scratch.write("demo.toml", &extended);
    client.shows(DOCUMENT, &[]);
    client.wait_for(|message| message["method"] == "workspace/semanticTokens/refresh");

    scratch.write("more.toml", "[rules]\nempty = \"';' oops\"");
    let is_complaint = |it: &Value| it["method"] == "window/showMessage" && it.to_string().contains("`oops`");
    client.wait_for(is_complaint);
    assert_eq!(client.labels(DOCUMENT, "show ‸"), ["nil"]);
    client.unread.clear();
    scratch.write("more.toml", "[rules]\nempty = \"'pass'\"");
    client.shows(DOCUMENT, &[(";", "")]);
}

#[test]
fn a_spec_may_be_wrong_at_first_and_the_start_may_be_chosen() {
    let scratch = Scratch::new();
    let mut client =
        Client::start(&["lsp", "--grammar", &scratch.write("demo.toml", "[rules"), "--start", "value"], None);
    client.write(DOCUMENT, "nil nil");
    client.wait_for(|message| message["method"] == "window/showMessage");
    assert!(client.at("completion", DOCUMENT, "‸").is_null());
    scratch.write("demo.toml", GRAMMAR);
    client.shows(DOCUMENT, &[("nil", "end of input")]);
}
