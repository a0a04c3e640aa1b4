//! The commands that were recorded with each release still give what they gave.

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// Whether `now` has all that `then` has. An object may have gained keys.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| keeps(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        _ => now == then,
    }
}

/// What the command gives now, if that breaks the record.
fn replay(release: &Path, record: &Value) -> Option<String> {
    let arguments = record["args"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_ll1gen"));
    command.current_dir(release).args(arguments).env("NO_COLOR", "1").env_remove("CLICOLOR_FORCE");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(record["stdin"].as_str().unwrap_or("").as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    let is_kept = record["status"] == output.status.code().unwrap()
        && record.get("stdout").is_none_or(|then| *then == stdout)
        && record.get("json").is_none_or(|then| serde_json::from_str(&stdout).is_ok_and(|now| keeps(&now, then)));
    (!is_kept).then(|| format!("{record}\nnow gives {}: {stdout}\n", output.status))
}

#[test]
fn recorded_commands_give_the_same() {
    let (mut broken, mut count) = (String::new(), 0);
    for release in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/releases")).unwrap() {
        let release = release.unwrap().path();
        for line in fs::read_to_string(release.join("commands.jsonl")).unwrap().lines() {
            broken.extend(replay(&release, &serde_json::from_str(line).unwrap()));
            count += 1;
        }
    }
    assert!(broken.is_empty() && count > 90, "{broken}");
}
