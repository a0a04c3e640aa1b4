//! The page in a browser. Run these with `cargo test -p ll1gen-cli --test cli play:: -- --ignored`.

use super::{Playground, SUM};
use crate::report::browser::Browser;
use crate::report::{HOSTILE, HOSTILE_TEXT};
use crate::support::{Scratch, read};
use serde_json::{Value, json};

const GRAMMAR: &str = "#grammar textarea";
const INPUT: &str = "#text textarea";
const NOTHING: [&str; 0] = [];

struct Page(Browser);

impl Page {
    fn open(server: &Playground, fragment: &str) -> Self {
        let mut page = Page(Browser::at(&format!("http://{}/{fragment}", server.host)));
        page.settle();
        page
    }

    fn settle(&mut self) {
        self.0.wait_until("document.body.ariaBusy == 'false'");
    }

    fn retype(&mut self, editor: &str, text: &str) {
        self.0.eval(&format!("document.querySelector('{editor}').focus()"));
        self.0.edit("selectAll");
        self.0.type_text(text);
        self.settle();
    }

    fn paste(&mut self, editor: &str, text: &str) {
        self.0.eval(&format!("document.querySelector('{editor}').select()"));
        self.0.call("Input.insertText", json!({ "text": text }));
        self.settle();
    }

    fn click(&mut self, selector: &str) {
        self.0.click(selector);
        self.settle();
    }

    /// The browser draws the list of options itself, where no click can reach.
    fn choose(&mut self, select: &str, label: &str) {
        self.0.eval(&format!(
            "{{ const select = document.querySelector('{select}');
                [...select.options].find(option => option.label == '{label}').selected = true;
                select.dispatchEvent(new Event('change')) }}"
        ));
        self.settle();
    }

    fn value(&mut self, selector: &str) -> Value {
        self.0.eval(&format!("document.querySelector('{selector}').value"))
    }

    /// What can be seen of each element that `selector` matches.
    fn shown(&mut self, selector: &str) -> Vec<String> {
        let all = format!("[...document.querySelectorAll({})]", json!(selector));
        let texts = self.0.eval(&format!("{all}.filter(it => it.checkVisibility()).map(it => it.textContent)"));
        serde_json::from_value(texts).unwrap()
    }

    fn tree(&mut self) -> String {
        self.shown("#syntax g > text:not(.field)").join(" ")
    }

    fn assert_quiet(&self, server: &Playground) {
        assert!(self.0.faults().is_empty(), "{:#?}", self.0.faults());
        let own = format!("http://{}/", server.host);
        assert_eq!(self.0.requests().iter().find(|url| !url.starts_with(&own) && **url != "data:,"), None);
    }
}

#[test]
#[ignore = "needs Chromium"]
fn everything_follows_the_typing() {
    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, "");
    assert_eq!(page.shown("#verdict"), ["LL(1) once rewritten"]);
    page.retype(GRAMMAR, "S -> a S b\n | ε");
    page.retype(INPUT, "a b");
    assert_eq!(page.shown("#verdict, .status"), ["LL(1)", "no errors", "accepted"]);
    assert_eq!(page.tree(), "S a S b");

    page.click("[value=sets]");
    assert_eq!(page.shown(".set"), ["'a' ε", "'b' $"]);
    page.click("[value=table]");
    assert_eq!(page.shown("#grid td"), ["S → 'a' S 'b'", "S → ε", "S → ε"]);
    page.click("#grid td a");
    assert_eq!(page.shown(".target h3 code, [aria-selected=true]"), ["Diagrams", "S"]);
    page.click("[value=player]");
    page.0.press("ArrowRight");
    assert_eq!(page.shown("#stack .chip"), ["'a'", "S", "'b'", "$"]);

    // While the grammar is wrong, the last results stay, and say that they are old.
    page.retype(GRAMMAR, "[rules]\nS = \"'a' T\"");
    assert_eq!(page.shown("#grammar .mirror .error"), ["T"]);
    assert!(page.shown("#stale")[0].contains("out of date"));
    page.0.type_text("\nT = \"'b'\"");
    page.settle();
    assert_eq!(page.shown("#stale, .problem, .mirror .error"), NOTHING);
    assert_eq!(page.shown("#stack .chip"), ["'a'", "T", "$"]);
    page.assert_quiet(&server);
}

#[test]
#[ignore = "needs Chromium"]
fn the_tree_and_the_text_lead_to_each_other() {
    let scratch = Scratch::new();
    let server = Playground::patient(&[&scratch.write("sum.toml", SUM)]);
    let mut page = Page::open(&server, "");
    page.retype(INPUT, "😀é +\n 𝄞");
    assert_eq!(page.shown("#path"), ["sum › right: WORD 𝄞"]);
    page.0.edit("moveToBeginningOfDocument");
    assert_eq!(page.shown("#syntax .now"), ["😀é"]);
    page.0.point_at("#syntax .rule");
    assert_eq!(page.shown(".chosen"), ["😀é +", " 𝄞"]);
    page.click("#syntax .token");
    page.0.type_text("x");
    assert_eq!(page.value(INPUT), "x +\n 𝄞");
    page.assert_quiet(&server);
}

