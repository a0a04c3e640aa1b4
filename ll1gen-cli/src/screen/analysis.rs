//! What `analyze` shows: the grammar, each rewriting step, the sets, the table and the verdict.

use super::Screen;
use super::grid::{Cell, Grid};
use super::table::{self, widest_name};
use super::text::{share, span, wrap};
use crate::method::reasons::{Reasons, Set};
use crate::method::sheets::Extras;
use crate::method::steps::Rule;
use crate::method::{Form, Method, precedence_of};
use crate::terminal::{BAD, BOLD, DIM, GOOD, count, visible};
use ll1gen::diagnostic::list;
use std::collections::BTreeSet;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

pub fn write(screen: &mut Screen, method: &Method, extras: Extras) -> io::Result<()> {
    for (number, step) in (1..).zip(method.steps()) {
        screen.heading(&format!("Step {number}: {}", step.title))?;
        for (index, change) in step.changes.iter().enumerate() {
            if index > 0 {
                writeln!(screen.out)?;
            }
            write_rules(screen, "before", &change.before)?;
            write_rules(screen, "after", &change.after)?;
        }
    }
    screen.heading("Productions")?;
    write_productions(screen, method)?;
    screen.heading("FIRST and FOLLOW")?;
    write_sets(screen, method)?;
    if extras.why {
        screen.heading("Why")?;
        write_reasons(screen, method)?;
    }
    screen.heading("Table")?;
    table::write(screen, method, extras.synch)?;
    write_verdict(screen, method)?;
    screen.finish()
}

fn write_rules(screen: &mut Screen, label: &str, rules: &[Rule]) -> io::Result<()> {
    const LABEL_WIDTH: usize = 8;
    let room = screen.width - LABEL_WIDTH - 2;
    let mut lines: Vec<String> = rules.iter().flat_map(|rule| rule_lines(rule, room)).collect();
    if lines.is_empty() {
        lines.push(if label == "before" { "(new)" } else { "(no longer needed)" }.to_owned());
    }
    for (index, line) in lines.iter().enumerate() {
        let label = format!("{:LABEL_WIDTH$}", if index == 0 { label } else { "" });
        writeln!(screen.out, "  {}{line}", screen.out.palette.paint(DIM, label))?;
    }
    Ok(())
}

/// On one line if it fits, and otherwise an alternative to a line.
fn rule_lines(rule: &Rule, width: usize) -> Vec<String> {
    let one_line = visible(&rule.on_one_line());
    if one_line.width() <= width {
        return vec![one_line];
    }
    let head = format!("{} {}", rule.name, rule.arrow);
    let (bar, indent) = (" ".repeat(head.width() - 1) + "|", " ".repeat(head.width() + 3));
    let alternatives = rule.alternatives.iter().enumerate().flat_map(|(index, alternative)| {
        let lead = if index == 0 { &head } else { &bar };
        wrap([lead.as_str()].into_iter().chain(alternative.split(' ')), width, &indent)
    });
    alternatives.collect()
}

fn write_productions(screen: &mut Screen, method: &Method) -> io::Result<()> {
    let name_width = widest_name(method);
    let indent = " ".repeat(name_width + 6);
    for (id, nonterminal) in method.bnf().nonterminals.entries() {
        let head = format!("{}{} ->", nonterminal.name, " ".repeat(name_width - nonterminal.name.width()));
        let sides: Vec<String> = (0..nonterminal.productions.len()).map(|index| method.right_side(id, index)).collect();
        for (production, side) in nonterminal.productions.iter().zip(&sides) {
            let lines = wrap([head.as_str()].into_iter().chain(side.split(' ')), screen.width - 2, &indent);
            write!(screen.out, "  {}", lines.join("\n  "))?;
            if let Some(note) = precedence_of(production) {
                let fits = lines[lines.len() - 1].width() + note.len() + "    # ".len() <= screen.width;
                let gap = if fits { "  ".to_owned() } else { format!("\n{indent}") };
                write!(screen.out, "{gap}{}", screen.out.palette.paint(DIM, format!("# {note}")))?;
            }
            writeln!(screen.out)?;
        }
    }
    Ok(())
}

fn write_sets(screen: &mut Screen, method: &Method) -> io::Result<()> {
    let ids = || method.bnf().nonterminals.ids();
    let needs = [Method::first, Method::follow].map(|set| ids().map(|id| span(&set(method, id))).max().unwrap_or(0));
    let widths = share(Grid::room(screen.width, 3).saturating_sub(widest_name(method)), needs);
    let mut grid = Grid::new(["", "FIRST", "FOLLOW"].map(String::from));
    for id in ids() {
        grid.push(vec![
            Cell::styled([method.name(id).to_owned()], BOLD),
            Cell::plain(wrap(method.first(id), widths[0], "")),
            Cell::plain(wrap(method.follow(id), widths[1], "")),
        ]);
    }
    grid.write(&mut screen.out)
}

fn write_reasons(screen: &mut Screen, method: &Method) -> io::Result<()> {
    let reasons = Reasons::of(method);
    let sets = [Set::First, Set::Follow].into_iter().flat_map(|set| method.bnf().nonterminals.ids().map(set));
    for (_, why) in sets.flat_map(|set| reasons.members(set)) {
        writeln!(screen.out, "  {}", wrap(why.split(' '), screen.width - 2, "    ").join("\n  "))?;
    }
    Ok(())
}

fn write_verdict(screen: &mut Screen, method: &Method) -> io::Result<()> {
    let conflicts = method.analysis.conflicts().count();
    let resolutions: Vec<&str> = method.cells().filter_map(|(.., cell)| Some(cell.resolved_by?.name())).collect();
    let subject = match method.form {
        Form::AsWritten => "The grammar as written",
        _ if method.is_rewritten() => "The rewritten grammar",
        _ => "The grammar",
    };
    let (style, verdict) = match (conflicts, resolutions.len()) {
        (0, 0) => (GOOD, "is LL(1): no cell has more than one production.".to_owned()),
        (0, cells) => {
            let means = list(BTreeSet::from_iter(resolutions));
            (GOOD, format!("has no conflict: {} with several productions, decided by {means}.", count(cells, "cell")))
        }
        (cells, _) => (BAD, format!("is not LL(1): {} with a conflict, marked `!`.", count(cells, "cell"))),
    };
    let lines = wrap([subject].into_iter().chain(verdict.split(' ')), screen.width, "");
    writeln!(screen.out, "\n{}", screen.out.palette.paint(style, lines.join("\n")))
}
