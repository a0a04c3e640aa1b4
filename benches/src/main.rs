//! Times parsers in turns in one process, and prints their speeds and ratios as Markdown.

mod check;
mod contestant;
mod inputs;
mod measure;
mod options;
mod ours;
mod peers;
mod report;
mod sources;
mod targets;

use std::process::ExitCode;

use anyhow::{Result, ensure};

use contestant::Contestant;
use inputs::Input;
use options::Options;

/// Everyone who can run, in the order of the table's rows.
fn contestants() -> Vec<Contestant> {
    [ours::contestants(), peers::contestants()].into_iter().flatten().collect()
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let options = Options::from_command_line()?;
    ensure!(!cfg!(debug_assertions), "a debug build's speed means nothing: use `cargo run --release`");

    let contestants = options.select(contestants())?;
    let mut inputs = options
        .inputs
        .iter()
        .filter(|source| contestants.iter().any(|c| c.language == source.language))
        .map(|source| Input::load(source))
        .collect::<Result<Vec<Input>>>()?;

    measure::settle_allocator();
    if options.profile.is_some() {
        return measure::repeat(&contestants, &inputs, options.times);
    }

    let mut omissions = Vec::new();
    for input in &mut inputs {
        omissions.extend(check::check(&contestants, input)?);
    }
    let speeds = measure::race(&contestants, &inputs, options.rounds)?;

    report::print_speeds(&contestants, &inputs, &speeds);
    report::print_ratios(&inputs, &speeds);
    report::print_notes(&contestants, &inputs, &omissions, options.rounds);
    Ok(())
}
