//! The leftmost derivation: after each expansion, the tokens matched so far and then the stack.

use super::text::{leading, span};
use super::{Extent, Screen};
use crate::method::trace::{Action, Machine};
use crate::terminal::{ACCENT, DIM, count};
use std::io::{self, Write};

const ARROW: &str = "  => ";

pub fn write(screen: &mut Screen, mut machine: Machine, extent: Extent) -> io::Result<()> {
    let sound = machine.clone().take_while(|action| action.fault().is_none());
    let expansions = sound.filter(|action| matches!(action, Action::Expand(..))).count();
    let is_accepted = machine.clone().all(|action| action.fault().is_none());
    screen.heading(if is_accepted { "Leftmost derivation" } else { "Leftmost derivation, up to the error" })?;
    let hidden = extent.hidden(expansions + 1);
    let mut matched = Vec::new();
    let mut index = 0;
    // Matching leaves the form as it is. So each is shown once, when its leftmost nonterminal is on top.
    while let Some(action) = machine.next().filter(|_| index <= expansions) {
        if let Action::Match(token) = action {
            matched.push(machine.method.grammar.spelling(token));
        }
        if matches!(action, Action::Match(_) | Action::Check | Action::Try(..)) {
            continue;
        }
        let palette = screen.out.palette;
        if !hidden.contains(&index) {
            let (mut words, top) = form(&matched, &machine, screen.width - ARROW.len());
            if matches!(action, Action::Expand(..)) {
                words[top] = palette.paint(ACCENT, words[top].clone()).to_string();
            }
            let lead = if index == 0 { " ".repeat(ARROW.len()) } else { palette.paint(DIM, ARROW).to_string() };
            writeln!(screen.out, "{lead}{}", if words.is_empty() { "ε".to_owned() } else { words.join(" ") })?;
        } else if index == hidden.start {
            writeln!(screen.out, "  {}", palette.paint(DIM, format!("… {} left out", count(hidden.len(), "step"))))?;
        }
        index += 1;
    }
    Ok(())
}

/// As much of the sentential form as fits around the top of the stack, and where that top is.
fn form(matched: &[&str], machine: &Machine, width: usize) -> (Vec<String>, usize) {
    let stack = || machine.stack().take(machine.stack().len() - 1);
    let room = width.saturating_sub(span(&leading(stack(), width / 2)) + 1);
    let mut words = leading(matched.iter().rev().copied(), room);
    words.reverse();
    let top = words.len();
    words.extend(leading(stack(), width.saturating_sub(span(&words) + 1)));
    (words, top)
}
