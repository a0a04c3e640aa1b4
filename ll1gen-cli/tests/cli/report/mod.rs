//! `report`: the page as a file, and in a browser.

#[cfg(unix)]
pub mod browser;
mod features;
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

/// Conditions, a try, a restriction, a template, patterns and each key of a token, all at work together.
const FEATURES: &str = r#"
[patterns]
digits = '\d+'
[tokens]
NAME = { regex = '[a-z]+', soft = ["with"] }
WHOLE = { regex = '(?&digits)\.', not_before = '\.' }
UNIT = { regex = '%', after = ["WHOLE"], before = '\s' }
REGEX = { regex = '/[^/]+/', contextual = true }
HEX = { regex = '0x[a-f]+', ignore_case = true }
UNEQUAL = { literal = "!=", invalid = true, help = "write <> for this" }
GIVEN = { external = true }
[rules]
file = "(statement _end)*"
_end = "';' | $ | @newline"
statement = ["@try('with' e ':') e -> with", "'if' e[-record] '{' '}' -> if", "e -> do"]
"list<item, between>" = "item (between item)*"
e = [
  { left = "e !@newline '/' e -> divide" },
  "NAME @touching '{' '}' -> record",
  "NAME | WHOLE UNIT? | REGEX | HEX | GIVEN",
  "'[' list<e, '%41 é'> ']' | '<' list<e, '%41é'> '>'",
]
"#;

/// Markup in each place where a spec has free text, and in a conflict.
pub const HOSTILE: &str = r#"
[tokens]
TEXT = { regex = '~[^~]*~|</script><img src=x>', label = "<img src=x onerror=alert(1)>" }
NOTE = { open = "<!--", close = "--></style><img src=x>", skip = true }
[rules]
"s'" = """
('</script>' | '<!-<script>' | '"><img src=x>' | '&amp;' | '\u0000\u001b\u202e' | TEXT | twin)*  # <img src=x>
"""
twin = "'<img src=x>' -> one | '<img src=x>' -> other"
"#;
pub const HOSTILE_TEXT: &str = "</script> ~<!--<script>~ \"><img src=x> &amp; ~\0\u{1b}\u{2028}'~";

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
        self.report_with(&[], input, status)
    }

    fn report_with(&self, options: &[&str], input: Option<&str>, status: i32) -> String {
        let input = input.map(|text| self.0.write("input.txt", text));
        let args = ["report", "spec.toml", "-o", "page.html"].into_iter().chain(input.as_deref());
        let args = args.chain(options.iter().copied());
        self.run(&args.collect::<Vec<_>>()).exits(status);
        read(&self.0.path("page.html"))
    }
}

fn shipped(name: &str) -> String {
    read(&format!("../../../grammars/{name}.toml"))
}
