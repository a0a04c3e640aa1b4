//! `ll1gen report` and `ll1gen sample`, as commands. The tests in `player` need Chromium.

#[cfg(unix)]
mod browser;
mod page;
#[cfg(unix)]
mod player;
mod sample;

use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

const EXPRESSION: &str = r#"
[rules]
E = "E '+' T | T"
T = "T '*' F | F"
F = "'(' E ')' | 'id'"
"#;

const DANGLING_ELSE: &str = r#"rules.S = "'i' S | 'i' S 'e' S | 'a'""#;

/// Markup in each place where a spec has free text, and in a conflict.
const HOSTILE: &str = r#"
[tokens]
TEXT = { regex = '~[^~]*~|</script><img src=x>', label = "<img src=x onerror=alert(1)>" }
NOTE = { open = "<!--", close = "--></style><img src=x>", skip = true }
[rules]
"s'" = """
('</script>' | '<!-<script>' | '"><img src=x>' | '&amp;' | '\u0000\u001b\u202e' | TEXT | twin)*  # <img src=x>
"""
twin = "'<img src=x>' -> one | '<img src=x>' -> other"
"#;
const HOSTILE_TEXT: &str = "</script> ~<!--<script>~ \"><img src=x> &amp; ~\0\u{1b}\u{2028}'~";

/// A folder with `spec.toml`, in which the command runs.
struct Folder(TempDir);

impl Folder {
    fn with(spec: &str) -> Self {
        let folder = Folder(TempDir::new().unwrap());
        std::fs::write(folder.path("spec.toml"), spec).unwrap();
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn run(&self, arguments: &[&str]) -> Output {
        Command::new(env!("CARGO_BIN_EXE_ll1gen")).args(arguments).current_dir(&self.0).output().unwrap()
    }

    /// Writes `page.html`, checks the exit status, and returns the page.
    fn report(&self, input: Option<&str>, status: i32) -> String {
        let mut arguments = vec!["report", "spec.toml", "-o", "page.html"];
        if let Some(text) = input {
            std::fs::write(self.path("input.txt"), text).unwrap();
            arguments.push("input.txt");
        }
        let output = self.run(&arguments);
        assert_eq!(output.status.code(), Some(status), "{}", text(&output.stderr));
        std::fs::read_to_string(self.path("page.html")).unwrap()
    }
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

fn shipped(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../grammars/{name}.toml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
