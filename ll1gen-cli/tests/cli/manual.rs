//! Each `console` block in the README and the page on the command line shows what its command prints.

use crate::support::{Run, command, data, read};

/// The words of a command line, in which only single quotes are special.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('\'').enumerate();
    pieces
        .flat_map(|(index, piece)| if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() })
        .collect()
}

#[test]
fn console_blocks_are_true() {
    let page =
        ["docs/cli.md", "README.md"].map(|page| read(&format!("../../../{page}"))).concat().replace("\r\n", "\n");
    let blocks: Vec<&str> = page.split("```console\n$ ").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(blocks.len() >= 5);
    for block in blocks {
        let (line, shown) = block.split_once('\n').unwrap();
        let words = words(line);
        let (input, args) = match words.as_slice() {
            ["echo", input, "|", "ll1gen", args @ ..] => (*input, args),
            ["ll1gen", args @ ..] => ("", args),
            _ => panic!("cannot run {line}"),
        };
        let run = Run::of(command(args).current_dir(data().join("../../..")), input.as_bytes());
        assert_eq!(run.stderr + &run.stdout, shown, "{line}");
    }
}
