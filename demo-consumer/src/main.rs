//! A JSON formatter and a calculator, written as a user of ll1gen would write them.

mod calculator;
mod formatter;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

use anyhow::Context;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

const USAGE: &str = "\
usage: demo-consumer [FILE]            format JSON
       demo-consumer calc [PROGRAM]    run a program such as 'let x = 2; print x ^ 10;'";

const SAMPLE_JSON: &str = r#"{"name":"ll1gen","parsers":["table","recursive descent"],"lookahead":1,"runtime":{}}"#;
const SAMPLE_PROGRAM: &str = "let r = 2; print 3.14 * r ^ 2, -2 ^ 2;";

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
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
        ["-h" | "--help"] => Ok(format!("{USAGE}\n")),
        [file] => formatter::format(
            &std::fs::read_to_string(file).with_context(|| format!("error: cannot read {file}"))?,
            file,
        ),
        _ => anyhow::bail!(USAGE),
    };
    match result.map(|output| std::io::stdout().write_all(output.as_bytes())) {
        Ok(Err(error)) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        Ok(_) => Ok(ExitCode::SUCCESS),
        Err(report) => {
            eprint!("{report}");
            Ok(ExitCode::FAILURE)
        }
    }
}
