//! `ll1gen completions`: a script that lets a shell complete commands and options.

use super::Command;
use crate::failure::Outcome;
use crate::terminal;
use clap::CommandFactory;

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ll1gen completions bash > ~/.local/share/bash-completion/completions/ll1gen")]
pub struct Args {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Outcome {
    // Written straight to a closed pipe, the generator would panic.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Command::command(), "ll1gen", &mut script);
    Ok(terminal::print(script)?)
}
