//! Takes off what typesetting has put around a grammar: LaTeX, and the braces of a set of rules.
//!
//! Each piece is replaced by one of the same length, so that every offset stays.

use super::{Problem, Report};
use crate::import::fences::blank;

const ARROWS: [&str; 5] = ["to", "rightarrow", "longrightarrow", "Rightarrow", "Coloneqq"];
const SYMBOLS: [(&str, &str); 17] = [
    ("mid", "|"),
    ("vert", "|"),
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("times", "×"),
    ("cdot", "·"),
    ("ast", "*"),
    ("land", "∧"),
    ("lor", "∨"),
    ("neg", "¬"),
    ("ldots", "..."),
    ("dots", "..."),
    ("cdots", "..."),
    ("langle", "<"),
    ("rangle", ">"),
];
const SPACING: [&str; 8] = ["quad", "qquad", "left", "right", "big", "Big", "nonumber", "displaystyle"];
/// They change only how their argument looks.
const FONTS: [&str; 10] =
    ["text", "texttt", "textbf", "textit", "textrm", "mathrm", "mathtt", "mathbf", "mathit", "mathsf"];

pub fn plain(text: &str, report: &mut Report) -> Result<String, Problem> {
    let text = if is_latex(text) { without_latex(text, report)? } else { text.to_owned() };
    Ok(without_set_braces(text, report))
}

/// The name of the command that `rest` starts with, less its backslash.
fn command(rest: &str) -> Option<&str> {
    let name = rest.strip_prefix('\\')?;
    Some(&name[..name.bytes().take_while(u8::is_ascii_alphabetic).count()])
}

fn is_latex(text: &str) -> bool {
    let is_unquoted = |&(at, _): &(usize, &str)| !text[..at].ends_with(['"', '\'', '[']);
    let mut commands = text.match_indices('\\').filter(is_unquoted).filter_map(|(at, _)| command(&text[at..]));
    commands.any(|name| ARROWS.contains(&name) || SYMBOLS[..5].iter().any(|(known, _)| *known == name))
}

fn without_latex(text: &str, report: &mut Report) -> Result<String, Problem> {
    report.note("read as LaTeX, whose `&`, `$`, braces and spacing are no symbols");
    let mut plain = String::new();
    while let Some(c) = text[plain.len()..].chars().next() {
        let rest = &text[plain.len()..];
        let (stand_in, length) = match (c, command(rest)) {
            ('&' | '$' | '~' | '{' | '}', _) => ("", 1),
            ('^', _) if prime_length(rest).is_some() => ("'", prime_length(rest).unwrap_or(1)),
            (_, None) => (&rest[..c.len_utf8()], c.len_utf8()),
            (_, Some("")) => match rest[1..].chars().next() {
                Some('\\') => ("\n", 2),
                Some('{' | '}' | '$' | '&' | '#' | '%' | '_' | '|') => (&rest[1..2], 2),
                next => ("", 1 + next.filter(|&c| c != '\n').map_or(0, char::len_utf8)),
            },
            (_, Some(name)) => replacement(name, rest).ok_or_else(|| {
                let span = plain.len()..plain.len() + 1 + name.len();
                Problem::new(span, format!("the LaTeX command `\\{name}` is not known"), "write the symbol itself")
            })?,
        };
        // Blanks at the start of a line would pass for indentation.
        let padding = if stand_in == "\n" { "\r" } else { " " }.repeat(length - stand_in.len());
        plain += &if stand_in == "<" { padding + stand_in } else { stand_in.to_owned() + &padding };
    }
    Ok(plain)
}

fn prime_length(rest: &str) -> Option<usize> {
    [r"^\prime", r"^{\prime}"].into_iter().find(|prime| rest.starts_with(prime)).map(str::len)
}

/// What stands for the command `name` at the start of `rest`, and how much of `rest` that replaces.
fn replacement(name: &str, rest: &str) -> Option<(&'static str, usize)> {
    let length = 1 + name.len();
    if name == "begin" || name == "end" {
        let through_brace = |from: usize| Some(from + rest[from..].find('}')? + 1);
        let end = through_brace(length)?;
        return Some(("", if rest[end..].starts_with('{') { through_brace(end)? } else { end }));
    }
    match SYMBOLS.iter().find(|(known, _)| *known == name) {
        Some((_, symbol)) => Some((symbol, length)),
        None if ARROWS.contains(&name) => Some(("->", length)),
        None => (SPACING.contains(&name) || FONTS.contains(&name)).then_some(("", length)),
    }
}

/// Reads `P = { S → a ... }` as its rules.
fn without_set_braces(mut text: String, report: &mut Report) -> String {
    let (Some(open), Some(close)) = (text.find('{'), text.rfind('}')) else { return text };
    let is_name = |text: &str| text.trim().chars().all(|c| c.is_alphanumeric() || "<>'′_".contains(c));
    let first_arrow = ["->", "→", "⟶", "::="].iter().filter_map(|arrow| text.find(arrow)).min();
    let is_set = first_arrow.is_some_and(|arrow| open < arrow && arrow < close && is_name(&text[open + 1..arrow]))
        && is_name(text[..open].trim_end().trim_end_matches([':', '=']))
        && matches!(text[close + 1..].trim(), "" | "." | ";");
    if is_set {
        report.note_at(open..close, "the braces around all the rules were read as those of a set, not as symbols");
        let first_rule = text.len() - text[open + 1..].trim_start().len();
        // As line breaks, so that the first rule is not indented beyond the others.
        text.replace_range(..first_rule, &"\r".repeat(first_rule));
        text.replace_range(close.., &blank(&text[close..]));
    }
    text
}
