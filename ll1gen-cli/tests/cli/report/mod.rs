//! `report`: the page as a file, and in a browser.

#[cfg(unix)]
mod browser;
mod page;
#[cfg(unix)]
mod player;

use crate::support::{Run, Scratch, command, read};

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

/// A folder with `spec.toml`, and in time `input.txt` and `page.html`.
struct Folder(Scratch);

impl Folder {
    fn with(spec: &str) -> Self {
        let scratch = Scratch::new();
        scratch.write("spec.toml", spec);
        Folder(scratch)
    }

    fn run(&self, args: &[&str]) -> Run {
        Run::of(command(args).current_dir(self.0.path("")), b"")
    }

    /// Writes the page, checks the exit status, and returns the page.
    fn report(&self, input: Option<&str>, status: i32) -> String {
        let input = input.map(|text| self.0.write("input.txt", text));
        let args = ["report", "spec.toml", "-o", "page.html"].into_iter().chain(input.as_deref());
        self.run(&args.collect::<Vec<_>>()).exits(status);
        read(&self.0.path("page.html"))
    }
}

fn shipped(name: &str) -> String {
    read(&format!("../../../grammars/{name}.toml"))
}
