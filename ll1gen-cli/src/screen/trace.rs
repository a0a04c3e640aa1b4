//! What `trace` shows: stack, input and action for each move, then the leftmost derivation.

use super::grid::{Cell, Grid};
use super::text::{cut, leading, share, span, wrap};
use super::{Extent, Screen, derivation};
use crate::method::trace::{Action, Machine};
use crate::terminal::{BAD, DIM, GOOD, quoted};
use anstyle::Style;
use ll1gen::grammar::TokenId;
use std::io::{self, Write};
use std::ops::Range;

/// How much of a token's text is shown.
const MOST_TEXT: usize = 20;

/// `machine` has made no move yet.
pub fn write(screen: &mut Screen, machine: &Machine, extent: Extent) -> io::Result<()> {
    screen.heading("Moves")?;
    write_moves(screen, machine.clone(), extent)?;
    derivation::write(screen, machine.clone(), extent)?;
    screen.finish()
}

fn write_moves(screen: &mut Screen, mut machine: Machine, extent: Extent) -> io::Result<()> {
    let moves = machine.clone().count();
    let hidden = extent.hidden(moves);
    let digits = moves.to_string().len();
    let room = Grid::room(screen.width, 4).saturating_sub(digits);
    let [stack_width, input_width, action_width] = share(room, needs(machine.clone(), &hidden, room));
    let mut grid = Grid::new(["", "Stack", "Input", "Action"].map(String::from));
    let mut index = 0;
    while let Some(action) = machine.next() {
        if !hidden.contains(&index) {
            grid.push(vec![
                Cell::styled([format!("{:>digits$}", index + 1)], DIM),
                Cell::plain([leading(machine.stack(), stack_width).join(" ")]),
                Cell::plain([leading(machine.remaining(), input_width).join(" ")]),
                describe(&machine, action, action_width),
            ]);
        } else if index == hidden.start {
            grid.push(vec![Cell::styled(["…".to_owned()], DIM); 4]);
        }
        index += 1;
    }
    grid.write(&mut screen.out)?;
    if !hidden.is_empty() {
        let (first, last) = (hidden.start + 1, hidden.end);
        writeln!(screen.out, "  Moves {first} to {last} are left out; `--all` shows them.")?;
    }
    Ok(())
}

/// The widths that the stack, the input and the action would like, the first two up to `room`.
fn needs(mut machine: Machine, hidden: &Range<usize>, room: usize) -> [usize; 3] {
    let (mut needs, mut index) = ([0; 3], 0);
    while let Some(action) = machine.next() {
        if !hidden.contains(&index) {
            let (stack, input) = (span(&leading(machine.stack(), room)), span(&leading(machine.remaining(), room)));
            // One long reason should not narrow every other row.
            let most = if action.fault().is_some() { room / 3 } else { room };
            needs = [needs[0].max(stack), needs[1].max(input), needs[2].max(describe(&machine, action, most).width())];
        }
        index += 1;
    }
    needs
}

fn describe(machine: &Machine, action: Action, width: usize) -> Cell {
    let (text, style) = match action {
        Action::Match(token) => (format!("match {}", matched(machine, token)), Style::new()),
        Action::Accept => (machine.describe(action), GOOD),
        _ => (machine.describe(action), if action.fault().is_some() { BAD } else { Style::new() }),
    };
    let cell = if let Action::Expand(id, _) = action { machine.cell(id) } else { None };
    let reason = cell.and_then(|(_, cell)| cell.resolved_by).map(|by| format!("(by {})", by.name()));
    Cell::styled(wrap(text.split(' ').chain(reason.as_deref()), width, "    "), style)
}

/// The token's spelling, and its text where that can vary.
fn matched(machine: &Machine, token: TokenId) -> String {
    let (token, text) = (&machine.method.grammar.tokens[token], machine.input.text_at(machine.position()));
    if token.literal().is_some() || text.is_empty() {
        return token.spelling.clone();
    }
    format!("{} {}", token.spelling, quoted(&cut(text, MOST_TEXT)))
}
