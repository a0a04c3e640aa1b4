//! Definition, references, rename, hover, completion, colours and the outline, within one file.

use super::client::{Client, SPEC};
use serde_json::{Value, json};

const TEXT: &str = r#"[grammar]
start = "file"

[patterns]
digit = '[0-9]'

[tokens]
NUM = '(?&digit)+ # no comment'
END = { literal = ";", after = ["NUM", "')'"] }
NAME = { regex = '''(?x) \w{1,9} # word''', mode = "main" }

[rules]
file = "items:_list<value, ','> ';'"
"_list<item, by>" = "item (by item)*"
value.body = ["group", "NUM -> number", "NAME # value"]
value.label = "a value"
group = "'(' items:value[-group] '😀'? ')'"

[[examples]]
text = "(a);"
tree = '(file (value (group "(" (value "a") ")")) ";")'
"#;

fn line_of(location: &Value) -> &'static str {
    TEXT.lines().nth(location["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap()
}

#[test]
fn definitions() {
    let mut client = Client::with_spec(TEXT);
    let cases = [
        ("\"fi‸le\"", "file", "file ="),
        ("(?&‸digit", "digit", "digit ="),
        ("[\"NUM‸\"", "NUM", "NUM ="),
        (":_li‸st<", "_list", "\"_list"),
        ("(by ‸item", "item", "\"_list"),
        ("<‸value", "value", "value.body"),
        ("[-‸group", "group", "group ="),
        ("'(' ‸items", "items", "file ="),
        ("> '‸;'", "END", "END ="),
    ];
    for (place, name, line) in cases {
        let found = client.at("definition", SPEC, place);
        assert_eq!(client.under(SPEC, &found["range"]), name);
        assert!(line_of(&found).starts_with(line), "{place}");
    }
    assert!(client.at("definition", SPEC, "# ‸value").is_null());
}

#[test]
fn references() {
    let mut client = Client::with_spec(TEXT);
    let found = client.ask_at("references", SPEC, "‸NUM =", json!({ "context": { "includeDeclaration": false } }));
    let lines: Vec<&str> = found["result"].as_array().unwrap().iter().map(|it| &line_of(it)[..3]).collect();
    assert_eq!(lines, ["END", "val"]);
    assert_eq!(client.at("references", SPEC, "‸items:_").as_array().unwrap().len(), 2);
    assert_eq!(client.at("documentHighlight", SPEC, "<‸item,").as_array().unwrap().len(), 3);
}

#[test]
fn a_renamed_spec_still_holds() {
    let renames = [
        (
            "‸value.body",
            "thing",
            TEXT.replace("value", "thing").replace("# thing", "# value").replace("a thing", "a value"),
        ),
        ("[-‸group", "größe", TEXT.replace("\ngroup", "\n\"größe\"").replace("group", "größe")),
        ("‸file =", "top", TEXT.replace("file", "top")),
        ("‸NUM =", "N'", TEXT.replace("\nNUM", "\n\"N'\"").replace("NUM", "N'")),
        ("&‸digit", "d", TEXT.replace("digit", "d")),
        ("‸_list<v", "_many", TEXT.replace("_list", "_many")),
        ("(‸by", "comma", TEXT.replace("by", "comma")),
        ("‸items:v", "parts", TEXT.replace("items", "parts")),
        ("> ‸number", "count", TEXT.replace("number", "count")),
    ];
    let mut client = Client::start(&["lsp"], None);
    for (number, (place, new, expected)) in renames.iter().enumerate() {
        let uri = format!("untitled:{number}");
        client.write(&uri, &TEXT.replace('\n', "\r\n"));
        client.shows(&uri, &[]);
        let edit = client.ask_at("rename", &uri, place, json!({ "newName": new }));
        client.apply(&edit["result"]);
        assert_eq!(client.text(&uri), expected.replace('\n', "\r\n"));
        client.shows(&uri, &[]);
    }
}

#[test]
fn a_rename_that_would_break_the_spec_is_refused() {
    let mut client = Client::with_spec(TEXT);
    let cases = [
        ("‸group =", "NUM", "token `NUM` already"),
        ("‸group =", "number", "node `number` already"),
        ("‸group =", "a b", "cannot be a name"),
        ("(‸by", "item", "parameter `item` already"),
        ("‸digit =", "d'", "single quotes"),
        ("'‸('", "open", "literal"),
        ("\"‸main", "code", "built in"),
    ];
    for (place, new, words) in cases {
        let response = client.ask_at("rename", SPEC, place, json!({ "newName": new }));
        assert!(response["error"]["message"].as_str().is_some_and(|it| it.contains(words)), "{response}");
    }
    assert_eq!(client.at("prepareRename", SPEC, "gr‸oup =")["placeholder"], "group");
}

#[test]
fn hover_shows_the_rule_and_its_sets() {
    let mut client = Client::with_spec(TEXT);
    let hover =
        |client: &mut Client, place| client.at("hover", SPEC, place)["contents"]["value"].as_str().unwrap().to_owned();
    let shown = hover(&mut client, "<‸value");
    for words in ["value.body = [", "a value", "FIRST  = { NUM, NAME, '(' }", "FOLLOW = { ';', '😀', ')', ',' }"] {
        assert!(shown.contains(words), "{shown}");
    }
    assert!(hover(&mut client, "\"‸NUM ->").contains("NUM = '(?&digit)+"));

    client.write(SPEC, "[rules]\na = \"b? c '```'\"\nb = \"'x' | ε\"\nc = \"(\"");
    assert!(hover(&mut client, "‸b?").contains("FIRST  = { 'x', ε }\nFOLLOW = { <c> }"));
    assert!(hover(&mut client, "‸a =").starts_with("````toml\n"));
}

#[test]
fn completion_goes_by_the_place() {
    let mut client = Client::with_spec(&TEXT.replace("\n\n[[", "\nnew = \"gr\nnext = \"',\"\n[["));
    let symbols = "@newline @touching @try END NAME NUM _list file group items: new next value";
    assert_eq!(client.labels(SPEC, "\"gr‸\n").join(" "), symbols);
    let item = &client.at("completion", SPEC, "\"gr‸\n")[0];
    assert_eq!(client.under(SPEC, &item["textEdit"]["range"]), "gr");
    assert!(client.labels(SPEC, "(by ‸item").contains(&"by".to_owned()));
    assert_eq!(client.labels(SPEC, "(?&‸digit"), ["digit"]);
    assert_eq!(client.labels(SPEC, "-> ‸number"), ["file", "group", "new", "next", "value"]);
    assert_eq!(client.labels(SPEC, "start = \"‸"), ["file", "group", "new", "next", "value"]);
    assert_eq!(client.labels(SPEC, "\"',‸\""), ["'('", "')'", "','", "';'", "'😀'"]);
    for nowhere in ["# val‸ue", "[0‸-9]", "a ‸value\"", "‸[rules]"] {
        assert!(client.labels(SPEC, nowhere).is_empty(), "{nowhere}");
    }
}

#[test]
fn colours_and_outline() {
    let mut client = Client::with_spec(&TEXT.replace('\n', "\r\n"));
    let colours = client.colours(SPEC).join(" ");
    let runs = [
        "[0-9]:regexp NUM:enumMember (?&:operator digit:variable )+:operator  # no comment:string",
        r"(?x):operator \w:keyword {1,9}:number # word:comment main:namespace",
        "items:property ::operator _list:macro <:operator value:function",
        "(:operator by:parameter item:parameter )*:operator",
        "->:operator number:struct NAME:enumMember # value:comment",
        "'😀':string ?:operator ')':string",
    ];
    runs.iter().for_each(|run| assert!(colours.contains(run), "no {run} in {colours}"));

    let outline = client.at("documentSymbol", SPEC, "‸");
    let names: Vec<&str> = outline.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect();
    assert_eq!(names, ["digit", "NUM", "END", "NAME", "file", "_list", "value", "group", "example 1"]);
    assert_eq!(outline[6]["children"][0]["name"], "number");
    assert!(client.under(SPEC, &outline[6]["range"]).ends_with("\"a value\""));
}

#[test]
fn every_request_is_answered_while_a_spec_is_typed() {
    let mut client = Client::start(&["lsp"], None);
    for (length, _) in TEXT.char_indices().step_by(7) {
        client.write(SPEC, &format!("{}‸\n{}", &TEXT[..length], &TEXT[TEXT.find("\n[[").unwrap()..]).replace('‸', ""));
        for method in ["hover", "completion", "definition", "documentSymbol", "semanticTokens/full"] {
            client.at(method, SPEC, &format!("{}‸", &TEXT[..length]));
        }
    }
    assert!(client.unread.iter().all(|message| !message.to_string().contains("bug of its own")));
}
