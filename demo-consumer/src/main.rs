//! A JSON formatter, a calculator and a TOML converter, written as a user of ll1gen would write them.

mod calculator;
mod converter;
mod formatter;
mod repl;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

mod toml {
    include!(concat!(env!("OUT_DIR"), "/toml.rs"));
}

use anyhow::Context;
use converter::Style;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

const USAGE: &str = "\
usage: demo-consumer [FILE]                  format JSON
       demo-consumer calc [PROGRAM]          run a program such as 'let x = 2; print x ^ 10;'
       demo-consumer repl                    run statements and expressions as they are typed
       demo-consumer toml [--tagged] FILE    convert TOML to JSON; --tagged gives each scalar its type";

const SAMPLE_JSON: &str = r#"{"name":"ll1gen","parsers":["table","recursive descent"],"lookahead":1,"runtime":{}}"#;
const SAMPLE_PROGRAM: &str = "let r = 2; print 3.14 * r ^ 2, -2 ^ 2;";

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        if error.downcast_ref().is_some_and(|error: &io::Error| error.kind() == ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        eprintln!("{error:#}");
        ExitCode::from(2)
    })
}

fn run() -> anyhow::Result<ExitCode> {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|each| each.to_string_lossy().into_owned()).collect();
    let result = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] => formatter::format(SAMPLE_JSON, "sample"),
        ["calc"] => calculator::run(SAMPLE_PROGRAM),
        ["calc", program] => calculator::run(program),
        ["repl"] => return repl::run(),
        ["toml"] | ["toml", "--tagged"] => anyhow::bail!(USAGE),
        ["toml", file] => converter::convert(&read(file)?, file, Style::Plain),
        ["toml", "--tagged", file] => converter::convert(&read(file)?, file, Style::Tagged),
        ["-h" | "--help"] => Ok(format!("{USAGE}\n")),
        [file] => formatter::format(&read(file)?, file),
        _ => anyhow::bail!(USAGE),
    };
    match result {
        Ok(output) => {
            io::stdout().write_all(output.as_bytes())?;
            Ok(ExitCode::SUCCESS)
        }
        Err(report) => {
            eprint!("{report}");
            Ok(ExitCode::FAILURE)
        }
    }
}

fn read(file: &str) -> anyhow::Result<String> {
    std::fs::read_to_string(file).with_context(|| format!("error: cannot read {file}"))
}
