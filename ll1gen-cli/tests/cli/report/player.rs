//! The page in a browser. Run these with `cargo test -p ll1gen-cli --test cli player -- --ignored`.

use super::browser::Browser;
use super::{DANGLING_ELSE, EXPRESSION, FEATURES, Folder, HOSTILE, HOSTILE_TEXT, shipped};
use serde_json::json;

const NOTHING: [&str; 0] = [];

fn open(spec: &str, input: &str, status: i32) -> (Folder, Browser) {
    let folder = Folder::with(spec);
    folder.report(Some(input), status);
    let browser = Browser::open(&folder.0.path("page.html"));
    (folder, browser)
}

/// Whether the marked cell is what shows at its own centre, and so is neither scrolled away nor under a header.
fn is_cell_in_sight(browser: &mut Browser) -> bool {
    browser.eval(
        "{ const cell = document.querySelector('td.now'), box = cell.getBoundingClientRect();
           cell.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2)) }",
    ) == true
}

#[test]
#[ignore = "needs Chromium"]
fn keys_step_through_the_moves_of_trace_and_back() {
    let (folder, mut browser) = open(EXPRESSION, "id + id * id", 0);
    let trace = folder.run(&["trace", "spec.toml", "input.txt", "--json"]).json();
    let moves = trace["moves"].as_array().unwrap();
    assert_eq!(moves.len(), 17);
    let forwards = moves.iter().map(|expected| (expected, "ArrowRight"));
    for (expected, key) in forwards.chain(moves.iter().rev().map(|expected| (expected, "ArrowLeft"))) {
        assert_eq!(json!(browser.texts("#stack .chip")), expected["stack"]);
        let remaining = browser.eval("[...document.querySelectorAll('#input :not(.read)')].map(chip => chip.title)");
        assert_eq!(remaining, expected["input"]);
        let action = expected["action"].as_str().unwrap().replace("->", "→");
        assert!(browser.texts("#action")[0].starts_with(&action), "{action}");
        if action.contains('→') {
            assert_eq!(browser.texts("td.now"), [action]);
            assert_eq!(json!(browser.texts("th.now")), json!([expected["input"][0], expected["stack"][0]]));
        } else {
            assert_eq!(browser.texts("#grid .now"), NOTHING);
        }
        browser.press(key);
    }
    browser.press("End");
    assert_eq!(browser.texts("#action"), ["accept"]);
    browser.press("Home");
    assert_eq!(browser.texts("#counter"), ["Move 1 of 17"]);
    browser.assert_quiet();
}

#[test]
#[ignore = "needs Chromium"]
fn buttons_grow_and_shrink_the_tree() {
    let (_folder, mut browser) = open(EXPRESSION, "id", 0);
    let clicks = [("#back", "E"), ("#next", "E T E'"), ("#next", "E T E' F T'"), ("#back", "E T E'"), ("#first", "E")];
    for (button, tree) in clicks.into_iter().chain([("#last", "E T E' F T' id ε ε")]) {
        browser.click(button);
        assert_eq!(browser.texts("#canvas text").join(" "), tree);
    }
    browser.click("#slider");
    assert_eq!(browser.texts("#counter"), ["Move 4 of 7"]);
    browser.click("#rule-E svg a[*|href='#rule-T']");
    assert_eq!(browser.texts(":target h3"), ["T"]);
    browser.assert_quiet();
}

#[test]
#[ignore = "needs Chromium"]
fn stops_at_an_empty_cell_and_at_a_conflict() {
    let (_folder, mut browser) = open(EXPRESSION, "id + * id", 1);
    browser.press("End");
    assert!(browser.texts("#action")[0].starts_with("error: cell [T, '*'] is empty (line 1, column 6: expected"));
    assert_eq!(browser.texts("#grid .now"), ["'*'", "T", ""]);

    let (_folder, mut browser) = open(DANGLING_ELSE, "i a e a", 1);
    browser.press("End");
    browser.click("td.now.conflict .badge");
    assert!(browser.texts(":target pre")[0].contains("FIRST/FOLLOW"));
    browser.assert_quiet();
}

#[test]
#[ignore = "needs Chromium"]
fn hostile_text_is_shown_and_does_nothing() {
    let (_folder, mut browser) = open(HOSTILE, HOSTILE_TEXT, 1);
    browser.press("End");
    let shown = ["</script>", "~<!--<script>~", "\"><img src=x>", "&amp;", r"~\u{0}\u{1b}\u{2028}'~", "$"];
    assert_eq!(browser.texts("#input .chip"), shown);
    assert_eq!(browser.texts("#action"), ["accept"]);
    assert!(browser.texts(".railroad text").iter().any(|label| label.trim() == "'</script>'"));
    assert_eq!(browser.eval("document.images.length + document.scripts.length"), 2);
    browser.assert_quiet();
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_table_keeps_its_headers_and_the_cell_in_sight() {
    let (_folder, mut browser) = open(&shipped("lua"), "return not x ^ 2", 0);
    let mut cells = 0;
    while browser.texts("#action") != ["accept"] {
        if !browser.texts("td.now").is_empty() {
            assert!(is_cell_in_sight(&mut browser), "{:?}", browser.texts("#action"));
            cells += 1;
        }
        browser.press("ArrowRight");
    }
    assert!(cells > 10);
    let offsets = browser.eval(
        "{ const grid = document.getElementById('grid');
           const at = (name) => grid.querySelector(name).getBoundingClientRect();
           grid.scrollTo(900, 900);
           const box = grid.getBoundingClientRect();
           [grid.scrollLeft, grid.scrollTop, at('th[scope=row]').x - box.x, at('th[scope=col]').y - box.y] }",
    );
    assert_eq!(offsets, json!([900, 900, 1, 1]));
    browser.assert_quiet();
}

