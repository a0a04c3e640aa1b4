//! Writes sheets as Markdown, LaTeX or CSV. Whatever a cell holds stays text.

use crate::method::sheets::{Row, Sheet};
use crate::terminal::visible;
use ll1gen::spec::is_name;
use std::io::{self, Write};

/// Widths in points. TeX has no length beyond 16,383.
const A4_LANDSCAPE: usize = 845;
const WIDEST_PAGE: usize = 16_000;

pub fn markdown(out: &mut impl Write, sheets: Vec<Sheet>) -> io::Result<()> {
    for (index, sheet) in sheets.into_iter().enumerate() {
        writeln!(out, "{}## {}\n", if index > 0 { "\n" } else { "" }, sheet.title)?;
        let headers: Vec<String> = sheet.headers.iter().map(|header| markdown_text(header)).collect();
        writeln!(out, "| {} |\n|{}", headers.join(" | "), "---|".repeat(headers.len()))?;
        for row in sheet.rows {
            let cells =
                row.iter().map(|lines| lines.iter().map(|line| markdown_text(line)).collect::<Vec<_>>().join("<br>"));
            writeln!(out, "| {} |", cells.collect::<Vec<_>>().join(" | "))?;
        }
    }
    Ok(())
}

/// With `→` if it is a production. Any other arrow may be a literal's, and stays.
fn with_arrow(text: &str) -> String {
    match text.split_once(" -> ") {
        Some((head, symbols)) if is_name(head) => format!("{head} → {}", visible(symbols)),
        _ => visible(text).to_string(),
    }
}

fn markdown_text(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '@' | ':' => format!("\\{c}"),
        _ => c.to_string(),
    };
    with_arrow(text).chars().map(escape).collect()
}

/// A whole document, which needs only the packages that come with LaTeX itself.
pub fn latex(out: &mut impl Write, sheets: Vec<Sheet>) -> io::Result<()> {
    let tables: Vec<(&str, Vec<Row>)> =
        sheets.into_iter().map(|sheet| (sheet.title, all_rows(sheet).collect())).collect();
    let width = tables.iter().map(|(_, rows)| points_for(rows)).fold(A4_LANDSCAPE, usize::max).min(WIDEST_PAGE);
    writeln!(out, "\\documentclass{{article}}")?;
    writeln!(out, "\\usepackage[paperwidth={width}pt,paperheight=210mm,margin=1cm]{{geometry}}")?;
    writeln!(out, "\\usepackage{{longtable}}\n\\pagestyle{{empty}}\n\\begin{{document}}")?;
    for (title, rows) in tables {
        writeln!(out, "\n\\section*{{{title}}}\n\\begin{{longtable}}[l]{{|{}}}\n\\hline", "l|".repeat(rows[0].len()))?;
        for (index, row) in rows.iter().enumerate() {
            let cells: Vec<String> = row.iter().map(|lines| latex_cell(lines)).collect();
            writeln!(out, "{} \\\\ \\hline{}", cells.join(" & "), if index == 0 { "\n\\endhead" } else { "" })?;
        }
        writeln!(out, "\\end{{longtable}}")?;
    }
    writeln!(out, "\n\\end{{document}}")
}

/// The headers, then the rows.
fn all_rows(sheet: Sheet) -> impl Iterator<Item = Row> {
    std::iter::once(sheet.headers.into_iter().map(|header| vec![header]).collect()).chain(sheet.rows)
}

/// The width of a page that holds the table. LaTeX would let it run over the edge.
fn points_for(rows: &[Row]) -> usize {
    const PER_CHARACTER: usize = 6;
    const PER_COLUMN: usize = 18;
    const MARGINS: usize = 60;
    let length = |line: &String| line.chars().map(|c| if has_glyph(c) { 1 } else { code_of(c).len() }).sum::<usize>();
    let widest = |column: usize| rows.iter().flat_map(|row| &row[column]).map(length).max().unwrap_or(0);
    MARGINS + (0..rows[0].len()).map(|column| PER_COLUMN + PER_CHARACTER * widest(column)).sum::<usize>()
}

fn latex_cell(lines: &[String]) -> String {
    let text = lines.iter().map(|line| latex_text(line)).collect::<Vec<_>>().join(" \\\\ ");
    if lines.len() > 1 { format!("\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{text}\\end{{tabular}}") } else { text }
}

fn has_glyph(c: char) -> bool {
    matches!(c, ' '..='~' | 'ε' | 'à'..='ï' | 'ñ'..='ö' | 'ù'..='ý' | 'ß' | 'Ä' | 'Ö' | 'Ü' | 'É')
}

fn code_of(c: char) -> String {
    format!("<U+{:04X}>", u32::from(c))
}

/// The typewriter font has every ASCII character at its own code.
fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '→' => "$\\to$".to_owned(),
        'ε' => "$\\varepsilon$".to_owned(),
        '\'' => "{\\char13}".to_owned(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' | '"' => format!("{{\\char{}}}", u32::from(c)),
        _ if has_glyph(c) => c.to_string(),
        _ => code_of(c),
    };
    let escaped: String = with_arrow(text).chars().map(escape).collect();
    format!("\\texttt{{{}}}", escaped.replace("  ", "~~"))
}

/// An empty line parts the sheets.
pub fn csv(out: &mut impl Write, sheets: Vec<Sheet>) -> io::Result<()> {
    for (index, sheet) in sheets.into_iter().enumerate() {
        out.write_all(if index > 0 { b"\r\n" } else { b"" })?;
        for row in all_rows(sheet) {
            write!(out, "{}\r\n", row.iter().map(|lines| csv_field(lines)).collect::<Vec<_>>().join(","))?;
        }
    }
    Ok(())
}

fn csv_field(lines: &[String]) -> String {
    let text = lines.iter().map(|line| visible(line)).collect::<Vec<_>>().join("\n");
    // A spreadsheet would take it for a formula.
    let text = if text.starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text };
    if text.contains([',', ';', '"', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
