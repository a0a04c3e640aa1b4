//! Works out exactly where a parse has failed, and what it would have accepted there.

use super::probe::Probe;
use crate::runtime::errors::failure::Failure;
use crate::runtime::language::Language;
use crate::runtime::lexing::input::Spot;
use crate::runtime::trees::sink::Sink;

/// Runs the same parse again, with a probe for its output.
pub type Replay<'a> = &'a mut dyn FnMut(Probe) -> Probe;

/// The first token that no valid input could have in its place, if the parse has come as far as `furthest`.
pub fn locate(language: &Language, furthest: Spot, replay: Replay<'_>) -> Option<Failure> {
    // Lookahead may have picked an alternative that fails sooner than another would.
    // Only with: lookahead
    if language.lookahead() > 1 {
        let further = each_run(Probe::beyond(language, furthest), replay).furthest;
        if let Some(failure) = (further > furthest).then(|| expected_at(language, further, replay)).flatten() {
            return Some(failure);
        }
    }
    expected_at(language, furthest, replay)
}

/// What could stand at `horizon`; `None` if the tokens before it are wrong already.
pub fn expected_at(language: &Language, horizon: Spot, replay: Replay<'_>) -> Option<Failure> {
    each_run(Probe::at(language, horizon), replay).failure()
}

fn each_run(mut probe: Probe, replay: Replay<'_>) -> Probe {
    let beginning = probe.mark();
    loop {
        probe = replay(probe);
        probe.rewind(beginning);
        // Only with: guesses
        if probe.forks.turn_to_next() {
            continue;
        }
        // Only with: tries
        if probe.turn_to_others() {
            continue;
        }
        return probe;
    }
}
