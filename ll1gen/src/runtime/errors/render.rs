//! Shows an error in its line of the source.

use super::error::Error;
use super::lines::Place;
use super::message::quoted;
use crate::runtime::alloc::{format, string::String, string::ToString};
use crate::runtime::lexing::lexeme::text_start;
use core::ops::Range;

/// How many characters of a long line are shown before the error, and from it on.
const CONTEXT: usize = 60;

impl Error {
    /// A report in the manner of a compiler's, with the line of `source` and a caret under the error.
    pub fn render(&self, source: &str, file_name: &str) -> String {
        let gutter = " ".repeat(self.line().to_string().len());
        let file_name: String = file_name.chars().map(printable).collect();
        let mut report = format!("error: {}\n", self.message());
        report += &format!("{gutter}--> {file_name}:{}:{}\n{gutter} |\n", self.line(), self.column());
        let row =
            |line: usize, text: &str| format!("{line:>width$} | {text}", width = gutter.len()).trim_end().to_string();
        let error = Excerpt::new(source, self.span(), '^');
        let (mut above, mut below) = (String::new(), String::new());
        if let Some(span) = self.0.opener.clone() {
            let line = Place::start_of(source).moved_to(source, span.start).line;
            let name = quoted(source.get(span.clone()).unwrap_or(""));
            let opener = Excerpt::new(source, span, '-');
            let marks = format!("{gutter} | {} this {name} is still open\n", opener.marks);
            if line == self.line() && opener.text == error.text {
                below = marks;
            } else {
                let gap = if line + 1 < self.line() { "...\n" } else { "" };
                above = format!("{}\n{marks}{gap}", row(line, &opener.text));
            }
        }
        report += &format!("{above}{}\n{gutter} | {}\n{below}", row(self.line(), &error.text), error.marks);
        if let Some(help) = &self.0.help {
            report += &format!("{gutter} = help: {help}\n");
        }
        report
    }
}

/// Part of a line, and the marks that go under it.
struct Excerpt {
    text: String,
    marks: String,
}

impl Excerpt {
    fn new(source: &str, span: Range<usize>, mark: char) -> Self {
        // The caller may pass another text than was parsed.
        let (before, rest) = source.split_at_checked(span.start).unwrap_or((source, ""));
        let before = before[text_start(before)..].rsplit('\n').next().unwrap_or("");
        let before = before.strip_suffix('\r').filter(|_| rest.starts_with('\n')).unwrap_or(before);
        let rest = rest.lines().next().unwrap_or("");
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
    text.chars().map(|c| if c == '\t' { "    ".to_string() } else { printable(c) }).collect()
}

/// `c`, or its escape if a terminal would act on it or hide it.
pub fn printable(c: char) -> String {
    let is_invisible = matches!(c, '\u{200b}' | '\u{200e}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}');
    if c.is_control() || is_invisible { c.escape_default().to_string() } else { c.to_string() }
}

/// How many cells of a terminal `text` takes.
fn width(text: &str) -> usize {
    let in_ranges =
        |c: char, ranges: &[(u32, u32)]| ranges.iter().any(|&(first, last)| (first..=last).contains(&c.into()));
    text.chars().map(|c| if in_ranges(c, COMBINING) { 0 } else { 1 + usize::from(in_ranges(c, WIDE)) }).sum()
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
