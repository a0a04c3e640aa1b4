//! Asks the reference parsers for their verdicts.

use crate::tools::{self, run};
use serde_json::Value;
use std::fs;
use std::ops::Range;
use std::process::Command;

/// Parts of the messages with which `luac` rejects a well-formed program.
const LUA_LATER_CHECKS: [&str; 7] = [
    "break outside",
    "outside a vararg function",
    "no visible label",
    "jumps into the scope of local",
    "already defined on line",
    "attempt to assign to const variable",
    "multiple to-be-closed variables",
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Valid,
    BadSyntax(String),
    /// Rejected by a check that the grammar leaves to later.
    BadMeaning(String),
}

impl Verdict {
    pub fn is_bad_syntax(&self) -> bool {
        matches!(self, Verdict::BadSyntax(_))
    }

    fn from_judge(answer: &Value) -> Self {
        let message = || answer["message"].as_str().expect("a refusal has a message").to_owned();
        match (answer["ok"].as_bool(), answer["syntax"].as_bool()) {
            (Some(true), _) => Verdict::Valid,
            (Some(false), Some(true)) => Verdict::BadSyntax(message()),
            (Some(false), Some(false)) => Verdict::BadMeaning(message()),
            _ => panic!("expected a verdict, found {answer}"),
        }
    }
}

/// A node of a reference's tree.
pub struct Spanned {
    pub kind: String,
    pub span: Range<usize>,
}

#[derive(Clone, Copy)]
pub enum Reference {
    Go,
    JavaScript,
    Json,
    Lua,
    Python38,
    Python313,
    Toml,
}

impl Reference {
    pub fn verdicts(self, texts: &[impl AsRef<str>]) -> Vec<Verdict> {
        match self {
            Reference::Json => texts.iter().map(|text| json(text.as_ref())).collect(),
            Reference::Lua => texts.iter().map(|text| lua(text.as_ref())).collect(),
            _ => self.ask(texts, &["--verdicts"]).lines().map(|line| Verdict::from_judge(&parsed(line))).collect(),
        }
    }

    /// The nodes of each text, or `None` if the reference refuses it.
    pub fn spans(self, texts: &[&str]) -> Vec<Option<Vec<Spanned>>> {
        let spanned = |triple: &Value| {
            let [start, end] = [1, 2].map(|index| triple[index].as_u64().unwrap() as usize);
            Spanned { kind: triple[0].as_str().unwrap().to_owned(), span: start..end }
        };
        let spans = |answer: Value| Some(answer.get("spans")?.as_array().unwrap().iter().map(spanned).collect());
        self.ask(texts, &[]).lines().map(parsed).map(spans).collect()
    }

    /// What the judge prints: a line for each text.
    fn ask(self, texts: &[impl AsRef<str>], arguments: &[&str]) -> String {
        let folder = tempfile::tempdir().unwrap();
        let mut paths = String::new();
        for (index, text) in texts.iter().enumerate() {
            let path = folder.path().join(index.to_string());
            fs::write(&path, text.as_ref()).unwrap();
            paths += &format!("{}\n", path.display());
        }
        let answers = tools::output_of(self.judge().args(arguments), &paths);
        assert_eq!(answers.lines().count(), texts.len(), "the judge must answer once for each file");
        answers
    }

    fn judge(self) -> Command {
        let (mut command, script) = match self {
            Reference::Go => return Command::new(&*tools::GO_JUDGE),
            Reference::JavaScript => (Command::new("node"), "javascript.js"),
            Reference::Python38 => (tools::python(&tools::PYTHON38), "python38.py"),
            Reference::Python313 => (tools::python(&tools::PYTHON313), "python313.py"),
            Reference::Toml => (tools::python(&tools::PYTHON313), "toml10.py"),
            Reference::Json | Reference::Lua => panic!("JSON and Lua have no judge"),
        };
        command.arg(tools::judge_source(script));
        command
    }
}

fn parsed(line: &str) -> Value {
    serde_json::from_str(line).unwrap_or_else(|error| panic!("the judge printed {line:?}: {error}"))
}

fn json(text: &str) -> Verdict {
    serde_json::from_str::<Value>(text).map_or_else(|error| Verdict::BadSyntax(error.to_string()), |_| Verdict::Valid)
}

fn lua(text: &str) -> Verdict {
    let output = run(Command::new("luac5.4").args(["-p", "-"]), text);
    let message = String::from_utf8_lossy(&output.stderr).trim_end().to_owned();
    // What follows "near" is quoted from the input.
    let reason = message.split(" near ").next().unwrap_or_default();
    match output.status.code() {
        Some(0) => Verdict::Valid,
        Some(1) if LUA_LATER_CHECKS.iter().any(|part| reason.contains(part)) => Verdict::BadMeaning(message),
        Some(1) => Verdict::BadSyntax(message),
        _ => panic!("luac5.4 failed with {}: {message}", output.status),
    }
}
