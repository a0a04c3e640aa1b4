//! go/parser, the hand-written parser of Go's standard library, in a process of its own.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};

use crate::contestant::{Contestant, Language};
use crate::sources;

static TIMER: LazyLock<Result<PathBuf>> = LazyLock::new(|| {
    let timer = PathBuf::from(concat!(env!("OUT_DIR"), "/go-timer"));
    let mut build = Command::new(sources::find(&["find-go"])?.join("bin/go"));
    build.args(["build", "-o"]).arg(&timer).arg(concat!(env!("CARGO_MANIFEST_DIR"), "/src/peers/go/timer.go"));
    ensure!(build.status()?.success(), "{build:?} fails");
    Ok(timer)
});

pub fn contestant() -> Contestant {
    let contestant = Contestant::new(Language::Go, "go/parser", |text| time(&[text]).map(drop))
        .note("builds a typed tree and a table of lines, without comments or object resolution; it times itself");
    Contestant { remote: Some(time), ..contestant }
}

fn time(texts: &[&str]) -> Result<Duration> {
    let timer = TIMER.as_ref().map_err(|error| anyhow!("{error:#}"))?;
    let mut process = Command::new(timer).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    process.stdin.take().context("it has no input")?.write_all(&serde_json::to_vec(texts)?)?;
    let answer = String::from_utf8(process.wait_with_output()?.stdout)?;
    answer.parse().map(Duration::from_nanos).map_err(|_| anyhow!("{answer}"))
}
