//! `ll1gen check`: diagnostics, then the spec's examples.

use crate::editing::bless::blessings;
use crate::editing::original::Original;
use crate::failure::{Failure, Outcome};
use crate::files::SpecArgs;
use crate::terminal::{self, count, visible};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::disk::write_if_changed;
use ll1gen::interpreter::Interpreter;
use ll1gen::sources::Sources;
use ll1gen::spec::encoding;
use ll1gen::{emit, pipeline};
use std::fmt::Display;
use std::path::Path;

/// Check a spec and run its examples
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ll1gen check calc.toml\n  ll1gen check calc.toml --bless")]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// First write each example's `tree` into the spec, changing nothing else
    #[arg(long)]
    bless: bool,
}

pub fn run(args: &Args) -> Outcome {
    if args.bless {
        bless(&args.spec)?;
    }
    let (interpreter, failures) = args.spec.run(|text, diagnostics| {
        let interpreter = Interpreter::new(pipeline::compile(text, diagnostics)?);
        emit::check_names(interpreter.grammar(), diagnostics);
        diagnostics.check()?;
        let failures = interpreter.check_examples(diagnostics);
        Ok((interpreter, failures))
    })?;
    let grammar = interpreter.grammar();
    let name = visible(&args.spec.path.display().to_string());
    let examples = count(grammar.examples.len(), "example");
    if failures > 0 {
        terminal::report(&format!("\n{name}: {failures} of {examples} failed\n"));
        return Err(Failure::Wrong);
    }
    let rules = count(grammar.rules.len(), "rule");
    let tokens = count(grammar.tokens.ids().filter(|token| !token.is_built_in()).count(), "token");
    let examples = if grammar.examples.is_empty() { "no examples".to_owned() } else { examples + " passed" };
    Ok(terminal::print(format!("{name}: ok ({rules}, {tokens}, {examples})\n"))?)
}

/// What is wrong with the spec is left to the check that follows.
fn bless(spec: &SpecArgs) -> Outcome {
    let (path, name) = (&spec.path, visible(&spec.path.display().to_string()));
    let refusal = |why: &dyn Display| Failure::usage(format_args!("cannot bless {name}: {why}"));
    if path == Path::new("-") || path.exists() && !path.is_file() {
        return Err(refusal(&"the spec has to be a plain file"));
    }
    let sources = spec.read()?;
    let Ok(compiled) = pipeline::compile(&sources, &mut Diagnostics::default()) else { return Ok(()) };
    let mut blessings = blessings(&sources, &Interpreter::new(compiled));
    blessings.retain(|blessing| !blessing.is_optional);
    if blessings.is_empty() {
        return Ok(());
    }

    let bytes = std::fs::read(path).map_err(|error| refusal(&error))?;
    let is_as_read = |text: &String| Sources::of(text, "").root().text == sources.root().text;
    let Some(mut text) = encoding::decode(bytes.clone()).ok().filter(is_as_read) else {
        return Err(refusal(&"only a spec in UTF-8, or in UTF-16 with a byte-order mark, can be rewritten"));
    };
    if path.metadata().is_ok_and(|file| file.permissions().readonly()) {
        return Err(refusal(&"it is read-only"));
    }
    let original = Original::of(&text);
    for blessing in blessings.iter().rev() {
        text.replace_range(original.stored(sources.locate(blessing.span).1), &original.in_style(&blessing.text));
    }
    write_if_changed(path, &encoded_like(&bytes, &text)).map_err(|error| refusal(&error))?;
    Ok(terminal::print(format!("{name}: wrote {}\n", count(blessings.len(), "tree")))?)
}

fn encoded_like(old: &[u8], text: &str) -> Vec<u8> {
    let unit = match old {
        [0xff, 0xfe, ..] => u16::to_le_bytes,
        [0xfe, 0xff, ..] => u16::to_be_bytes,
        _ => return text.into(),
    };
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(unit).collect()
}
