//! `--start` and `--max-depth`, which several commands take.

use crate::failure::{Failure, Outcome};
use crate::terminal::visible;
use ll1gen::diagnostic::list;
use ll1gen::grammar::Grammar;
use ll1gen::runtime::Options;
use ll1gen::runtime::language::Start;

#[derive(clap::Args)]
pub struct StartArg {
    /// Begin with this entry point [default: the spec's first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl StartArg {
    /// An index into the grammar's entry points.
    pub fn index(&self, grammar: &Grammar) -> Outcome<usize> {
        let Some(name) = &self.start else { return Ok(0) };
        grammar.start_named(name).ok_or_else(|| {
            let starts = list(grammar.starts.iter().map(|&start| &grammar.rules[start].name));
            let is_rule = grammar.rules.iter().any(|rule| rule.name == *name);
            let help = if is_rule { "\n  = help: add it to the list `start` under `[grammar]`" } else { "" };
            Failure::usage(format_args!("`{}` is not an entry point; the spec has {starts}{help}", visible(name)))
        })
    }
}

#[derive(clap::Args)]
pub struct ParserArgs {
    #[command(flatten)]
    pub start: StartArg,
    /// Let recursive rules nest this deeply [default: the generated parser's limit]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
}

impl ParserArgs {
    pub fn options(&self, grammar: &Grammar) -> Outcome<Options> {
        let options = Options::new().start(Start::from_index(self.start.index(grammar)?));
        Ok(self.max_depth.map_or(options, |depth| options.max_depth(depth)))
    }
}
