//! Specs in several files, some open and some only on disk.

use super::client::{Client, uri_of};
use crate::support::Scratch;
use serde_json::json;

const SHARED: &str = "[tokens]\nNUM = '[0-9]+'\n[rules]\n_atom = \"NUM | '(' expr ')'\"\n";
const FIRST: &str = "[grammar]\ninclude = [\"my parts/shared.toml\"]\n[rules]\nexpr = \"_atom ('+' _atom)*\"\n";
const SECOND: &str =
    "[grammar]\ninclude = \"my parts/shared.toml\"\n[tokens]\nNUM = 'n'\n[rules]\nexpr = \"_atom NUM?\"\n";

/// The URIs of the three files, none of them open.
fn workspace() -> (Scratch, Client, [String; 3]) {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("my parts")).unwrap();
    let files = [("my parts/shared.toml", SHARED), ("first.toml", FIRST), ("second.toml", SECOND)];
    let uris = files.map(|(name, text)| uri_of(&scratch.write(name, text)));
    let client = Client::start(&["lsp"], Some(uri_of(&scratch.path(""))));
    (scratch, client, uris)
}

#[test]
fn definitions_cross_files_both_ways() {
    let (_scratch, mut client, [shared, first, second]) = workspace();
    client.write(&shared, SHARED);
    client.shows(&shared, &[]);
    assert_eq!(client.at("definition", &shared, "‸expr")["uri"], first);
    client.write(&second, SECOND);
    assert_eq!(client.at("definition", &second, "\"‸_atom")["uri"], shared);
    assert_eq!(client.at("definition", &second, "‸NUM?")["uri"], second);
    assert_eq!(client.at("definition", &second, "my ‸parts")["uri"], shared);
    assert!(client.labels(&second, "NUM?‸").contains(&"_atom".to_owned()));
}

#[test]
fn rename_reaches_every_spec_that_shares_the_name() {
    let (_scratch, mut client, [shared, first, second]) = workspace();
    client.write(&first, FIRST);
    assert_eq!(client.at("references", &first, "\"‸_atom").as_array().unwrap().len(), 4);
    let clash = client.ask_at("rename", &first, "‸expr", json!({ "newName": "NUM" }));
    assert!(clash["error"].is_object(), "{clash}");
    let edit = client.ask_at("rename", &first, "‸expr", json!({ "newName": "sum" }));
    client.apply(&edit["result"]);
    for (uri, old) in [(shared, SHARED), (first, FIRST), (second, SECOND)] {
        assert_eq!(client.text(&uri), old.replace("expr", "sum"));
        client.shows(&uri, &[]);
    }
}

#[test]
fn errors_follow_an_include_on_disk_and_in_its_buffer() {
    let (scratch, mut client, [shared, first, _]) = workspace();
    client.write(&first, FIRST);
    client.shows(&first, &[]);
    scratch.write("my parts/shared.toml", SHARED.replace("NUM |", "NUMM |"));
    client.shows(&shared, &[("NUMM", "did you mean")]);
    client.shows(&first, &[("\"my parts/shared.toml\"", "brings an error")]);

    client.write(&shared, SHARED);
    client.shows(&first, &[]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": shared } }));
    client.shows(&first, &[("\"my parts/shared.toml\"", "brings an error")]);
}

#[test]
fn an_include_may_be_absent_for_a_while_or_go_round() {
    let (scratch, mut client, [_, first, _]) = workspace();
    client.write(&first, "[grammar]\ninclude = \"late.toml\"\n[rules]\na = \"'x'\"");
    client.shows(&first, &[("\"late.toml\"", "cannot include")]);
    scratch.write("late.toml", "[tokens]\nT = 't'");
    client.shows(&first, &[]);
    let late = uri_of(&scratch.write("late.toml", "[grammar]\ninclude = \"first.toml\"\n"));
    client.wait_for(|message| {
        [&first, &late].iter().any(|uri| message["params"]["uri"] == **uri) && message.to_string().contains("cycle")
    });
}
