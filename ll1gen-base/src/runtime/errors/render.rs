//! Shows a diagnostic in its lines of the source.

use super::diagnostic::Diagnostic;
use super::fix::Fix;
use super::order::sorted;
use super::words::printable;
use crate::runtime::alloc::{format, string::String, string::ToString, vec::Vec};
use crate::runtime::lexing::lexeme::text_start;
use crate::runtime::lexing::lines::{Place, first_line, last_line, line_breaks};
use core::ops::Range;

/// How many characters of a long line are shown before the error, and from it on.
const CONTEXT: usize = 60;

impl Diagnostic {
    /// A report in the manner of a compiler's, with the lines of `source` and marks under them.
    pub fn render(&self, source: &str, file_name: &str) -> String {
        let span = within(source, &self.span);
        let place = Place::start_of(source).moved_to(source, span.start);
        let (mut marks, mut last) =
            (Vec::from([Mark { line: place.line, excerpt: Excerpt::new(source, span, '^'), words: "" }]), place);
        for (span, words) in &self.labels {
            if *span == self.span && marks[0].words.is_empty() {
                marks[0].words = words;
                continue;
            }
            let span = within(source, span);
            last = last.moved_to(source, span.start);
            marks.push(Mark { line: last.line, excerpt: Excerpt::new(source, span, '-'), words });
        }
        let marks = sorted(marks, &|mark| mark.line);
        let mended = if let Some(fix) = &self.fix { mended(source, place, fix) } else { Vec::new() };
        let last_line = marks[marks.len() - 1].line.max(mended.last().map_or(1, |mark| mark.line));
        let gutter = " ".repeat(last_line.to_string().len());
        let row = |line: &str, text: &str| {
            format!("{line:>width$} | {text}", width = gutter.len()).trim_end().to_string() + "\n"
        };

        let mut report = format!("{}: {}\n", if self.is_error { "error" } else { "warning" }, shown(&self.message));
        report += &format!("{gutter}--> {}:{}:{}\n{gutter} |\n", shown(file_name), place.line, place.column);
        let (mut line_before, mut text_before) = (marks[0].line, None);
        for Mark { line, excerpt, words } in &marks {
            if line_before + 1 < *line {
                report += "...\n";
            }
            if line_before != *line || text_before != Some(&excerpt.text) {
                report += &row(&line.to_string(), &excerpt.text);
            }
            report += &row("", &format!("{} {}", excerpt.marks, shown(words)));
            (line_before, text_before) = (*line, Some(&excerpt.text));
        }
        for help in &self.help {
            report += &format!("{gutter} = help: {}\n", shown(help));
            if matches!(&self.fix, Some(fix) if fix.message == *help) {
                for mark in &mended {
                    report += &row(&mark.line.to_string(), &mark.excerpt.text);
                }
            }
        }
        report
    }
}

struct Mark<'a> {
    line: usize,
    excerpt: Excerpt,
    words: &'a str,
}

/// The caller may pass any span, or another text than was parsed.
fn within(source: &str, span: &Range<usize>) -> Range<usize> {
    source.floor_char_boundary(span.start)..source.floor_char_boundary(span.end.max(span.start))
}

/// The lines in which `fix` begins and ends, with their numbers, once it is made.
fn mended(source: &str, near: Place, fix: &Fix) -> Vec<Mark<'static>> {
    let span = within(source, &fix.span);
    let around = within(source, &(span.start.saturating_sub(16 * CONTEXT)..span.end + 16 * CONTEXT));
    let text = format!("{}{}{}", &source[around.start..span.start], fix.text, &source[span.end..around.end]);
    let (start, first) = (span.start - around.start, near.moved_to(source, span.start).line);
    let (end, breaks) = (start + fix.text.len(), line_breaks(fix.text.as_bytes()));
    let mut lines = Vec::from([Mark { line: first, excerpt: Excerpt::new(&text, start..start, '+'), words: "" }]);
    if breaks > 0 {
        lines.push(Mark { line: first + breaks, excerpt: Excerpt::new(&text, end..end, '+'), words: "" });
    }
    lines
}

/// Part of a line, and the marks that go under it.
struct Excerpt {
    text: String,
    marks: String,
}

impl Excerpt {
    fn new(source: &str, span: Range<usize>, mark: char) -> Self {
        let (before, rest) = source.split_at(span.start);
        let before = before.strip_suffix('\r').filter(|_| rest.starts_with('\n')).unwrap_or(before);
        let before = &before[text_start(before).max(before.len() - last_line(before.as_bytes()).len())..];
        let rest = first_line(rest);
        let is_long = before.chars().chain(rest.chars()).nth(2 * CONTEXT).is_some();
        let cut_before = before.char_indices().nth_back(CONTEXT).filter(|_| is_long).map(|(at, _)| at);
        let cut_after = rest.char_indices().nth(CONTEXT).filter(|_| is_long).map(|(at, _)| at);

        let lead = cut_before.map_or_else(|| shown(before), |cut| format!("...{}", shown(&before[cut..])));
        let rest = &rest[..cut_after.unwrap_or(rest.len())];
        let marked = shown(rest.get(..span.len()).unwrap_or(rest));
        Excerpt {
            marks: " ".repeat(width(&lead)) + &mark.to_string().repeat(width(&marked).max(1)),
            text: lead + &shown(rest) + if cut_after.is_some() { "..." } else { "" },
        }
    }
}

fn shown(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        if c == '\t' { shown += "    " } else { shown += &printable(c) }
    }
    shown
}

/// How many cells of a terminal `text` takes.
fn width(text: &str) -> usize {
    let mut width = 0;
    for c in text.chars() {
        let has = |&(first, last): &(u32, u32)| first <= u32::from(c) && u32::from(c) <= last;
        width += usize::from(!COMBINING.iter().any(has)) + usize::from(WIDE.iter().any(has));
    }
    width
}

#[rustfmt::skip]
const COMBINING: &[(u32, u32)] = &[
    (0x300, 0x36f), (0x483, 0x489), (0x591, 0x5bd), (0x610, 0x61a), (0x64b, 0x65f), (0x900, 0x902), (0x941, 0x948),
    (0x94d, 0x94d), (0xe31, 0xe31), (0xe34, 0xe3a), (0xe47, 0xe4e), (0x1160, 0x11ff), (0x1ab0, 0x1aff),
    (0x1dc0, 0x1dff), (0x200c, 0x200d), (0x20d0, 0x20ff), (0x3099, 0x309a), (0xfe00, 0xfe0f), (0xfe20, 0xfe2f),
];

#[rustfmt::skip]
const WIDE: &[(u32, u32)] = &[
    (0x1100, 0x115f), (0x231a, 0x231b), (0x23e9, 0x23ec), (0x2614, 0x2615), (0x2648, 0x2653), (0x26a1, 0x26a1),
    (0x26bd, 0x26be), (0x2705, 0x2705), (0x270a, 0x270b), (0x2728, 0x2728), (0x274c, 0x274c), (0x2753, 0x2755),
    (0x2757, 0x2757), (0x2b50, 0x2b50), (0x2e80, 0x303e), (0x3041, 0xa4cf), (0xa960, 0xa97f), (0xac00, 0xd7a3),
    (0xf900, 0xfaff), (0xfe10, 0xfe19), (0xfe30, 0xfe6f), (0xff01, 0xff60), (0xffe0, 0xffe6), (0x1f300, 0x1f64f),
    (0x1f680, 0x1f6ff), (0x1f7e0, 0x1f7eb), (0x1f90c, 0x1f9ff), (0x1fa70, 0x1faff), (0x20000, 0x3fffd),
];
