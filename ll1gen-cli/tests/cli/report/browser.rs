//! Headless Chromium, driven over its DevTools pipe, so that keys and clicks are real input.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

const FLAGS: [&str; 9] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--remote-debugging-pipe",
    "--window-size=1280,900",
];

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    events: Vec<Value>,
    _profile: TempDir,
}

impl Browser {
    /// Starts `$CHROMIUM`, or `chromium`, and loads a file.
    pub fn open(page: &str) -> Self {
        Browser::at(&format!("file://{page}"))
    }

    pub fn at(address: &str) -> Self {
        let profile = TempDir::new().unwrap();
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        // Chromium reads commands from descriptor 3 and replies on 4.
        let mut process = Command::new("sh")
            .args(["-c", r#"exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 </dev/null >/dev/null"#, "sh"])
            .args(FLAGS)
            .args(is_root.then_some("--no-sandbox"))
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Browser { process, replies, session: None, events: Vec::new(), _profile: profile };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }))["targetId"].take();
        let mut attached = browser.call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }));
        browser.session = Some(attached["sessionId"].take());
        for domain in ["Page", "Runtime", "Network", "Log"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Page.navigate", json!({ "url": address }));
        browser.wait_until("location.protocol != 'about:' && document.readyState == 'complete'");
        browser
    }

    fn send(&mut self, method: &str, params: Value) {
        let mut message = json!({ "id": 1, "method": method, "params": params });
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        // If Chromium has gone, the reply that does not come says so.
        let _ = write!(self.process.stdin.as_mut().unwrap(), "{message}\0");
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium does not answer: install `chromium`, or set CHROMIUM");
            let mut message: Value = serde_json::from_slice(&bytes).unwrap();
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub fn eval(&mut self, expression: &str) -> Value {
        let mut reply = self.call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    pub fn wait_until(&mut self, condition: &str) {
        self.wait_for(condition, |browser| browser.eval(condition) == true);
    }

    /// It gives up only so that a fault does not hang the tests.
    pub fn wait_for(&mut self, what: &str, has_come: impl Fn(&mut Self) -> bool) {
        for _ in 0..6000 {
            if has_come(self) {
                return;
            }
            std::thread::sleep(Duration::from_millis(20));
        }
        panic!("waited in vain for {what}\n{:#?}", self.faults());
    }

    /// The text of each element that `selector` matches.
    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        let expression = format!("[...document.querySelectorAll({})].map(found => found.textContent)", json!(selector));
        serde_json::from_value(self.eval(&expression)).unwrap()
    }

    pub fn press(&mut self, key: &str) {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({ "type": kind, "key": key }));
        }
    }

    /// Types key by key, into whatever has the focus.
    pub fn type_text(&mut self, text: &str) {
        for c in text.chars() {
            let (key, text) = if c == '\n' { ("Enter".to_owned(), '\r') } else { (c.to_string(), c) };
            self.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "key": key, "text": text }));
            self.call("Input.dispatchKeyEvent", json!({ "type": "keyUp", "key": key }));
        }
    }

    /// Presses the key for a command of the browser's editor, such as `selectAll`.
    pub fn edit(&mut self, command: &str) {
        self.call("Input.dispatchKeyEvent", json!({ "type": "keyDown", "commands": [command] }));
        self.call("Input.dispatchKeyEvent", json!({ "type": "keyUp" }));
    }

    /// Moves the mouse to the middle of what `selector` matches, and returns that place.
    pub fn point_at(&mut self, selector: &str) -> Value {
        let place = self.eval(&format!(
            "{{ const found = document.querySelector({}); found.scrollIntoView({{ block: 'center' }});
                const box = found.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector)
        ));
        self.call("Input.dispatchMouseEvent", json!({ "type": "mouseMoved", "x": place[0], "y": place[1] }));
        place
    }

    pub fn click(&mut self, selector: &str) {
        let place = self.point_at(selector);
        for kind in ["mousePressed", "mouseReleased"] {
            let event = json!({ "type": kind, "x": place[0], "y": place[1], "button": "left", "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }

    fn events(&self, method: &'static str) -> impl Iterator<Item = &Value> {
        self.events.iter().filter(move |event| event["method"] == method)
    }

    /// What the page has thrown or logged.
    pub fn faults(&self) -> Vec<&Value> {
        self.events("Runtime.exceptionThrown").chain(self.events("Log.entryAdded")).collect()
    }

    /// The address of all that the page has asked for, itself included.
    pub fn requests(&self) -> Vec<&str> {
        self.events("Network.requestWillBeSent").filter_map(|sent| sent["params"]["request"]["url"].as_str()).collect()
    }

    /// Checks that the page has thrown nothing, logged nothing, and asked for no file but itself.
    pub fn assert_quiet(&self) {
        assert!(self.faults().is_empty(), "{:#?}", self.faults());
        assert_eq!(self.requests().len(), 1);
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        self.send("Browser.close", json!({}));
        let _ = self.process.wait();
    }
}
