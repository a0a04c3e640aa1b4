//! The command line, and the contestants that it selects.

use std::num::NonZeroU32;

use anyhow::{Context, Result, bail, ensure};
use lexopt::prelude::*;

use crate::contestant::Contestant;
use crate::sources::{SOURCES, Source};

const USAGE: &str = "\
Usage: cargo run --release -- [INPUT]... [OPTION]...

Inputs (default: all): canada, citm_catalog, twitter, lua, graphql, toml, go, javascript, python

Options:
  --only SUBSTRING  time only contestants with this in their name; may be repeated
  --rounds N        turns for each contestant on each input (default: 30)
  --profile NAME    for a profiler: run just the contestant of this exact name, unchecked
  --times N         passes over each input with --profile (default: 100)
  -h, --help        print this text

Environment:
  LL1GEN_CORPORA     the folder that holds json-bench/ and graphql/
  LL1GEN_LUA_CORPUS  a folder filled by .ci/fetch-lua
  Go, npm and Python 3.13 are found as conformance/README.md says.

Cargo's --no-default-features leaves out the peers that are slow to build.";

pub struct Options {
    pub inputs: Vec<&'static Source>,
    only: Vec<String>,
    pub rounds: u32,
    pub profile: Option<String>,
    pub times: u32,
}

impl Options {
    pub fn from_command_line() -> Result<Self> {
        let (mut names, mut only) = (Vec::new(), Vec::new());
        let (mut rounds, mut profile, mut times) = (None, None, None);
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Value(name) => names.push(name.string()?),
                Long("only") => only.push(parser.value()?.string()?),
                Long("rounds") => rounds = Some(parser.value()?.parse()?),
                Long("profile") => profile = Some(parser.value()?.string()?),
                Long("times") => times = Some(parser.value()?.parse()?),
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                _ => bail!("{}\n\n{USAGE}", argument.unexpected()),
            }
        }
        if profile.is_some() {
            ensure!(only.is_empty() && rounds.is_none(), "--profile goes with neither --only nor --rounds");
        } else {
            ensure!(times.is_none(), "--times needs --profile");
        }
        Ok(Self {
            inputs: sources(&names)?,
            only,
            rounds: rounds.map_or(30, NonZeroU32::get),
            profile,
            times: times.map_or(100, NonZeroU32::get),
        })
    }

    /// Keeps the contestants that were asked for and that read one of the inputs.
    pub fn select(&self, mut contestants: Vec<Contestant>) -> Result<Vec<Contestant>> {
        contestants.retain(|c| self.inputs.iter().any(|input| input.language == c.language));
        let mut names: Vec<_> = contestants.iter().map(|c| c.name).collect();
        names.sort_unstable();
        names.dedup();

        contestants.retain(|c| match &self.profile {
            Some(name) => c.name == name,
            None => self.only.is_empty() || self.only.iter().any(|part| c.name.contains(part)),
        });
        ensure!(!contestants.is_empty(), "no contestant is selected; for these inputs there are {names:?}");
        Ok(contestants)
    }
}

fn sources(names: &[String]) -> Result<Vec<&'static Source>> {
    for name in names {
        SOURCES
            .iter()
            .find(|source| source.name == name)
            .with_context(|| format!("there is no input `{name}`\n\n{USAGE}"))?;
    }
    let wanted = |source: &&Source| names.is_empty() || names.iter().any(|n| n == source.name);
    Ok(SOURCES.iter().filter(wanted).collect())
}
