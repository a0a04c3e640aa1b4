//! The results as Markdown, padded so that they also read well in a terminal.

use crate::contestant::{Contestant, Material};
use crate::inputs::Input;
use crate::measure::{Rounds, Speeds};
use crate::targets::{TARGETS, Target};

pub fn print_speeds(contestants: &[Contestant], inputs: &[Input], speeds: &Speeds) {
    let mut rows = vec![header(&["MB/s"], inputs)];
    for name in distinct(contestants.iter().map(|c| c.name)) {
        let mut row = vec![name.to_owned()];
        row.extend(inputs.iter().map(|input| match speeds.get(&(name, input.name)).map(Rounds::best) {
            Some(speed) if speed < 100.0 => format!("{speed:.1}"),
            Some(speed) => format!("{speed:.0}"),
            None => String::new(),
        }));
        rows.push(row);
    }
    print_table(&rows, 1);
}

/// Prints the targets for which both contestants ran, if there are any.
pub fn print_ratios(inputs: &[Input], speeds: &Speeds) {
    let mut rows = vec![header(&["Ours", "Against", "At least"], inputs)];
    for target in TARGETS {
        let cells: Vec<_> = inputs.iter().map(|i| ratio(target, i, speeds)).collect();
        if cells.iter().any(Option::is_some) {
            let at_least = format!("{}x", target.at_least);
            let mut row = vec![target.ours.to_owned(), target.against.to_owned(), at_least];
            row.extend(cells.into_iter().map(Option::unwrap_or_default));
            rows.push(row);
        }
    }
    if rows.len() > 1 {
        print_table(&rows, 2);
    }
}

fn ratio(target: &Target, input: &Input, speeds: &Speeds) -> Option<String> {
    if !target.languages.contains(&input.language) {
        return None;
    }
    let speed = |name| speeds.get(&(name, input.name));
    let ratio = speed(target.ours)?.ratio_to(speed(target.against)?);
    let verdict = if ratio < target.at_least { "missed: " } else { "" };
    Some(format!("{verdict}{ratio:.2}x"))
}

pub fn print_notes(contestants: &[Contestant], inputs: &[Input], omissions: &[String], rounds: u32) {
    println!("- Each speed is the best pass of {rounds} rounds, and includes dropping the result.");
    println!("- Each ratio is the median of those of the rounds.");
    println!("- Everyone starts from a `&str` in memory, so checking UTF-8 is not timed.");
    let sizes: Vec<_> = inputs.iter().map(size).collect();
    println!("- Inputs: {}.", sizes.join(", "));
    for (name, note) in distinct(contestants.iter().filter_map(|c| Some((c.name, c.note?)))) {
        println!("- {name} {note}.");
    }
    for omission in omissions {
        println!("- {omission}");
    }
}

fn size(input: &Input) -> String {
    let size = format!("{} {:.2} MB", input.name, input.megabytes(Material::Files));
    match input.files.len() {
        1 => size,
        files => format!("{size} in {files} files"),
    }
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

fn header(titles: &[&str], inputs: &[Input]) -> Vec<String> {
    let names = inputs.iter().map(|input| &input.name);
    titles.iter().chain(names).map(|&title| title.to_owned()).collect()
}

/// The first row is the header. Columns after the first `text_columns` are aligned right.
fn print_table(rows: &[Vec<String>], text_columns: usize) {
    let mut lines = vec![String::from("|"); rows.len() + 1];
    for column in 0..rows[0].len() {
        let width = rows.iter().map(|row| row[column].len()).fold(3, usize::max);
        let is_text = column < text_columns;
        let rule = "-".repeat(width - 1) + if is_text { "-" } else { ":" };
        let mut cells: Vec<_> = rows.iter().map(|row| &row[column]).collect();
        cells.insert(1, &rule);
        for (line, cell) in lines.iter_mut().zip(cells) {
            *line += &if is_text { format!(" {cell:<width$} |") } else { format!(" {cell:>width$} |") };
        }
    }
    println!("{}\n", lines.join("\n"));
}