#[test]
#[ignore = "needs Chromium"]
fn finds_the_cell_where_empty_ones_are_joined() {
    let rules: String = (0..500).map(|n| format!("r{n} = \"'a{n}' r{}\"\n", n + 1)).collect();
    let (_folder, mut browser) = open(&format!("[rules]\n{rules}r500 = \"'end'\""), "a0 a1 a2 a3", 1);
    (0..6).for_each(|_| browser.press("ArrowRight"));
    assert_eq!(browser.texts("#grid .now"), ["'a3'", "r3", "4 "]);
    assert_eq!(browser.eval("document.querySelector('td.now').previousSibling.colSpan"), 3);
}

#[test]
#[ignore = "needs Chromium"]
fn a_long_input_is_cut_and_drawn_in_part() {
    let (_folder, mut browser) = open(EXPRESSION, &vec!["id"; 30_000].join("+"), 0);
    browser.press("End");
    assert!(browser.texts("#action")[0].starts_with("The player stops after 100000 moves"));
    browser.press("ArrowLeft");
    assert_eq!(browser.texts("#canvas .now text"), browser.texts("#stack .now"));
    assert!(browser.texts("#player *").len() < 1000);
    browser.assert_quiet();
}

/// Steps to the end, and checks the stack and the input against `trace` at each move. Returns the actions.
fn follow_trace(spec: &str, input: &str, options: &[&str], status: i32) -> (Folder, Browser, Vec<String>) {
    let folder = Folder::with(spec);
    folder.report_with(options, Some(input), status);
    let trace = folder.run(&[&["trace", "spec.toml", "input.txt", "--json"], options].concat()).json();
    let (mut browser, mut actions) = (Browser::open(&folder.0.path("page.html")), Vec::new());
    for expected in trace["moves"].as_array().unwrap() {
        assert_eq!(json!(browser.texts("#stack .chip")), expected["stack"]);
        let remaining = browser.eval("[...document.querySelectorAll('#input :not(.read)')].map(chip => chip.title)");
        assert_eq!(remaining, expected["input"]);
        actions.extend(browser.texts("#action"));
        browser.press("ArrowRight");
    }
    browser.assert_quiet();
    (folder, browser, actions)
}

#[test]
#[ignore = "needs Chromium"]
fn panic_mode_skips_and_pops() {
    let (_folder, mut browser, actions) = follow_trace(EXPRESSION, "+ id * + id", &["--recover", "--classroom"], 1);
    assert_eq!(actions[0], "skip '+': cell [E, '+'] is empty");
    assert_eq!(actions.last().unwrap(), "done, with errors");
    assert_eq!(browser.texts("#input .skipped"), ["+"]);
    assert_eq!(browser.texts("#canvas .bad text"), ["F (popped)"]);
    while browser.texts("#action") != ["pop F: cell [F, '+'] is synch"] {
        assert_ne!(browser.texts("#counter"), [format!("Move 1 of {}", actions.len())]);
        browser.press("ArrowLeft");
    }
    assert_eq!(browser.texts("#grid .now"), ["'+'", "F", "synch"]);
}

#[test]
#[ignore = "needs Chromium"]
fn steps_through_tries_conditions_and_contextual_tokens() {
    let (_folder, mut browser, actions) = follow_trace(FEATURES, "with a{}: /b/ / c\nwith; if a{}", &[], 0);
    for end in ["it parses", "it fails", "@newline holds", "match REGEX", "accept"] {
        assert!(actions.iter().any(|action| action.ends_with(end)), "no {end:?} in {actions:#?}");
    }
    // The names of these two differ by a space, and an address would decode their `%41`.
    for (index, name) in [(0, "list<e, '%41 é'>"), (1, "list<e, '%41é'>")] {
        browser
            .eval(&format!("document.querySelectorAll('#rule-e a[*|href^=\"#rule-list\"]')[{index}].id = 'to{index}'"));
        browser.click(&format!("#to{index}"));
        assert_eq!(browser.texts(":target h3 code"), [name]);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn pointing_at_a_token_in_a_set_shows_its_reason() {
    let (_folder, mut browser) = open(EXPRESSION, "id", 0);
    let shown = "[...document.querySelectorAll('.why')].map(token => getComputedStyle(token, '::after').content)
        .filter(content => content != 'none')";
    assert_eq!(browser.eval(shown), json!([]));
    browser.click(".why");
    browser.point_at(".why[data-why^='`)` is in FOLLOW(T)']");
    let shown = browser.eval(shown);
    assert!(shown[1].is_null() && shown[0].as_str().unwrap().contains("`E'` can be empty, and `)` is in FOLLOW(E)"));
}
