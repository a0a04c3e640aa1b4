//! Markdown, LaTeX and CSV of the sets, the table and the trace. Whatever a literal holds stays text.

use crate::support::{Scratch, TEXTBOOK, run};
use std::process::Command;

const AWKWARD: &str = r#"
[tokens]
A_B = '[0-9]'

[rules]
s = '''('|' | '<b>*x*</b>' | '\\input{x}' | '%&#$^_~' | 'a,"b"' | '=1+1' | 'p -> q' | 'é→語' | '\n' | A_B) s | ε'''
"#;

fn export(command: &str, format: &str) -> String {
    let scratch = Scratch::new();
    let spec = scratch.write("awkward.toml", AWKWARD);
    let extra: &[&str] =
        if command == "trace" { &["--text", r#"|\input{x}%&#$^_~a,"b""#] } else { &["--why", "--synch"] };
    run(&[&[command, &spec, "--format", format], extra].concat()).exits(0).stdout
}

#[test]
fn the_three_formats_hold_the_same_moves() {
    let trace =
        |format| run(&["trace", &format!("{TEXTBOOK}/expression.toml"), "--text", "id", "--format", format]).exits(0);
    trace("csv").prints("Stack,Input,Action\r\nE $,'id' $,E -> T E'\r\n").prints("$,$,accept\r\n");
    trace("markdown").prints("| Stack | Input | Action |\n|---|---|---|\n| E \\$ | 'id' \\$ | E → T E' |\n");
    trace("latex").prints(r"\texttt{{\char36}} & \texttt{{\char36}} & \texttt{accept} \\ \hline");
}

#[test]
fn markdown_rows_keep_their_columns_and_hold_no_markup() {
    for page in [export("analyze", "markdown"), export("trace", "markdown")] {
        for table in page.split("\n\n").filter(|block| block.starts_with('|')) {
            let columns: Vec<usize> =
                table.lines().map(|row| row.replace(r"\\", "").replace(r"\|", "").matches('|').count()).collect();
            assert!(columns.iter().all(|&count| count == columns[0]), "{table}");
        }
        assert!(page.contains(r"&lt;b&gt;\*x\*&lt;/b&gt;") || page.contains(r"%&amp;#\$^\_\~"), "{page}");
        assert!(!page.contains("<b>") && !page.contains("p → q"), "{page}");
    }
}

#[test]
fn csv_quotes_its_fields_and_starts_no_formula() {
    let sheets = export("analyze", "csv");
    assert!(sheets.contains(r#","'a,""b""'","#) && sheets.contains(",'=1+1',"), "{sheets}");
    assert_eq!(sheets.split("\r\n\r\n").count(), 3);
}

#[test]
fn latex_runs_none_of_the_users_commands() {
    for document in [export("analyze", "latex"), export("trace", "latex")] {
        assert!(document.contains(r"{\char92}input{\char123}x{\char125}"), "{document}");
        assert!(!document.contains(r"\input") && !document.contains(['%', '#', '^', '_']), "{document}");
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn latex_compiles_and_shows_each_literal() {
    for command in ["analyze", "trace"] {
        let scratch = Scratch::new();
        scratch.write("out.tex", export(command, "latex"));
        let output = |program: &str, args: &[&str]| {
            let output = Command::new(program).args(args).current_dir(scratch.path("")).output().unwrap();
            let printed = String::from_utf8_lossy(&output.stdout).into_owned();
            assert!(output.status.success(), "{printed}");
            printed
        };
        assert!(!output("pdflatex", &["-halt-on-error", "-no-shell-escape", "out.tex"]).contains("Overfull"));
        let shown = output("pdftotext", &["out.pdf", "-"]);
        for literal in [r"'\\input{x}'", "'%&#$^_~'", r#"'a,"b"'"#, "'|'"] {
            assert!(shown.contains(literal), "no {literal} in:\n{shown}");
        }
    }
}
