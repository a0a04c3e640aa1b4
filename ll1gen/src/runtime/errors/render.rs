//! Shows a diagnostic in its lines of the source.

use super::diagnostic::Diagnostic;
use super::error::Fix;
use super::lines::Place;
use crate::runtime::alloc::{format, string::String, string::ToString, vec::Vec};
use crate::runtime::lexing::lexeme::text_start;
use core::ops::Range;

/// How many characters of a long line are shown before the error, and from it on.
const CONTEXT: usize = 60;

impl Diagnostic {
    /// A report in the manner of a compiler's, with the lines of `source` and marks under them.
    pub fn render(&self, source: &str, file_name: &str) -> String {
        let own = self.labels.iter().find(|(span, _)| *span == self.span);
        let others = self.labels.iter().filter(|label| Some(*label) != own).map(|(span, text)| (span, '-', &text[..]));
        let mut marks: Vec<(Place, Excerpt, &str)> = Vec::new();
        for (span, mark, words) in [(&self.span, '^', own.map_or("", |own| &own.1))].iter().copied().chain(others) {
            let from = marks.last().map_or(Place::start_of(source), |last| last.0);
            let span = within(source, span);
            marks.push((from.moved_to(source, span.start), Excerpt::new(source, span, mark), words));
        }
        let place = marks[0].0;
        let mended = self.fix.as_ref().map_or_else(Vec::new, |fix| mended(source, place, fix));
        let last_line = marks.iter().map(|mark| mark.0.line).chain(mended.iter().map(|it| it.0)).max().unwrap_or(1);
        let gutter = " ".repeat(last_line.to_string().len());
        let row = |line: &str, text: &str| {
            format!("{line:>width$} | {text}", width = gutter.len()).trim_end().to_string() + "\n"
        };

        let mut report = format!("{}: {}\n", if self.is_error { "error" } else { "warning" }, shown(&self.message));
        report += &format!("{gutter}--> {}:{}:{}\n{gutter} |\n", shown(file_name), place.line, place.column);
        marks.sort_by_key(|mark| mark.0.line);
        for (index, (place, excerpt, words)) in marks.iter().enumerate() {
            let before = index.checked_sub(1).map(|before| &marks[before]);
            if before.is_some_and(|before| before.0.line + 1 < place.line) {
                report += "...\n";
            }
            if before.is_none_or(|before| before.0.line != place.line || before.1.text != excerpt.text) {
                report += &row(&place.line.to_string(), &excerpt.text);
            }
            report += &row("", &format!("{} {}", excerpt.marks, shown(words)));
        }
        for help in &self.help {
            report += &format!("{gutter} = help: {}\n", shown(help));
            for (line, excerpt) in mended.iter().filter(|_| self.fix.iter().any(|fix| fix.message == *help)) {
                report += &row(&line.to_string(), &excerpt.text);
            }
        }
        report
    }
}

/// The caller may pass any span, or another text than was parsed.
fn within(source: &str, span: &Range<usize>) -> Range<usize> {
    let floor = |offset: usize| (0..=offset.min(source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap_or(0);
    floor(span.start)..floor(span.end.max(span.start))
}

/// The lines in which `fix` begins and ends, with their numbers, once it is made.
fn mended(source: &str, near: Place, fix: &Fix) -> Vec<(usize, Excerpt)> {
    let span = within(source, &fix.span);
    let around = within(source, &(span.start.saturating_sub(16 * CONTEXT)..span.end + 16 * CONTEXT));
    let text = format!("{}{}{}", &source[around.start..span.start], fix.text, &source[span.end..around.end]);
    let (start, first) = (span.start - around.start, near.moved_to(source, span.start).line);
    let (end, breaks) = (start + fix.text.len(), fix.text.matches('\n').count());
    let mut lines = Vec::from([(first, Excerpt::new(&text, start..start, '+'))]);
    lines.extend((breaks > 0).then(|| (first + breaks, Excerpt::new(&text, end..end, '+'))));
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
        let before = before[text_start(before)..].rsplit(['\n', '\r']).next().unwrap_or("");
        let rest = rest.split(['\n', '\r']).next().unwrap_or("");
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

/// Whether a terminal would act on `c`, or hide it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

pub fn printable(c: char) -> String {
    if is_unprintable(c) { c.escape_default().to_string() } else { c.to_string() }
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
