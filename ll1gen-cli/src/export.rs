//! Writes sheets as Markdown, LaTeX or CSV. Whatever a cell holds stays text.

use crate::method::sheets::Sheet;
use crate::terminal::visible;
use std::io::{self, Write};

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

fn markdown_text(text: &str) -> String {
    let escaped = visible(text)
        .replace(" -> ", " → ")
        .chars()
        .map(|c| match c {
            '<' => "&lt;".to_owned(),
            '>' => "&gt;".to_owned(),
            '&' => "&amp;".to_owned(),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '@' | ':' => format!("\\{c}"),
            _ => c.to_string(),
        })
        .collect();
    escaped
}

/// A whole document, which needs only the packages that come with LaTeX itself.
pub fn latex(out: &mut impl Write, sheets: Vec<Sheet>) -> io::Result<()> {
    writeln!(
        out,
        "\\documentclass{{article}}\n\\usepackage[landscape,margin=1cm]{{geometry}}\n\\usepackage{{longtable}}"
    )?;
    writeln!(out, "\\pagestyle{{empty}}\n\\begin{{document}}")?;
    for sheet in sheets {
        let headers: Vec<String> = sheet.headers.iter().map(|header| latex_text(header)).collect();
        writeln!(out, "\n\\section*{{{}}}\n\\begin{{longtable}}{{|{}}}", sheet.title, "l|".repeat(headers.len()))?;
        writeln!(out, "\\hline\n{} \\\\ \\hline\n\\endhead", headers.join(" & "))?;
        for row in sheet.rows {
            let cells =
                row.iter().map(|lines| match &lines.iter().map(|line| latex_text(line)).collect::<Vec<_>>()[..] {
                    several @ [_, _, ..] => {
                        format!("\\begin{{tabular}}[t]{{@{{}}l@{{}}}}{}\\end{{tabular}}", several.join(" \\\\ "))
                    }
                    one => one.concat(),
                });
            writeln!(out, "{} \\\\ \\hline", cells.collect::<Vec<_>>().join(" & "))?;
        }
        writeln!(out, "\\end{{longtable}}")?;
    }
    writeln!(out, "\n\\end{{document}}")
}

/// The typewriter font has every ASCII character at its own code.
fn latex_text(text: &str) -> String {
    let escaped = visible(text)
        .replace(" -> ", " → ")
        .chars()
        .map(|c| match c {
            '→' => "$\\to$".to_owned(),
            'ε' => "$\\varepsilon$".to_owned(),
            '\'' => "{\\char13}".to_owned(),
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' | '"' => {
                format!("{{\\char{}}}", u32::from(c))
            }
            ' '..='~' | 'à'..='ï' | 'ñ'..='ö' | 'ù'..='ý' | 'ß' | 'Ä' | 'Ö' | 'Ü' | 'É' => c.to_string(),
            _ => format!("<U+{:04X}>", u32::from(c)),
        })
        .collect::<String>();
    format!("\\texttt{{{escaped}}}")
}

/// An empty line parts the sheets.
pub fn csv(out: &mut impl Write, sheets: Vec<Sheet>) -> io::Result<()> {
    for (index, sheet) in sheets.into_iter().enumerate() {
        out.write_all(if index > 0 { b"\r\n" } else { b"" })?;
        let headers = sheet.headers.iter().map(|header| vec![header.clone()]).collect();
        for row in std::iter::once(headers).chain(sheet.rows) {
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