#[test]
#[ignore = "needs Chromium"]
fn a_fix_is_a_button_and_can_be_undone() {
    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, "");
    page.choose("#menu", "dangling-else");
    assert_eq!(page.tree(), "");
    page.click("#verdict a");
    assert_eq!(page.shown("td.conflict .badge"), ["conflict 1"]);
    page.click("#grammar .fix");
    assert!(page.value(GRAMMAR).as_str().unwrap().contains("greedy"));
    assert_eq!(page.shown(".status"), ["no errors", "accepted"]);

    page.retype(INPUT, "i b a");
    assert_eq!(page.shown("#text .mirror .error"), ["a"]);
    page.click("#text .fix");
    assert_eq!(page.shown("#text .status"), ["accepted"]);
    page.0.edit("undo");
    assert_eq!(page.value(INPUT), "i b a");
    page.assert_quiet(&server);
}

#[test]
#[ignore = "needs Chromium"]
fn a_link_carries_the_lesson_to_another_server() {
    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, "");
    page.retype(GRAMMAR, "E -> E '+' T | T\nT -> T '*' F | F\nF -> id | '&#%é'");
    page.retype(INPUT, "+ id * + id");
    page.choose("#form", "Rewrite as a textbook");
    page.click("[value=player]");
    page.click("#recover");
    (0..7).for_each(|_| page.click("#next"));
    page.0.wait_until("location.hash.includes('move=7')");
    let (fragment, grammar) = (page.0.eval("location.hash"), page.value(GRAMMAR));

    // To open another grammar loses nothing.
    page.choose("#menu", "calc");
    assert_ne!(page.value(GRAMMAR), grammar);
    page.0.eval("history.back()");
    page.0.wait_until(&format!("document.querySelector('{GRAMMAR}').value == {grammar}"));
    drop((page, server));

    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, fragment.as_str().unwrap());
    assert_eq!([page.value(GRAMMAR), page.value("#form")], [grammar, json!("classroom")]);
    assert_eq!(page.shown("#action, td.now"), ["pop F: cell [F, '+'] is synch", "synch"]);
    page.assert_quiet(&server);
}

#[test]
#[ignore = "needs Chromium"]
fn buttons_download_the_spec_and_the_rust() {
    let (server, scratch) = (Playground::patient(&[]), Scratch::new());
    let mut page = Page::open(&server, "#name=calc.toml&input=1%2B2&start=expr");
    assert_eq!(page.tree(), "binary number 1 + number 2");
    page.0.call("Page.setDownloadBehavior", json!({ "behavior": "allow", "downloadPath": scratch.path("") }));
    for (button, file) in [("#save-spec", "calc.toml"), ("#save-rust", "calc.rs")] {
        page.click(button);
        page.0.wait_for(file, |_| std::fs::metadata(scratch.path(file)).is_ok_and(|found| found.len() > 0));
    }
    assert_eq!(read(&scratch.path("calc.toml")), read("../../../grammars/calc.toml"));
    assert!(read(&scratch.path("calc.rs")).contains("fn parse_resilient"));
}

#[test]
#[ignore = "needs Chromium"]
fn hostile_text_is_shown_and_does_nothing() {
    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, "#name=%3Cimg+src%3Dx%3E&tab=%3Cimg%3E&form=x&move=-y");
    assert!(page.value(GRAMMAR).as_str().unwrap().starts_with("# The link names \"<img src=x>\""));
    page.paste(GRAMMAR, HOSTILE);
    page.paste(INPUT, HOSTILE_TEXT);
    assert!(page.shown("#grammar .problem")[0].contains("'<img src=x>'"));
    assert_eq!(page.0.eval("document.images.length + document.scripts.length"), 2);
    page.paste(GRAMMAR, &HOSTILE.replace(" | '<img src=x>' -> other", ""));
    page.paste(INPUT, "</script> <img src=x> <b>");
    assert!(page.tree().contains("</script> one <img src=x>"));
    assert_eq!(page.0.eval("document.querySelectorAll('img, b').length"), 0);
    page.assert_quiet(&server);
}

#[test]
#[ignore = "needs Chromium"]
fn says_when_the_text_is_too_large() {
    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, "");
    page.paste(INPUT, &"id + ".repeat(110_000));
    assert!(page.shown("#failure")[0].contains("at most 512 KiB"));
    page.retype(INPUT, "id");
    assert_eq!(page.shown("#failure, #stale"), NOTHING);
}

#[test]
#[ignore = "needs Chromium"]
fn fits_a_wide_and_a_narrow_window_and_keeps_the_caret_in_sight() {
    let server = Playground::patient(&[]);
    let mut page = Page::open(&server, "#name=calc.toml");
    for width in [1280, 360] {
        let window = json!({ "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false });
        page.0.call("Emulation.setDeviceMetricsOverride", window);
        for tab in ["tree", "player", "diagrams", "rewriting", "sets", "table"] {
            page.click(&format!("[value={tab}]"));
            let overflow = page.0.eval("document.documentElement.scrollWidth - document.documentElement.clientWidth");
            assert_eq!(overflow, 0, "{tab} at {width}");
        }
    }
    page.retype(INPUT, &"print 1;\n".repeat(15));
    let gaps = page.0.eval(
        "{ const [editor, area] = document.querySelectorAll('#text :is(.editor, textarea)');
           [editor.scrollHeight - editor.scrollTop - editor.clientHeight < 21, area.scrollTop] }",
    );
    assert_eq!(gaps, json!([true, 0]));
}
