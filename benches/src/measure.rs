//! The timing. Contestants take short turns, so that a busy spell hits them all alike.

use std::collections::HashMap;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use crate::contestant::Contestant;
use crate::inputs::{Input, Text};

/// Long enough for a fast parser to warm the caches that the last contestant filled.
const TURN: Duration = Duration::from_millis(30);

/// By the names of the contestant and the input.
pub type Speeds = HashMap<(&'static str, &'static str), Rounds>;

/// The MB/s of the best pass in each round.
#[derive(Default)]
pub struct Rounds(Vec<f64>);

impl Rounds {
    /// Noise only ever adds time.
    pub fn best(&self) -> f64 {
        self.0.iter().copied().fold(0.0, f64::max)
    }

    /// The median over the rounds. Two bests could come from spells in which the machine differs.
    pub fn ratio_to(&self, other: &Rounds) -> f64 {
        let mut ratios: Vec<f64> = self.0.iter().zip(&other.0).map(|(own, other)| own / other).collect();
        ratios.sort_by(f64::total_cmp);
        ratios[(ratios.len() - 1) / 2]
    }
}

/// glibc keeps more freed memory once it has seen a large block freed, up to 32 MiB. Freeing one
/// now keeps a contestant's page faults from depending on who else was selected.
pub fn settle_allocator() {
    drop(black_box(Vec::<u8>::with_capacity(31 << 20)));
}

pub fn race(contestants: &[Contestant], inputs: &[Input], rounds: u32) -> Result<Speeds> {
    let mut speeds = Speeds::new();
    eprint!("Timing {rounds} rounds ");
    for _ in 0..rounds {
        for (contestant, input) in pairings(contestants, inputs) {
            let (mut best, turn) = (0.0, Instant::now());
            while turn.elapsed() < TURN {
                best = pass(contestant, input)?.max(best);
            }
            speeds.entry((contestant.name, input.name)).or_default().0.push(best);
        }
        eprint!(".");
    }
    eprintln!();
    Ok(speeds)
}

/// Makes a fixed number of passes and little else, which gives a profiler comparable counts.
pub fn repeat(contestants: &[Contestant], inputs: &[Input], times: u32) -> Result<()> {
    for (contestant, input) in pairings(contestants, inputs) {
        let mut best = 0.0;
        for _ in 0..times {
            best = pass(contestant, input)?.max(best);
        }
        let megabytes = input.megabytes(contestant.material) * f64::from(times);
        println!("{} on {}: {best:.1} MB/s, {megabytes:.4} MB", contestant.name, input.name);
    }
    Ok(())
}

fn pairings<'a>(
    contestants: &'a [Contestant],
    inputs: &'a [Input],
) -> impl Iterator<Item = (&'a Contestant, &'a Input)> {
    inputs.iter().flat_map(move |input| {
        let readers = contestants.iter().filter(|c| c.language == input.language);
        readers.map(move |contestant| (contestant, input))
    })
}

/// Parses each of the contestant's texts once, and gives the speed in MB/s.
#[inline(never)]
fn pass(contestant: &Contestant, input: &Input) -> Result<f64> {
    let texts = input.texts(contestant.material);
    let time = if let Some(remote) = contestant.remote {
        remote(&texts.iter().map(|each| each.text.as_str()).collect::<Vec<_>>())?
    } else {
        let start = Instant::now();
        for Text { name, text } in texts {
            (contestant.run)(black_box(text)).with_context(|| format!("{} rejects {name}", contestant.name))?;
        }
        start.elapsed()
    };
    Ok(input.megabytes(contestant.material) / time.as_secs_f64())
}
