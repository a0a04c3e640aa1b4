//! What the server says about a spec, whole or half written, and its code actions.

use super::client::{Client, SPEC};
use crate::support::read;

#[test]
fn one_broken_entry_hides_no_other() {
    let text = r#"
[patterns]
digit = '[0-9'
[tokens]
N = '(?&digit)+'
W = '(a'
LOST = { skip = true }
[rules]
file = "(quote | array | body | typo | twice | cycle | if | N | W | LOST)*"
quote = "'q' only_here
array = [
  "'a'",
body = "'b' ( N"
typo = "'t' boddy"
twice = "'w'"
twice = "'v'"
cycle = "'c' cycle"
only_here = "'o' nowhere"
if = "'if' if ('else' if)? | 'x'"
orphan = "'p'"
"#;
    let expected = [
        ("[", "regex of `digit`"),
        ("(", "regex of `W`"),
        ("LOST", "exactly one of"),
        ("", "invalid TOML"),
        ("", "invalid TOML"),
        ("(", "never closed"),
        ("boddy", "did you mean `body`"),
        ("twice", "duplicate key"),
        ("cycle", "no input can finish"),
        ("nowhere", "no rule or token"),
        ("('else' if)", "conflict"),
        ("orphan", "never used"),
    ];
    let mut client = Client::with_spec(text);
    client.shows(SPEC, &expected);
    let found = client.at("definition", SPEC, "'q' only‸_here");
    assert_eq!(
        (client.under(SPEC, &found["range"]).as_str(), &found["range"]["start"]["line"]),
        ("only_here", &17.into())
    );
}

#[test]
fn breaking_any_rule_gives_one_error() {
    let whole = read("../../../grammars/calc.toml");
    let mut client = Client::start(&["lsp"], None);
    for old in ["statements:", "assign |", "'let'", "'print' args", "NUMBER ->"] {
        for (slip, words) in [("%", "unexpected `%`"), ("zzz", "no rule or token")] {
            client.write(SPEC, &whole.replacen(&format!("\"{old}"), &format!("\"{slip} {old}"), 1));
            client.shows(SPEC, &[(slip, words)]);
        }
    }
}

#[test]
fn a_broken_rule_causes_no_errors_in_others() {
    let text = r#"[tokens]
SEMI = { literal = ";", after = ["'++'"] }
[rules]
file = "(new | guarded | step | last)*"
new = { body = "'new' (new | 'x') arguments?", greedy = ["'('"] }
arguments = "'(' ')'"
guarded = "'g' (&'[' index)? !'['"
index = "'[' ']'"
step = "_twice<index> SEMI"
"_twice<x>" = "'++' x x"
last = "'end' $"
"#;
    let mut client = Client::with_spec(text);
    client.shows(SPEC, &[]);
    for key in ["\nfile", "\narguments", "\nindex", "\nstep", "<x>\""] {
        client.write(SPEC, &text.replacen(&format!("{key} = \""), &format!("{key} = \"% "), 1));
        client.shows(SPEC, &[("%", "unexpected")]);
    }
}

#[test]
fn places_are_right_with_a_mark_crlf_escapes_and_astral_characters() {
    let text = "\u{feff}rules.a = \"'😀é' \\\"x\\\" '\\U0001F600' one b\"\r\nrules.b = '''\r\n  '𝒳' two\r\n'''\r\n";
    let mut client = Client::with_spec(text);
    client.shows(SPEC, &[("one", "no rule"), ("two", "no rule")]);
    let found = client.at("definition", SPEC, "one ‸b");
    assert_eq!(client.under(SPEC, &found["range"]), "b");
}

#[test]
fn each_suggestion_is_a_quick_fix() {
    let right = r#"[grammar]
start = "file"
whitespace = true
[patterns]
digits = '\d+'
[tokens]
N = { regex = '(?&digits)', push = "main" }
[rules]
file = "_list<value> @newline ';'"
value = "N"
"_list<item>" = "item+"
"#;
    let slips = [
        ("\"file\"", "\"fiel\"", "\"fiel\""),
        ("whitespace", "white-space", "white-space"),
        ("(?&digits)", "(?&digit)", "(?&digit)"),
        ("\"main\"", "\"mian\"", "\"mian\""),
        ("_list<value>", "_lsit<value>", "_lsit<value>"),
        ("<value>", "<valeu>", "valeu"),
        ("@newline", "@newlin", "@newlin"),
    ];
    let mut client = Client::start(&["lsp"], None);
    for (old, new, marked) in slips {
        client.write(SPEC, &right.replacen(old, new, 1));
        client.shows(SPEC, &[(marked, "did you mean")]);
        client.act(SPEC, &format!("‸{marked}"), "Write");
        assert_eq!(client.text(SPEC), right);
    }
}

#[test]
fn the_fix_for_a_conflict_settles_it() {
    let mut client = Client::with_spec("[rules]\r\ne = \"e '+' e | e '*' e | 'n'\"\r\n");
    let found = client.wait_for(|message| message["params"]["diagnostics"].is_array());
    let marked = client.under(SPEC, &found["params"]["diagnostics"][0]["range"]);
    client.act(SPEC, &format!("‸{marked}"), "");
    client.shows(SPEC, &[]);
    let text = client.text(SPEC);
    assert!(text.contains("left") && !text.replace("\r\n", "").contains('\n'), "{text:?}");
}

#[test]
fn examples_fail_and_are_blessed() {
    let examples =
        "[[examples]]\ntext = 'x y'\n[[examples]]\ntext = 'x'\ntree = '(b)'\n[[examples]]\ntext = 'x x' # two\n";
    let mut client = Client::with_spec(&format!("[rules]\na = \"'x'+\"\nnew = \"(\"\n{examples}"));
    client.shows(SPEC, &[("(", "never closed"), ("y", "should parse"), ("'x'", "the tree is (a \"x\")")]);
    assert_eq!(client.at("codeAction", SPEC, "'x ‸y'"), serde_json::json!([]));
    client.act(SPEC, "'(‸b)'", "this example");
    client.shows(SPEC, &[("(", "never closed"), ("y", "should parse")]);
    client.act(SPEC, "'x ‸x'", "this example");
    let blessed = examples.replace("(b)", "(a \"x\")") + "tree = '(a \"x\" \"x\")'\n";
    assert!(client.text(SPEC).ends_with(&blessed), "{}", client.text(SPEC));
}

#[test]
fn other_toml_files_are_left_alone() {
    let others = [
        "",
        "[package]\nname = \"x\"\ninclude = [\"src\"]\n[dependencies\nbroken = ",
        "[rules]\nno-console = \"warn\"\nsemi = \"error\"\n",
        "title = \"scan\"\n[[rules]]\nid = \"key\"\nregex = '[a-z]+'\n",
        "[[language]]\nname = \"calc\"\n[[grammar]]\nname = \"calc\"\n",
        "[server]\nport = 1\n[tokens]\nadmin = \"abc\"\n",
    ];
    let mut client = Client::start(&["lsp"], None);
    for (number, text) in others.iter().enumerate() {
        let uri = format!("untitled:{number}.toml");
        client.write(&uri, text);
        assert!(client.at("documentSymbol", &uri, "‸").is_null(), "{text}");
        assert!(client.at("semanticTokens/full", &uri, "‸").is_null(), "{text}");
    }
    client.write(SPEC, "[rules]\na = \"b c\"");
    client.shows(SPEC, &[("b", "no rule"), ("c", "no rule")]);
    assert!(client.unread.iter().all(|message| message["params"]["uri"] == SPEC), "{:?}", client.unread);
}
